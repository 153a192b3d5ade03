//! Each closure against its definition on short words.

use std::collections::BTreeSet;

use kasami_core::{Grammar, Limits, analysis};
use kasami_testkit::{Word, all_words_for, arbitrary_grammar, grammar, language, seeded, word};
use kasami_transform::closure;
use proptest::prelude::*;

const LENGTH: usize = 4;

fn products(firsts: &BTreeSet<Word>, seconds: &BTreeSet<Word>) -> BTreeSet<Word> {
    let all = firsts.iter().flat_map(|a| seconds.iter().map(move |b| [&a[..], b].concat()));
    all.filter(|word| word.len() <= LENGTH).collect()
}

/// Whether some word begins with `stem`: membership in an automaton that loops at its last state.
fn some_word_begins(grammar: &Grammar, stem: &[String]) -> bool {
    let end = stem.len();
    let mut spans = grammar.per_nonterminal(BTreeSet::<(usize, usize)>::new());
    loop {
        let mut grew = false;
        for (rule, from) in grammar.rules().flat_map(|rule| (0..=end).map(move |from| (rule, from)))
        {
            let mut states = BTreeSet::from([from]);
            for part in rule.rhs() {
                let leads = |at: usize, to: usize| match (part.as_terminal(), part.as_nonterminal())
                {
                    (_, Some(part)) => spans[part].contains(&(at, to)),
                    (Some(part), _) if at < end => {
                        to == at + 1 && grammar.terminal(part).matches(&stem[at])
                    }
                    _ => to == end,
                };
                states = (0..=end).filter(|&to| states.iter().any(|&at| leads(at, to))).collect();
            }
            states.into_iter().for_each(|to| grew |= spans[rule.lhs()].insert((from, to)));
        }
        if !grew {
            return spans[grammar.start()].contains(&(0, end));
        }
    }
}

fn reversed(words: BTreeSet<Word>) -> BTreeSet<Word> {
    words.into_iter().map(|word| word.into_iter().rev().collect()).collect()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn union_and_concat(a in arbitrary_grammar(), b in arbitrary_grammar()) {
        let (first, second) = (language(&a, LENGTH), language(&b, LENGTH));
        prop_assert_eq!(language(&closure::union(&a, &b), LENGTH), &first | &second);
        prop_assert_eq!(language(&closure::concat(&a, &b), LENGTH), products(&first, &second));
    }

    #[test]
    fn star_plus_and_reverse(a in arbitrary_grammar()) {
        let words = language(&a, LENGTH);
        let star = (0..LENGTH).fold(BTreeSet::from([Word::new()]), |sofar, _| &sofar | &products(&sofar, &words));
        prop_assert_eq!(language(&closure::plus(&a), LENGTH), products(&words, &star));
        prop_assert_eq!(language(&closure::star(&a), LENGTH), star);
        prop_assert_eq!(language(&closure::reverse(&a), LENGTH), reversed(words));
    }

    #[test]
    fn prefix_and_suffix(a in arbitrary_grammar()) {
        let stems = |grammar: &Grammar| -> BTreeSet<Word> {
            all_words_for(grammar, 3).into_iter().filter(|stem| some_word_begins(grammar, stem)).collect()
        };
        let limits = Limits::default();
        prop_assert_eq!(language(closure::prefix(&a, &limits).unwrap().grammar(), 3), stems(&a));
        let endings = reversed(stems(&closure::reverse(&a)));
        prop_assert_eq!(language(closure::suffix(&a, &limits).unwrap().grammar(), 3), endings);
    }

    #[test]
    fn substitution(a in arbitrary_grammar(), b in arbitrary_grammar()) {
        // With ε in the replacement, a short word could come from one of any length.
        let b = if analysis::nullable(&b).contains(b.start()) { crate::run(&b, "drop-empty") } else { b };
        let images = language(&b, LENGTH);
        let image = |word: Word| {
            let append = |stems, token: &String| match &**token {
                "a" => products(&stems, &images),
                _ => products(&stems, &BTreeSet::from([vec![token.clone()]])),
            };
            word.iter().fold(BTreeSet::from([Word::new()]), append)
        };
        let expected: BTreeSet<Word> = language(&a, LENGTH).into_iter().flat_map(image).collect();
        prop_assert_eq!(language(&closure::substitute(&a, "a", &b), LENGTH), expected);
    }
}

#[test]
fn prefixes_of_marked_palindromes() {
    let prefixes = closure::prefix(&grammar("T -> aTa | bTb | #"), &Limits::default()).unwrap();
    let words = language(prefixes.grammar(), 4);
    assert!(words.contains(&word("ab#")) && words.contains(&word("ab#b")));
    assert!(!words.contains(&word("ab#a")));
}
