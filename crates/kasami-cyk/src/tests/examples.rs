//! Particular grammars, and inputs at the edge of what is possible.

use kasami_core::{Grammar, GrammarBuilder, Limit, Limits, Symbol};
use kasami_testkit::{grammar, is_tree_of, word};

use super::parsers;
use crate::{BestTreeError, Count, Engine, Parser, PushError, Terminals};

fn within(bytes: u64, parser: Parser) -> Parser {
    parser.with_limits(Limits::default().with(Limit::Memory, bytes))
}

/// `A0 → rhs(A1)`, `A1 → rhs(A2)` and so on, and then the last rules.
fn chain(
    length: usize,
    copies: usize,
    last: impl Fn(&mut GrammarBuilder) -> Vec<Vec<Symbol>>,
) -> Grammar {
    let mut builder = GrammarBuilder::new();
    let names: Vec<_> = (0..=length).map(|at| builder.nonterminal(&format!("A{at}"))).collect();
    for pair in names.windows(2) {
        builder.rule(pair[0], vec![pair[1].into(); copies]);
    }
    for rhs in last(&mut builder) {
        builder.rule(names[length], rhs);
    }
    builder.build(names[0])
}

#[test]
fn the_first_tree_groups_to_the_left() {
    let grammar = grammar("E -> E-E | n");
    let [minus, n] = [0, 1].map(|at| grammar.rules().nth(at).unwrap().id());
    for parser in parsers(&grammar) {
        let tree = parser.parse("n-n-n").unwrap().unwrap().tree().unwrap();
        assert_eq!(tree.rules(), [minus, minus, n, n, n]);
    }
}

#[test]
fn left_recursive_lists_need_no_stack() {
    let parser = within(500_000, Parser::new(&grammar("L -> L,I | I; I -> (L) | a")));
    assert_eq!(parser.accepts("(a,a),".repeat(20_000) + "a"), Ok(true));
}

/// `a` can follow `A`, so one token of lookahead does not stop each step from completing all the
/// open phrases. Were that quadratic, the engine would move to tiles and pass the limit.
#[test]
fn right_recursion_is_linear_even_where_lookahead_does_not_help() {
    let parser = within(16 << 20, Parser::new(&grammar("S -> Aab; A -> aB | ε; B -> A")));
    assert_eq!(parser.accepts("a".repeat(100_000) + "b"), Ok(true));
}

#[test]
fn deep_nesting_does_not_recurse() {
    let grammar = grammar("S -> (S) | ε");
    let text = "(".repeat(50_000) + &")".repeat(50_000);
    let parser = Parser::new(&grammar);
    let forest = parser.parse(&text).unwrap().unwrap();
    assert!(is_tree_of(&grammar, &forest.tree().unwrap(), &word(&text)));
    assert_eq!(forest.count().unwrap().to_string(), "1");
}

#[test]
fn a_long_unit_cycle_is_linear() {
    let grammar =
        chain(30_000, 1, |it| vec![vec![it.nonterminal("A0").into()], vec![it.token("a").into()]]);
    let parser = Parser::new(&grammar);
    let forest = parser.parse("a").unwrap().unwrap();
    assert_eq!(forest.count().unwrap(), Count::Infinite);
    assert_eq!(forest.tree().unwrap().rules().len(), 30_001);
    assert_eq!(forest.best_tree().unwrap().rules().len(), 30_001);
    assert_eq!(forest.log_total_weight().unwrap(), f64::INFINITY);
}

#[test]
fn an_exponential_tree_of_the_empty_word_is_refused() {
    let grammar = chain(60, 2, |it| {
        let other = it.nonterminal("E");
        it.rule(other, []);
        vec![Vec::new(), vec![other.into()]]
    });
    let parser = within(64 << 20, Parser::new(&grammar));
    let forest = parser.parse("").unwrap().unwrap();
    assert_eq!(forest.tree().unwrap_err().limit(), Limit::Memory);
    assert_eq!(forest.count().unwrap_err().limit(), Limit::Memory);
}

#[test]
fn every_engine_stops_at_the_memory_limit() {
    for parser in parsers(&grammar("S -> SS | a")) {
        let exceeded = within(20_000, parser).accepts("a".repeat(2_000)).unwrap_err();
        assert_eq!(exceeded.limit(), Limit::Memory);
    }
    let parser = within(1_000, Parser::new(&grammar("S -> aSb | ε")));
    let mut prefix = parser.prefix();
    let error = (0..100).find_map(|_| prefix.push("a").err());
    assert!(matches!(error, Some(PushError::Limit(_))));
}

#[test]
fn a_filling_chart_moves_to_tiles() {
    let grammar = grammar("S -> SS | a");
    let accepts = |engine| {
        within(200_000, Parser::new(&grammar).with_engine(engine)).accepts("a".repeat(600))
    };
    assert!(accepts(Engine::Sparse).is_err());
    assert_eq!(accepts(Engine::Auto), Ok(true));
}

#[test]
fn long_words_do_not_underflow() {
    let grammar = grammar("S -> Sa @0.01 | T @0.5; T -> S @0.5 | a @1");
    let parser = Parser::new(&grammar);
    let forest = parser.parse("a".repeat(1_000)).unwrap().unwrap();
    let best = 999.0 * 0.01f64.ln() + 0.5f64.ln();
    assert!((forest.best_tree().unwrap().log_weight(&grammar) - best).abs() < 1e-6);
    // Each of the 1,000 `S` can go round a cycle of weight 1/4.
    let total = best + 1_000.0 * (4.0f64 / 3.0).ln();
    assert!((forest.log_total_weight().unwrap() - total).abs() < 1e-6);
}

#[test]
fn a_double_root_is_found() {
    let parser = Parser::new(&grammar("S -> SS @0.5 | ε @0.5"));
    assert!(parser.parse("").unwrap().unwrap().log_total_weight().unwrap().abs() < 1e-12);
}

#[test]
fn a_gaining_cycle_has_no_best_tree() {
    let parser = Parser::new(&grammar("S -> T @2 | a @1; T -> S @1"));
    let forest = parser.parse("a").unwrap().unwrap();
    assert_eq!(forest.best_tree(), Err(BestTreeError::Unbounded));
    assert_eq!(forest.log_total_weight(), Ok(f64::INFINITY));
}

#[test]
fn rules_of_weight_zero_still_make_trees() {
    let grammar = grammar("S -> T @0 | aS @1; T -> S @0.5 | a @1");
    let parser = Parser::new(&grammar);
    let forest = parser.parse("aa").unwrap().unwrap();
    assert!(is_tree_of(&grammar, &forest.best_tree().unwrap(), &word("aa")));
    assert_eq!(forest.log_total_weight(), Ok(f64::NEG_INFINITY));
}

#[test]
fn hundreds_of_kinds_and_alternatives_are_told_apart() {
    let mut builder = GrammarBuilder::new();
    let s = builder.nonterminal("S");
    builder.rule(s, []);
    for at in 0..300 {
        let [open, close] = ["<", ">"].map(|side| builder.token(&format!("{side}{at}")).into());
        builder.rule(s, [open, s.into(), close]);
    }
    let words = [["<0", "<299", ">299", ">0"], ["<70", "<130", ">130", ">71"]];
    for parser in parsers(&builder.build(s)) {
        assert_eq!(parser.accepts_each(&words), [Ok(true), Ok(false)]);
        assert_eq!(
            parser.recognize([">1"]).unwrap().unwrap_err().expected().terminals().len(),
            300
        );
    }
}

#[test]
fn results_outlive_their_parser() {
    let (forest, trees, mut prefix) = {
        let parser = Parser::new(&grammar("S -> SS | a"));
        let forest = parser.parse("aaaa").unwrap().unwrap();
        let mut trees = forest.trees();
        trees.next();
        (forest.clone().into_owned(), trees.into_owned(), parser.prefix().into_owned())
    };
    assert!(is_tree_of(forest.parser().grammar(), &forest.tree().unwrap(), &word("aaaa")));
    assert_eq!(trees.count(), 4);
    assert_eq!(prefix.push("a"), Ok(()));
    assert!(prefix.is_complete());
}

#[test]
fn tokens_may_be_ids() {
    let parser = Parser::new(&grammar("S -> aSb | ε"));
    let [a, b] = [0, 1].map(|at| parser.grammar().terminals().nth(at).unwrap());
    assert_eq!(parser.accepts(Terminals(&[a, a, b, b])), Ok(true));
    assert_eq!(parser.recognize(Terminals(&[a, b, b])).unwrap().unwrap_err().position(), 2);
    assert_eq!(parser.prefix().push_terminal(a), Ok(()));
    assert_eq!(parser.prefix().push_terminal(b), Err(PushError::Unexpected));
}

#[test]
fn a_cycle_just_short_of_one_converges() {
    let total = |rules: &str, text: &str| {
        Parser::new(&grammar(rules)).parse(text).unwrap().unwrap().log_total_weight().unwrap()
    };
    assert!(total("S -> S @0.9999999 | a @0.0000001", "a").abs() < 1e-7);
    assert!(total("S -> S @0.9999999 | ε @0.0000001", "").abs() < 1e-7);
    assert!(total("S -> T @0.99999999999 | a @0.00000000001; T -> S @1", "a").abs() < 1e-3);
    assert_eq!(total("S -> T @0.3 | U @0.7 | a @0.1; T -> S @1; U -> S @1", "a"), f64::INFINITY);
    // The empty word's weight is a double root, which makes the cycle weigh exactly 1.
    assert_eq!(total("S -> SS @0.5 | ε @0.5 | a @0.1", "a"), f64::INFINITY);
    assert_eq!(total("S -> SS @0.1 | S @0.8 | ε @0.1 | a @0.1", "a"), f64::INFINITY);
}
