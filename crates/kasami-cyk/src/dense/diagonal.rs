//! The arithmetic of one diagonal.
//!
//! Each product is summed over its splits in registers, and added to the sums that it is linked to.
//! Bit masks of the lengths that its factors have say which splits are worth a look. The closure
//! then follows the links between the sums.

use fearless_simd::{Simd, mask64x8, prelude::*};
use kasami_core::id::{Id, IdVec};

use super::chart::{stride, window, window_mut};
use super::circuit::{Circuit, Product, SymbolId};
use super::distant::Distant;
use super::program::Program;
use super::scratch::{Rows, Scratch};
use crate::semiring::{LANES, Vectorized};

/// How many vectors of a row are worked on at once.
const STRIP: usize = 4;

/// All that a diagonal is made from.
pub(super) struct Job<'a, R: Vectorized> {
    pub(super) ring: R,
    pub(super) circuit: &'a Circuit,
    pub(super) program: &'a Program<R::Cell>,
    pub(super) length: usize,
    /// How many spans have that length.
    pub(super) width: usize,
    /// Bit `d` says whether a symbol has a row in `short[d]`, and in `recent[d]`.
    pub(super) short_lengths: &'a IdVec<SymbolId, u64>,
    pub(super) recent_lengths: &'a IdVec<SymbolId, u64>,
    /// Which short left factors, and which short right ones, `distant` has not taken.
    pub(super) windows: [u64; 2],
    /// The diagonals from the first on, and from the last back. So the lengths of `short[d]` and
    /// `recent[d]` add up to this one's.
    pub(super) short: &'a [Rows<'a, R::Cell>; 64],
    pub(super) recent: &'a [Rows<'a, R::Cell>; 64],
    /// Has all the rows of `recent[0]`, and those that only atoms follow.
    pub(super) last: Rows<'a, R::Cell>,
    pub(super) distant: &'a Distant<R::Cell>,
}

impl<R: Vectorized> Job<'_, R> {
    /// The products that have some split at which both factors have a row.
    pub(super) fn list_live_products<'b>(&self, buffer: &'b mut [u32]) -> &'b [u32] {
        let mut count = 0;
        for (nth, &product) in self.circuit.products.iter().enumerate() {
            let [early, late] = self.splits(product);
            // A branch here would be mispredicted half the time.
            buffer[count] = nth as u32;
            count += usize::from((early | late != 0) | self.distant.has(nth));
        }
        &buffer[..count]
    }

    /// The splits with a short left factor, and those with a short right one.
    #[inline(always)]
    fn splits(&self, Product { left, right }: Product) -> [u64; 2] {
        [
            self.short_lengths[left] & self.recent_lengths[right] & self.windows[0],
            self.recent_lengths[left] & self.short_lengths[right] & self.windows[1],
        ]
    }

    /// Works out `N` vectors of a product's row, and says which lanes of any are not zero.
    #[inline(always)]
    fn multiply<S: Simd, const N: usize>(
        &self,
        simd: S,
        (nth, at): (usize, usize),
        last_lanes: mask64x8<S>,
        (sums, row): (&mut [R::Cell], &mut [R::Cell]),
        strays: &mut mask64x8<S>,
    ) -> bool {
        let product @ Product { left, right } = self.circuit.products[nth];
        let mut strip = [R::splat(simd, R::ZERO); N];
        if self.circuit.is_atom(right) {
            let rights = self.short[0].window::<N>(right, at + self.length - 1);
            add_products::<S, R, N>(simd, &mut strip, self.last.window::<N>(left, at), rights);
        } else {
            if let Some(cells) = self.distant.sums(nth, self.length, at) {
                let cells = window::<N, _>(cells, 0);
                for index in 0..N {
                    strip[index] = R::load(simd, &cells[index]);
                }
            }
            let [mut early, mut late] = self.splits(product);
            while early != 0 {
                let bit = early.trailing_zeros() as usize;
                early &= early - 1;
                let lefts = self.short[bit].window::<N>(left, at);
                let rights = self.recent[bit].window::<N>(right, at + bit + 1);
                add_products::<S, R, N>(simd, &mut strip, lefts, rights);
            }
            while late != 0 {
                let bit = late.trailing_zeros() as usize;
                late &= late - 1;
                let lefts = self.recent[bit].window::<N>(left, at);
                let rights = self.short[bit].window::<N>(right, at + self.length - bit - 1);
                add_products::<S, R, N>(simd, &mut strip, lefts, rights);
            }
        }
        strip[N - 1] = R::masked(simd, strip[N - 1], last_lanes);

        let mut nonzero = mask64x8::splat(simd, false);
        let row = window_mut::<N, _>(row, at);
        for index in 0..N {
            strip[index] = self.ring.normalized(strip[index]);
            nonzero |= R::nonzero(strip[index]);
            *strays |= R::out_of_range(simd, strip[index]);
            R::store(strip[index], &mut row[index]);
        }
        let is_live = nonzero.any_true();
        if is_live {
            self.hand_on(simd, self.circuit.product_symbol(nth), at, strip, sums);
        }
        is_live
    }

    /// Adds some vectors of a row to the sums that its symbol is linked to.
    #[inline(always)]
    fn hand_on<S: Simd, const N: usize>(
        &self,
        simd: S,
        source: SymbolId,
        at: usize,
        strip: [R::Vector<S>; N],
        sums: &mut [R::Cell],
    ) {
        let (links, stride) = (self.circuit.links(source), stride(self.width));
        for (target, &factor) in
            self.circuit.targets[links.clone()].iter().zip(&self.program.factors[links])
        {
            let (factor, cells) =
                (R::splat(simd, factor), window_mut::<N, _>(sums, target.index() * stride + at));
            for index in 0..N {
                let sum = R::mul_add(strip[index], factor, R::load(simd, &cells[index]));
                R::store(sum, &mut cells[index]);
            }
        }
    }
}

#[inline(always)]
fn add_products<S: Simd, R: Vectorized, const N: usize>(
    simd: S,
    strip: &mut [R::Vector<S>; N],
    lefts: &[[R::Cell; LANES]],
    rights: &[[R::Cell; LANES]],
) {
    for index in 0..N {
        strip[index] =
            R::mul_add(R::load(simd, &lefts[index]), R::load(simd, &rights[index]), strip[index]);
    }
}

/// Fills a scratch diagonal that has begun, and says whether all its cells are in range.
///
/// Each part is compiled as a function of its own: as one, they take minutes.
pub(super) fn compute<S: Simd, R: Vectorized>(
    simd: S,
    job: &Job<'_, R>,
    live_products: &[u32],
    scratch: &mut Scratch<R::Cell>,
) -> bool {
    let are_products_in_range = if const { R::UNROLLS && S::f64s::LEN >= 4 } {
        // The last strip of a row is as short as it can be.
        match stride(job.width) / LANES % STRIP {
            1 => products::<S, R, STRIP, 1>(simd, job, live_products, scratch),
            2 => products::<S, R, STRIP, 2>(simd, job, live_products, scratch),
            3 => products::<S, R, STRIP, 3>(simd, job, live_products, scratch),
            _ => products::<S, R, STRIP, STRIP>(simd, job, live_products, scratch),
        }
    } else {
        products::<S, R, 1, 1>(simd, job, live_products, scratch)
    };
    are_products_in_range & sums(simd, job, scratch)
}

#[inline(never)]
fn products<S: Simd, R: Vectorized, const N: usize, const LAST: usize>(
    simd: S,
    job: &Job<'_, R>,
    live_products: &[u32],
    Scratch { offsets, cells, symbols }: &mut Scratch<R::Cell>,
) -> bool {
    simd.vectorize(
        #[inline(always)]
        || {
            let (circuit, stride) = (job.circuit, stride(job.width));
            let (sums, rest) = cells.split_at_mut(circuit.sums.len() * stride);
            let last_lanes = mask64x8::from_bitmask(simd, 0xff >> (stride - job.width));
            let last_strip = stride - LAST * LANES;
            let mut strays = mask64x8::splat(simd, false);
            for &nth in live_products {
                let (nth, offset) = (nth as usize, symbols.len() * stride);
                let row = &mut rest[offset..][..stride];
                let mut is_live = last_strip > 0
                    && whole_strips::<S, R, N>(
                        simd,
                        job,
                        nth,
                        (sums, &mut row[..last_strip]),
                        &mut strays,
                    );
                is_live |= job.multiply::<S, LAST>(
                    simd,
                    (nth, last_strip),
                    last_lanes,
                    (sums, row),
                    &mut strays,
                );
                if is_live {
                    offsets[circuit.product_symbol(nth).index()] = (sums.len() + offset) as u32;
                    symbols.push(circuit.product_symbol(nth));
                }
            }
            strays.all_false()
        },
    )
}

#[inline(never)]
fn whole_strips<S: Simd, R: Vectorized, const N: usize>(
    simd: S,
    job: &Job<'_, R>,
    nth: usize,
    (sums, row): (&mut [R::Cell], &mut [R::Cell]),
    strays: &mut mask64x8<S>,
) -> bool {
    simd.vectorize(
        #[inline(always)]
        || {
            let (all_lanes, mut is_live) = (mask64x8::splat(simd, true), false);
            for at in (0..row.len()).step_by(N * LANES) {
                is_live |= job.multiply::<S, N>(simd, (nth, at), all_lanes, (sums, row), strays);
            }
            is_live
        },
    )
}

/// Adds the atoms to the sums, follows the closure, and lists the sums that are not zero.
#[inline(never)]
fn sums<S: Simd, R: Vectorized>(
    simd: S,
    job: &Job<'_, R>,
    Scratch { offsets, cells, symbols }: &mut Scratch<R::Cell>,
) -> bool {
    simd.vectorize(
        #[inline(always)]
        || {
            let (circuit, stride) = (job.circuit, stride(job.width));
            let (sums, rest) = cells.split_at_mut(circuit.sums.len() * stride);
            let atoms = symbols.iter().take_while(|&&symbol| circuit.is_atom(symbol));
            for (&atom, row) in atoms.zip(rest.chunks_exact(stride)) {
                for (index, cells) in row.as_chunks().0.iter().enumerate() {
                    job.hand_on(simd, atom, index * LANES, [R::load(simd, cells)], sums);
                }
            }

            let (sums, vectors) = (sums.as_chunks_mut::<LANES>().0, stride / LANES);
            let (zero, mut strays) = (R::splat(simd, R::ZERO), mask64x8::splat(simd, false));
            for step in &job.program.closure {
                let factor = R::splat(simd, step.factor);
                for index in 0..vectors {
                    let source =
                        job.ring.normalized(R::load(simd, &sums[step.source * vectors + index]));
                    strays |= R::out_of_range(simd, source);
                    let target = &mut sums[step.target * vectors + index];
                    let old = if step.source == step.target { zero } else { R::load(simd, target) };
                    R::store(R::mul_add(source, factor, old), target);
                }
            }
            for (sum, row) in sums.chunks_exact_mut(vectors).enumerate() {
                let mut nonzero = mask64x8::splat(simd, false);
                for cells in row {
                    let vector = job.ring.normalized(R::load(simd, cells));
                    nonzero |= R::nonzero(vector);
                    strays |= R::out_of_range(simd, vector);
                    R::store(vector, cells);
                }
                if nonzero.any_true() {
                    offsets[sum] = (sum * stride) as u32;
                    symbols.push(SymbolId::from_index(sum));
                }
            }
            strays.all_false()
        },
    )
}
