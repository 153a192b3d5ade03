//! The sum of the weights of all trees, in logarithms so that long words do not underflow.

use kasami_core::id::{Id, IdVec};
use kasami_core::linear::{Monomial, least_solution};
use kasami_core::{LimitExceeded, Limits};

use super::Nodes;
use super::best::best_on_cycle;
use super::fold::{Known, Measure, Term, fold};
use super::ways::MemberId;

pub(super) fn log_total_weight(forest: &Nodes<'_>) -> Result<f64, LimitExceeded> {
    Ok(*fold(forest, &Total(forest.limits))?.of(forest.root()))
}

struct Total<'a>(&'a Limits);

impl Measure for Total<'_> {
    type Value = f64;
    type Error = LimitExceeded;

    fn sum(&self, terms: &[Term], known: &Known<f64>) -> Result<f64, LimitExceeded> {
        let logs = || terms.iter().map(|term| weigh(term, known));
        let largest = logs().fold(f64::NEG_INFINITY, f64::max);
        if largest.is_infinite() {
            return Ok(largest);
        }
        Ok(largest + logs().map(|log| (log - largest).exp()).sum::<f64>().ln())
    }

    /// Each total is found as a multiple of its best tree's weight, which keeps it in range.
    fn solve(
        &self,
        members: usize,
        terms: &[Term],
        known: &Known<f64>,
    ) -> Result<IdVec<MemberId, f64>, LimitExceeded> {
        let bests = best_on_cycle(members, terms, |term| weigh(term, known));
        let is_finite = |_: &_| terms.iter().all(|term| weigh(term, known) < f64::INFINITY);
        let Some(bests) = bests.filter(is_finite) else {
            return Ok(IdVec::filled(members, f64::INFINITY));
        };
        let scaled = terms.iter().filter_map(|&term| {
            let log =
                term.open().fold(weigh(&term, known), |sum, part| sum + bests[part].log_weight);
            log.is_finite().then(|| Monomial {
                unknown: term.member.index(),
                coefficient: (log - bests[term.member].log_weight).exp(),
                factors: term.open().map(MemberId::index).collect(),
            })
        });
        let multiples = least_solution(members, &scaled.collect::<Vec<_>>(), self.0)?;
        Ok(bests.values().iter().zip(multiples).map(|(best, x)| best.log_weight + x.ln()).collect())
    }
}

/// The logarithm of a term's known factors. A tree of weight zero adds nothing, even to infinity.
fn weigh(term: &Term, known: &Known<f64>) -> f64 {
    let log = term.known(known).fold(term.log_weight, |sum, part| sum + part);
    if log.is_nan() { f64::NEG_INFINITY } else { log }
}
