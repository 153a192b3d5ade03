//! One square of the chart.

use fearless_simd::{Simd, SimdBase, SimdMask, u64x4};
use kasami_core::id::IdVec;

use super::{Binary, NodeId, Row, SIDE};

/// One node's part of a block. Rows are starts, and columns are ends.
#[derive(Debug)]
pub(super) struct Tile {
    pub(super) rows: Box<[Row]>,
    /// The rows that are not empty.
    pub(super) starts: Row,
    /// The union of the rows.
    pub(super) ends: Row,
}

impl Tile {
    #[inline(always)]
    pub(super) fn add(&mut self, start: usize, ends: Row) {
        self.rows[start] |= ends;
        self.starts.0[start / 64] |= 1 << (start % 64);
        self.ends |= ends;
    }

    /// The first of the picked rows, and the picks that may add to it. Under `A → B A`, a row of `A`
    /// already holds its rows at the ends of `B` from that start.
    #[inline(always)]
    pub(super) fn take_first(&self, picks: Row, absorbed: Option<&Self>) -> (Row, Row) {
        let Some(absorbed) = absorbed else { return (Row::EMPTY, picks) };
        let first = picks.first();
        (self.rows[first], picks.without(absorbed.rows[first] | Row::only(first)))
    }

    /// Adds the picked rows to `sum`, and says how many it had to read. It stops once the sum
    /// holds all of `ceiling`, which must include whatever the picked rows have.
    #[inline(always)]
    pub(super) fn gather<S: Simd>(&self, simd: S, picks: Row, ceiling: Row, sum: &mut Row) -> u32 {
        let ceiling = ceiling.load(simd);
        let mut total = sum.load(simd);
        let mut reads = 0;
        for (mut picks, rows) in picks.0.into_iter().zip(self.rows.as_chunks::<64>().0) {
            if picks == 0 {
                continue;
            }
            total |= rows[picks.trailing_zeros() as usize].load(simd);
            if includes(total, ceiling) {
                break;
            }
            reads += picks.count_ones();
            picks &= picks - 1;
            while picks != 0 {
                total |= rows[picks.trailing_zeros() as usize].load(simd);
                picks &= picks - 1;
            }
        }
        *sum = total.into();
        reads
    }
}

#[inline(always)]
fn includes<S: Simd>(set: u64x4<S>, subset: u64x4<S>) -> bool {
    (set & subset).simd_eq(subset).all_true()
}

/// The tiles of all nodes for one range of starts and one range of ends.
#[derive(Debug)]
pub(super) struct Block {
    tiles: IdVec<NodeId, Option<Box<Tile>>>,
    /// The nodes that have a tile.
    pub(super) nodes: Vec<NodeId>,
    /// Short words need only a few rows. Tiles round that up to whole words of bits.
    pub(super) height: usize,
}

impl Block {
    pub(super) fn new(nodes: usize, height: usize) -> Self {
        Self { tiles: (0..nodes).map(|_| None).collect(), nodes: Vec::new(), height }
    }

    #[inline(always)]
    pub(super) fn tile(&self, node: NodeId) -> Option<&Tile> {
        self.tiles[node].as_deref()
    }

    #[inline(always)]
    pub(super) fn tiles(&self) -> impl Iterator<Item = (NodeId, &Tile)> {
        self.nodes.iter().filter_map(|&node| Some((node, self.tile(node)?)))
    }

    /// In a block on the diagonal, the tile that [`Tile::take_first`] needs for a node.
    #[inline(always)]
    pub(super) fn absorbed_by(&self, binary: &Binary, node: NodeId) -> Option<&Tile> {
        self.tile(binary.absorbed[node]?)
    }

    /// A node's tile, made if it is absent.
    #[inline(always)]
    pub(super) fn tile_mut(&mut self, node: NodeId) -> &mut Tile {
        self.tiles[node].get_or_insert_with(|| {
            self.nodes.push(node);
            let rows = vec![Row::EMPTY; self.height.next_multiple_of(64)].into();
            Box::new(Tile { rows, starts: Row::EMPTY, ends: Row::EMPTY })
        })
    }

    pub(super) fn bytes(&self) -> u64 {
        let per_tile = size_of::<Tile>() + self.height.next_multiple_of(64) * size_of::<Row>();
        Self::bytes_with(self.tiles.len(), 0) + (self.nodes.len() * per_tile) as u64
    }

    /// The size of a block of full height in which some of the nodes have tiles.
    pub(super) fn bytes_with(nodes: usize, tiles: usize) -> u64 {
        let per_tile = size_of::<Tile>() + SIDE * size_of::<Row>();
        (size_of::<Self>() + nodes * size_of::<Option<Box<Tile>>>() + tiles * per_tile) as u64
    }
}
