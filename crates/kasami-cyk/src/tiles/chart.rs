//! The upper triangle of blocks, and the questions that are put to it once it is full.

use kasami_core::RuleId;

use super::{Block, NodeId, Row, SIDE};
use crate::compile::{Compiled, Part, StateId};

/// Which node derives which span of one word. Empty spans are left out.
#[derive(Debug)]
pub(crate) struct Chart {
    tokens: usize,
    /// The main diagonal, then the one above it, and so on.
    blocks: Vec<Block>,
}

/// Where a block is, counted in blocks.
#[derive(Clone, Copy, Debug)]
pub(super) struct Square {
    pub(super) row: usize,
    pub(super) column: usize,
}

impl Chart {
    pub(super) fn new(tokens: usize) -> Self {
        Self { tokens, blocks: Vec::new() }
    }

    pub(super) fn tokens(&self) -> usize {
        self.tokens
    }

    /// How many blocks the diagonal has.
    #[inline(always)]
    pub(super) fn side(&self) -> usize {
        self.tokens / SIDE + 1
    }

    pub(super) fn block_count(&self) -> u64 {
        let side = self.side() as u64;
        side * (side + 1) / 2
    }

    pub(super) fn height(&self, square: Square) -> usize {
        SIDE.min(self.tokens + 1 - square.row * SIDE)
    }

    pub(super) fn squares_at(
        &self,
        distance: usize,
    ) -> impl ExactSizeIterator<Item = Square> + use<> {
        (0..self.side() - distance).map(move |row| Square { row, column: row + distance })
    }

    /// Appends blocks, in the order of [`squares_at`](Self::squares_at) for growing distances.
    pub(super) fn extend(&mut self, blocks: impl IntoIterator<Item = Block>) {
        self.blocks.extend(blocks);
    }

    #[inline(always)]
    pub(super) fn block(&self, row: usize, column: usize) -> &Block {
        let distance = column - row;
        &self.blocks[distance * (2 * self.side() + 1 - distance) / 2 + row]
    }

    /// The ends, within one column of blocks, of the spans that a node derives from `start`.
    #[inline]
    pub(super) fn ends(&self, node: NodeId, start: usize, column: usize) -> Row {
        let tile = self.block(start / SIDE, column).tile(node);
        tile.map_or(Row::EMPTY, |tile| tile.rows[start % SIDE])
    }

    #[inline]
    pub(crate) fn has(&self, node: NodeId, start: usize, end: usize) -> bool {
        let tile = self.block(start / SIDE, end / SIDE).tile(node);
        tile.is_some_and(|tile| tile.rows[start % SIDE].contains(end % SIDE))
    }

    /// Whether the tokens before `end` are a word of the language.
    pub(crate) fn accepts_up_to(&self, compiled: &Compiled, end: usize) -> bool {
        if end == 0 {
            return compiled.trie[StateId::ACCEPT].is_nullable;
        }
        self.has(compiled.binary().goal(), 0, end)
    }

    /// The last position, up to `latest`, where the last part of a state can begin.
    pub(crate) fn split(
        &self,
        compiled: &Compiled,
        state: StateId,
        (start, end): (usize, usize),
        latest: usize,
    ) -> Option<usize> {
        let (trie, binary) = (&compiled.trie, compiled.binary());
        let parent = trie.place(state).parent;
        let right = binary.part(trie[state].part);
        if !trie.is_root(parent) {
            let left = binary.node(parent);
            if latest == end && trie[state].is_nullable && self.has(left, start, end) {
                return Some(end);
            }
            let earliest = if let Part::Atom(_) = trie[state].part { end - 1 } else { start };
            let latest = latest.min(end - 1);
            for column in (earliest / SIDE..=latest / SIDE).rev() {
                let offset = column * SIDE;
                let range = Row::below(latest + 1 - offset)
                    .without(Row::below(earliest.saturating_sub(offset)));
                let mut middles = self.ends(left, start, column) & range;
                while let Some(middle) = middles.last() {
                    if self.has(right, offset + middle, end) {
                        return Some(offset + middle);
                    }
                    middles = middles & Row::below(middle);
                }
            }
        }
        (trie.place(parent).can_be_empty && self.has(right, start, end)).then_some(start)
    }

    /// The first rule of a phrase, from `earliest` on, that derives a span.
    pub(crate) fn ending(
        &self,
        compiled: &Compiled,
        root: StateId,
        span: (usize, usize),
        earliest: RuleId,
    ) -> Option<(RuleId, StateId)> {
        let endings = compiled.trie.endings(root);
        let later = &endings[endings.partition_point(|&(rule, _)| rule < earliest)..];
        let derives = |state| state != root && self.split(compiled, state, span, span.1).is_some();
        later.iter().copied().find(|&(_, state)| derives(state))
    }
}
