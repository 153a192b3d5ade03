//! Slices that are stored once.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use kasami_core::Budget;
use kasami_core::id::Id;
use rustc_hash::FxBuildHasher;

use crate::Result;

/// Numbers distinct slices from 0, and keeps them all in one allocation.
#[derive(Debug)]
pub(super) struct Interner<I, T> {
    values: Vec<T>,
    bounds: Vec<usize>,
    /// With half of each hash, so that growing the table reads no slice.
    table: HashTable<(I, u32)>,
}

impl<I: Id, T: Copy + Eq + Hash> Interner<I, T> {
    pub(super) fn new() -> Self {
        Self { values: Vec::new(), bounds: vec![0], table: HashTable::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.table.len()
    }

    pub(super) fn intern(&mut self, slice: &[T], budget: &mut Budget<'_>) -> Result<I> {
        let Self { values, bounds, table } = self;
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = FxBuildHasher.hash_one(slice) as u32;
        let is_it = |&(id, other): &(I, u32)| {
            other == hash && values[bounds[id.index()]..bounds[id.index() + 1]] == *slice
        };
        match table.entry(spread(hash), is_it, |&(_, hash)| spread(hash)) {
            Entry::Occupied(known) => Ok(known.get().0),
            Entry::Vacant(place) => {
                if bounds.len() > u32::MAX as usize {
                    return Err(budget.exhausted());
                }
                budget.keep::<u8>((size_of_val(slice) + OVERHEAD) as u64)?;
                let id = I::from_index(bounds.len() - 1);
                values.extend_from_slice(slice);
                bounds.push(values.len());
                place.insert((id, hash));
                Ok(id)
            }
        }
    }
}

/// The bytes of a bound and of a place in the table.
const OVERHEAD: usize = 24;

impl<I: Id, T> Index<I> for Interner<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: I) -> &[T] {
        &self.values[self.bounds[id.index()]..self.bounds[id.index() + 1]]
    }
}
