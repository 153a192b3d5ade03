//! The four methods.

use std::collections::{BTreeMap, BTreeSet};

use kasami_core::Limits;
use kasami_core::id::Id;
use kasami_lr::{Label, Method, classify};
use kasami_testkit::{all_words_for, arbitrary_grammar, grammar, is_tree_of, language, seeded};
use proptest::prelude::*;

use crate::support::{automaton, runs};

#[test]
fn states_are_numbered_as_in_the_dragon_book() {
    let expressions = automaton(&grammar("E -> E+T | T; T -> T*F | F; F -> (E) | i"), Method::Slr1);
    let name = |label| match label {
        Label::Letter(id) => expressions.alphabet().terminal(id).to_string(),
        Label::Nonterminal(id) => expressions.augmented().grammar().name(id).to_owned(),
    };
    let mut ways_in = BTreeMap::new();
    for from in expressions.states() {
        for &(label, to) in expressions.transitions(from) {
            ways_in.entry(to).or_insert(format!("{}{}", from.index(), name(label)));
        }
    }
    let ways_in: Vec<String> = ways_in.into_values().collect();
    assert_eq!(ways_in.join(" "), "0E 0T 0F 0( 0i 1+ 2* 4E 6T 7F 8)");

    let twice = grammar("S -> CC; C -> cC | d");
    assert_eq!(automaton(&twice, Method::Lr1).states().len(), 10);
    assert_eq!(automaton(&twice, Method::Lalr1).states().len(), 7);
}

#[test]
fn each_class_has_a_grammar_and_names_the_method_that_fails() {
    for (text, class, failing) in [
        ("S -> aSb | c", Some(Method::Lr0), None),
        ("S -> Sb | a", Some(Method::Slr1), Some(Method::Lr0)),
        ("S -> L=R | R; L -> *R | i; R -> L", Some(Method::Lalr1), Some(Method::Slr1)),
        ("S -> aAd | bBd | aBe | bAe; A -> c; B -> c", Some(Method::Lr1), Some(Method::Lalr1)),
        ("S -> aSa | ε", None, Some(Method::Lr1)),
    ] {
        let found = classify(&grammar(text), &Limits::default()).unwrap();
        assert_eq!(
            (found.class(), found.obstacle().map(|found| found.0)),
            (class, failing),
            "{text}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_table_parses_exactly_the_language(grammar in arbitrary_grammar()) {
        let words = language(&grammar, 3);
        let class = classify(&grammar, &Limits::default()).unwrap().class();
        for &method in Method::ALL {
            let automaton = automaton(&grammar, method);
            let is_deterministic = automaton.conflicts().next().is_none();
            prop_assert_eq!(is_deterministic, class.is_some_and(|class| class <= method));
            for word in all_words_for(&grammar, 3) {
                let trees = runs(&automaton, &word);
                prop_assert!(!is_deterministic || trees.as_ref().is_some_and(|trees| trees.len() <= 1));
                let Some(trees) = trees else { continue };
                prop_assert_eq!(!trees.is_empty(), words.contains(&word));
                prop_assert!(trees.iter().all(|tree| is_tree_of(&grammar, tree, &word)));
            }
        }
    }

    #[test]
    fn lalr_is_lr1_with_like_states_merged(grammar in arbitrary_grammar()) {
        let merged = |method| {
            let automaton = automaton(&grammar, method);
            let mut lookaheads = BTreeMap::<_, BTreeSet<_>>::new();
            for state in automaton.states() {
                let core: Vec<_> = automaton.items(state).map(|item| (item.rule, item.dot)).collect();
                for item in automaton.items(state) {
                    let key = (core.clone(), item.rule, item.dot);
                    lookaheads.entry(key).or_default().extend(item.lookahead.unwrap());
                }
            }
            lookaheads
        };
        prop_assert_eq!(merged(Method::Lalr1), merged(Method::Lr1));
    }
}
