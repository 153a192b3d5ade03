//! States that can derive themselves without reading a token.

use kasami_core::define_id;
use kasami_core::id::{Id, IdVec};

use super::{Part, StateId, Trie, components};

define_id! {
    struct CycleId;
}

/// The largest groups of states that derive each other over one span, through unit rules and
/// parts that vanish. Where one member derives a span, all do, in infinitely many ways.
#[derive(Debug)]
pub(crate) struct Cycles {
    members: IdVec<CycleId, Vec<StateId>>,
    cycles: IdVec<StateId, Option<CycleId>>,
}

impl Cycles {
    pub(super) fn new(trie: &Trie) -> Self {
        let mut edges = Vec::new();
        for state in trie.branches() {
            let place = trie.place(state);
            edges.extend(place.rule.map(|_| (place.root, state)));
            if let Part::Phrase(phrase) = trie[state].part
                && trie.place(place.parent).can_be_empty
            {
                edges.push((state, phrase));
            }
            if trie[state].is_nullable && place.parent != place.root {
                edges.push((state, place.parent));
            }
        }
        let edges = edges.into_iter().map(|(from, to)| (from.index(), to.index()));
        let mut found = Self { members: IdVec::default(), cycles: IdVec::filled(trie.len(), None) };
        // No state has an edge to itself: even `A → A` goes through the state after the root.
        for mut group in components(trie.len(), edges).filter(|group| group.len() > 1) {
            group.sort_unstable();
            let cycle = found.members.push(group.into_iter().map(StateId::from_index).collect());
            found.members[cycle].iter().for_each(|&member| found.cycles[member] = Some(cycle));
        }
        found
    }

    /// The states that share a cycle with one state, in order; none if it is on no cycle.
    #[inline]
    pub(crate) fn through(&self, state: StateId) -> &[StateId] {
        self.cycles[state].map_or(&[], |cycle| &self.members[cycle])
    }
}
