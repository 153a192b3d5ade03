//! Nondeterministic finite automata.

mod builder;
mod closure;
mod from_grammar;
mod linearity;
mod rewrite;
mod to_grammar;

use kasami_core::id::{IdLists, IdVec};
use kasami_core::{Alphabet, Split, Terminal};

pub use builder::NfaBuilder;
pub(crate) use closure::Closure;
pub use from_grammar::FromGrammarError;
pub use linearity::NotLinear;

use crate::labels::{LabelId, Labels};
use crate::{StateId, States};

/// A finite automaton that may have a choice of moves, and moves that read nothing.
///
/// Its labels are terminals, so classes of characters may overlap. It is made by an
/// [`NfaBuilder`], or [from a grammar](Self::from_grammar).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nfa {
    states: States,
    labels: Labels,
    moves: IdLists<StateId, Move>,
    split: Split,
}

/// One arrow of a finite automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition<'a> {
    /// The state that it leaves.
    pub from: StateId,
    /// What it reads: nothing, in an ε-move.
    pub label: Option<&'a Terminal>,
    /// The state that it enters.
    pub to: StateId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Move {
    pub(crate) label: Option<LabelId>,
    pub(crate) to: StateId,
}

impl Nfa {
    /// The states.
    pub fn states(&self) -> &States {
        &self.states
    }

    /// Every transition, in the order of the states that they leave.
    pub fn transitions(&self) -> impl Iterator<Item = Transition<'_>> {
        self.states.iter().flat_map(|from| self.transitions_from(from))
    }

    /// The transitions that leave a state, in the order in which they were added.
    pub fn transitions_from(&self, from: StateId) -> impl Iterator<Item = Transition<'_>> {
        self.moves[from].iter().map(move |&Move { label, to }| Transition {
            from,
            label: label.map(|label| &self.labels[label]),
            to,
        })
    }

    /// The terminals on its transitions, and any others that were [declared](NfaBuilder::declare).
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = &Terminal> + Clone {
        self.labels.iter()
    }

    /// Refines its [terminals](Self::terminals) into disjoint letters.
    pub fn alphabet(&self) -> Alphabet {
        Alphabet::new(self.terminals())
    }

    /// How the text of a word is cut into tokens.
    pub fn split(&self) -> Split {
        self.split
    }

    /// Whether it has no ε-move, and no state has two moves on one token.
    pub fn is_deterministic(&self) -> bool {
        let alphabet = self.alphabet();
        let letters: IdVec<LabelId, _> =
            self.labels.iter().map(|label| alphabet.letters_in(label)).collect();
        let mut last_reader = IdVec::filled(alphabet.len(), None);
        self.states.iter().all(|state| {
            self.moves[state].iter().all(|step| {
                step.label.is_some_and(|label| {
                    let mut read = letters[label].iter();
                    read.all(|&letter| last_reader[letter].replace(state) != Some(state))
                })
            })
        })
    }

    /// The states that it can be in before the first token and after each one, in order. The run
    /// ends early with the first set that is empty.
    pub fn run(
        &self,
        word: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> impl Iterator<Item = Vec<StateId>> {
        let mut closure = Closure::new(self);
        let mut tokens = word.into_iter();
        let first = closure.sorted([self.states.start()]);
        std::iter::successors(Some(first), move |current| {
            let token = tokens.next().filter(|_| !current.is_empty())?;
            let leaving = current.iter().flat_map(|&state| self.transitions_from(state));
            let taken = leaving.filter(|it| it.label.is_some_and(|it| it.matches(token.as_ref())));
            Some(closure.sorted(taken.map(|transition| transition.to)))
        })
    }

    /// For each state in order, those that ε-moves lead to from it, itself included.
    pub fn closures(&self) -> impl Iterator<Item = Vec<StateId>> {
        let mut closure = Closure::new(self);
        self.states.iter().map(move |state| closure.sorted([state]))
    }

    /// Whether a word is in the language.
    pub fn accepts(&self, word: impl IntoIterator<Item = impl AsRef<str>>) -> bool {
        self.run(word).last().into_iter().flatten().any(|state| self.states.is_accepting(state))
    }

    pub(crate) fn moves(&self, from: StateId) -> &[Move] {
        &self.moves[from]
    }

    pub(crate) fn has_empty_moves(&self) -> bool {
        self.transitions().any(|transition| transition.label.is_none())
    }
}
