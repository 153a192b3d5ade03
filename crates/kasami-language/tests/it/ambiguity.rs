//! Words with two trees.

use kasami_core::{Limit, Limits};
use kasami_language::{Method, Search, Verdict};
use kasami_testkit::{Forest, arbitrary_grammar, grammar, is_tree_of, language, seeded};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(400))]

    /// A small effort makes the later methods take their turn.
    #[test]
    fn the_verdict_is_that_of_brute_force(grammar in arbitrary_grammar(), effort in 12..22u32) {
        let is_ambiguous = |word: &Vec<_>| Forest::new(&grammar, word).count() != Some(1u8.into());
        let least = language(&grammar, 6).into_iter().filter(is_ambiguous).map(|it| it.len()).min();
        for search in [Search::new().up_to(6), Search::new().with_effort(1 << effort)] {
            let answer = search.ambiguity(&grammar).unwrap();
            if let Verdict::Found { witness, is_shortest } = &answer.verdict {
                prop_assert_ne!(&witness.trees[0], &witness.trees[1]);
                prop_assert!(witness.trees.iter().all(|it| is_tree_of(&grammar, it, &witness.word)));
                if *is_shortest {
                    prop_assert_eq!(least, Some(witness.word.len()).filter(|&length| length <= 6));
                    continue;
                }
            }
            prop_assert!(least.is_none_or(|least| least as u64 > answer.checked_length));
        }
    }
}

#[test]
fn the_fork_is_where_the_trees_part() {
    for (text, word, name, tokens, at_fault) in [
        ("S -> xEx; E -> E+E | a", "xa+a+ax", "E", 1..6, "E -> E '+' E"),
        ("S -> iS | iSeS | a", "iiaea", "S", 0..5, "S -> 'i' S, S -> 'i' S 'e' S"),
        ("S -> tG; G -> P | ε; P -> p | ε", "t", "G", 1..1, "G -> P, G -> ε, P -> ε"),
        ("S -> xA; A -> A | a", "xa", "A", 1..2, "A -> A, A -> 'a'"),
    ] {
        let grammar = grammar(text);
        let answer = Search::new().ambiguity(&grammar).unwrap();
        let found = answer.witness().unwrap();
        let rules = found.fork.at_fault.iter().map(|&rule| grammar.rule(rule).to_string());
        assert_eq!((&*found.word.concat(), grammar.name(found.fork.nonterminal)), (word, name));
        assert_eq!((&found.fork.tokens, &*Vec::from_iter(rules).join(", ")), (&tokens, at_fault));
    }
}

#[test]
fn a_finite_language_that_is_not_lr_is_proved_by_searching_it_all() {
    let answer = Search::new().ambiguity(&grammar("S -> Abc | Bbd; A -> a; B -> a")).unwrap();
    assert_eq!((answer.verdict, answer.method), (Verdict::Proved, Method::WordSets));
}

#[test]
fn falling_short_of_a_length_says_how_far_it_came() {
    let search =
        Search::new().up_to(1000).with_limits(Limits::default().with(Limit::Steps, 1 << 22));
    let answer = search.ambiguity(&grammar("S -> aSa | bSb | ε")).unwrap();
    assert_eq!(
        (answer.verdict, answer.shortfall.unwrap().limit()),
        (Verdict::NoneFound, Limit::Steps)
    );
    assert!((10..40).contains(&answer.checked_length));
}

#[test]
fn sampling_finds_what_lies_beyond_the_sets() {
    let text = "S -> P | xE; P -> aPa | bPb | cPc | ε; E -> E+E | TTTT; T -> tttttt";
    let answer = Search::new().with_effort(1 << 24).ambiguity(&grammar(text)).unwrap();
    assert!(matches!(answer.verdict, Verdict::Found { is_shortest: false, .. }));
    assert_eq!((answer.method, answer.witness().unwrap().word.len()), (Method::Sampling, 75));
}
