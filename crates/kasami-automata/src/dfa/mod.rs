//! Deterministic finite automata.

mod complement;
mod minimise;
mod partition;
mod product;
mod rounds;
mod subsets;
mod table;

use kasami_core::id::{Id, IdLists, IdVec};
use kasami_core::{Alphabet, CharClass, LetterId, Split, Terminal};
use rustc_hash::FxHashMap;

pub use product::Operation;
pub use rounds::Rounds;

use crate::states::StatesBuilder;
use crate::{Nfa, NfaBuilder, StateId, States, Transition};
use table::Table;

/// A finite automaton with at most one move from each state on each letter of an [`Alphabet`].
/// A word with no move is rejected. It is made by [`Nfa::determinise`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    states: States,
    alphabet: Alphabet,
    table: Table,
    split: Split,
}

impl Dfa {
    /// The states.
    pub fn states(&self) -> &States {
        &self.states
    }

    /// The letters that it reads.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// How the text of a word is cut into tokens.
    pub fn split(&self) -> Split {
        self.split
    }

    /// The state that a letter leads to.
    pub fn next(&self, from: StateId, letter: LetterId) -> Option<StateId> {
        let row = self.moves(from);
        row.binary_search_by_key(&letter, |&(letter, _)| letter).ok().map(|at| row[at].1)
    }

    /// The letters on which a state has a move, in order, with the state that each leads to.
    pub fn moves(&self, from: StateId) -> &[(LetterId, StateId)] {
        self.table.row(from)
    }

    /// A transition for each state and letter that have a move, in order.
    pub fn transitions(&self) -> impl Iterator<Item = Transition<'_>> {
        self.states.iter().flat_map(move |from| {
            self.moves(from).iter().map(move |&(letter, to)| Transition {
                from,
                label: Some(self.alphabet.terminal(letter)),
                to,
            })
        })
    }

    /// Whether a word is in the language.
    pub fn accepts(&self, word: impl IntoIterator<Item = impl AsRef<str>>) -> bool {
        let end = word.into_iter().try_fold(self.states.start(), |state, token| {
            self.next(state, self.alphabet.letter_of(token.as_ref())?)
        });
        end.is_some_and(|end| self.states.is_accepting(end))
    }

    /// Whether the language has no word at all.
    pub fn is_empty(&self) -> bool {
        !self.useful_states()[self.states.start()]
    }

    /// Whether the language has finitely many words.
    pub fn is_finite(&self) -> bool {
        let is_useful = self.useful_states();
        let targets = |from| self.moves(from).iter().map(|&(_, to)| to).filter(|&to| is_useful[to]);
        let useful = || self.states.iter().filter(|&state| is_useful[state]);
        let mut entering = self.states.table(0usize);
        useful().flat_map(targets).for_each(|to| entering[to] += 1);
        // Peeling off the states that nothing enters leaves the cycles.
        let mut peeled: Vec<StateId> = useful().filter(|&state| entering[state] == 0).collect();
        while let Some(state) = peeled.pop() {
            for to in targets(state) {
                entering[to] -= 1;
                peeled.extend((entering[to] == 0).then_some(to));
            }
        }
        entering.values().iter().all(|&count| count == 0)
    }

    /// The same automaton as an [`Nfa`], which can be printed and become a grammar. Where a class
    /// and other characters lead from one state to another, they are joined into one label.
    pub fn to_nfa(&self) -> Nfa {
        let mut builder = NfaBuilder::new();
        builder.states = StatesBuilder::like(&self.states);
        builder.set_split(self.split);
        self.states.accepting().for_each(|state| builder.accept(state));
        let labels: IdVec<LetterId, _> =
            self.letters().map(|it| builder.label(it.clone())).collect();
        let classes: IdVec<LetterId, _> = self.letters().map(Terminal::as_class).collect();
        for from in self.states.iter() {
            let row = self.moves(from);
            let mut joined: FxHashMap<StateId, Vec<_>> = (row.iter())
                .filter(|&&(letter, _)| {
                    matches!(self.alphabet.terminal(letter), Terminal::Class(_))
                })
                .map(|&(_, to)| (to, Vec::new()))
                .collect();
            for (letter, to) in row {
                if let (Some(class), Some(ranges)) = (&classes[*letter], joined.get_mut(to)) {
                    ranges.extend(class.ranges());
                }
            }
            for &(letter, to) in row {
                match joined.get_mut(&to).filter(|_| classes[letter].is_some()) {
                    None => builder.add(from, Some(labels[letter]), to),
                    Some(ranges) => {
                        if let Some(class) = CharClass::new(ranges.drain(..)) {
                            builder.transition(from, Some(class.into()), to);
                        }
                    }
                }
            }
        }
        builder.build(self.states.start())
    }

    fn letters(&self) -> impl Iterator<Item = &Terminal> {
        self.alphabet.letters().map(|letter| self.alphabet.terminal(letter))
    }

    /// The moves that enter each state, with the states that they leave.
    fn entering(&self) -> IdLists<StateId, (LetterId, StateId)> {
        let turned = |from| self.moves(from).iter().map(move |&(letter, to)| (to, (letter, from)));
        IdLists::new(self.states.count(), self.states.iter().flat_map(turned))
    }

    /// The states on a path from the initial state to an accepting one.
    fn useful_states(&self) -> IdVec<StateId, bool> {
        self.useful_states_by(&self.entering())
    }

    fn useful_states_by(
        &self,
        entering: &IdLists<StateId, (LetterId, StateId)>,
    ) -> IdVec<StateId, bool> {
        let other_end = |&(_, state): &(LetterId, StateId)| state;
        let start = self.states.start();
        let is_reached =
            self.states.reached([start], |from| self.moves(from).iter().map(other_end));
        let is_live =
            self.states.reached(self.states.accepting(), |to| entering[to].iter().map(other_end));
        StateId::up_to(self.states.count()).map(|it| is_reached[it] && is_live[it]).collect()
    }
}
