//! Finite automata made from one other.

use kasami_core::id::{IdLists, IdVec};
use kasami_core::{Budget, LimitExceeded, Limits};

use super::{Closure, Move};
use crate::states::StatesBuilder;
use crate::{Nfa, NfaBuilder, StateId};

impl Nfa {
    /// An automaton for the words backwards. It has one more state, unless exactly one accepts.
    #[must_use]
    pub fn reverse(&self) -> Self {
        let mut builder = NfaBuilder::with_labels_of(self, StatesBuilder::like(&self.states));
        builder.accept(self.states.start());
        for from in self.states.iter() {
            self.moves[from].iter().for_each(|step| builder.add(step.to, step.label, from));
        }
        let ends: Vec<StateId> = self.states.accepting().collect();
        if let [only] = *ends {
            return builder.build(only);
        }
        let start = builder.states.fresh_as("S");
        ends.into_iter().for_each(|end| builder.add(start, None, end));
        builder.build(start)
    }

    /// The same language with no ε-moves: each state takes over the moves of those that its
    /// ε-moves lead to. States that only ε-moves entered are dropped.
    ///
    /// # Errors
    ///
    /// If there would be more transitions than [`Limit::Rules`](kasami_core::Limit) allows. Their
    /// number can be squared.
    pub fn without_empty_moves(&self, limits: &Limits) -> Result<Self, LimitExceeded> {
        if !self.has_empty_moves() {
            return Ok(self.clone());
        }
        let mut is_kept = self.states.table(false);
        is_kept[self.states.start()] = true;
        self.transitions().for_each(|it| is_kept[it.to] |= it.label.is_some());

        let mut builder = NfaBuilder::with_labels_of(self, StatesBuilder::like(&self.states));
        let mut closure = Closure::new(self);
        let mut budget = Budget::new("removing ε-moves", limits);
        for from in self.states.iter().filter(|&state| is_kept[state]) {
            for &member in closure.of([from]) {
                builder.states.accepting[from] |= self.states.is_accepting(member);
                for step in self.moves[member].iter().filter(|step| step.label.is_some()) {
                    builder.add(from, step.label, step.to);
                }
                // Long chains of ε-moves take quadratic time even where they add few transitions.
                budget.look_up(self.moves[member].len())?;
            }
            builder.check(limits, "removing ε-moves")?;
        }
        Ok(builder.build(self.states.start()).restricted(&is_kept))
    }

    /// Only the initial state, and those on a path from it to an accepting one.
    #[must_use]
    pub fn trim(&self) -> Self {
        let targets = |state: StateId| self.moves[state].iter().map(|step| step.to);
        let is_reached = self.states.reached([self.states.start()], targets);
        let sources =
            IdLists::new(self.states.count(), self.transitions().map(|it| (it.to, it.from)));
        let is_live =
            self.states.reached(self.states.accepting(), |to| sources[to].iter().copied());
        self.restricted(&self.states.iter().map(|it| is_reached[it] && is_live[it]).collect())
    }

    /// Only the transitions between some states, and only those states and the initial one.
    pub(super) fn restricted(&self, is_kept: &IdVec<StateId, bool>) -> Self {
        let mut builder = NfaBuilder::with_labels_of(self, StatesBuilder::default());
        let mut copies = self.states.table(self.states.start());
        for state in self.states.iter().filter(|&it| is_kept[it] || it == self.states.start()) {
            copies[state] = if self.states.are_named() {
                builder.state(&self.states.name(state))
            } else {
                builder.fresh_state()
            };
            builder.states.accepting[copies[state]] = self.states.is_accepting(state);
        }
        for from in self.states.iter().filter(|&state| is_kept[state]) {
            for &Move { label, to } in self.moves[from].iter().filter(|step| is_kept[step.to]) {
                builder.add(copies[from], label, copies[to]);
            }
        }
        builder.build(copies[self.states.start()])
    }
}
