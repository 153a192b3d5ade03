//! A partition of states that can be refined in time proportional to the states that are marked.

use kasami_core::define_id;
use kasami_core::id::IdVec;

use crate::StateId;

define_id! {
    /// A block of a [`Partition`], numbered in the order of making.
    pub(super) struct BlockId;
}

pub(super) struct Partition {
    /// The members of each block lie together, the marked ones first.
    members: Vec<StateId>,
    places: IdVec<StateId, Option<(BlockId, usize)>>,
    blocks: IdVec<BlockId, Block>,
    touched: Vec<BlockId>,
}

#[derive(Clone, Copy)]
struct Block {
    start: usize,
    unmarked: usize,
    end: usize,
}

impl Partition {
    /// One block, of some of the first `count` states.
    pub(super) fn new(count: usize, members: Vec<StateId>) -> Self {
        let mut blocks = IdVec::default();
        let only = blocks.push(Block { start: 0, unmarked: 0, end: members.len() });
        let mut places = IdVec::filled(count, None);
        for (at, &member) in members.iter().enumerate() {
            places[member] = Some((only, at));
        }
        Self { members, places, blocks, touched: Vec::new() }
    }

    pub(super) fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub(super) fn block_of(&self, state: StateId) -> Option<BlockId> {
        self.places[state].map(|(block, _)| block)
    }

    pub(super) fn members(&self, block: BlockId) -> &[StateId] {
        &self.members[self.blocks[block].start..self.blocks[block].end]
    }

    /// Parts some distinct states from the others of their blocks. Of each block that is cut, the
    /// smaller part becomes a new block.
    pub(super) fn split(&mut self, marked: impl IntoIterator<Item = StateId>) {
        marked.into_iter().for_each(|state| self.mark(state));
        while let Some(old) = self.touched.pop() {
            let Block { start, unmarked: cut, end } = self.blocks[old];
            let (smaller, larger) = if cut - start <= end - cut {
                (start..cut, cut..end)
            } else {
                (cut..end, start..cut)
            };
            self.blocks[old] =
                Block { start: larger.start, unmarked: larger.start, end: larger.end };
            if !smaller.is_empty() {
                let (start, end) = (smaller.start, smaller.end);
                let new = self.blocks.push(Block { start, unmarked: start, end });
                smaller.for_each(|at| self.places[self.members[at]] = Some((new, at)));
            }
        }
    }

    fn mark(&mut self, state: StateId) {
        let Some((id, at)) = self.places[state] else { return };
        let block = &mut self.blocks[id];
        if block.unmarked == block.start {
            self.touched.push(id);
        }
        self.members.swap(at, block.unmarked);
        self.places[self.members[at]] = Some((id, at));
        self.places[state] = Some((id, block.unmarked));
        block.unmarked += 1;
    }
}
