//! Exact numbers of trees.

use num_bigint::BigUint;

/// In how many ways something is derived: its degree of ambiguity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Multiplicity {
    Exactly(BigUint),
    /// Finitely many, but too many to write down: each rule can square the trees of ε.
    Vast,
    Infinite,
}

impl Multiplicity {
    pub(crate) const ZERO: Self = Self::Exactly(BigUint::ZERO);

    /// The trees of the empty word are [vast](Self::Vast) if their number has more bits.
    pub(crate) const MOST_BITS: u64 = 4096;

    pub(crate) fn of(count: u64) -> Self {
        Self::Exactly(count.into())
    }

    pub(crate) fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    pub(crate) fn is_several(&self) -> bool {
        !matches!(self, Self::Exactly(count) if count.bits() <= 1)
    }

    pub(crate) fn add_product(&mut self, left: &Self, right: &Self) {
        match (&mut *self, left, right) {
            _ if left.is_zero() || right.is_zero() => {}
            (Self::Exactly(sum), Self::Exactly(left), Self::Exactly(right)) => *sum += left * right,
            (Self::Infinite, ..) | (_, Self::Infinite, _) | (.., Self::Infinite) => {
                *self = Self::Infinite;
            }
            _ => *self = Self::Vast,
        }
    }

    pub(crate) fn bits(&self) -> u64 {
        if let Self::Exactly(count) = self { count.bits() } else { 0 }
    }
}
