//! Arithmetic on whole rows, for the outside pass.

use fearless_simd::{Simd, mask64x8, prelude::*};

use crate::semiring::{Probabilistic, Vectorized};

/// Makes slopes fit to be factors, and says whether any is left. Along a cell that is zero the
/// slope is of no use, and may have overflowed.
pub(super) fn settle<S: Simd, R: Vectorized>(
    simd: S,
    ring: R,
    slopes: &mut [R::Cell],
    values: &[R::Cell],
) -> bool {
    simd.vectorize(
        #[inline(always)]
        || {
            let mut nonzero = mask64x8::splat(simd, false);
            for (slope, value) in slopes.as_chunks_mut().0.iter_mut().zip(values.as_chunks().0) {
                let settled = R::masked(
                    simd,
                    ring.normalized(R::load(simd, slope)),
                    R::nonzero(R::load(simd, value)),
                );
                nonzero |= R::nonzero(settled);
                R::store(settled, slope);
            }
            nonzero.any_true()
        },
    )
}

/// `sums += a · b`, for as far as all three reach.
pub(super) fn add_products<S: Simd, R: Vectorized>(
    simd: S,
    sums: &mut [R::Cell],
    a: &[R::Cell],
    b: &[R::Cell],
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let factors = a.as_chunks().0.iter().zip(b.as_chunks().0);
            for (sum, (a, b)) in sums.as_chunks_mut().0.iter_mut().zip(factors) {
                R::store(R::mul_add(R::load(simd, a), R::load(simd, b), R::load(simd, sum)), sum);
            }
        },
    )
}

/// The starts at which a symbol is expected at all, and how often.
pub(super) fn expectations<S: Simd, R: Probabilistic>(
    simd: S,
    slopes: &[R::Cell],
    values: &[R::Cell],
) -> Vec<(usize, f64)> {
    simd.vectorize(
        #[inline(always)]
        || {
            let mut all = Vec::with_capacity(values.len());
            for (slope, value) in slopes.as_chunks().0.iter().zip(values.as_chunks().0) {
                all.extend(R::plain_product(R::load(simd, slope), R::load(simd, value)).to_array());
            }
            all.into_iter().enumerate().filter(|&(_, expected)| expected > 0.0).collect()
        },
    )
}
