//! Where the rows are kept.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, PoisonError};

use kasami_core::id::{Id, IdVec};

use super::circuit::SymbolId;
use crate::semiring::LANES;

/// Vectors are read past the end of a row, into the next one or this many cells after the last.
/// Whatever comes of those lanes is masked.
pub(super) const PADDING: usize = 64;

/// The offset of a row that a diagonal does not have.
pub(super) const ABSENT: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct Chart<Cell> {
    /// By length, from 1.
    pub(super) diagonals: Vec<Diagonal<Cell>>,
    /// For each symbol, bit `k - 1` says whether it derives some span of `k` tokens.
    pub(super) short_lengths: IdVec<SymbolId, u64>,
    /// Emptied diagonals of an earlier word, last first.
    pub(super) spare: Vec<Diagonal<Cell>>,
    scratch: Vec<Diagonal<Cell>>,
    pool: Option<Arc<Pool<Cell>>>,
}

/// The rows of the spans of one length.
#[derive(Debug)]
pub(super) struct Diagonal<Cell> {
    /// By symbol. Only the first diagonal has any for atoms.
    pub(super) offsets: Vec<u32>,
    pub(super) cells: Buffer<Cell>,
    /// The products that are not zero, if an outside pass is to come.
    pub(super) products: Vec<u32>,
}

/// The diagonals of charts that are done with. For a short word, fresh pages from the system would
/// take as long as filling them does.
#[derive(Debug, Default)]
pub(super) struct Pool<Cell>(Mutex<Vec<Vec<Diagonal<Cell>>>>);

/// One huge word should not leave its memory with the parser.
const MOST_IDLE_BYTES: usize = 32 << 20;

/// How many cells a row takes.
#[inline(always)]
pub(super) fn stride(width: usize) -> usize {
    width.next_multiple_of(LANES)
}

impl<Cell: Copy> Chart<Cell> {
    pub(super) fn new(symbols: usize, pool: Option<&Arc<Pool<Cell>>>) -> Self {
        let idle =
            pool.and_then(|pool| pool.0.lock().unwrap_or_else(PoisonError::into_inner).pop());
        Self {
            diagonals: Vec::new(),
            short_lengths: IdVec::filled(symbols, 0),
            spare: idle.unwrap_or_default(),
            scratch: Vec::new(),
            pool: pool.cloned(),
        }
    }

    /// Takes back the buffers that were the first to be taken from `spare`.
    pub(super) fn leave(&mut self, scratch: [Diagonal<Cell>; 2]) {
        self.scratch = scratch.into();
    }

    #[inline]
    pub(super) fn cell(&self, symbol: SymbolId, start: usize, end: usize) -> Option<Cell> {
        self.diagonals[end - start - 1].row(symbol).map(|row| row[start])
    }
}

impl<Cell> Drop for Chart<Cell> {
    fn drop(&mut self) {
        let Some(pool) = &self.pool else { return };
        self.spare.extend(self.diagonals.drain(..).rev());
        self.spare.append(&mut self.scratch);
        let bytes = |diagonal: &Diagonal<Cell>| {
            diagonal.cells.cells.capacity() * size_of::<Cell>() + size_of_val(&*diagonal.offsets)
        };
        if self.spare.iter().map(bytes).sum::<usize>() <= MOST_IDLE_BYTES {
            let mut idle = pool.0.lock().unwrap_or_else(PoisonError::into_inner);
            idle.push(std::mem::take(&mut self.spare));
        }
    }
}

impl<Cell> Diagonal<Cell> {
    #[inline(always)]
    pub(super) fn offset(&self, symbol: SymbolId) -> Option<usize> {
        let offset = self.offsets.get(symbol.index()).filter(|&&offset| offset != ABSENT)?;
        Some(*offset as usize)
    }

    /// A symbol's row, and all the cells after it.
    #[inline(always)]
    pub(super) fn row(&self, symbol: SymbolId) -> Option<&[Cell]> {
        self.offset(symbol).map(|offset| &self.cells[offset..])
    }
}

impl<Cell> Default for Diagonal<Cell> {
    fn default() -> Self {
        Self { offsets: Vec::new(), cells: Buffer::default(), products: Vec::new() }
    }
}

/// Cells that begin at a cache line, since a load across two costs double.
#[derive(Debug)]
pub(super) struct Buffer<Cell> {
    cells: Vec<Cell>,
    start: usize,
}

impl<Cell: Copy> Buffer<Cell> {
    pub(super) fn filled(len: usize, zero: Cell) -> Self {
        let mut buffer = Self::default();
        buffer.make_room(len, zero);
        buffer
    }

    /// Empties it, and makes sure that it will not move while it grows to some length.
    pub(super) fn restart(&mut self, len: usize, zero: Cell) {
        self.cells.clear();
        if self.cells.capacity() < len + LANES {
            self.cells = Vec::with_capacity(len + LANES);
        }
        self.start = self.cells.as_ptr().align_offset(64).min(LANES);
        self.cells.resize(self.start, zero);
    }

    #[inline(always)]
    pub(super) fn extend_from_slice(&mut self, cells: &[Cell]) {
        self.cells.extend_from_slice(cells);
    }

    /// Makes it at least this long, with any contents.
    pub(super) fn make_room(&mut self, len: usize, zero: Cell) {
        if self.len() < len {
            self.restart(len, zero);
            self.cells.resize(self.start + len, zero);
        }
    }
}

impl<Cell> Default for Buffer<Cell> {
    fn default() -> Self {
        Self { cells: Vec::new(), start: 0 }
    }
}

impl<Cell> Deref for Buffer<Cell> {
    type Target = [Cell];

    #[inline(always)]
    fn deref(&self) -> &[Cell] {
        &self.cells[self.start..]
    }
}

impl<Cell> DerefMut for Buffer<Cell> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Cell] {
        &mut self.cells[self.start..]
    }
}

/// `N` vectors' worth of cells, from any place.
#[inline(always)]
pub(super) fn window<const N: usize, Cell>(cells: &[Cell], at: usize) -> &[[Cell; LANES]] {
    cells[at..][..N * LANES].as_chunks().0
}

#[inline(always)]
pub(super) fn window_mut<const N: usize, Cell>(
    cells: &mut [Cell],
    at: usize,
) -> &mut [[Cell; LANES]] {
    cells[at..][..N * LANES].as_chunks_mut().0
}
