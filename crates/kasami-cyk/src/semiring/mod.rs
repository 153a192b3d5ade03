//! What can be summed over the trees of a word (Goodman, "Semiring Parsing", 1999).
//!
//! | Question | On a [forest](crate::forest) | In [arrays](crate::dense) |
//! |---|---|---|
//! | The best weight | [`Viterbi`] | [`Viterbi`] |
//! | The total, and expectations | [`Wide`] | [`Real`], or [`Wide`] if that leaves its range |
//! | The count | [`Natural`] | The total of weights of 1, and beyond 53 bits [`Residue`] |
//!
//! Nothing here fuses a multiplication with an addition, and a vector has eight lanes on every
//! CPU, so each result has the same bits everywhere.

mod counting;
mod real;
mod viterbi;
mod wide;

use fearless_simd::{Simd, f64x8, mask64x8, prelude::*};
pub(crate) use kasami_core::linear::Semiring;
use kasami_core::{LimitExceeded, Limits, RuleId};

pub(crate) use counting::{Natural, Residue, check_bits};
pub(crate) use real::Real;
pub(crate) use viterbi::Viterbi;
pub(crate) use wide::{Wide, WideFloat};

use crate::compile::Compiled;

/// A semiring that gives rules their values, and can sum over cycles.
pub(crate) trait Measure: Semiring {
    fn of_rule(&self, compiled: &Compiled, rule: RuleId) -> Self::Value;

    /// 1 + w + w² + …
    fn star(&self, weight: &Self::Value) -> Self::Value;

    /// The least solution of equations of degree two, which only the empty word gives rise to.
    fn solve(
        &self,
        unknowns: usize,
        terms: &[Term<Self::Value>],
        limits: &Limits,
    ) -> Result<Vec<Self::Value>, LimitExceeded>;

    /// What a value owns besides itself, unless it has grown too large to work with.
    fn heap_bytes(&self, _: &Self::Value, _: &Limits) -> Result<usize, LimitExceeded> {
        Ok(0)
    }
}

/// One term on the right of `x[unknown] = …`.
#[derive(Clone, Debug)]
pub(crate) struct Term<Value> {
    pub(crate) unknown: usize,
    pub(crate) coefficient: Value,
    pub(crate) factors: [Option<usize>; 2],
}

impl<Value> Term<Value> {
    pub(crate) fn factors(&self) -> impl Iterator<Item = usize> + use<Value> {
        self.factors.into_iter().flatten()
    }
}

pub(crate) const LANES: usize = 8;

/// A semiring that works on [`LANES`] cells at once.
pub(crate) trait Vectorized: Copy + Send + Sync {
    type Cell: Copy + PartialEq + Send + Sync;
    type Vector<S: Simd>: Copy;

    const ZERO: Self::Cell;
    /// Whether loops are worth unrolling for it, which takes long to compile.
    const UNROLLS: bool = false;

    fn splat<S: Simd>(simd: S, cell: Self::Cell) -> Self::Vector<S>;

    fn load<S: Simd>(simd: S, cells: &[Self::Cell; LANES]) -> Self::Vector<S>;

    fn store<S: Simd>(vector: Self::Vector<S>, cells: &mut [Self::Cell; LANES]);

    /// `sum + a · b`. The factors must be [normalized](Self::normalized).
    fn mul_add<S: Simd>(
        a: Self::Vector<S>,
        b: Self::Vector<S>,
        sum: Self::Vector<S>,
    ) -> Self::Vector<S>;

    /// Makes every lane outside a mask zero.
    fn masked<S: Simd>(simd: S, vector: Self::Vector<S>, mask: mask64x8<S>) -> Self::Vector<S>;

    fn nonzero<S: Simd>(vector: Self::Vector<S>) -> mask64x8<S>;

    /// Makes a sum fit to be a factor.
    #[inline(always)]
    fn normalized<S: Simd>(self, vector: Self::Vector<S>) -> Self::Vector<S> {
        vector
    }

    /// The lanes that are too large or too small to be factors.
    #[inline(always)]
    fn out_of_range<S: Simd>(simd: S, _: Self::Vector<S>) -> mask64x8<S> {
        mask64x8::splat(simd, false)
    }
}

/// A semiring of real numbers, in which an outside value times an inside one is an expectation.
pub(crate) trait Probabilistic: Vectorized {
    fn reciprocal(cell: Self::Cell) -> Self::Cell;

    fn plain_product<S: Simd>(a: Self::Vector<S>, b: Self::Vector<S>) -> f64x8<S>;
}

/// The items of [`Vectorized`] that are alike wherever a cell is one `f64`.
macro_rules! cells_of_f64 {
    (zero: $zero:expr) => {
        type Cell = f64;
        type Vector<S: Simd> = f64x8<S>;

        const ZERO: f64 = $zero;

        #[inline(always)]
        fn splat<S: Simd>(simd: S, cell: f64) -> f64x8<S> {
            f64x8::splat(simd, cell)
        }

        #[inline(always)]
        fn load<S: Simd>(simd: S, cells: &[f64; super::LANES]) -> f64x8<S> {
            f64x8::load_array_ref(simd, cells)
        }

        #[inline(always)]
        fn store<S: Simd>(vector: f64x8<S>, cells: &mut [f64; super::LANES]) {
            vector.store_array(cells);
        }

        #[inline(always)]
        fn masked<S: Simd>(simd: S, vector: f64x8<S>, mask: mask64x8<S>) -> f64x8<S> {
            mask.select(vector, f64x8::splat(simd, $zero))
        }

        #[inline(always)]
        fn nonzero<S: Simd>(vector: f64x8<S>) -> mask64x8<S> {
            vector.simd_ne($zero)
        }
    };
}
use cells_of_f64;
