//! `del`: each rule is added with every subset of its nullable occurrences left out.
//!
//! No `A → A` remains, and no ε-rule but `start → ε`. A rule with k nullable occurrences can become
//! 2ᵏ rules; they are counted before any is made.
//!
//! An occurrence that is left out leaves its weight for ε behind as a factor, and the weight of
//! `A → A` is spread over the other rules of `A`.

use kasami_core::analysis::{self, NonterminalSet};
use kasami_core::id::IdVec;
use kasami_core::linear::{star, times};
use kasami_core::{Grammar, NonterminalId, Rule, Symbol, define_id};
use rustc_hash::FxHashMap;

use crate::rewrite::{Rewrite, Run, start_recurs, weight_of};
use crate::weights::weights_of_empty;
use crate::{OrderedMap, Result};

type Weights = IdVec<NonterminalId, f64>;

pub(crate) fn del(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    if grammar.rules().all(|rule| !rule.rhs().is_empty() && rule.unit_target() != Some(rule.lhs()))
    {
        return Ok(grammar.clone());
    }
    let nullable = analysis::nullable(grammar);
    afford_variants(grammar, &nullable, run)?;
    let empty = if grammar.is_weighted() {
        weights_of_empty(grammar, &nullable, run)?
    } else {
        grammar.per_nonterminal(1.0)
    };
    let factor = |part: Symbol| {
        part.as_nonterminal().filter(|&part| nullable.contains(part)).map(|part| empty[part])
    };
    let loops = loop_weights(grammar, factor);

    let start = grammar.start();
    let counts_empty_twice =
        nullable.contains(start) && start_recurs(grammar) && !run.precedes_drop_empty;
    let mut out = Rewrite::new(grammar, run);
    if counts_empty_twice {
        out.lose_weights("the start symbol recurs and keeps its ε-rule; run `start` first");
    }
    let mut has_empty_rule = false;
    let mut add = |rule: Rule<'_>, rhs: &[Symbol], weight: f64| match rhs {
        [] if rule.lhs() != start || std::mem::replace(&mut has_empty_rule, true) => Ok(()),
        [] => out.add(start, rhs, empty[start], [rule]),
        [only] if *only == rule.lhs().into() => Ok(()),
        _ => out.add(rule.lhs(), rhs, times(weight, star(loops[rule.lhs()])), [rule]),
    };
    // The rules as written come first, as they do on a blackboard.
    grammar.rules().try_for_each(|rule| add(rule, rule.rhs(), weight_of(rule)))?;
    for rule in grammar.rules() {
        for_each_shortening(rule.rhs(), factor, |rhs, weight| {
            add(rule, rhs, times(weight, weight_of(rule)))
        })?;
    }
    Ok(out.finish())
}

fn afford_variants(grammar: &Grammar, nullable: &NonterminalSet, run: &Run) -> Result<()> {
    let (mut rules, mut symbols, mut most_nullable) = (0u64, 0u64, 0);
    for rule in grammar.rules() {
        let runs = rule.rhs().split(|&part| !nullable.contains_symbol(part));
        let optional: usize = runs.clone().map(<[_]>::len).sum();
        let variants = runs.map(distinct_subsequences).fold(1, u64::saturating_mul);
        let mean_length = (rule.rhs().len() - optional / 2) as u64;
        let has_empty_variant = optional == rule.rhs().len() && variants < u64::MAX;
        rules = rules.saturating_add(variants - u64::from(has_empty_variant));
        symbols = symbols.saturating_add(variants.saturating_mul(mean_length));
        most_nullable = most_nullable.max(optional);
    }
    run.afford(rules, symbols).map_err(|error| match most_nullable {
        0..=2 => error,
        _ => error.with_advice(format!(
            "a rule with {most_nullable} nullable symbols makes up to 2^{most_nullable} rules; \
             run `bin` before `{}`, as the orders `bin-first` and `compact` do",
            run.name
        )),
    })
}

/// Counts the empty subsequence too, and stops at `u64::MAX`.
fn distinct_subsequences(symbols: &[Symbol]) -> u64 {
    let mut ending_in = FxHashMap::default();
    let count = symbols.iter().try_fold(1u64, |count, symbol| {
        count.checked_add(count - ending_in.insert(symbol, count).unwrap_or(0))
    });
    count.unwrap_or(u64::MAX)
}

/// The total weight of the variants `A → A`, for each `A`.
fn loop_weights(grammar: &Grammar, factor: impl Fn(Symbol) -> Option<f64>) -> Weights {
    let mut loops = grammar.per_nonterminal(0.0);
    for rule in grammar.rules() {
        let (mut none_kept, mut lhs_kept) = (weight_of(rule), 0.0);
        for &part in rule.rhs() {
            let factor = factor(part).unwrap_or(0.0);
            let kept_here = if part == rule.lhs().into() { none_kept } else { 0.0 };
            lhs_kept = times(lhs_kept, factor) + kept_here;
            none_kept = times(none_kept, factor);
        }
        loops[rule.lhs()] += lhs_kept;
    }
    loops
}

define_id! {
    /// A sequence of symbols: a shorter one, or none, and a last symbol.
    struct PrefixId;
}

/// Visits once each distinct sequence that is `symbols` with some left out, with the sum over all
/// the ways to get it. `factor` is the price of leaving a symbol out, if it may be.
pub(crate) fn for_each_shortening(
    symbols: &[Symbol],
    factor: impl Fn(Symbol) -> Option<f64>,
    mut visit: impl FnMut(&[Symbol], f64) -> Result<()>,
) -> Result<()> {
    if symbols.iter().all(|&symbol| factor(symbol).is_none()) {
        return Ok(());
    }
    let mut prefixes = IdVec::<PrefixId, (Option<PrefixId>, Symbol)>::default();
    let mut known = FxHashMap::default();
    let mut variants = OrderedMap::from_iter([(None, 1.0)]);
    for &symbol in symbols {
        for (prefix, weight) in std::mem::take(&mut variants) {
            let longer = (prefix, symbol);
            let longer = *known.entry(longer).or_insert_with(|| prefixes.push(longer));
            *variants.entry(Some(longer)).or_default() += weight;
            if let Some(factor) = factor(symbol) {
                *variants.entry(prefix).or_default() += times(weight, factor);
            }
        }
    }
    let mut variant = Vec::new();
    // The first one leaves nothing out.
    variants.into_iter().skip(1).try_for_each(|(last, weight)| {
        let chain = std::iter::successors(last, |&prefix| prefixes[prefix].0);
        variant.clear();
        variant.extend(chain.map(|prefix| prefixes[prefix].1));
        variant.reverse();
        visit(&variant, weight)
    })
}
