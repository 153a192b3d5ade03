//! Whole numbers, for counting trees exactly.
//!
//! Neither semiring sums cycles. A word with a cycle in one of its trees has infinitely many, which
//! is found out first, and the value of any other cycle is never used.

use fearless_simd::{Simd, f64x8, mask64x8, prelude::*};
use kasami_core::{Limit, LimitExceeded, Limits, RuleId};
use num_bigint::BigUint;

use super::real::two_to;
use super::{Measure, Semiring, Term, Vectorized, cells_of_f64};
use crate::compile::Compiled;

/// Sums of [`Number`]s.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Natural;

/// A machine word, for as long as that will do.
#[derive(Clone, Debug)]
pub(crate) enum Number {
    Small(u64),
    Big(Box<BigUint>),
}

impl From<Number> for BigUint {
    fn from(number: Number) -> Self {
        match number {
            Number::Small(small) => small.into(),
            Number::Big(big) => *big,
        }
    }
}

/// Each line of a grammar can square the count of the empty word. Long before such a number fills
/// memory it is too slow to multiply or print, so each of its bits is charged a kibibyte.
pub(crate) fn check_bits(bits: u64, limits: &Limits) -> Result<(), LimitExceeded> {
    limits.check(Limit::Memory, bits.saturating_mul(1024), "the number of trees")
}

impl Semiring for Natural {
    type Value = Number;

    fn zero(&self) -> Number {
        Number::Small(0)
    }

    fn one(&self) -> Number {
        Number::Small(1)
    }

    #[inline]
    fn add_product(&self, sum: &mut Number, a: &Number, b: &Number) {
        use Number::{Big, Small};
        if let (Small(sum), Small(a), Small(b)) = (&mut *sum, a, b)
            && let Some(next) = a.checked_mul(*b).and_then(|product| product.checked_add(*sum))
        {
            *sum = next;
            return;
        }
        let product = match (a, b) {
            (Small(a), Small(b)) => (u128::from(*a) * u128::from(*b)).into(),
            (Small(small), Big(big)) | (Big(big), Small(small)) => &**big * *small,
            (Big(a), Big(b)) => &**a * &**b,
        };
        match sum {
            Small(small) => *sum = Big(Box::new(product + *small)),
            Big(big) => **big += product,
        }
    }
}

impl Measure for Natural {
    fn of_rule(&self, _: &Compiled, _: RuleId) -> Number {
        self.one()
    }

    fn star(&self, _: &Number) -> Number {
        self.zero()
    }

    fn solve(
        &self,
        unknowns: usize,
        _: &[Term<Number>],
        _: &Limits,
    ) -> Result<Vec<Number>, LimitExceeded> {
        Ok(vec![self.zero(); unknowns])
    }

    fn heap_bytes(&self, number: &Number, limits: &Limits) -> Result<usize, LimitExceeded> {
        let Number::Big(big) = number else { return Ok(0) };
        check_bits(big.bits(), limits)?;
        Ok(size_of::<BigUint>() + big.iter_u64_digits().len() * size_of::<u64>())
    }
}

/// Arithmetic modulo a prime, in `f64`s of at most half its size, either side of zero. The prime
/// is small enough that a long sum of products is exact, and has to be reduced only once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Residue {
    prime: f64,
    reciprocal: f64,
}

/// Adding this and taking it away again rounds to a whole number.
const ROUNDING: f64 = 1.5 * two_to(52);

impl Residue {
    /// The primes under which sums of this many products are exact, largest first.
    pub(crate) fn primes(terms: usize) -> impl Iterator<Item = u64> {
        let bits = (52 - terms.next_power_of_two().ilog2().max(8)) / 2 + 1;
        let is_prime = |&odd: &u64| (3..=odd.isqrt()).step_by(2).all(|factor| odd % factor != 0);
        (3..1u64 << bits).rev().step_by(2).filter(is_prime)
    }

    pub(crate) fn new(prime: u64) -> Self {
        Self { prime: prime as f64, reciprocal: 1.0 / prime as f64 }
    }
}

impl Semiring for Residue {
    type Value = f64;

    fn zero(&self) -> f64 {
        0.0
    }

    fn one(&self) -> f64 {
        1.0
    }

    fn add_product(&self, sum: &mut f64, a: &f64, b: &f64) {
        let whole = *sum + a * b;
        *sum = whole - (whole * self.reciprocal + ROUNDING - ROUNDING) * self.prime;
    }
}

impl Measure for Residue {
    fn of_rule(&self, _: &Compiled, _: RuleId) -> f64 {
        1.0
    }

    fn star(&self, _: &f64) -> f64 {
        0.0
    }

    fn solve(
        &self,
        unknowns: usize,
        _: &[Term<f64>],
        _: &Limits,
    ) -> Result<Vec<f64>, LimitExceeded> {
        Ok(vec![0.0; unknowns])
    }
}

impl Vectorized for Residue {
    cells_of_f64!(zero: 0.0);

    #[inline(always)]
    fn mul_add<S: Simd>(a: f64x8<S>, b: f64x8<S>, sum: f64x8<S>) -> f64x8<S> {
        sum + a * b
    }

    #[inline(always)]
    fn normalized<S: Simd>(self, whole: f64x8<S>) -> f64x8<S> {
        whole - (whole * self.reciprocal + ROUNDING - ROUNDING) * self.prime
    }
}
