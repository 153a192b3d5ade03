//! The variants of a right side: what is left when some of its nullable symbols are left out.

use kasami_core::analysis::NonterminalSet;
use kasami_core::id::IdVec;
use kasami_core::linear::times;
use kasami_core::{Grammar, Symbol, define_id};
use rustc_hash::FxHashMap;

use crate::rewrite::Run;
use crate::{OrderedMap, Result};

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

/// Counts the variants of all the rules before any is made.
pub(super) fn afford_variants(
    grammar: &Grammar,
    nullable: &NonterminalSet,
    run: &Run,
) -> Result<()> {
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
