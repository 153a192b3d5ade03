//! Traces tell the truth.

use kasami_core::{Grammar, Limits};
use kasami_testkit::{arbitrary_grammar, grammar, seeded};
use kasami_transform::trace::{ChangeKind, Detail, Trace};
use kasami_transform::{Pass, Pipeline};
use proptest::prelude::*;

use crate::{pipeline, rules};

fn trace(grammar: &Grammar, pipeline: &Pipeline) -> Trace {
    pipeline.trace(grammar, &Limits::default(), Detail::Steps).unwrap()
}

#[test]
fn empty_rules_go_one_at_a_time_and_never_come_back() {
    let trace = trace(&grammar("A -> BAB | B | ε; B -> 00 | ε"), &pipeline("bin-first"));
    let del = &trace.stages()[2];
    let name = |lhs| del.grammar().name(lhs);
    let subjects: Vec<_> = del.steps().iter().map(|step| name(step.subject().lhs())).collect();
    assert_eq!(subjects, ["A", "B", "A_1"]);
    let changes = del.steps()[1].changes().iter();
    let returning: Vec<_> = changes.filter(|change| change.kind() == ChangeKind::Skipped).collect();
    assert_eq!((name(returning[0].rule().lhs()), returning[0].reason()), ("A", "already removed"));
    assert_eq!(del.inductions()[0].rounds()[0].len(), 2);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_steps_end_where_the_pass_does(grammar in arbitrary_grammar()) {
        for pass in [Pass::Del, Pass::Unit, Pass::Saturate] {
            let trace = trace(&grammar, &Pipeline::new([pass]));
            let stage = &trace.stages()[0];
            let last = stage.grammars_after_steps().last().unwrap_or_else(|| grammar.clone());
            prop_assert_eq!(rules(&last), rules(stage.grammar()), "{}", pass);
        }
    }

    #[test]
    fn the_changes_account_for_every_rule(grammar in arbitrary_grammar()) {
        for &pass in Pass::ALL {
            let trace = trace(&grammar, &Pipeline::new([pass]));
            let stage = &trace.stages()[0];
            let count = |kind| stage.changes().iter().filter(|change| change.kind() == kind).count();
            prop_assert_eq!(
                grammar.rules().len() + count(ChangeKind::Added) - count(ChangeKind::Removed),
                stage.grammar().rules().len()
            );
        }
    }
}
