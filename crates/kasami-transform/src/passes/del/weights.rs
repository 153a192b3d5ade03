//! The weights that keep each word's total as it was.
//!
//! An occurrence that is left out leaves its weight for ε behind as a factor, and the weight of
//! `A → A` is spread over the other rules of `A`.

use kasami_core::analysis::NonterminalSet;
use kasami_core::id::IdVec;
use kasami_core::linear::{star, times};
use kasami_core::{Grammar, NonterminalId, Rule, Symbol};

use super::empty_weights::weights_of_empty;
use crate::Result;
use crate::rewrite::{Run, weight_of};

pub(super) struct Weights {
    /// The total weight with which each nullable nonterminal derives ε.
    of_empty: IdVec<NonterminalId, Option<f64>>,
    /// The total weight of the variants `A → A`, for each `A`.
    of_loops: IdVec<NonterminalId, f64>,
}

impl Weights {
    pub(super) fn new(grammar: &Grammar, nullable: &NonterminalSet, run: &Run) -> Result<Self> {
        let totals = if grammar.is_weighted() {
            weights_of_empty(grammar, nullable, run)?
        } else {
            grammar.per_nonterminal(1.0)
        };
        let of_empty = totals.iter().map(|(id, &total)| nullable.contains(id).then_some(total));
        let mut weights =
            Self { of_empty: of_empty.collect(), of_loops: grammar.per_nonterminal(0.0) };
        for rule in grammar.rules() {
            weights.of_loops[rule.lhs()] += weights.of_loops_from(rule);
        }
        Ok(weights)
    }

    /// The factor that a symbol leaves behind, if it may be left out.
    pub(super) fn of_leaving_out(&self, symbol: Symbol) -> Option<f64> {
        self.of_empty[symbol.as_nonterminal()?]
    }

    /// The weight of a rule's variant, given the factor of what it leaves out.
    pub(super) fn of_variant(&self, rule: Rule<'_>, factor: f64) -> f64 {
        times(times(factor, weight_of(rule)), star(self.of_loops[rule.lhs()]))
    }

    fn of_loops_from(&self, rule: Rule<'_>) -> f64 {
        let (mut none_kept, mut lhs_kept) = (weight_of(rule), 0.0);
        for &part in rule.rhs() {
            let factor = self.of_leaving_out(part).unwrap_or(0.0);
            let kept_here = if part == rule.lhs().into() { none_kept } else { 0.0 };
            lhs_kept = times(lhs_kept, factor) + kept_here;
            none_kept = times(none_kept, factor);
        }
        lhs_kept
    }
}
