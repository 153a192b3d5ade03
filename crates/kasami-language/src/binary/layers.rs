//! A value for each node and length.

use kasami_core::id::IdVec;

use super::{BinaryForm, NodeId};

/// It is filled one [level](BinaryForm::level) after another.
#[derive(Debug)]
pub(crate) struct Layers<T> {
    /// The length of a node's first value, and its values.
    rows: IdVec<NodeId, (u64, Vec<T>)>,
    next_level: u64,
}

impl<T> Layers<T> {
    pub(crate) fn new(form: &BinaryForm) -> Self {
        let rows = form.nodes.values().iter().map(|node| (node.shortest, Vec::new()));
        Self { rows: rows.collect(), next_level: *form.lengths().start() }
    }

    /// Begins the next level, unless those up to `total` have all been begun.
    pub(crate) fn next_level(&mut self, total: u64) -> Option<u64> {
        let level = Some(self.next_level).filter(|&level| level <= total)?;
        self.next_level = level.checked_add(1)?;
        Some(level)
    }

    /// Gives a node its value at its next length.
    pub(crate) fn push(&mut self, node: NodeId, value: T) {
        self.rows[node].1.push(value);
    }

    /// Missing outside the lengths of the node's words.
    #[inline]
    pub(crate) fn get(&self, node: NodeId, length: u64) -> Option<&T> {
        let (first, values) = &self.rows[node];
        values.get(usize::try_from(length.checked_sub(*first)?).ok()?)
    }
}
