//! Reading an automaton as a table of actions and gotos.

use kasami_core::id::Id;
use kasami_core::{ConflictCounts, LetterId, NonterminalId, RuleId, Symbol};

use super::state::{Label, State, StateId};
use super::{Automaton, Method};
use crate::items::Items;

/// What the parser sees next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Column {
    /// A letter of the automaton's [alphabet](Automaton::alphabet).
    Letter(LetterId),
    /// The end of the word.
    End,
}

/// What the parser does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// It reads the letter, and enters a state.
    Shift(StateId),
    /// It replaces the right side of a rule by its left side.
    Reduce(RuleId),
    /// The word is in the language.
    Accept,
}

/// A cell of the table that precedence leaves with several actions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Its row.
    pub state: StateId,
    /// Its column.
    pub column: Column,
    /// The rules that would shift, each with the place of its dot.
    pub shifts: Vec<(RuleId, usize)>,
    /// The rules that would be reduced, in order.
    pub reductions: Vec<RuleId>,
    /// Whether the word would be accepted.
    pub accepts: bool,
}

impl Automaton {
    /// Every column, the end of the word last.
    pub fn columns(&self) -> impl Iterator<Item = Column> + use<> {
        self.alphabet().letters().map(Column::Letter).chain([Column::End])
    }

    /// What a cell holds: a shift first, and reductions in the order of their rules. If the
    /// precedence is strict, only the first of those.
    #[inline]
    pub fn actions(&self, state: StateId, column: Column) -> impl Iterator<Item = Action> {
        let (row, bit) = (&self.states[state], self.bit(column));
        let shift = match column {
            _ if !row.shifts[bit] => None,
            Column::Letter(letter) => row.target(Label::Letter(letter)).map(Action::Shift),
            Column::End => Some(Action::Accept),
        };
        let reductions = row.reductions.iter().filter(move |reduction| reduction.columns[bit]);
        let most = match (row.errors[bit], self.is_strict) {
            (true, _) => 0,
            (_, true) => 1,
            _ => usize::MAX,
        };
        shift
            .into_iter()
            .chain(reductions.map(|reduction| Action::Reduce(reduction.rule)))
            .take(most)
    }

    /// The state that the parser enters when it has reduced to a nonterminal above a state.
    #[inline]
    pub fn goto(&self, state: StateId, nonterminal: NonterminalId) -> Option<StateId> {
        self.states[state].target(Label::Nonterminal(nonterminal))
    }

    /// The conflicts, by row and column. Strict precedence
    /// settles these, and they are listed all the same, as Bison reports them.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        self.states.iter().flat_map(|(id, state)| conflicts_of(&self.items, self.method, id, state))
    }

    /// How many conflicts there are, as Bison counts them.
    pub fn conflict_counts(&self) -> ConflictCounts {
        let mut counts = ConflictCounts::default();
        for state in self.states.values() {
            let [with_shift, twice] = state.contested();
            counts.shift_reduce += with_shift.count_ones(..);
            for bit in twice.ones() {
                let reductions = state.reductions.iter();
                counts.reduce_reduce += reductions.filter(|rule| rule.columns[bit]).count() - 1;
            }
        }
        counts
    }

    #[inline]
    pub(crate) fn bit(&self, column: Column) -> usize {
        match column {
            Column::Letter(letter) => letter.index(),
            Column::End => self.items.end(),
        }
    }

    pub(crate) fn column(&self, bit: usize) -> Column {
        column(&self.items, bit)
    }
}

fn column(items: &Items, bit: usize) -> Column {
    if bit == items.end() { Column::End } else { Column::Letter(LetterId::from_index(bit)) }
}

pub(crate) fn conflicts_of<'a>(
    items: &'a Items,
    method: Method,
    id: StateId,
    state: &'a State,
) -> impl Iterator<Item = Conflict> + 'a {
    let [mut contested, twice] = state.contested();
    contested.union_with(&twice);
    // With no lookahead, a state that accepts cannot tell that it should shift instead.
    let accepts_blindly = method == Method::Lr0 && state.accepts();
    if accepts_blindly {
        contested.extend(state.shifts.ones().filter(|&bit| bit != items.end()));
    }
    contested.into_ones().map(move |bit| {
        let column = column(items, bit);
        let mut shifts = Vec::new();
        for (item, _) in state.closure(items) {
            if let (Some(Symbol::Terminal(next)), Column::Letter(letter)) =
                (items.items[item].next, column)
                && state.shifts[bit]
                && items.letters[next].contains(&letter)
            {
                shifts.push((items.items[item].rule, items.dot(item)));
            }
        }
        let reductions = state.reductions.iter().filter(|reduction| reduction.columns[bit]);
        Conflict {
            state: id,
            column,
            shifts,
            reductions: reductions.map(|reduction| reduction.rule).collect(),
            accepts: accepts_blindly || (column == Column::End && state.accepts()),
        }
    })
}
