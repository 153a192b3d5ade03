//! Pushdown automata.

mod builder;
mod from_grammar;
mod plan;
mod run;
mod to_grammar;

use std::fmt;

use kasami_core::id::Id;
use kasami_core::{Split, Terminal, define_id};

pub use builder::PdaBuilder;

use crate::labels::{LabelId, Labels};
use crate::{Interner, StateId, States};

/// A nondeterministic pushdown automaton, made by a [`PdaBuilder`] or
/// [from a grammar](Self::from_grammar).
///
/// As in JFLAP, a transition pops and pushes any number of symbols, and one that pops nothing can
/// be taken even when the stack is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pda {
    states: States,
    labels: Labels,
    stack_symbols: Interner<Box<str>>,
    moves: Vec<Move>,
    bottom: Option<StackSymbolId>,
    acceptance: Acceptance,
    split: Split,
}

/// What must hold, once the whole word is read, for a pushdown automaton to accept it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Acceptance {
    /// It is in an accepting state.
    FinalState,
    /// Its stack is empty.
    EmptyStack,
}

define_id! {
    /// A stack symbol of one automaton.
    pub struct StackSymbolId;
}

/// One arrow of a pushdown automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PdaTransition<'a> {
    /// The state that it leaves.
    pub from: StateId,
    /// What it reads: nothing, in an ε-move.
    pub label: Option<&'a Terminal>,
    /// What it takes off the stack, top first.
    pub pop: &'a [StackSymbolId],
    /// What it then puts on the stack, top first.
    pub push: &'a [StackSymbolId],
    /// The state that it enters.
    pub to: StateId,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Move {
    from: StateId,
    label: Option<LabelId>,
    pop: Box<[StackSymbolId]>,
    push: Box<[StackSymbolId]>,
    to: StateId,
}

impl Pda {
    /// The states. Which of them accept matters only under [`Acceptance::FinalState`].
    pub fn states(&self) -> &States {
        &self.states
    }

    /// Every transition, in the order in which they were added.
    pub fn transitions(&self) -> impl ExactSizeIterator<Item = PdaTransition<'_>> + Clone {
        self.moves.iter().map(|step| self.transition(step))
    }

    /// The terminals on its transitions.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = &Terminal> + Clone {
        self.labels.iter()
    }

    /// Every stack symbol, in order.
    pub fn stack_symbols(&self) -> impl ExactSizeIterator<Item = StackSymbolId> + Clone + use<> {
        (0..self.stack_symbols.len()).map(StackSymbolId::from_index)
    }

    /// The name of a stack symbol.
    pub fn stack_name(&self, symbol: StackSymbolId) -> &str {
        &self.stack_symbols[symbol.index()]
    }

    /// The symbol that the stack starts with, unless it starts empty.
    pub fn bottom(&self) -> Option<StackSymbolId> {
        self.bottom
    }

    /// How it accepts.
    pub fn acceptance(&self) -> Acceptance {
        self.acceptance
    }

    /// How the text of a word is cut into tokens.
    pub fn split(&self) -> Split {
        self.split
    }

    fn transition<'a>(&'a self, step: &'a Move) -> PdaTransition<'a> {
        let label = step.label.map(|label| &self.labels[label]);
        PdaTransition { from: step.from, label, pop: &step.pop, push: &step.push, to: step.to }
    }
}

impl Acceptance {
    /// Every way to accept.
    pub const ALL: &[Self] = &[Self::FinalState, Self::EmptyStack];

    /// The name used on the command line and in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::FinalState => "final-state",
            Self::EmptyStack => "empty-stack",
        }
    }
}

impl fmt::Display for Acceptance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}
