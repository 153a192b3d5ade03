//! Where ε-moves lead.

use kasami_core::id::{IdLists, IdVec};

use crate::{Nfa, StateId};

/// Finds ε-closures, each in time proportional to its size.
pub(crate) struct Closure {
    empty_moves: IdLists<StateId, StateId>,
    is_member: IdVec<StateId, bool>,
    members: Vec<StateId>,
}

impl Closure {
    pub(crate) fn new(nfa: &Nfa) -> Self {
        let empty = nfa.transitions().filter(|transition| transition.label.is_none());
        Self {
            empty_moves: IdLists::new(nfa.states().count(), empty.map(|it| (it.from, it.to))),
            is_member: nfa.states().table(false),
            members: Vec::new(),
        }
    }

    /// The sources and the states that ε-moves lead to from them, nearest first.
    pub(crate) fn of(&mut self, sources: impl IntoIterator<Item = StateId>) -> &[StateId] {
        let Self { empty_moves, is_member, members } = self;
        members.drain(..).for_each(|member| is_member[member] = false);
        let mut is_new = |state: &StateId| !std::mem::replace(&mut is_member[*state], true);
        members.extend(sources.into_iter().filter(&mut is_new));
        let mut visited = 0;
        while let Some(&member) = members.get(visited) {
            members.extend(empty_moves[member].iter().copied().filter(&mut is_new));
            visited += 1;
        }
        members
    }

    pub(crate) fn sorted(&mut self, sources: impl IntoIterator<Item = StateId>) -> Vec<StateId> {
        let mut members = self.of(sources).to_vec();
        members.sort_unstable();
        members
    }
}
