//! Telling the first arrival of an item in a column from its repeats.

use kasami_core::id::IdVec;
use rustc_hash::FxHashSet;

use super::stack::{CallId, Item};
use crate::compile::StateId;

/// Names one column of one word, so that nothing has to be cleared between them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Stamp(u64);

/// A set of items that is emptied for each column.
#[derive(Clone, Debug)]
pub(super) struct Visits {
    stamp: Stamp,
    /// Most states occur once in a column, and never touch the hash set.
    firsts: IdVec<StateId, (Stamp, CallId)>,
    others: FxHashSet<Item>,
}

impl Visits {
    pub(super) fn new(states: usize) -> Self {
        let firsts = IdVec::filled(states, (Stamp::default(), CallId::GOAL));
        Self { stamp: Stamp::default(), firsts, others: FxHashSet::default() }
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
    pub(super) fn insert(&mut self, item: Item) -> bool {
        match self.first_or_insert(item) {
            None => true,
            Some(first) => first != item.call && self.others.insert(item),
        }
    }

    /// The call with which a state first came in this column. If there is none, this item is it.
    #[inline(always)]
    pub(super) fn first_or_insert(&mut self, item: Item) -> Option<CallId> {
        let first = &mut self.firsts[item.state];
        if first.0 == self.stamp {
            return Some(first.1);
        }
        *first = (self.stamp, item.call);
        None
    }
}
