//! Two parsers that part at a conflict, and then read the same tokens.

use kasami_core::RuleId;
use kasami_core::id::Id;

use super::paths::Paths;
use crate::{Action, Column, Conflict, Label, StateId};

/// Only the tops of the stacks are known. What lies below is guessed when a reduction needs it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Pair {
    pub(super) stacks: [Vec<StateId>; 2],
    /// The token ahead, unless both have just shifted one.
    column: Option<Column>,
    /// The first parser acts until it has shifted, and then the second.
    turn: usize,
    /// What each must do next, if it has no choice.
    bound: [Option<Action>; 2],
}

/// How one pair comes from another.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Look(Column),
    /// The state below the known ones is guessed, and this is what leads from it.
    Guess(Label),
    Reduce {
        side: usize,
        rule: RuleId,
    },
    Shift {
        side: usize,
    },
}

/// Whether a guess about one stack holds for the other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guessing {
    Exact,
    /// It does not, which allows more than can happen, but in finitely many ways.
    Apart,
}

impl Pair {
    /// A pair for each two actions of a conflict.
    pub(super) fn parting_at(conflict: &Conflict, paths: &Paths<'_>) -> Vec<Self> {
        let actions: Vec<_> = paths.automaton.actions(conflict.state, conflict.column).collect();
        let mut pairs = Vec::new();
        for (at, &first) in actions.iter().enumerate() {
            for &second in &actions[at + 1..] {
                pairs.push(Self {
                    stacks: [vec![conflict.state], vec![conflict.state]],
                    column: Some(conflict.column),
                    turn: 0,
                    bound: [Some(first), Some(second)],
                });
            }
        }
        pairs
    }

    /// Whether both have just shifted a token.
    pub(super) fn is_between_tokens(&self) -> bool {
        self.column.is_none()
    }

    /// Whether the two parsers have become one. Two that have accepted have empty stacks.
    pub(super) fn has_joined(&self) -> bool {
        self.is_between_tokens() && self.stacks[0] == self.stacks[1]
    }

    pub(super) fn top(&self, side: usize) -> Option<StateId> {
        self.stacks[side].last().copied()
    }

    pub(super) fn for_each_next(
        &self,
        paths: &Paths<'_>,
        guessing: Guessing,
        mut visit: impl FnMut(Step, Self),
    ) {
        let (automaton, side) = (paths.automaton, self.turn);
        let Some(top) = self.top(side) else { return };
        let Some(column) = self.column else {
            let Some(other) = self.top(1) else { return };
            for bit in paths.expected[top].intersection(&paths.expected[other]) {
                let column = automaton.column(bit);
                visit(Step::Look(column), Self { column: Some(column), ..self.clone() });
            }
            return;
        };
        let is_allowed = |action: &Action| self.bound[side].is_none_or(|bound| bound == *action);
        for action in automaton.actions(top, column).filter(is_allowed) {
            let mut next = self.clone();
            next.bound[side] = None;
            let Action::Reduce(rule) = action else {
                match action {
                    Action::Shift(target) => next.stacks[side].push(target),
                    _ => next.stacks[side].clear(),
                }
                (next.turn, next.column) = if side == 0 { (1, Some(column)) } else { (0, None) };
                visit(Step::Shift { side }, next);
                continue;
            };
            let written = automaton.augmented().grammar().rule(rule);
            let stack = &mut next.stacks[side];
            if stack.len() > written.rhs().len() {
                stack.truncate(stack.len() - written.rhs().len());
                let target = automaton.goto(stack[stack.len() - 1], written.lhs());
                stack.push(target.expect("the rule was predicted there"));
                visit(Step::Reduce { side, rule }, next);
                continue;
            }
            next.bound[side] = Some(action);
            for &(below, label) in &paths.sources[self.stacks[side][0]] {
                let mut deeper = next.clone();
                for (each, stack) in deeper.stacks.iter_mut().enumerate() {
                    if each == side || (guessing == Guessing::Exact && !stack.is_empty()) {
                        stack.insert(0, below);
                    }
                }
                visit(Step::Guess(label), deeper);
            }
        }
    }

    /// Forgets all but the tops of the stacks.
    pub(super) fn truncate(&mut self, depth: usize) {
        for stack in &mut self.stacks {
            stack.drain(..stack.len().saturating_sub(depth));
        }
    }

    /// The deepest state that is known. A parser that has accepted knew the first state.
    pub(super) fn bottom(&self) -> StateId {
        match &self.stacks {
            [first, second] if !first.is_empty() && !second.is_empty() => first[0],
            _ => StateId::from_index(0),
        }
    }
}
