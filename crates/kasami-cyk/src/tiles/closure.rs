//! Finishing a block: the spans whose middle lies among its own starts or its own ends.
//!
//! Rows are finished from the last to the first. A middle among the starts needs only rows that
//! are finished. A middle among the ends needs the row itself, which grows until nothing is new.

use fearless_simd::Simd;
use kasami_core::LetterId;
use kasami_core::id::IdVec;

use super::binary::Product;
use super::tile::Tile;
use super::{Binary, Block, Chart, NodeId, Row, SIDE, Square};
use crate::compile::Compiled;

#[inline(always)]
pub(super) fn close<S: Simd>(
    simd: S,
    compiled: &Compiled,
    letters: &[LetterId],
    chart: &Chart,
    Square { row, column }: Square,
    block: &mut Block,
) {
    let (binary, lexicon) = (compiled.binary(), &compiled.lexicon);
    let diagonals = (row != column).then(|| (chart.block(row, row), chart.block(column, column)));
    // Nothing comes of nothing: rows below the last one with a span or a token stay empty.
    let first_token = (column * SIDE).saturating_sub(1 + row * SIDE);
    let multiplied: Vec<NodeId> = block.nodes.clone();
    let starts = block.tiles().fold(Row::EMPTY, |starts, (_, tile)| starts | tile.starts);
    let height =
        if first_token < SIDE { block.height } else { starts.last().map_or(0, |it| it + 1) };
    if height == 0 {
        return;
    }

    let lefts = diagonals.into_iter().flat_map(|(lefts, _)| lefts.tiles());
    let left_products: Vec<(&Tile, Product)> = lefts
        .flat_map(|(node, left)| binary.products_by_left[node].iter().map(move |&it| (left, it)))
        // Atoms have spans only in the blocks on the diagonal and next to it.
        .filter(|(_, product)| first_token < SIDE || binary.as_atom(product.right).is_none())
        .collect();
    let mut growing = GrowingRow::new(binary.len());
    for start in (0..height).rev() {
        if starts.contains(start) {
            for &node in &multiplied {
                growing.add(node, block.tile(node).map_or(Row::EMPTY, |tile| tile.rows[start]));
            }
        }
        if start >= first_token
            && let position = row * SIDE + start
            && (position + 1) / SIDE == column
            && let Some(&letter) = letters.get(position)
        {
            for &atom in lexicon.atoms_of(lexicon.class_of(letter)).iter() {
                growing.add(atom.into(), Row::only((position + 1) % SIDE));
            }
        }
        if let Some((lefts, _)) = diagonals {
            growing.add_from_later_rows(simd, binary, &left_products, lefts, block, start);
        }
        growing.extend_to_the_right(simd, binary, diagonals.map_or(block, |(_, rights)| rights));
        growing.store(block, start);
    }
}

/// One row of every node's tile, while it is being worked out.
struct GrowingRow {
    cells: IdVec<NodeId, Cell>,
    /// The nodes whose `fresh` is not empty.
    pending: Vec<NodeId>,
    /// The nodes whose `ends` is not empty.
    touched: Vec<NodeId>,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    ends: Row,
    /// The ends whose consequences have not been drawn.
    fresh: Row,
    is_pending: bool,
    is_touched: bool,
}

impl GrowingRow {
    fn new(nodes: usize) -> Self {
        let cells = IdVec::filled(nodes, Cell::default());
        Self { cells, pending: Vec::new(), touched: Vec::new() }
    }

    #[inline(always)]
    fn add(&mut self, node: NodeId, ends: Row) {
        let cell = &mut self.cells[node];
        let fresh = ends.without(cell.ends);
        if fresh.is_empty() {
            return;
        }
        cell.ends |= fresh;
        cell.fresh |= fresh;
        if !std::mem::replace(&mut cell.is_pending, true) {
            self.pending.push(node);
        }
        if !std::mem::replace(&mut cell.is_touched, true) {
            self.touched.push(node);
        }
    }

    /// Puts a span of the diagonal block on the left before a span of a later row of this block.
    #[inline(always)]
    fn add_from_later_rows<S: Simd>(
        &mut self,
        simd: S,
        binary: &Binary,
        products: &[(&Tile, Product)],
        lefts: &Block,
        block: &Block,
        start: usize,
    ) {
        for &(left, product) in products {
            let Some(right) = block.tile(product.right) else { continue };
            let middles = left.rows[start] & right.starts;
            if binary.as_atom(product.left).is_some() {
                // An atom spans one token, so its only middle is the next row.
                let next = right.rows.get(start + 1).copied().unwrap_or_default();
                self.add(product.target, if middles.is_empty() { Row::EMPTY } else { next });
            } else if !middles.is_empty() {
                let (mut ends, rest) =
                    right.take_first(middles, lefts.absorbed_by(binary, product.right));
                if !rest.is_empty() {
                    ends |= self.cells[product.target].ends;
                    right.gather(simd, rest, right.ends, &mut ends);
                }
                self.add(product.target, ends);
            }
        }
    }

    /// Applies unit rules, and puts spans of the diagonal block `rights` after this row's.
    #[inline(always)]
    fn extend_to_the_right<S: Simd>(&mut self, simd: S, binary: &Binary, rights: &Block) {
        while let Some(node) = self.pending.pop() {
            self.cells[node].is_pending = false;
            let fresh = std::mem::take(&mut self.cells[node].fresh);
            for &target in &binary.unit_targets[node] {
                self.add(target, fresh);
            }
            for product in &binary.products_by_left[node] {
                let Some(right) = rights.tile(product.right) else { continue };
                let middles = fresh & right.starts;
                if binary.as_atom(product.right).is_some() {
                    // An atom spans one token, so multiplying by it is a shift.
                    self.add(product.target, middles.advanced());
                } else if !middles.is_empty() {
                    let (mut ends, rest) =
                        right.take_first(middles, rights.absorbed_by(binary, product.right));
                    if !rest.is_empty() {
                        ends |= self.cells[product.target].ends;
                        let ceiling = right.ends.without(Row::below(rest.first() + 1));
                        right.gather(simd, rest, ceiling, &mut ends);
                    }
                    self.add(product.target, ends);
                }
            }
        }
    }

    #[inline(always)]
    fn store(&mut self, block: &mut Block, start: usize) {
        while let Some(node) = self.touched.pop() {
            self.cells[node].is_touched = false;
            block.tile_mut(node).add(start, std::mem::take(&mut self.cells[node].ends));
        }
    }
}
