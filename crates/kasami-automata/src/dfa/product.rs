//! Two automata run side by side.

use kasami_core::id::{Id, IdVec};
use kasami_core::{Budget, LetterId, Limit, LimitExceeded, Limits};

use super::Table;
use crate::{Dfa, Interner, StateId, States};

const TASK: &str = "the product of the automata";

/// A way to make one language of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// The words in either.
    Union,
    /// The words in both. It is empty if the languages are disjoint.
    Intersection,
    /// The words only in the first. It is empty if the second includes the first.
    Difference,
    /// The words in exactly one. It is empty if the languages are equal.
    SymmetricDifference,
}

impl Operation {
    fn holds(self, in_first: bool, in_second: bool) -> bool {
        match self {
            Self::Union => in_first || in_second,
            Self::Intersection => in_first && in_second,
            Self::Difference => in_first && !in_second,
            Self::SymmetricDifference => in_first != in_second,
        }
    }

    /// Whether a word can still be in the result, given which automata have not rejected it yet.
    fn may_hold(self, first_runs: bool, second_runs: bool) -> bool {
        (first_runs && second_runs) || self.holds(first_runs, second_runs)
    }
}

impl Dfa {
    /// An automaton for a language made of two, over the letters of both.
    ///
    /// # Errors
    ///
    /// If the pairs of states are too many.
    pub fn product(
        &self,
        operation: Operation,
        other: &Self,
        limits: &Limits,
    ) -> Result<Self, LimitExceeded> {
        let mut pairs = Pairs::new(self, operation, other, limits)?;
        let mut table = Table::new();
        while table.rows() < pairs.found.len() {
            pairs.follow(StateId::from_index(table.rows()), |letter, to| table.push(letter, to))?;
            table.end_row();
            table.check(0, limits, TASK)?;
        }
        let accepting = StateId::up_to(table.rows()).map(|pair| pairs.accepts(pair)).collect();
        Ok(Self { states: States::numbered(accepting), table, ..pairs.first })
    }

    /// The shortest word of a language made of two, and the first of those in the order of the
    /// letters. `None` proves that there is none: see [`Operation`] for what that means.
    ///
    /// The search stops at that word, so it may succeed where the [product](Self::product) is too
    /// large.
    ///
    /// # Errors
    ///
    /// If the pairs of states are too many.
    pub fn witness(
        &self,
        operation: Operation,
        other: &Self,
        limits: &Limits,
    ) -> Result<Option<Vec<String>>, LimitExceeded> {
        let mut pairs = Pairs::new(self, operation, other, limits)?;
        let mut ways_in: IdVec<StateId, Option<(StateId, LetterId)>> = vec![None].into();
        let mut visited = 0;
        while visited < ways_in.len() {
            let pair = StateId::from_index(visited);
            if pairs.accepts(pair) {
                let steps = std::iter::successors(ways_in[pair], |&(from, _)| ways_in[from]);
                let token = |letter| pairs.first.alphabet.terminal(letter).example_token().into();
                let mut word: Vec<String> = steps.map(|(_, letter)| token(letter)).collect();
                word.reverse();
                return Ok(Some(word));
            }
            pairs.follow(pair, |letter, to| {
                if to.index() == ways_in.len() {
                    ways_in.push(Some((pair, letter)));
                }
            })?;
            visited += 1;
        }
        Ok(None)
    }
}

/// The pairs of states that have been met. An automaton that had no move is in no state.
struct Pairs<'a> {
    first: Dfa,
    second: Dfa,
    operation: Operation,
    budget: Budget<'a>,
    found: Interner<(Option<StateId>, Option<StateId>)>,
}

impl<'a> Pairs<'a> {
    fn new(
        first: &Dfa,
        operation: Operation,
        second: &Dfa,
        limits: &'a Limits,
    ) -> Result<Self, LimitExceeded> {
        Ok(Self {
            first: first.widen(second.letters(), limits)?,
            second: second.widen(first.letters(), limits)?,
            operation,
            budget: Budget::open_ended(TASK, limits),
            found: Interner::from_iter([(Some(first.states.start()), Some(second.states.start()))]),
        })
    }

    fn accepts(&self, pair: StateId) -> bool {
        let (first, second) = self.found[pair.index()];
        self.operation.holds(
            first.is_some_and(|state| self.first.states.is_accepting(state)),
            second.is_some_and(|state| self.second.states.is_accepting(state)),
        )
    }

    /// Visits the moves of a pair in the order of their letters.
    fn follow(
        &mut self,
        pair: StateId,
        mut visit: impl FnMut(LetterId, StateId),
    ) -> Result<(), LimitExceeded> {
        let (first, second) = self.found[pair.index()];
        let mut rows = [(&self.first, first), (&self.second, second)]
            .map(|(dfa, state)| state.map_or(&[][..], |it| dfa.moves(it)).iter().peekable());
        while let Some(letter) = rows.iter_mut().filter_map(|row| Some(row.peek()?.0)).min() {
            let [first, second] =
                rows.each_mut().map(|row| row.next_if(|step| step.0 == letter).map(|step| step.1));
            if self.operation.may_hold(first.is_some(), second.is_some()) {
                visit(letter, StateId::from_index(self.found.insert_full((first, second)).0));
            }
        }
        self.budget.look_up(1)?;
        self.budget.check_growing(Limit::States, self.found.len())
    }
}
