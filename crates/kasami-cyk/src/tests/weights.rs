//! Weights on the forest and in arrays: short words against brute force, and long ones against
//! each other and against arithmetic.

use std::collections::BTreeSet;

use kasami_core::id::Id;
use kasami_core::{Grammar, GrammarBuilder, Limit, Limits, Rule, Tree, Weight};
use kasami_testkit::{self as brute, arbitrary_weighted_grammar, grammar, is_tree_of, seeded};
use proptest::prelude::*;

use super::brute_weights::{Heaviest, MOST_TREES, Scored, sum};
use super::{levels, parsers};
use crate::{Count, Engine, ExpectationError, Forest, Parser, as_probabilities};

/// Every engine, and the arrays at every SIMD level.
fn all_parsers(grammar: &Grammar) -> Vec<Parser> {
    let mut all = parsers(grammar).to_vec();
    all.extend(in_arrays(grammar));
    all
}

fn in_arrays(grammar: &Grammar) -> impl Iterator<Item = Parser> + use<> {
    let parser = Parser::new(grammar).with_engine(Engine::Tiles);
    levels().into_iter().map(move |level| {
        let mut parser = parser.clone();
        parser.tuning.level = level;
        parser
    })
}

fn weight(rule: Rule<'_>) -> f64 {
    rule.weight().unwrap().get()
}

fn reweighted(grammar: &Grammar, change: impl Fn(Rule<'_>) -> f64) -> Grammar {
    let mut builder = GrammarBuilder::with_symbols_of(grammar);
    for rule in grammar.rules() {
        builder.rule(rule.lhs(), rule.rhs().iter().copied()).weight(Weight::new(change(rule)));
    }
    builder.build(grammar.start())
}

fn is_close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-9 * (1.0 + b.abs())
}

/// An irregular number for each argument, so that a sum weighted by them checks all its terms.
fn score(a: usize, b: usize, c: usize) -> f64 {
    ((a * 131 + b * 17 + c) as f64).sin()
}

fn span_score(forest: &Forest<'_>) -> Result<f64, ExpectationError> {
    let spans = forest.marginals()?.into_iter();
    Ok(spans
        .map(|span| span.expected * score(span.nonterminal.index(), span.start, span.end))
        .sum())
}

fn rule_score(forest: &Forest<'_>) -> Result<f64, ExpectationError> {
    let counts = forest.expected_rule_counts()?.into_iter().enumerate();
    Ok(counts.map(|(rule, count)| count * score(rule, 0, 1)).sum())
}

fn best_trees(forest: &Forest<'_>) -> Vec<Tree> {
    forest.best_trees().take(MOST_TREES).map(Result::unwrap).collect()
}

/// A word of the language that follows a pattern where it can, if one is near that length.
fn long_word(grammar: &Grammar, pattern: &str, length: usize) -> Option<Vec<String>> {
    let parser = Parser::new(grammar);
    let (mut prefix, mut tokens, mut longest) = (parser.prefix(), Vec::new(), None);
    for wish in pattern.chars().cycle().take(length) {
        let choices = [wish, 'a', 'b'].map(String::from);
        tokens.extend(choices.into_iter().find(|next| prefix.push(next).is_ok()));
        if prefix.is_complete() {
            longest = Some(tokens.clone());
        }
    }
    longest
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn short_words_agree_with_brute_force(grammar in arbitrary_weighted_grammar()) {
        let parsers = all_parsers(&grammar);
        let words = brute::language(&grammar, 4);
        for word in words.iter().step_by(1 + words.len() / 4) {
            let scored = |score: &dyn Fn(Rule<'_>, usize, usize) -> f64| {
                sum(&grammar, word, |rule, start, end| Scored(weight(rule), weight(rule) * score(rule, start, end)))
            };
            let is_shown = |lhs| lhs == grammar.start() || !grammar.is_hidden(lhs);
            let Scored(total, of_spans) = scored(&|rule, start, end| if is_shown(rule.lhs()) { score(rule.lhs().index(), start, end) } else { 0.0 });
            let Scored(_, of_rules) = scored(&|rule, _, _| score(rule.id().index(), 0, 1));
            let Heaviest(heaviest) = sum(&grammar, word, |rule, _, _| Heaviest(vec![weight(rule)]));
            let count = brute::Forest::new(&grammar, word).count().map_or(Count::Infinite, Count::Finite);

            let trees = best_trees(&parsers[0].parse(word).unwrap().unwrap());
            prop_assert_eq!(trees.iter().collect::<BTreeSet<_>>().len(), heaviest.len());
            for (tree, weight) in trees.iter().zip(heaviest) {
                prop_assert!(is_tree_of(&grammar, tree, word));
                prop_assert!(is_close(tree.log_weight(&grammar), weight.ln()));
            }
            for parser in &parsers {
                let forest = parser.parse(word).unwrap().unwrap();
                prop_assert_eq!(&forest.best_tree().unwrap(), &trees[0]);
                prop_assert_eq!(&best_trees(&forest), &trees);
                prop_assert_eq!(&forest.count().unwrap(), &count);
                prop_assert!(is_close(forest.log_total_weight().unwrap(), total.ln()));
                prop_assert!(is_close(span_score(&forest).unwrap(), of_spans / total));
                prop_assert!(is_close(rule_score(&forest).unwrap(), of_rules / total));
            }
        }
    }

    #[test]
    fn training_never_lowers_the_likelihood(grammar in arbitrary_weighted_grammar(), scale in 1..4) {
        let mut words: Vec<_> = brute::language(&grammar, 5).into_iter().rev().step_by(2).take(6).collect();
        let with_trees = words.len();
        words.push(brute::word("z"));
        for engine in [Engine::Sparse, Engine::Tiles] {
            let mut grammar = as_probabilities(&reweighted(&grammar, |rule| weight(rule) * f64::from(scale)));
            let mut likelihood = f64::NEG_INFINITY;
            for _ in 0..4 {
                let round = Parser::new(&grammar).with_engine(engine).reestimate(&words, || {}).unwrap();
                prop_assert_eq!(&round.skipped, &[with_trees]);
                prop_assert!(round.log_likelihood >= likelihood - 1e-9 && round.log_likelihood <= 1e-9);
                (grammar, likelihood) = (round.grammar, round.log_likelihood);
            }
        }
    }

    /// Weights of 0, cycles that diverge, and weights that no plain number can multiply.
    #[test]
    fn extreme_weights_agree_with_the_forest(
        grammar in arbitrary_weighted_grammar(),
        factors in proptest::collection::vec(proptest::sample::select(&[1.0, 1.0, 1.0, 0.0, 1e-200, 1e-40, 9.0]), 7),
        pattern in "[ab]{1,5}",
    ) {
        let grammar = reweighted(&grammar, |rule| weight(rule) * factors[rule.id().index() % 7]);
        let Some(word) = long_word(&grammar, &pattern, 20) else { return Ok(()) };
        let [_, reference, arrays, _] = parsers(&grammar);
        let [truth, found] = [&reference, &arrays].map(|parser| parser.parse(&word).unwrap().unwrap());
        prop_assert_eq!(found.best_tree(), truth.best_tree());
        prop_assert!(is_close(found.log_total_weight().unwrap(), truth.log_total_weight().unwrap()));
        match (span_score(&found), span_score(&truth)) {
            (Ok(found), Ok(truth)) => prop_assert!(is_close(found, truth)),
            (found, truth) => prop_assert_eq!(found, truth),
        }
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    /// These words are long enough for distant splits, new potentials and residues.
    #[test]
    fn long_words_agree_with_the_forest(grammar in arbitrary_weighted_grammar(), pattern in "[ab]{1,7}") {
        let Some(word) = long_word(&grammar, &pattern, 85) else { return Ok(()) };
        let answers = |parser: &Parser| {
            let forest = parser.parse(&word).unwrap().unwrap();
            let sums = [forest.log_total_weight().unwrap(), rule_score(&forest).unwrap()];
            (forest.best_tree().unwrap(), forest.count().unwrap(), sums)
        };
        let truth = answers(&Parser::new(&grammar).with_engine(Engine::Textbook));
        let found: Vec<_> = in_arrays(&grammar).map(|parser| answers(&parser)).collect();
        prop_assert_eq!((&found[0].0, &found[0].1), (&truth.0, &truth.1));
        prop_assert!(is_close(found[0].2[0], truth.2[0]) && is_close(found[0].2[1], truth.2[1]));
        prop_assert!(found.iter().all(|other| *other == found[0]));
    }
}

/// Random grammars seldom have many rules of one phrase that end alike.
#[test]
fn rules_that_end_alike_agree_with_the_forest() {
    let grammar = grammar(
        "S -> aT @0.1 | bST @0.2 | SaT @0.05 | TbT @0.15 | bbT @0.01 | Sb @0.1 | TTb @0.07 | aab @0.02 | a @0.2;
         T -> S @0.3 | b @0.4 | aSa @0.1 | SSa @0.1 | ba @0.1",
    );
    for length in [2, 3, 9, 70] {
        let word = &"abbabaaabb".repeat(7)[..length];
        let [_, reference, arrays, _] = parsers(&grammar);
        let [truth, found] =
            [&reference, &arrays].map(|parser| parser.parse(word).unwrap().unwrap());
        assert_eq!((best_trees(&found), found.count()), (best_trees(&truth), truth.count()));
        assert!(is_close(found.log_total_weight().unwrap(), truth.log_total_weight().unwrap()));
        assert!(is_close(rule_score(&found).unwrap(), rule_score(&truth).unwrap()));
        assert!(is_close(span_score(&found).unwrap(), span_score(&truth).unwrap()));
    }
}

/// The logarithm of the number of binary trees with so many leaves.
fn log_catalan(leaves: usize) -> f64 {
    (1..leaves).map(|n| ((4 * n - 2) as f64 / (n + 1) as f64).ln()).sum()
}

#[test]
fn totals_keep_their_digits_under_any_weights_and_threads() {
    for (join, leaf) in [(0.4, 0.6), (1e-7, 0.5), (1e9, 1e3), (1e-200, 1e-200)] {
        let parser = Parser::new(&grammar(&format!("S -> SS @{join:e} | a @{leaf:e}")));
        let totals = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let forest = parser.parse("a".repeat(300)).unwrap().unwrap();
            pool.install(|| forest.best_tree_and_log_total().unwrap().1)
        });
        let truth = log_catalan(300) + 299.0 * f64::ln(join) + 300.0 * f64::ln(leaf);
        assert!((totals[0] / truth - 1.0).abs() < 1e-12, "{totals:?} for {truth}");
        assert_eq!(totals[0], totals[1]);
    }
}

#[test]
fn the_halves_of_a_word_may_differ_by_any_amount() {
    let word = "a".repeat(150) + &"b".repeat(150);
    for rare in [1e-3, 1e-30, 1e-140] {
        let parser = Parser::new(&grammar(&format!("S -> SS @0.4 | a @0.6 | b @{rare:e}")));
        let forest = parser.parse(&word).unwrap().unwrap();
        let truth = log_catalan(300) + 299.0 * f64::ln(0.4) + 150.0 * f64::ln(0.6 * rare);
        assert!(is_close(forest.log_total_weight().unwrap(), truth));
        let counts = forest.expected_rule_counts().unwrap();
        assert!(counts.into_iter().zip([299.0, 150.0, 150.0]).all(|(a, b)| is_close(a, b)));
    }
}

/// `B` dwarfs `A` over every span, and is in no tree.
#[test]
fn a_symbol_far_lighter_than_another_is_not_lost() {
    let rules = "S -> A @1 | Bc @1; A -> AA @1e-9 | a @1; B -> BB @1 | a @1";
    let parser = Parser::new(&grammar(rules));
    let total = parser.parse("a".repeat(200)).unwrap().unwrap().log_total_weight().unwrap();
    assert!(is_close(total, log_catalan(200) + 199.0 * f64::ln(1e-9)));
}

#[test]
fn among_equals_the_best_tree_is_the_first() {
    for parser in parsers(&grammar("S -> SS @0.3 | a @0.7")) {
        let forest = parser.parse("a".repeat(70)).unwrap().unwrap();
        assert_eq!(forest.best_tree().unwrap(), forest.tree().unwrap());
    }
}

#[test]
fn trees_of_weight_zero_come_last_and_cycles_never_end() {
    for parser in parsers(&grammar("S -> A @0 | B @0.5; A -> a @1; B -> a @1")) {
        let trees = best_trees(&parser.parse("a").unwrap().unwrap());
        let weights: Vec<f64> =
            trees.iter().map(|tree| tree.log_weight(parser.grammar()).exp()).collect();
        assert_eq!(weights, [0.5, 0.0]);
    }
    for parser in parsers(&grammar("S -> S @1 | a @0.5")) {
        let forest = parser.parse("a").unwrap().unwrap();
        assert!(best_trees(&forest).iter().map(|tree| tree.rules().len()).eq(1..=MOST_TREES));
        assert_eq!(forest.marginals(), Err(ExpectationError::Divergent));
    }
}

/// Arrays for this word would take forty gigabytes.
#[test]
fn a_long_word_with_a_small_forest_needs_no_arrays() {
    let parser = Parser::new(&grammar("L -> L,E @0.5 | E @0.5; E -> E+E @0.25 | a @0.75"));
    let parser = parser.with_limits(Limits::default().with(Limit::Memory, 100 << 20));
    let forest = parser.parse("a+a+a,".repeat(10_000) + "a").unwrap().unwrap();
    let each = f64::ln(0.5 * 2.0 * 0.25f64.powi(2) * 0.75f64.powi(3));
    assert!(is_close(forest.log_total_weight().unwrap(), 10_000.0 * each + f64::ln(0.5 * 0.75)));
    assert_eq!(forest.marginals().unwrap().len(), 7 * 10_000 + 2);
}

#[test]
fn arrays_that_will_not_fit_are_refused_early() {
    let limits = Limits::default().with(Limit::Memory, 8 << 20).with(Limit::Steps, 1 << 28);
    let parser = Parser::new(&grammar("S -> SS @0.4 | a @0.6")).with_limits(limits);
    let forest = parser.parse("a".repeat(3_000)).unwrap().unwrap();
    assert_eq!(forest.log_total_weight().unwrap_err().limit(), Limit::Memory);
}

#[test]
fn an_unknown_token_is_read_as_the_chosen_one() {
    let parser = Parser::new(&grammar("S -> aU; U -> u"));
    let unknown = parser.clone().with_unknown("u").unwrap();
    assert_eq!((parser.accepts("az"), unknown.accepts("az")), (Ok(false), Ok(true)));
    assert_eq!(unknown.accepts("aa"), Ok(false));
    let mut prefix = unknown.prefix();
    assert!(prefix.push("a").is_ok() && prefix.push("z").is_ok() && prefix.is_complete());
    assert!(parser.with_unknown("z").is_none());
}
