//! The sum of the weights of all trees, in logarithms so that long words do not underflow.

use kasami_core::id::{Id, IdVec};
use kasami_core::linear::LinearSystem;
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
            log.is_finite().then(|| (term, (log - bests[term.member].log_weight).exp()))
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

/// Newton's method gains at least a bit an iteration once it is near.
const MAX_ITERATIONS: usize = 200;

/// Solves equations of degree two by Newton's method, in the form that needs no subtraction
/// (Esparza, Kiefer and Luttenberger). Over a span that is not empty they are linear, and the
/// first step is the last.
fn least_solution(
    members: usize,
    terms: &[(Term, f64)],
    limits: &Limits,
) -> Result<Vec<f64>, LimitExceeded> {
    let parts = |term: Term| {
        let mut open = term.open().map(MemberId::index);
        (open.next(), open.next())
    };
    let mut values = vec![0.0; members];
    let mut gaps = vec![0.0; members];
    for &(term, factor) in terms.iter().filter(|(term, _)| term.open().next().is_none()) {
        gaps[term.member.index()] += factor;
    }
    for _ in 0..MAX_ITERATIONS {
        let are_gaps_within =
            |share: f64| gaps.iter().zip(&values).all(|(gap, x)| *gap <= x * share);
        if are_gaps_within(f64::EPSILON) {
            break;
        }
        let mut slopes = vec![Vec::new(); members];
        for &(term, factor) in terms {
            let row = &mut slopes[term.member.index()];
            match parts(term) {
                (Some(a), Some(b)) => {
                    row.extend([(a, factor * values[b]), (b, factor * values[a])])
                }
                (only, _) => row.extend(only.map(|only| (only, factor))),
            }
        }
        let mut steps = gaps.clone();
        LinearSystem::new(&slopes, limits)?.solve(&mut steps);
        if steps.contains(&f64::INFINITY) {
            // Next to a double root the slope cannot be told from 1, but next to no gap is left.
            return Ok(if are_gaps_within(1e-12) { values } else { steps });
        }
        values.iter_mut().zip(&steps).for_each(|(value, step)| *value += step);
        gaps.fill(0.0);
        for &(term, factor) in terms {
            if let (Some(a), Some(b)) = parts(term) {
                gaps[term.member.index()] += factor * steps[a] * steps[b];
            }
        }
    }
    Ok(values)
}
