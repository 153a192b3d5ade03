//! Steps, cancellation, and grammars that could take quadratic memory.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use kasami_core::{CharClass, GrammarBuilder, Limit, Limits, Monitor};
use kasami_testkit::grammar;

use super::parsers;
use crate::{Engine, Parser, Table};

#[test]
fn every_engine_stops_at_a_limit_on_steps() {
    let limits = Limits::default().with(Limit::Steps, 1_000);
    let grammar = grammar("S -> SS | a");
    for parser in parsers(&grammar) {
        let exceeded = parser.with_limits(limits).accepts("a".repeat(150)).unwrap_err();
        assert_eq!(exceeded.limit(), Limit::Steps);
    }
    assert_eq!(Table::new(&grammar, "a".repeat(150), &limits).unwrap_err().limit(), Limit::Steps);
}

#[test]
fn every_question_obeys_cancellation() {
    for (rules, length) in [("S -> SS @0.5 | a @0.5", 40), ("S -> Sa @0.5 | a @0.5", 4_000)] {
        let monitor = Monitor::new();
        let parser = Parser::new(&grammar(rules));
        let parser = parser.with_limits(Limits::default().watched_by(&monitor));
        let forest = parser.parse("a".repeat(length)).unwrap().unwrap();
        monitor.cancel();
        assert!(parser.accepts("a".repeat(length)).unwrap_err().is_cancelled());
        assert!(forest.tree().unwrap_err().is_cancelled());
        assert!(forest.trees().next().unwrap().unwrap_err().is_cancelled());
        assert!(forest.count().unwrap_err().is_cancelled());
        assert!(forest.log_total_weight().unwrap_err().is_cancelled());
        assert!(forest.best_tree().unwrap_err().to_string().ends_with("was cancelled"));
    }
}

#[test]
fn a_long_parse_reports_how_far_it_is_and_can_be_stopped_there() {
    for (rules, length) in [("S -> SS | a", 600), ("S -> Sa | a", 3_000_000)] {
        let reached = Arc::new(AtomicU64::new(0));
        let seen = Arc::clone(&reached);
        let monitor = Monitor::reporting_to(move |progress| {
            seen.store(progress.reached, Ordering::Relaxed);
            if progress.reached > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let parser = Parser::new(&grammar(rules)).with_engine(Engine::Sparse);
        let parser = parser.with_limits(Limits::default().watched_by(&monitor));
        assert!(parser.accepts("a".repeat(length)).unwrap_err().is_cancelled());
        assert!((1..length as u64).contains(&reached.load(Ordering::Relaxed)));
    }
}

#[test]
fn many_names_for_one_vocabulary_are_one_token_class() {
    let mut builder = GrammarBuilder::new();
    let (s, w, x) = (builder.nonterminal("S"), builder.nonterminal("W"), builder.token("x"));
    for at in 0..10_000 {
        let (name, word) =
            (builder.nonterminal(&format!("N{at}")), builder.token(&format!("w{at}")));
        builder.rule(s, [name.into(), x.into()]);
        builder.rule(name, [w.into()]);
        builder.rule(w, [word.into()]);
    }
    let parser = Parser::new(&builder.build(s));
    // The end, any token, a foreign one, `x`, and the vocabulary.
    assert_eq!(parser.compiled.lexicon.class_count(), 5);
    let forest = parser.parse(["w77", "x"]).unwrap().unwrap();
    assert_eq!(forest.count().unwrap().to_string(), "10000");
}

#[test]
fn nested_classes_are_looked_up_only_for_the_letters_of_a_word() {
    let letter = |at: u32| char::from_u32(0x1_0000 + at).unwrap();
    let mut builder = GrammarBuilder::new();
    let (s, x) = (builder.nonterminal("S"), builder.token("x"));
    for at in 1..=30_000 {
        let class = builder.terminal(CharClass::new([letter(0)..=letter(at)]).unwrap());
        builder.rule(s, [class.into(), x.into()]);
    }
    let parser = Parser::new(&builder.build(s));
    for (at, count) in [(0, "30000"), (29_000, "1001"), (30_000, "1")] {
        let forest = parser.parse(format!("{}x", letter(at))).unwrap().unwrap();
        assert_eq!(forest.count().unwrap().to_string(), count);
    }
    assert_eq!(parser.accepts(format!("{}x", letter(30_001))), Ok(false));
}
