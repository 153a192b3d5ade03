//! Counting trees exactly.

use std::fmt;

use kasami_core::id::IdVec;
use kasami_core::{Limit, LimitExceeded, Limits};
use num_bigint::BigUint;

use super::Nodes;
use super::fold::{Known, Measure, Term, fold};
use super::ways::MemberId;

/// How many trees a word has.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// Exactly this many.
    Finite(BigUint),
    /// Some nonterminal of a tree derives itself, and can do so any number of times.
    Infinite,
}

/// Writes the number in decimal, or `infinite`.
impl fmt::Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(out),
            Self::Infinite => out.pad("infinite"),
        }
    }
}

pub(super) fn count(forest: &Nodes<'_>) -> Result<Count, LimitExceeded> {
    match fold(forest, &Counting(forest.limits)) {
        Ok(counts) => Ok(Count::Finite(counts.of(forest.root()).clone())),
        Err(Stop::Cycle) => Ok(Count::Infinite),
        Err(Stop::Limit(exceeded)) => Err(exceeded),
    }
}

/// Each line of a grammar can square the count of the empty word. Long before such a number fills
/// memory it is too slow to multiply or print, so each of its bits is charged this many bytes.
const CHARGE_PER_BIT: u64 = 1024;

struct Counting<'a>(&'a Limits);

enum Stop {
    Cycle,
    Limit(LimitExceeded),
}

impl From<LimitExceeded> for Stop {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::Limit(exceeded)
    }
}

impl Measure for Counting<'_> {
    type Value = BigUint;
    type Error = Stop;

    fn sum(&self, terms: &[Term], known: &Known<BigUint>) -> Result<BigUint, Stop> {
        let mut sum = BigUint::ZERO;
        for term in terms {
            let mut factors = term.known(known);
            match (factors.next(), factors.next()) {
                (Some(left), Some(right)) => sum += left * right,
                (Some(only), None) => sum += only,
                (None, _) => sum += 1u32,
            }
        }
        self.0.check(Limit::Memory, sum.bits() * CHARGE_PER_BIT, "the number of trees")?;
        Ok(sum)
    }

    fn solve(
        &self,
        _: usize,
        _: &[Term],
        _: &Known<BigUint>,
    ) -> Result<IdVec<MemberId, BigUint>, Stop> {
        Err(Stop::Cycle)
    }

    fn heap_bytes(count: &BigUint) -> usize {
        count.iter_u64_digits().len() * size_of::<u64>()
    }
}
