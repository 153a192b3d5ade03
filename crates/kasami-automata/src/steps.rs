//! What the constructions record for a reader who wants to follow them.

use kasami_core::RuleId;

use crate::{Nfa, StateId};

/// A transition that is labelled with an expression, in the textbook's syntax.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arrow {
    /// The state that it leaves.
    pub from: StateId,
    /// What it reads.
    pub label: String,
    /// The state that it enters.
    pub to: StateId,
}

impl Arrow {
    pub(crate) const EMPTY: &str = "ε";
}

/// One step from an expression to an automaton: an arrow is replaced by simpler ones.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refinement {
    /// The arrow.
    pub arrow: Arrow,
    /// `union`, `concatenation` or `repetition`.
    pub operator: &'static str,
    /// What takes its place.
    pub parts: Vec<Arrow>,
}

/// The steps from an automaton to an expression.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Elimination {
    /// Whether the states are those of the minimal deterministic automaton.
    pub is_of_minimal: bool,
    /// The automaton, without its useless states. The two ids after its own are a new initial
    /// state and a new accepting one.
    pub automaton: Nfa,
    /// The arrows at the start.
    pub arrows: Vec<Arrow>,
    /// Each state in its turn, with the arrows that lead round it.
    pub removals: Vec<(StateId, Vec<Arrow>)>,
}

/// The transitions that one use of a rule becomes. With none, it makes a state accept.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unfolded {
    /// The rule.
    pub rule: RuleId,
    /// The state of its left side.
    pub state: StateId,
    /// The transitions.
    pub arrows: Vec<Arrow>,
}
