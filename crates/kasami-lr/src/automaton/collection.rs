//! The canonical collection of sets of LR(0) or LR(1) items, a state at a time.

use std::collections::VecDeque;

use kasami_core::id::{Id, IdVec};
use kasami_core::{Budget, LetterId, Limit, NonterminalId, Symbol};

use super::state::{Label, State, StateId};
use crate::items::{Columns, ItemId, Items};
use crate::{Interner, Result};

const STEPS_PER_ITEM: u64 = 30;

pub(crate) struct Collection<'a> {
    items: &'a Items,
    /// Each state's kernel, and in LR(1) its lookaheads. Those past `states` are still to be made.
    kernels: Interner<(Vec<ItemId>, Vec<Columns>)>,
    pub(crate) states: IdVec<StateId, State>,
    /// The place of each predicted nonterminal's lookahead, in the state at hand.
    places: IdVec<NonterminalId, Option<usize>>,
    /// For each letter and then each nonterminal, the items that move over it, with their places.
    moves: Vec<Vec<(ItemId, usize)>>,
}

impl<'a> Collection<'a> {
    pub(crate) fn lr0(items: &'a Items) -> Self {
        Self::new(items, Vec::new())
    }

    pub(crate) fn lr1(items: &'a Items) -> Self {
        let mut end = items.no_columns();
        end.insert(items.end());
        Self::new(items, vec![end])
    }

    fn new(items: &'a Items, lookaheads: Vec<Columns>) -> Self {
        Self {
            items,
            kernels: Interner::from_iter([(vec![ItemId::from_index(0)], lookaheads)]),
            states: IdVec::default(),
            places: items.grammar().per_nonterminal(None),
            moves: vec![Vec::new(); items.end() + items.grammar().nonterminals().len()],
        }
    }

    pub(crate) fn finish(mut self, budget: &mut Budget<'_>) -> Result<IdVec<StateId, State>> {
        while self.grow(budget)?.is_some() {}
        Ok(self.states)
    }

    /// Makes the next state, if one is left: its closure, and the kernels that it leads to.
    pub(crate) fn grow(&mut self, budget: &mut Budget<'_>) -> Result<Option<StateId>> {
        let Some((kernel, lookaheads)) = self.kernels.get_index(self.states.len()).cloned() else {
            return Ok(None);
        };
        let mut state = State { kernel, lookaheads, ..State::default() };
        self.predict(&mut state);
        if !state.lookaheads.is_empty() {
            self.spread_lookaheads(&mut state, budget)?;
        }
        for &nonterminal in &state.predicted {
            self.places[nonterminal] = None;
        }
        state.transitions = self.transitions(&state, budget)?;
        budget.check_growing(Limit::States, self.kernels.len())?;
        let sets = 3 + 2 * state.lookaheads.len() as u64;
        budget.keep::<u8>(200 + sets * self.items.bytes_per_set())?;
        budget.keep::<(Label, StateId)>((state.transitions.len() + state.kernel.len()) as u64)?;
        Ok(Some(self.states.push(state)))
    }

    fn predict(&mut self, state: &mut State) {
        let items = self.items;
        let mut add = |item: ItemId, predicted: &mut Vec<NonterminalId>| {
            if let Some(Symbol::Nonterminal(next)) = items.items[item].next
                && self.places[next].is_none()
            {
                self.places[next] = Some(state.kernel.len() + predicted.len());
                predicted.push(next);
            }
        };
        let (mut predicted, mut visited) = (Vec::new(), 0);
        for &item in &state.kernel {
            add(item, &mut predicted);
        }
        while let Some(&lhs) = predicted.get(visited) {
            for item in items.starts_of(lhs) {
                add(item, &mut predicted);
            }
            visited += 1;
        }
        state.predicted = predicted;
    }

    /// Gives each predicted nonterminal what can follow it in this state.
    fn spread_lookaheads(&self, state: &mut State, budget: &mut Budget<'_>) -> Result<()> {
        let (items, kernel_size) = (self.items, state.kernel.len());
        let mut sets = std::mem::take(&mut state.lookaheads);
        sets.resize(kernel_size + state.predicted.len(), items.no_columns());
        // For each place, those that get whatever it has.
        let mut heirs = vec![Vec::new(); sets.len()];
        for (item, place) in state.closure(items) {
            let item = &items.items[item];
            let Some(Symbol::Nonterminal(next)) = item.next else { continue };
            let heir = self.places[next].expect("the closure predicts it");
            budget.spend(items.steps_per_set())?;
            sets[heir].union_with(&item.beyond);
            if item.is_open && heir != place {
                heirs[place].push(heir);
            }
        }
        let mut pending: VecDeque<usize> = (0..sets.len()).collect();
        while let Some(place) = pending.pop_front() {
            for &heir in &heirs[place] {
                budget.spend(2 * items.steps_per_set())?;
                let [own, theirs] = sets.get_disjoint_mut([place, heir]).expect("they differ");
                if !own.is_subset(theirs) {
                    theirs.union_with(own);
                    pending.push_back(heir);
                }
            }
        }
        state.lookaheads = sets;
        Ok(())
    }

    /// New states are numbered in the order in which the closure mentions their labels.
    fn transitions(
        &mut self,
        state: &State,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<(Label, StateId)>> {
        let (items, letter_count) = (self.items, self.items.end());
        let mut mentioned = Vec::new();
        for (item, place) in state.closure(items) {
            let mut add = |index: usize| {
                if self.moves[index].is_empty() {
                    mentioned.push(index);
                }
                self.moves[index].push((item.moved(), place));
            };
            match items.items[item].next {
                None => {}
                Some(Symbol::Nonterminal(next)) => add(letter_count + next.index()),
                Some(Symbol::Terminal(next)) => {
                    budget.spend(items.letters[next].len() as u64)?;
                    for letter in &items.letters[next] {
                        add(letter.index());
                    }
                }
            }
        }
        let steps_per_item = STEPS_PER_ITEM
            + if state.lookaheads.is_empty() { 0 } else { 50 + 2 * items.steps_per_set() };
        let mut transitions = Vec::with_capacity(mentioned.len());
        for index in mentioned {
            let moves = &mut self.moves[index];
            budget.spend(Budget::STEPS_PER_LOOK_UP + moves.len() as u64 * steps_per_item)?;
            moves.sort_unstable();
            let kernel = moves.iter().map(|&(item, _)| item).collect();
            let lookaheads = moves.drain(..).filter_map(|(_, place)| state.lookaheads.get(place));
            let (target, _) = self.kernels.insert_full((kernel, lookaheads.cloned().collect()));
            let label = match index.checked_sub(letter_count) {
                Some(index) => Label::Nonterminal(NonterminalId::from_index(index)),
                None => Label::Letter(LetterId::from_index(index)),
            };
            transitions.push((label, StateId::from_index(target)));
        }
        transitions.sort_unstable();
        Ok(transitions)
    }
}
