//! `del`: removing ε-rules.
//!
//! 1. Find the nullable nonterminals.
//! 2. Add each rule with every subset of its nullable occurrences left out.
//! 3. Drop each `A → A`, and each `A → ε` but that of the start symbol.
//!
//! A rule with k nullable occurrences can become 2ᵏ rules.

mod empty_weights;
pub(crate) mod variants;
mod weights;

use kasami_core::{Grammar, Rule, Symbol, analysis};

use crate::Result;
use crate::rewrite::{Rewrite, Run, start_recurs};
use variants::{afford_variants, for_each_shortening};
use weights::Weights;

pub(crate) fn del(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    if !grammar.rules().any(|rule| is_dropped(rule, rule.rhs())) {
        return Ok(grammar.clone());
    }
    let (nullable, start) = (analysis::nullable(grammar), grammar.start());
    afford_variants(grammar, &nullable, run)?;
    let weights = Weights::new(grammar, &nullable, run)?;
    let mut out = begin(grammar, nullable.contains(start), run);

    let mut owed_empty_rule = weights.of_leaving_out(start.into());
    let mut add = |rule: Rule<'_>, rhs: &[Symbol], factor: f64| {
        if !is_dropped(rule, rhs) {
            out.add(rule.lhs(), rhs, weights.of_variant(rule, factor), [rule])?;
        } else if let Some(weight) =
            owed_empty_rule.take_if(|_| rule.lhs() == start && rhs.is_empty())
        {
            out.add(start, rhs, weight, [rule])?;
        }
        Ok(())
    };
    // The rules as written come first, as they do on a blackboard.
    for rule in grammar.rules() {
        add(rule, rule.rhs(), 1.0)?;
    }
    for rule in grammar.rules() {
        let leaving_out = |symbol| weights.of_leaving_out(symbol);
        for_each_shortening(rule.rhs(), leaving_out, |rhs, factor| add(rule, rhs, factor))?;
    }
    Ok(out.finish())
}

/// Whether a variant of a rule is `A → ε` or `A → A`.
fn is_dropped(rule: Rule<'_>, rhs: &[Symbol]) -> bool {
    rhs.is_empty() || rhs == [rule.lhs().into()]
}

/// A start symbol that keeps its ε-rule and is also left out would have its ε counted twice.
fn begin<'a>(grammar: &'a Grammar, has_empty_word: bool, run: &'a mut Run) -> Rewrite<'a> {
    let counts_empty_twice = has_empty_word && start_recurs(grammar) && !run.precedes_drop_empty;
    let mut out = Rewrite::new(grammar, run);
    if counts_empty_twice {
        out.lose_weights("the start symbol recurs and keeps its ε-rule; run `start` first");
    }
    out
}
