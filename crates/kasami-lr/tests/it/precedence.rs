//! Plain rules have just the trees that the settled table allows.

use std::collections::BTreeSet;

use kasami_core::{Grammar, Limits};
use kasami_lr::{Method, Plain};
use kasami_testkit::{
    Forest, all_words_for, arbitrary_grammar_with_precedence, grammar, is_tree_of, seeded,
};
use proptest::prelude::*;

use crate::support::{automaton, runs};

fn plain(text: &str) -> Vec<String> {
    let plain = Plain::new(&grammar(text), &Limits::default()).unwrap();
    plain.grammar().rules().map(|rule| rule.to_string().replace('\'', "")).collect()
}

#[test]
fn an_operator_grammar_becomes_the_ladder() {
    let ladder = [
        "E -> E_1 < E_1",
        "E -> E_1",
        "E_1 -> E_1 + E_2",
        "E_1 -> E_1 - E_2",
        "E_1 -> E_2",
        "E_2 -> E_2 * E_3",
        "E_2 -> E_3",
        "E_3 -> E_4 ^ E_3",
        "E_3 -> E_4",
        "E_4 -> ( E )",
        "E_4 -> a",
    ];
    let operators =
        "%nonassoc <; %left +-; %left *; %right ^; E -> E<E | E+E | E-E | E*E | E^E | (E) | a";
    assert_eq!(plain(operators), ladder);
}

#[test]
fn rules_that_precedence_does_not_touch_stay_as_they_are() {
    assert_eq!(
        plain("%left +; S -> aSb | T; T -> c+ | ε"),
        ["S -> a S b", "S -> T", "T -> c +", "T -> ε"]
    );
}

fn check(grammar: &Grammar, length: usize) -> Result<(), TestCaseError> {
    let automaton = automaton(grammar, Method::Lalr1);
    let plain = Plain::new(grammar, &Limits::default()).unwrap();
    for word in all_words_for(grammar, length) {
        let Some(allowed) = runs(&automaton, &word) else { continue };
        let trees = Forest::new(plain.grammar(), &word).all_trees();
        let written: BTreeSet<_> = trees.iter().map(|tree| plain.written_tree(tree)).collect();
        prop_assert_eq!(written.len(), trees.len());
        prop_assert!(written.iter().all(|tree| is_tree_of(grammar, tree, &word)));
        prop_assert_eq!(written, allowed, "{:?}", word);
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn plain_rules_have_the_trees_of_the_table(grammar in arbitrary_grammar_with_precedence()) {
        check(&grammar, 4)?;
    }
}
