//! What is said of a conflict is so.

use kasami_core::{Grammar, Limit, Limits};
use kasami_lr::{Automaton, Cause, Method, explain};
use kasami_testkit::{
    Word, all_words_for, arbitrary_grammar_with_precedence, grammar, is_tree_of, seeded,
};
use proptest::prelude::*;

use crate::support::{automaton, runs};

fn causes(automaton: &Automaton) -> Vec<Cause> {
    let limits = Limits::default().with(Limit::Steps, 2_000_000);
    explain(automaton, &limits).unwrap().into_iter().map(|each| each.cause).collect()
}

fn spell(automaton: &Automaton, word: &[kasami_core::LetterId]) -> Word {
    word.iter().map(|&id| automaton.alphabet().terminal(id).first_token().into()).collect()
}

fn verdicts(grammar: &Grammar) -> Vec<String> {
    let automaton = automaton(grammar, Method::Lalr1);
    let verdict = |cause| match cause {
        Cause::Ambiguity { word, .. } => spell(&automaton, &word).concat(),
        other => format!("{other:?}"),
    };
    causes(&automaton).into_iter().map(verdict).collect()
}

#[test]
fn the_three_causes_are_told_apart() {
    for (text, expected) in [
        ("S -> iS | iSeS | x", &["iixex"][..]),
        ("%left +; E -> E+E | E*E | a", &["a+a*a", "a*a*a", "a*a+a"]),
        ("S -> Axy | Bxz; A -> a; B -> a", &["Lookahead(Some(2))"]),
        ("S -> ALy | BLz; A -> a; B -> a; L -> Lx | x", &["Lookahead(None)"]),
        ("S -> aAd | bBd | aBe | bAe; A -> c; B -> c", &["Lookahead(Some(1))"; 2]),
        ("S -> aSa | ε", &["Undecided"]),
    ] {
        assert_eq!(verdicts(&grammar(text)), expected, "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn witnesses_have_two_trees_and_harmless_conflicts_give_none(grammar in arbitrary_grammar_with_precedence()) {
        prop_assume!(!grammar.precedence().is_strict);
        let automaton = automaton(&grammar, Method::Lalr1);
        let causes = causes(&automaton);
        for cause in &causes {
            let Cause::Ambiguity { word, trees, .. } = cause else { continue };
            let word = spell(&automaton, word);
            prop_assert_ne!(&trees[0], &trees[1]);
            prop_assert!(trees.iter().all(|tree| is_tree_of(&grammar, tree, &word)));
            if let Some(allowed) = runs(&automaton, &word) {
                prop_assert!(trees.iter().all(|tree| allowed.contains(tree)));
            }
        }
        if causes.iter().all(|cause| matches!(cause, Cause::Lookahead(_))) {
            for word in all_words_for(&grammar, 4) {
                prop_assert!(runs(&automaton, &word).is_none_or(|trees| trees.len() <= 1), "{:?}", word);
            }
        }
    }
}
