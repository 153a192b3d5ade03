//! The diagonal that is being made, and quick views of those that are done.

use kasami_core::id::Id;

use super::chart::{ABSENT, Buffer, Diagonal};
use super::circuit::SymbolId;
use super::program::Seed;
use crate::semiring::LANES;

/// A diagonal, borrowed for rows that it is known to have.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a, Cell> {
    offsets: &'a [u32],
    cells: &'a [Cell],
}

impl<'a, Cell> Rows<'a, Cell> {
    pub(super) const NONE: Self = Self { offsets: &[], cells: &[] };

    pub(super) fn of(diagonal: &'a Diagonal<Cell>) -> Self {
        Self { offsets: &diagonal.offsets, cells: &diagonal.cells }
    }

    #[inline(always)]
    pub(super) fn row(&self, symbol: SymbolId) -> &'a [Cell] {
        &self.cells[self.offsets[symbol.index()] as usize..]
    }

    #[inline(always)]
    pub(super) fn window<const N: usize>(
        &self,
        symbol: SymbolId,
        at: usize,
    ) -> &'a [[Cell; LANES]] {
        let at = self.offsets[symbol.index()] as usize + at;
        self.cells[at..at + N * LANES].as_chunks().0
    }
}

/// A diagonal in the making. Every sum has a place at the beginning.
pub(super) struct Scratch<Cell> {
    pub(super) offsets: Vec<u32>,
    pub(super) cells: Buffer<Cell>,
    /// Those whose rows are not zero.
    pub(super) symbols: Vec<SymbolId>,
}

impl<Cell: Copy> Scratch<Cell> {
    pub(super) fn new(symbols: usize, spare: Option<Diagonal<Cell>>) -> Self {
        let cells = spare.unwrap_or_default().cells;
        Self { offsets: vec![ABSENT; symbols], cells, symbols: Vec::new() }
    }

    pub(super) fn into_spare(self) -> Diagonal<Cell> {
        Diagonal { cells: self.cells, ..Diagonal::default() }
    }

    #[inline(always)]
    pub(super) fn rows(&self) -> Rows<'_, Cell> {
        Rows { offsets: &self.offsets, cells: &self.cells }
    }

    pub(super) fn begin(
        &mut self,
        sums: usize,
        cells: usize,
        stride: usize,
        seeds: &[Seed<Cell>],
        zero: Cell,
    ) {
        self.cells.make_room(cells, zero);
        self.cells[..sums * stride].fill(zero);
        self.symbols.clear();
        for &Seed { atom, position, value } in seeds {
            if self.offsets[atom.index()] == ABSENT {
                let offset = (sums + self.symbols.len()) * stride;
                self.cells[offset..][..stride].fill(zero);
                self.offsets[atom.index()] = offset as u32;
                self.symbols.push(atom);
            }
            self.cells[self.offsets[atom.index()] as usize + position] = value;
        }
    }
}
