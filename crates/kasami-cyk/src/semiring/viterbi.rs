//! The greatest weight of any tree, as a logarithm: the max-plus semiring.

use std::collections::VecDeque;

use fearless_simd::{Simd, f64x8, mask64x8, prelude::*};
use kasami_core::{LimitExceeded, Limits, RuleId};

use super::{Measure, Semiring, Term, Vectorized, cells_of_f64};
use crate::compile::Compiled;

/// Minus infinity means that there is no tree at all.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Viterbi;

/// Stands for the logarithm of 0, since a tree of that weight is still a tree.
const WEIGHTLESS: f64 = -1e20;
/// Stands for trees that get ever heavier. Infinity would give NaN beside minus infinity.
const UNBOUNDED: f64 = 1e30;

impl Viterbi {
    pub(crate) fn is_unbounded(log_weight: f64) -> bool {
        log_weight > UNBOUNDED / 2.0
    }

    /// Rounding must neither break a tie nor make a cycle of weight 1 look like a gain.
    #[inline]
    pub(crate) fn tolerance(log_weight: f64) -> f64 {
        1e-13 * (1.0 + log_weight.abs())
    }
}

impl Semiring for Viterbi {
    type Value = f64;

    fn zero(&self) -> f64 {
        f64::NEG_INFINITY
    }

    fn one(&self) -> f64 {
        0.0
    }

    #[inline]
    fn add_product(&self, sum: &mut f64, a: &f64, b: &f64) {
        *sum = sum.max((a + b).min(UNBOUNDED));
    }
}

impl Measure for Viterbi {
    #[inline]
    fn of_rule(&self, compiled: &Compiled, rule: RuleId) -> f64 {
        compiled.log_weights[rule].max(WEIGHTLESS)
    }

    fn star(&self, &log_weight: &f64) -> f64 {
        if log_weight > Self::tolerance(0.0) { UNBOUNDED } else { 0.0 }
    }

    fn solve(
        &self,
        unknowns: usize,
        terms: &[Term<f64>],
        _: &Limits,
    ) -> Result<Vec<f64>, LimitExceeded> {
        Ok(bellman_ford(unknowns, terms).unwrap_or_else(|| vec![UNBOUNDED; unknowns]))
    }
}

/// The best logarithm of each unknown; `None` if going round a cycle gains weight. That shows as
/// a best tree that is deeper than there are unknowns.
pub(super) fn bellman_ford(unknowns: usize, terms: &[Term<f64>]) -> Option<Vec<f64>> {
    let mut uses = vec![Vec::new(); unknowns];
    for term in terms {
        for factor in term.factors() {
            uses[factor].push(term);
        }
    }
    let (mut bests, mut depths) = (vec![f64::NEG_INFINITY; unknowns], vec![0; unknowns]);
    let mut pending: VecDeque<&Term<f64>> = terms.iter().collect();
    while let Some(term) = pending.pop_front() {
        let log_weight = term.factors().fold(term.coefficient, |sum, factor| sum + bests[factor]);
        if log_weight - Viterbi::tolerance(log_weight) > bests[term.unknown] {
            let depth = 1 + term.factors().map(|factor| depths[factor]).max().unwrap_or(0);
            if depth > unknowns {
                return None;
            }
            (bests[term.unknown], depths[term.unknown]) = (log_weight.min(UNBOUNDED), depth);
            pending.extend(&uses[term.unknown]);
        }
    }
    Some(bests)
}

impl Vectorized for Viterbi {
    cells_of_f64!(zero: f64::NEG_INFINITY);
    const UNROLLS: bool = true;

    #[inline(always)]
    fn mul_add<S: Simd>(a: f64x8<S>, b: f64x8<S>, sum: f64x8<S>) -> f64x8<S> {
        sum.max(a + b)
    }
}
