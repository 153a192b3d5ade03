//! The moves of a deterministic automaton.

use kasami_core::id::Id;
use kasami_core::{LetterId, Limit, LimitExceeded, Limits};

use crate::StateId;

/// A row of moves for each state, sorted by letter. Rows are sparse, since a lexicon has many
/// letters and few moves on each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Table {
    bounds: Vec<usize>,
    moves: Vec<(LetterId, StateId)>,
}

impl Table {
    pub(super) fn new() -> Self {
        Self { bounds: vec![0], moves: Vec::new() }
    }

    #[inline]
    pub(super) fn row(&self, state: StateId) -> &[(LetterId, StateId)] {
        &self.moves[self.bounds[state.index()]..self.bounds[state.index() + 1]]
    }

    /// The number of finished rows, which is the index of the state whose row is open.
    pub(super) fn rows(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(super) fn push(&mut self, letter: LetterId, to: StateId) {
        self.moves.push((letter, to));
    }

    pub(super) fn end_row(&mut self) {
        self.moves[self.bounds[self.bounds.len() - 1]..].sort_unstable();
        self.bounds.push(self.moves.len());
    }

    /// Checks the memory for the table, and for `scratch` more bytes that go into making it.
    pub(super) fn check(
        &self,
        scratch: usize,
        limits: &Limits,
        task: &str,
    ) -> Result<(), LimitExceeded> {
        // Vectors double as they grow, and minimising takes several more copies of the moves.
        let bytes =
            size_of_val(&*self.moves).saturating_mul(8).saturating_add(scratch.saturating_mul(4));
        limits.check_growing(Limit::Memory, bytes, task)
    }
}
