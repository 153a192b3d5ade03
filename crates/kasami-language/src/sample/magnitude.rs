//! Floating-point numbers that do not overflow.

use crate::inside::Semiring;
use crate::multiplicity::Multiplicity;

/// `fraction × 2^exponent`. It only adds, multiplies and divides, which every CPU rounds alike.
#[derive(Clone, Copy, Debug)]
pub(super) struct Magnitude {
    fraction: f64,
    exponent: i64,
}

const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const BIAS: i64 = f64::MAX_EXP as i64 - 1;

impl Magnitude {
    pub(super) fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    pub(super) fn times(self, other: Self) -> Self {
        let exponent = self.exponent.saturating_add(other.exponent);
        Self { fraction: self.fraction * other.fraction, exponent }
    }

    /// Its share of a sum that it is part of.
    pub(super) fn share_of(self, sum: Self) -> f64 {
        self.scaled_to(sum.exponent) / sum.fraction
    }

    fn scaled_to(self, exponent: i64) -> f64 {
        let biased = (self.exponent - exponent).clamp(-BIAS, BIAS) + BIAS;
        self.fraction * f64::from_bits((biased as u64) << FRACTION_BITS)
    }
}

impl Semiring for Magnitude {
    const STEPS: u64 = 6;

    fn of(count: u64) -> Self {
        Self { fraction: count as f64, exponent: 0 }
    }

    /// Infinitely many trees count as one.
    fn of_multiplicity(multiplicities: &Multiplicity) -> Self {
        match multiplicities {
            Multiplicity::Exactly(count) => {
                let exponent = count.bits().saturating_sub(64);
                let leading = (count >> exponent).iter_u64_digits().next().unwrap_or(0);
                Self { fraction: leading as f64, exponent: exponent as i64 }
            }
            Multiplicity::Vast => Self { fraction: 1.0, exponent: Multiplicity::MOST_BITS as i64 },
            Multiplicity::Infinite => Self::of(1),
        }
    }

    #[inline]
    fn add_product(&mut self, left: &Self, right: &Self) {
        let product = left.times(*right);
        if !product.is_zero() {
            let exponent = self.exponent.max(product.exponent);
            let fraction = self.scaled_to(exponent) + product.scaled_to(exponent);
            *self = Self { fraction, exponent };
        }
    }

    /// Moves the fraction's own exponent out of it. A cycle counts as not taken.
    fn settle(self, _: bool) -> Self {
        if self.is_zero() {
            return self;
        }
        let exponent = self.exponent + (self.fraction.to_bits() >> FRACTION_BITS) as i64 - BIAS;
        Self { fraction: self.scaled_to(exponent), exponent }
    }
}
