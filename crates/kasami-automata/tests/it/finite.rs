//! Finite automata among themselves.

use kasami_automata::{Dfa, Nfa, Operation};
use kasami_core::{Limits, Terminal, analysis};
use kasami_testkit::{all_words, seeded};
use proptest::prelude::*;

use crate::support::{LENGTH, arbitrary_nfa, paths, words_where};

fn dfa(nfa: &Nfa) -> Dfa {
    nfa.determinise(&Limits::default()).unwrap()
}

/// The number of classes of Myhill and Nerode, by filling in the table of distinguishable pairs.
fn distinguishable_states(complete: &Dfa) -> usize {
    let states = complete.states();
    let mut reached = vec![states.start()];
    for at in 0..states.count() {
        for &(_, to) in reached.get(at).map_or(&[][..], |&from| complete.moves(from)) {
            if !reached.contains(&to) {
                reached.push(to);
            }
        }
    }
    let pairs = || reached.iter().flat_map(|&p| reached.iter().map(move |&q| (p, q)));
    let mut differ: std::collections::BTreeSet<_> =
        pairs().filter(|&(p, q)| states.is_accepting(p) != states.is_accepting(q)).collect();
    for _ in &reached {
        for (p, q) in pairs() {
            if complete
                .moves(p)
                .iter()
                .zip(complete.moves(q))
                .any(|(x, y)| differ.contains(&(x.1, y.1)))
            {
                differ.insert((p, q));
            }
        }
    }
    let is_first = |&at: &usize| reached[..at].iter().all(|&p| differ.contains(&(p, reached[at])));
    (0..reached.len()).filter(is_first).count()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn rewriting_keeps_the_language(nfa in arbitrary_nfa()) {
        let (limits, expected) = (Limits::default(), paths(&nfa));
        prop_assert_eq!(&words_where(|word| nfa.accepts(word)), &expected);
        prop_assert_eq!(&paths(&nfa.trim()), &expected);
        prop_assert_eq!(&paths(&nfa.without_empty_moves(&limits).unwrap()), &expected);
        let backwards = |word: &Vec<String>| word.iter().rev().cloned().collect::<Vec<_>>();
        prop_assert_eq!(paths(&nfa.reverse()), expected.iter().map(backwards).collect());
        for dfa in [dfa(&nfa), dfa(&nfa).minimise(), dfa(&nfa).complete(&limits).unwrap()] {
            prop_assert_eq!(&words_where(|word| dfa.accepts(word)), &expected);
            prop_assert!(dfa.to_nfa().is_deterministic());
            prop_assert_eq!(&paths(&dfa.to_nfa()), &expected);
        }
    }

    #[test]
    fn the_minimal_automaton_is_smallest_and_canonical(nfa in arbitrary_nfa()) {
        let limits = Limits::default();
        let minimal = dfa(&nfa).minimise();
        let classes = distinguishable_states(&dfa(&nfa).complete(&limits).unwrap());
        prop_assert_eq!(minimal.complete(&limits).unwrap().states().count(), classes);
        prop_assert_eq!(dfa(&dfa(&nfa.reverse()).to_nfa().reverse()).minimise(), minimal);
    }

    #[test]
    fn emptiness_and_finiteness_agree_with_the_grammar(nfa in arbitrary_nfa()) {
        prop_assert_eq!(dfa(&nfa).is_empty(), paths(&nfa).is_empty());
        prop_assert_eq!(dfa(&nfa).is_finite(), analysis::is_finite(&nfa.to_grammar()));
    }

    #[test]
    fn the_complement_has_the_other_words(nfa in arbitrary_nfa()) {
        let (limits, letters) = (Limits::default(), ['a', 'b'].map(Terminal::from));
        let complement = dfa(&nfa).widen(&letters, &limits).unwrap().complement(&limits).unwrap();
        let own = paths(&nfa);
        prop_assert_eq!(paths(&complement.to_nfa()), words_where(|word| !own.contains(word)));
    }

    #[test]
    fn products_and_their_first_words(a in arbitrary_nfa(), b in arbitrary_nfa()) {
        let (limits, in_a, in_b) = (Limits::default(), paths(&a), paths(&b));
        for (operation, expected) in [
            (Operation::Union, &in_a | &in_b),
            (Operation::Intersection, &in_a & &in_b),
            (Operation::Difference, &in_a - &in_b),
            (Operation::SymmetricDifference, &in_a ^ &in_b),
        ] {
            let product = dfa(&a).product(operation, &dfa(&b), &limits).unwrap();
            prop_assert_eq!(&words_where(|word| product.accepts(word)), &expected);
            let witness = dfa(&a).witness(operation, &dfa(&b), &limits).unwrap();
            prop_assert_eq!(witness.is_none(), product.is_empty());
            let first = all_words("ab", LENGTH).into_iter().find(|word| expected.contains(word));
            prop_assert_eq!(witness.filter(|word| word.len() <= LENGTH), first);
        }
    }
}
