//! Grammars on which a quadratic or recursive pass would never finish.

use kasami_core::analysis::Form;
use kasami_core::{Grammar, GrammarBuilder, Limit, Limits, NonterminalId, Symbol, Weight};

use crate::{pipeline, run};

const LONG: usize = 20_000;

/// `N0`, `N1` and so on, each with the rules that `define` gives it from its index and the next.
fn chain(
    length: usize,
    define: impl Fn(&mut GrammarBuilder, usize, [NonterminalId; 2]),
) -> Grammar {
    let mut builder = GrammarBuilder::new();
    let ids: Vec<_> = (0..=length).map(|at| builder.nonterminal(&format!("N{at}"))).collect();
    (0..length).for_each(|at| define(&mut builder, at, [ids[at], ids[at + 1]]));
    let end = builder.token("end");
    builder.rule(ids[length], [end.into()]);
    builder.build(ids[0])
}

fn optional_parts(count: usize) -> Grammar {
    let mut builder = GrammarBuilder::new();
    let row = builder.nonterminal("Row");
    let parts: Vec<_> = (0..count).map(|at| builder.nonterminal(&format!("F{at}"))).collect();
    builder.rule(row, parts.iter().map(|&part| part.into()));
    for (at, &part) in parts.iter().enumerate() {
        let token = builder.token(&format!("f{at}"));
        builder.rule(part, [token.into()]);
        builder.rule(part, []);
    }
    builder.build(row)
}

#[test]
fn a_long_chain_of_unit_rules() {
    let units = chain(LONG, |builder, _, [lhs, next]| _ = builder.rule(lhs, [next.into()]));
    assert_eq!(run(&units, "unit").rules().len(), LONG + 1);
    assert_eq!(run(&units, "compact").rules().len(), 1);
}

#[test]
fn a_chain_with_a_token_at_each_link_is_quadratic_only_for_the_textbook() {
    let units = chain(LONG, |builder, at, [lhs, next]| {
        let token = builder.token(&format!("t{at}"));
        builder.rule(lhs, [next.into()]);
        builder.rule(lhs, [token.into()]);
    });
    assert_eq!(run(&units, "unit-lean").rules().len(), LONG + 1);
    let limits = Limits::default().with(Limit::Rules, 100_000);
    let error = pipeline("bin-first").run(&units, &limits).unwrap_err();
    assert!(error.advice().unwrap().contains("`compact`"));
}

#[test]
fn a_long_weighted_cycle() {
    let cycle = chain(LONG, |builder, at, [lhs, next]| {
        builder.rule(lhs, [next.into()]).weight(Weight::ONE);
        if at + 1 == LONG {
            let first = builder.nonterminal("N0");
            builder.rule(next, [first.into()]).weight(Weight::new(0.5));
        }
    });
    let weights: Vec<_> = run(&cycle, "unit-lean").rules().map(|rule| rule.weight()).collect();
    assert_eq!(weights, [Weight::new(2.0)]);
}

#[test]
fn a_very_long_rule() {
    let long = chain(1, |builder, _, [lhs, _]| {
        let token = Symbol::from(builder.token("a"));
        builder.rule(lhs, vec![token; LONG]);
    });
    assert_eq!(run(&long, "bin-shared,merge").rules().len(), LONG);
    let cnf = run(&long, "compact");
    assert!(Form::Cnf.holds(&cnf) && cnf.rules().len() < 40);
}

#[test]
fn forty_optional_parts_are_refused_with_the_better_way() {
    let error = pipeline("sipser").run(&optional_parts(40), &Limits::default()).unwrap_err();
    assert!(error.needed() >= 1 << 40);
    assert!(error.advice().unwrap().contains("2^40 rules; run `bin` before `del`"));
}

#[test]
fn optional_parts_stay_small() {
    assert!(run(&optional_parts(24), "compact").rules().len() < 250);
    assert!(run(&optional_parts(1024), "compact").rules().len() < 25_000);
}

#[test]
fn greibach_form_is_polynomial_where_substitution_doubles() {
    let doubling = chain(60, |builder, _, [lhs, next]| {
        for token in ["a", "b"] {
            let token = builder.token(token);
            builder.rule(lhs, [next.into(), token.into()]);
        }
    });
    assert_eq!(run(&doubling, "greibach").rules().len(), 121);
}
