//! Larger alphabets, trap states and complements.

use kasami_core::id::IdVec;
use kasami_core::{Alphabet, LetterId, LimitExceeded, Limits, Split, Terminal};

use super::Table;
use crate::Dfa;
use crate::states::StatesBuilder;

impl Dfa {
    /// The same language, over an alphabet that also holds some terminals.
    ///
    /// # Errors
    ///
    /// If cutting its letters finer takes too much memory.
    pub fn widen<'a>(
        &'a self,
        terminals: impl IntoIterator<Item = &'a Terminal>,
        limits: &Limits,
    ) -> Result<Self, LimitExceeded> {
        let alphabet = Alphabet::new(self.letters().chain(terminals));
        let finer: IdVec<LetterId, _> = self.letters().map(|it| alphabet.letters_in(it)).collect();
        let mut table = Table::new();
        for from in self.states.iter() {
            for &(letter, to) in self.moves(from) {
                finer[letter].iter().for_each(|&part| table.push(part, to));
            }
            table.end_row();
            table.check(0, limits, "the automaton over the joint alphabet")?;
        }
        let mut wider = Self { states: self.states.clone(), alphabet, table, split: self.split };
        if Split::infer(wider.letters()) == Split::Words {
            wider.split = Split::Words;
        }
        Ok(wider)
    }

    /// Whether every state has a move on every letter.
    pub fn is_complete(&self) -> bool {
        self.states.iter().all(|state| self.moves(state).len() == self.alphabet.len())
    }

    /// The same language, with each missing move sent to a trap state.
    ///
    /// # Errors
    ///
    /// If a move for each state and letter takes too much memory.
    pub fn complete(&self, limits: &Limits) -> Result<Self, LimitExceeded> {
        self.completed(|is_accepting| is_accepting, limits)
    }

    /// An automaton for the other words over its alphabet, which [`widen`](Self::widen) enlarges.
    ///
    /// # Errors
    ///
    /// As for [`complete`](Self::complete).
    pub fn complement(&self, limits: &Limits) -> Result<Self, LimitExceeded> {
        self.completed(|is_accepting| !is_accepting, limits)
    }

    fn completed(&self, accepts: fn(bool) -> bool, limits: &Limits) -> Result<Self, LimitExceeded> {
        let mut states = StatesBuilder::like(&self.states);
        let start = self.states.start();
        // The minimal automaton of the empty language is its own trap.
        let is_trap = self.moves(start).is_empty() && !self.states.is_accepting(start);
        let trap = if self.is_complete() || is_trap { start } else { states.fresh_as("trap") };
        let mut table = Table::new();
        for from in states.accepting.ids() {
            let own = Some(from).filter(|_| table.rows() < self.states.count());
            states.accepting[from] = accepts(own.is_some_and(|it| self.states.is_accepting(it)));
            for letter in self.alphabet.letters() {
                table.push(letter, own.and_then(|own| self.next(own, letter)).unwrap_or(trap));
            }
            table.end_row();
            table.check(0, limits, "the complete automaton")?;
        }
        let alphabet = self.alphabet.clone();
        Ok(Self { states: states.build(start), alphabet, table, split: self.split })
    }
}
