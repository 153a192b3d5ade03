//! Plain floating-point numbers: the fastest way to sum, for as long as they stay in range.

use fearless_simd::{Simd, f64x8, mask64x8, prelude::*};

use super::{Probabilistic, Vectorized, WideFloat, cells_of_f64};

/// Every factor is checked to be 0 or within 2^±500, so no product underflows or overflows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Real;

const MOST_EXPONENT: i32 = 500;

impl Real {
    /// Multiplies a cell by `2^shift`, and says whether it is still in range.
    #[inline]
    pub(crate) fn shift(cell: &mut f64, shift: f64) -> bool {
        let was_zero = *cell == 0.0;
        *cell *= two_to(shift.clamp(-1022.0, 1023.0) as i32);
        was_zero | (two_to(-MOST_EXPONENT)..=two_to(MOST_EXPONENT)).contains(cell)
    }

    /// `value · 2^shift`, if that is in range.
    pub(crate) fn narrowed(value: WideFloat, shift: f64) -> Option<f64> {
        if value.is_zero() {
            return Some(0.0);
        }
        let exponent = value.exponent + shift;
        (exponent.abs() < MOST_EXPONENT.into()).then(|| value.mantissa * two_to(exponent as i32))
    }
}

/// Exact, for the exponents of normal numbers.
#[inline(always)]
pub(super) const fn two_to(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl Vectorized for Real {
    cells_of_f64!(zero: 0.0);
    const UNROLLS: bool = true;

    #[inline(always)]
    fn mul_add<S: Simd>(a: f64x8<S>, b: f64x8<S>, sum: f64x8<S>) -> f64x8<S> {
        sum + a * b
    }

    #[inline(always)]
    fn out_of_range<S: Simd>(_: S, vector: f64x8<S>) -> mask64x8<S> {
        let is_small = vector.simd_lt(two_to(-MOST_EXPONENT)) & vector.simd_ne(0.0);
        is_small | vector.simd_gt(two_to(MOST_EXPONENT))
    }
}

impl Probabilistic for Real {
    fn reciprocal(cell: f64) -> f64 {
        1.0 / cell
    }

    #[inline(always)]
    fn plain_product<S: Simd>(a: f64x8<S>, b: f64x8<S>) -> f64x8<S> {
        a * b
    }
}
