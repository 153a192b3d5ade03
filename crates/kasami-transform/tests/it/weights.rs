//! Each word keeps its total weight, or a note says why not.

use kasami_core::{Grammar, Limits};
use kasami_testkit::{arbitrary_weighted_grammar, grammar, seeded, weights, word};
use kasami_transform::{Note, Pass, Pipeline};
use proptest::prelude::*;

use crate::{outcome, run};

fn weight_of(grammar: &Grammar, text: &str) -> f64 {
    weights(grammar, text.len())[&word(text)]
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn words_keep_their_weights(grammar in arbitrary_weighted_grammar()) {
        let expected = weights(&grammar, 3);
        let alone = Pass::ALL.iter().map(|&pass| Pipeline::new([pass]));
        for pipeline in alone.chain(Pipeline::named_orders()).chain([Pipeline::gnf()]) {
            let outcome = pipeline.run(&grammar, &Limits::default()).unwrap();
            if outcome.notes().iter().any(|note| !matches!(note, Note::EmptyWordLost { .. })) {
                prop_assert_eq!(pipeline.passes(), [Pass::Del]);
                continue;
            }
            for (word, weight) in weights(outcome.grammar(), 3) {
                let error = (weight / expected[&word] - 1.0).abs();
                prop_assert!(error < 1e-9, "{pipeline} on {word:?}: {weight}");
            }
        }
    }
}

#[test]
fn a_unit_cycle_is_summed() {
    let cnf = run(&grammar("S -> A @0.5 | a @0.5; A -> S @0.5 | b @0.5"), "compact");
    assert!((weight_of(&cnf, "a") - 2.0 / 3.0).abs() < 1e-15);
    assert!((weight_of(&cnf, "b") - 1.0 / 3.0).abs() < 1e-15);
}

#[test]
fn a_critical_grammar_derives_the_empty_word_almost_surely() {
    let cnf = outcome(&grammar("S -> aE @1; E -> EE @0.5 | ε @0.5"), "compact");
    assert_eq!(cnf.notes(), []);
    assert!((weight_of(cnf.grammar(), "a") - 1.0).abs() < 1e-6);
}

#[test]
fn a_sum_that_diverges_is_reported() {
    for text in [
        "S -> A @1 | a @1; A -> S @1",
        "S -> S @2 | a @1",
        "S -> aE @1; E -> EE @1 | ε @1",
        "S -> SS @0.5 | ε @0.5 | a @0.1",
    ] {
        let cnf = outcome(&grammar(text), "compact");
        assert!(matches!(cnf.notes(), [Note::WeightsDiverge { .. }]), "{text}: {cnf:?}");
        assert!(!cnf.grammar().is_weighted());
    }
}

#[test]
fn del_alone_cannot_weigh_a_start_symbol_that_recurs_and_vanishes() {
    let lost = outcome(&grammar("S -> aSb @0.5 | ε @0.5"), "del");
    assert!(lost.notes()[0].to_string().ends_with("run `start` first"));
    assert!(!lost.grammar().is_weighted());
}

#[test]
fn lifting_a_unit_rule_keeps_the_weights() {
    let words: Vec<_> = ('a'..='p').map(|word| format!("{word} @0.0625")).collect();
    let before = grammar(&format!(
        "S -> AA @0.5 | B. @0.5; A -> B @0.25 | z @0.75; B -> {}",
        words.join("|")
    ));
    let after = run(&before, "lift");
    assert_eq!(after.rules().filter_map(|rule| rule.unit_target()).count(), 0);
    assert_eq!(weights(&after, 2), weights(&before, 2));
}
