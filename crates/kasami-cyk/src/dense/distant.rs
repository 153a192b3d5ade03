//! The splits at which both factors are long, summed for a whole band of diagonals at once.
//!
//! One diagonal alone would read every cell of both factors from memory, for one multiplication
//! each. A band uses each cell for all its lengths, while it is in the cache. Every lane adds its
//! splits in the same order however the work is cut up, so threads do not change a bit.

use std::ops::Range;

use fearless_simd::{Simd, dispatch, prelude::*};
use rayon::prelude::*;

use super::Arrays;
use super::chart::{ABSENT, Buffer, Diagonal, PADDING, window, window_mut};
use super::circuit::{Circuit, Product};
use crate::semiring::{LANES, Vectorized};

/// How many diagonals a band has.
pub(super) const BAND: usize = 16;
/// Up to here, one mask of 64 bits holds all the splits of a span.
const FIRST_LENGTH: usize = 64;
/// With a shorter left factor, the right one could be in the band that is still being made.
const FIRST_SPLIT: usize = 2 * BAND;
/// How many starts one task has at most, and how many come together in a strip.
const TASK_WIDTH: usize = 128;
const STRIP_WIDTH: usize = 4 * LANES;
/// How many splits are added before the sums go back to memory.
const SPLITS_AT_ONCE: usize = 16;

/// The distant splits of one band, or of none.
pub(super) struct Distant<Cell> {
    first_length: usize,
    /// How many spans have that length.
    width: usize,
    /// The products that have such splits, and the place of each among them.
    products: Vec<Product>,
    places: Vec<u32>,
    /// By product, then by task, then by length, and then by start.
    cells: Buffer<Cell>,
    task_width: usize,
}

impl<Cell: Copy + Send + Sync> Distant<Cell> {
    /// The masks of the short left factors and the short right ones that are left to a diagonal.
    pub(super) fn windows_left_near(length: usize) -> [u64; 2] {
        if length < FIRST_LENGTH {
            return [u64::MAX, 0];
        }
        [(1 << (FIRST_SPLIT - 1)) - 1, (1 << (BAND + length % BAND)) - 1]
    }

    /// Gets ready for the band after the one that follows some diagonals. Gives its steps.
    pub(super) fn plan(
        &mut self,
        circuit: &Circuit,
        diagonals: &[Diagonal<Cell>],
        first_length: usize,
        tokens: usize,
    ) -> u64 {
        self.products.clear();
        self.places.clear();
        if !(FIRST_LENGTH..=tokens).contains(&first_length) {
            return 0;
        }
        (self.first_length, self.width) = (first_length, tokens + 1 - first_length);
        self.task_width = self.width.next_multiple_of(STRIP_WIDTH).min(TASK_WIDTH);
        self.places.resize(circuit.products.len(), ABSENT);
        let mut splits = 0;
        for &nth in &circuit.cubic_products {
            let product = circuit.products[nth];
            let lefts =
                diagonals[FIRST_SPLIT - 1..].iter().filter_map(|rows| rows.offset(product.left));
            let count = lefts.count();
            if count > 0
                && diagonals[BAND..].iter().any(|rows| rows.offset(product.right).is_some())
            {
                self.places[nth] = self.products.len() as u32;
                self.products.push(product);
                splits += count as u64;
            }
        }
        splits * (BAND * self.width.div_ceil(LANES)) as u64 / 2
    }

    fn tasks_per_product(&self) -> usize {
        self.width.div_ceil(self.task_width)
    }

    fn len(&self) -> usize {
        if self.products.is_empty() {
            return 0;
        }
        self.products.len() * self.tasks_per_product() * BAND * self.task_width
    }

    pub(super) fn bytes(&self) -> usize {
        self.len() * size_of::<Cell>()
    }

    /// Does what was planned.
    pub(super) fn sum<R: Vectorized<Cell = Cell>>(
        &mut self,
        arrays: Arrays<'_>,
        diagonals: &[Diagonal<Cell>],
        is_shared: bool,
    ) {
        let len = self.len();
        if len == 0 {
            return;
        }
        self.cells.make_room(len, R::ZERO);
        let zeros = vec![R::ZERO; arrays.letters.len() + PADDING];
        let rows = |symbol| diagonals.iter().map(|rows| rows.row(symbol)).collect::<Vec<_>>();
        let factors = |product: &Product| Factors {
            first_length: self.first_length,
            lefts: (1..)
                .zip(rows(product.left))
                .skip(FIRST_SPLIT - 1)
                .filter_map(|(split, row)| Some((split, row?)))
                .collect(),
            rights: rows(product.right).into_iter().map(|row| row.unwrap_or(&zeros)).collect(),
        };
        let factors: Vec<Factors<'_, Cell>> = self.products.iter().map(factors).collect();
        let (tasks, task_width, width) = (self.tasks_per_product(), self.task_width, self.width);
        let task = |(index, sums): (usize, &mut [Cell])| {
            let (factors, first) = (&factors[index / tasks], index % tasks * task_width);
            let starts = first..width.min(first + task_width);
            sums.fill(R::ZERO);
            dispatch!(arrays.parser.tuning.level, simd => factors.add_to::<_, R>(simd, starts, sums));
        };
        let cells = &mut self.cells[..len];
        if is_shared {
            cells.par_chunks_mut(BAND * task_width).enumerate().with_max_len(1).for_each(task);
        } else {
            cells.chunks_mut(BAND * task_width).enumerate().for_each(task);
        }
    }

    #[inline(always)]
    pub(super) fn has(&self, product: usize) -> bool {
        self.places.get(product).is_some_and(|&place| place != ABSENT)
    }

    /// A product's sums from some start on, for at least one strip.
    #[inline(always)]
    pub(super) fn sums(&self, product: usize, length: usize, start: usize) -> Option<&[Cell]> {
        let place = *self.places.get(product).filter(|&&place| place != ABSENT)? as usize;
        let task = place * self.tasks_per_product() + start / TASK_WIDTH;
        let row = task * BAND + length - self.first_length;
        Some(&self.cells[row * self.task_width + start % TASK_WIDTH..])
    }

    /// Each row's length and first start, with its cells.
    pub(super) fn rows_mut(&mut self) -> impl Iterator<Item = (usize, usize, &mut [Cell])> {
        let (len, first_length, task_width) = (self.len(), self.first_length, self.task_width);
        let tasks = self.tasks_per_product();
        let rows = self.cells[..len].chunks_mut(task_width).enumerate();
        rows.map(move |(row, cells)| {
            (first_length + row % BAND, row / BAND % tasks * task_width, cells)
        })
    }
}

impl<Cell> Default for Distant<Cell> {
    fn default() -> Self {
        let (products, places, cells) = Default::default();
        Self { first_length: 0, width: 0, products, places, cells, task_width: TASK_WIDTH }
    }
}

/// The rows of one product's factors.
struct Factors<'a, Cell> {
    first_length: usize,
    /// Each with its length.
    lefts: Vec<(usize, &'a [Cell])>,
    /// By length, from 1.
    rights: Vec<&'a [Cell]>,
}

impl<Cell: Copy> Factors<'_, Cell> {
    /// Takes as large a block of sums at a time as the registers hold.
    #[inline(always)]
    fn add_to<S: Simd, R: Vectorized<Cell = Cell>>(
        &self,
        simd: S,
        starts: Range<usize>,
        sums: &mut [Cell],
    ) {
        if const { R::UNROLLS && S::f64s::LEN >= LANES } {
            self.add_in_blocks::<S, R, 4, 4>(simd, starts, sums);
        } else if const { size_of::<Cell>() == 8 && S::f64s::LEN >= 4 } {
            self.add_in_blocks::<S, R, 4, 1>(simd, starts, sums);
        } else {
            self.add_in_blocks::<S, R, 2, 1>(simd, starts, sums);
        }
    }

    /// Keeps the sums of `N` vectors of starts, for each of `LENGTHS` lengths, in registers.
    #[inline(always)]
    fn add_in_blocks<S: Simd, R: Vectorized<Cell = Cell>, const LENGTHS: usize, const N: usize>(
        &self,
        simd: S,
        starts: Range<usize>,
        sums: &mut [Cell],
    ) {
        let row_len = sums.len() / BAND;
        for lefts in self.lefts.chunks(SPLITS_AT_ONCE) {
            for start in starts.clone().step_by(N * LANES) {
                for first_row in (0..BAND).step_by(LENGTHS) {
                    let corner = first_row * row_len + start - starts.start;
                    let mut block = [[R::splat(simd, R::ZERO); N]; LENGTHS];
                    for (row, strip) in block.iter_mut().enumerate() {
                        let cells = window::<N, _>(sums, corner + row * row_len);
                        for index in 0..N {
                            strip[index] = R::load(simd, &cells[index]);
                        }
                    }
                    for &(split, left) in lefts {
                        let left = window::<N, _>(left, start);
                        let shortest = self.first_length + first_row - split;
                        let rights = &self.rights[shortest - 1..][..LENGTHS];
                        for row in 0..LENGTHS {
                            let right = window::<N, _>(rights[row], start + split);
                            for index in 0..N {
                                let (a, b) =
                                    (R::load(simd, &left[index]), R::load(simd, &right[index]));
                                block[row][index] = R::mul_add(a, b, block[row][index]);
                            }
                        }
                    }
                    for (row, strip) in block.iter().enumerate() {
                        let cells = window_mut::<N, _>(sums, corner + row * row_len);
                        for index in 0..N {
                            R::store(strip[index], &mut cells[index]);
                        }
                    }
                }
            }
        }
    }
}
