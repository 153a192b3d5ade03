//! Floating-point numbers with an exponent of their own, which no word can make underflow.

use std::f64::consts::LN_2;

use fearless_simd::{Simd, f64x8, mask64x8, prelude::*, u64x8};
use kasami_core::linear::{self, Monomial};
use kasami_core::{LimitExceeded, Limits, RuleId};

use super::real::two_to;
use super::viterbi::bellman_ford;
use super::{LANES, Measure, Probabilistic, Semiring, Term, Vectorized};
use crate::compile::Compiled;

/// Sums of [`WideFloat`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wide {
    Weights,
    /// Every rule weighs 1, so that the sum is about the number of trees.
    Ones,
}

/// `mantissa · 2^exponent`, where the mantissa is in `1..2` and the exponent is whole.
///
/// Zero and infinity have exponents far beyond all others, and zero's is the further, so that it
/// wins their product: a tree of weight zero adds nothing to any sum.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub(crate) struct WideFloat {
    pub(super) mantissa: f64,
    pub(crate) exponent: f64,
}

const MOST_FINITE_EXPONENT: f64 = 1e100;
/// A term this many binary places below a sum is lost in rounding.
const NEGLIGIBLE: f64 = -200.0;
const MANTISSA_BITS: u64 = (1 << 52) - 1;
/// Added to a small whole number, this leaves its biased exponent in the low bits.
const BIASING: f64 = two_to(52) + 1023.0;

impl WideFloat {
    pub(crate) const ZERO: Self = Self { mantissa: 0.0, exponent: -1e300 };
    const INFINITY: Self = Self { mantissa: 1.0, exponent: 1e200 };

    /// `value · 2^exponent`.
    #[inline]
    pub(crate) fn new(value: f64, exponent: f64) -> Self {
        if value == 0.0 {
            return Self::ZERO;
        }
        if value == f64::INFINITY || exponent > 4.0 * MOST_FINITE_EXPONENT {
            return Self::INFINITY;
        }
        let (value, exponent) = if value.is_normal() {
            (value, exponent)
        } else {
            (value * two_to(64), exponent - 64.0)
        };
        let exponent = exponent + ((value.to_bits() >> 52) as f64 - 1023.0);
        Self {
            mantissa: f64::from_bits(value.to_bits() & MANTISSA_BITS | 1f64.to_bits()),
            exponent: exponent.clamp(-MOST_FINITE_EXPONENT, MOST_FINITE_EXPONENT),
        }
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    pub(crate) fn is_infinite(self) -> bool {
        self.exponent > 1e150
    }

    /// The nearest `f64`, but 0 in place of a subnormal one.
    #[inline]
    pub(crate) fn to_f64(self) -> f64 {
        match self.exponent {
            ..-1022.0 => 0.0,
            ..=1023.0 => self.mantissa * two_to(self.exponent as i32),
            _ => f64::INFINITY,
        }
    }

    pub(crate) fn ln(self) -> f64 {
        if self.is_infinite() {
            f64::INFINITY
        } else if self.exponent.abs() < 1000.0 {
            self.to_f64().ln()
        } else {
            self.mantissa.ln() + self.exponent * LN_2
        }
    }

    /// The share that it is of a sum. A sum that is zero or infinite has no shares.
    #[inline]
    pub(crate) fn share_of(self, sum: Self) -> f64 {
        if sum.is_zero() || sum.is_infinite() {
            return 0.0;
        }
        Self::new(self.mantissa / sum.mantissa, self.exponent - sum.exponent).to_f64()
    }
}

impl Semiring for Wide {
    type Value = WideFloat;

    fn zero(&self) -> WideFloat {
        WideFloat::ZERO
    }

    fn one(&self) -> WideFloat {
        WideFloat { mantissa: 1.0, exponent: 0.0 }
    }

    #[inline]
    fn add_product(&self, sum: &mut WideFloat, a: &WideFloat, b: &WideFloat) {
        let (mantissa, exponent) = (a.mantissa * b.mantissa, a.exponent + b.exponent);
        let top = exponent.max(sum.exponent);
        let scale = |exponent: f64| two_to((exponent - top).max(NEGLIGIBLE) as i32);
        *sum = WideFloat::new(sum.mantissa * scale(sum.exponent) + mantissa * scale(exponent), top);
    }
}

impl Measure for Wide {
    #[inline]
    fn of_rule(&self, compiled: &Compiled, rule: RuleId) -> WideFloat {
        match self {
            Self::Weights => WideFloat::new(compiled.weights[rule], 0.0),
            Self::Ones => self.one(),
        }
    }

    fn star(&self, weight: &WideFloat) -> WideFloat {
        WideFloat::new(linear::star(weight.to_f64()), 0.0)
    }

    /// Each total is found as a multiple of about its best tree's weight, which keeps it in range.
    fn solve(
        &self,
        unknowns: usize,
        terms: &[Term<WideFloat>],
        limits: &Limits,
    ) -> Result<Vec<WideFloat>, LimitExceeded> {
        let in_logarithms = |&Term { unknown, coefficient, factors }: &Term<WideFloat>| Term {
            unknown,
            coefficient: coefficient.ln(),
            factors,
        };
        let logarithms: Vec<_> = terms.iter().map(in_logarithms).collect();
        let is_finite = terms.iter().all(|term| !term.coefficient.is_infinite());
        let Some(bests) = is_finite.then(|| bellman_ford(unknowns, &logarithms)).flatten() else {
            return Ok(vec![WideFloat::INFINITY; unknowns]);
        };
        let scales: Vec<f64> = bests.iter().map(|best| (best / LN_2).floor()).collect();
        let mut monomials = Vec::new();
        for term in terms {
            let shift = term.factors().fold(-scales[term.unknown], |sum, at| sum + scales[at]);
            if shift.is_finite() {
                let WideFloat { mantissa, exponent } = term.coefficient;
                monomials.push(Monomial {
                    unknown: term.unknown,
                    coefficient: WideFloat::new(mantissa, exponent + shift).to_f64(),
                    factors: term.factors().collect(),
                });
            }
        }
        let multiples = linear::least_solution(unknowns, &monomials, limits)?.into_iter();
        Ok(multiples.zip(scales).map(|(multiple, scale)| WideFloat::new(multiple, scale)).collect())
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct WideVector<S: Simd> {
    mantissas: f64x8<S>,
    exponents: f64x8<S>,
}

#[inline(always)]
fn powers_of_two<S: Simd>(exponents: f64x8<S>) -> f64x8<S> {
    ((exponents + BIASING).bitcast::<u64x8<S>>() << 52u32).bitcast()
}

impl Vectorized for Wide {
    type Cell = WideFloat;
    type Vector<S: Simd> = WideVector<S>;

    const ZERO: WideFloat = WideFloat::ZERO;

    #[inline(always)]
    fn splat<S: Simd>(simd: S, cell: WideFloat) -> WideVector<S> {
        WideVector {
            mantissas: f64x8::splat(simd, cell.mantissa),
            exponents: f64x8::splat(simd, cell.exponent),
        }
    }

    #[inline(always)]
    fn load<S: Simd>(simd: S, cells: &[WideFloat; LANES]) -> WideVector<S> {
        let mut flat = [0.0; 2 * LANES];
        for (pair, cell) in flat.as_chunks_mut().0.iter_mut().zip(cells) {
            *pair = [cell.mantissa, cell.exponent];
        }
        let low = f64x8::from_slice(simd, &flat[..LANES]);
        let (mantissas, exponents) = low.deinterleave(f64x8::from_slice(simd, &flat[LANES..]));
        WideVector { mantissas, exponents }
    }

    #[inline(always)]
    fn store<S: Simd>(vector: WideVector<S>, cells: &mut [WideFloat; LANES]) {
        let (low, high) = vector.mantissas.interleave(vector.exponents);
        let flat = [low.to_array(), high.to_array()];
        for (cell, &[mantissa, exponent]) in cells.iter_mut().zip(flat.as_flattened().as_chunks().0)
        {
            *cell = WideFloat { mantissa, exponent };
        }
    }

    #[inline(always)]
    fn mul_add<S: Simd>(a: WideVector<S>, b: WideVector<S>, sum: WideVector<S>) -> WideVector<S> {
        let own = a.exponents + b.exponents;
        let exponents = own.max(sum.exponents);
        let old = sum.mantissas * powers_of_two((sum.exponents - exponents).max(NEGLIGIBLE));
        let new = a.mantissas * b.mantissas * powers_of_two((own - exponents).max(NEGLIGIBLE));
        WideVector { mantissas: old + new, exponents }
    }

    #[inline(always)]
    fn masked<S: Simd>(simd: S, vector: WideVector<S>, mask: mask64x8<S>) -> WideVector<S> {
        let zero = Self::splat(simd, WideFloat::ZERO);
        WideVector {
            mantissas: mask.select(vector.mantissas, zero.mantissas),
            exponents: mask.select(vector.exponents, zero.exponents),
        }
    }

    #[inline(always)]
    fn nonzero<S: Simd>(vector: WideVector<S>) -> mask64x8<S> {
        vector.mantissas.simd_ne(0.0)
    }

    #[inline(always)]
    fn normalized<S: Simd>(self, vector: WideVector<S>) -> WideVector<S> {
        let bits: u64x8<S> = vector.mantissas.bitcast();
        let biased: f64x8<S> = (bits >> 52u32 | two_to(52).to_bits()).bitcast();
        let normal = WideVector {
            mantissas: (bits & MANTISSA_BITS | 1f64.to_bits()).bitcast(),
            exponents: (vector.exponents + (biased - BIASING)).min(WideFloat::INFINITY.exponent),
        };
        Self::masked(vector.mantissas.token(), normal, Self::nonzero(vector))
    }
}

impl Probabilistic for Wide {
    fn reciprocal(cell: WideFloat) -> WideFloat {
        WideFloat::new(1.0 / cell.mantissa, -cell.exponent)
    }

    #[inline(always)]
    fn plain_product<S: Simd>(a: WideVector<S>, b: WideVector<S>) -> f64x8<S> {
        // The bits of 2^-1023 are those of 0.
        let exponents = (a.exponents + b.exponents).max(-1023.0).min(1023.0);
        a.mantissas * b.mantissas * powers_of_two(exponents)
    }
}
