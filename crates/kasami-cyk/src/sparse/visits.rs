//! Telling the first arrival of an item in a column from its repeats.

use kasami_core::id::{Id, IdVec};
use rustc_hash::FxHashSet;

use super::stack::{CallId, Item};
use crate::compile::StateId;
use crate::word::Position;

/// Names one column of one word, so that nothing has to be cleared between them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Stamp(u64);

/// A set of items that is emptied for each column.
#[derive(Clone, Debug)]
pub(super) struct Visits {
    stamp: Stamp,
    /// Most states occur once in a column, or in a short word, and never touch the hash set.
    states: IdVec<StateId, Visited>,
    others: FxHashSet<Item>,
}

#[derive(Clone, Copy, Debug)]
struct Visited {
    stamp: Stamp,
    first: CallId,
    /// A bit for each further call that began early in the word. A phrase has one for each origin.
    origins: u32,
}

impl Visits {
    pub(super) fn new(states: usize) -> Self {
        let never = Visited { stamp: Stamp::default(), first: CallId::GOAL, origins: 0 };
        Self {
            stamp: Stamp::default(),
            states: IdVec::filled(states, never),
            others: FxHashSet::default(),
        }
    }

    #[inline(always)]
    pub(super) fn stamp(&self) -> Stamp {
        self.stamp
    }

    #[inline(always)]
    pub(super) fn begin_column(&mut self) {
        self.stamp.0 += 1;
        if !self.others.is_empty() {
            self.forget_others();
        }
    }

    /// Clearing takes as long as the set has ever been large, unless it shrinks now and then.
    fn forget_others(&mut self) {
        let used = self.others.len();
        self.others.clear();
        self.others.shrink_to(64 + 8 * used);
    }

    /// Adds an item, and says whether it is new.
    #[inline(always)]
    pub(super) fn insert(&mut self, item: Item, origin: impl FnOnce() -> Position) -> bool {
        let Some(first) = self.first_or_insert(item) else { return true };
        if first == item.call {
            return false;
        }
        let Some(bit) = 1u32.checked_shl(origin().index() as u32) else {
            return self.others.insert(item);
        };
        let origins = &mut self.states[item.state].origins;
        std::mem::replace(origins, *origins | bit) & bit == 0
    }

    /// The call with which a state first came in this column. If there is none, this item is it.
    #[inline(always)]
    pub(super) fn first_or_insert(&mut self, item: Item) -> Option<CallId> {
        let visited = &mut self.states[item.state];
        if visited.stamp == self.stamp {
            return Some(visited.first);
        }
        *visited = Visited { stamp: self.stamp, first: item.call, origins: 0 };
        None
    }
}
