//! The passes, on worked examples and against brute force.

mod closures;
mod orders;
mod properties;
mod scale;
mod textbook;
mod traces;
mod weights;

use std::collections::BTreeSet;

use kasami_core::{Grammar, Limits};
use kasami_transform::{Outcome, Pipeline};

fn pipeline(passes: &str) -> Pipeline {
    passes.parse().unwrap()
}

fn outcome(grammar: &Grammar, passes: &str) -> Outcome {
    pipeline(passes).run(grammar, &Limits::default()).unwrap()
}

fn run(grammar: &Grammar, passes: &str) -> Grammar {
    outcome(grammar, passes).into_grammar()
}

/// The rules, in no order and without quotes or spaces.
fn rules(grammar: &Grammar) -> BTreeSet<String> {
    grammar.rules().map(|rule| rule.to_string().replace(['\'', ' '], "")).collect()
}

fn listed(rules: &str) -> BTreeSet<String> {
    let alternatives = |line: &str| -> Vec<String> {
        let (lhs, rest) = line.split_once("->").unwrap();
        rest.split('|').map(|rhs| format!("{lhs}->{rhs}").replace(' ', "")).collect()
    };
    rules.split(';').flat_map(alternatives).collect()
}
