//! Hopcroft's minimisation, for automata that need not be complete.

use kasami_core::LetterId;
use kasami_core::id::{Id, IdVec};
use rustc_hash::FxHashMap;

use super::Table;
use super::partition::{BlockId, Partition};
use crate::{Dfa, StateId, States};

impl Dfa {
    /// The automaton with the fewest states for the language, in O(m log n) time for `m` moves.
    ///
    /// It has no trap state; [`complete`](Self::complete) adds one. The states are numbered in the
    /// order of the first words that reach them, so automata with the same alphabet have the same
    /// language exactly if their minimal automata are equal.
    #[must_use]
    pub fn minimise(&self) -> Self {
        let partition = self.equivalent_states();
        let mut numbers: IdVec<BlockId, Option<StateId>> =
            IdVec::filled(partition.block_count(), None);
        let mut examples: IdVec<StateId, StateId> = IdVec::default();
        let first = examples.push(self.states.start());
        if let Some(block) = partition.block_of(self.states.start()) {
            numbers[block] = Some(first);
        }
        let mut table = Table::new();
        while let Some(&example) = examples.values().get(table.rows()) {
            for &(letter, to) in self.moves(example) {
                if let Some(block) = partition.block_of(to) {
                    table.push(letter, *numbers[block].get_or_insert_with(|| examples.push(to)));
                }
            }
            table.end_row();
        }
        let accepting = examples.values().iter().map(|&example| self.states.is_accepting(example));
        let states = States::numbered(accepting.collect());
        Self { states, alphabet: self.alphabet.clone(), table, split: self.split }
    }

    /// Two states that accept the same words, if there are any. States that no word reaches count
    /// as accepting none.
    pub fn equivalent_pair(&self) -> Option<[StateId; 2]> {
        let (partition, mut firsts) = (self.equivalent_states(), FxHashMap::default());
        self.states
            .iter()
            .find_map(|state| Some([firsts.insert(partition.block_of(state), state)?, state]))
    }

    /// The useful states, grouped by the words that they accept.
    fn equivalent_states(&self) -> Partition {
        let entering = self.entering();
        let is_useful = self.useful_states_by(&entering);
        let useful = self.states.iter().filter(|&state| is_useful[state]).collect();
        let mut partition = Partition::new(self.states.count(), useful);
        partition.split(self.states.accepting());

        // Each block splits the others once. When a block is cut after its turn, the new and
        // smaller part still has a turn to come, and does the work of both.
        let mut sources: IdVec<LetterId, Vec<StateId>> =
            IdVec::filled(self.alphabet.len(), Vec::new());
        let mut read = Vec::new();
        let mut turn = 0;
        while turn < partition.block_count() {
            let splitter = partition.members(BlockId::from_index(turn));
            for &(letter, from) in splitter.iter().flat_map(|&member| &entering[member]) {
                read.extend(sources[letter].is_empty().then_some(letter));
                sources[letter].push(from);
            }
            read.drain(..).for_each(|letter| partition.split(sources[letter].drain(..)));
            turn += 1;
        }
        partition
    }
}
