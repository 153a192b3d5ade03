//! Under precedence, every answer is about the same trees, and those are of the written rules.

use std::collections::{BTreeMap, BTreeSet};

use kasami_core::id::Id;
use kasami_core::{Grammar, Limit, Limits, NonterminalId, Tree, TreeEvent};
use kasami_testkit::{all_words_for, arbitrary_grammar_with_precedence, is_tree_of, seeded};
use proptest::prelude::*;

use super::parsers;
use crate::{Count, Parser, WeightedSamples};

fn read(text: &str) -> Grammar {
    kasami_syntax::read(text, &Default::default()).unwrap().grammar
}

fn nodes(grammar: &Grammar, tree: &Tree) -> Vec<(NonterminalId, usize, usize)> {
    let (mut nodes, mut open, mut read) = (Vec::new(), Vec::new(), 0);
    for event in tree.walk(grammar) {
        match event {
            TreeEvent::Enter { nonterminal, .. } => open.push((nonterminal, read)),
            TreeEvent::Token { .. } => read += 1,
            TreeEvent::Leave => nodes.extend(open.pop().map(|(label, start)| (label, start, read))),
        }
    }
    nodes
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn expectations_are_averages_over_the_trees(grammar in arbitrary_grammar_with_precedence()) {
        for parser in parsers(&grammar) {
            for word in all_words_for(&grammar, 3) {
                let Ok(forest) = parser.parse(&word[..]).unwrap() else { continue };
                let trees: Vec<Tree> = forest.trees().take(50).map(Result::unwrap).collect();
                prop_assert!(trees.iter().all(|tree| is_tree_of(&grammar, tree, &word)));
                if trees.len() == 50 {
                    continue;
                }
                prop_assert_eq!(forest.count().unwrap(), Count::Finite(trees.len().into()));
                let by_weight: BTreeSet<_> = forest.best_trees().map(|tree| tree.unwrap().rules().to_vec()).collect();
                prop_assert_eq!(by_weight, trees.iter().map(|tree| tree.rules().to_vec()).collect());
                prop_assert!(trees.contains(&forest.best_tree().unwrap()) && trees.contains(&forest.tree().unwrap()));

                let share = 1.0 / trees.len() as f64;
                let (mut rules, mut spans) = (forest.expected_rule_counts().unwrap(), BTreeMap::new());
                for each in forest.marginals().unwrap() {
                    spans.insert((each.nonterminal, each.start, each.end), each.expected);
                }
                for tree in &trees {
                    for rule in tree.rules() {
                        rules[rule.index()] -= share;
                    }
                    for node in nodes(&grammar, tree) {
                        if node.0 == grammar.start() || !grammar.is_hidden(node.0) {
                            *spans.entry(node).or_default() -= share;
                        }
                    }
                }
                prop_assert!(rules.iter().chain(spans.values()).all(|rest| rest.abs() < 1e-9), "{rules:?} {spans:?}");
            }
        }
    }
}

#[test]
fn training_and_sampling_keep_to_precedence() {
    let grammar = read("%nonassoc <\nE -> E<E [0.5] | n [0.5]");
    let round = Parser::new(&grammar).reestimate(&["n<n", "n<n<n", "n"], || {}).unwrap();
    assert_eq!(round.skipped, [1]);
    assert_eq!(round.grammar, read("%nonassoc <\nE -> E<E [0.25] | n [0.75]"));

    let samples = WeightedSamples::new(&grammar, None, 1, &Limits::default()).unwrap();
    let words: BTreeSet<String> = samples.take(200).map(|word| word.unwrap().concat()).collect();
    assert_eq!(Vec::from_iter(words), ["n", "n<n"]);
}

#[test]
fn precedence_that_passes_a_limit_fails_every_word() {
    let grammar = read("%left +\n%left *\nE -> E+E | E*E | n");
    let parser = Parser::within(grammar.into(), Limits::default().with(Limit::Steps, 3))
        .with_limits(Limits::default());
    assert_eq!(parser.accepts("n").unwrap_err().limit(), Limit::Steps);
    assert!(parser.prefix().push("n").is_err());
}
