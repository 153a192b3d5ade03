//! A variant of each nonterminal for each state where it can lose a tree.

use kasami_core::id::{Id, IdLists};
use kasami_core::{Budget, Limit, NonterminalId, Rule, RuleId, Symbol, TerminalId};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::work::{Part, Production, Rhs, SetId, Sets, Variant, VariantId, Variants};
use crate::automaton::state::State;
use crate::items::{Columns, ItemId};
use crate::{Automaton, Interner, Label, Result, StateId};

pub(super) fn by_state(
    automaton: &Automaton,
    sets: &mut Sets,
    budget: &mut Budget<'_>,
) -> Result<Variants> {
    let mut walk = Walk::new(automaton, sets, budget)?;
    let grammar = automaton.items.grammar();
    let written_start = grammar.rule(automaton.augmented().start_rule()).nonterminals().next();
    walk.variant(automaton.start(), written_start.expect("the first rule is `S' → S`"));

    let (mut variants, mut count) = (Variants::default(), 0);
    while let Some(&(state, nonterminal)) = walk.found.get_index(variants.0.len()) {
        let mut productions = Vec::new();
        for rule in grammar.rules_of(nonterminal) {
            walk.add_productions(state, rule, &mut productions, budget)?;
        }
        count += productions.len();
        budget.check_growing(Limit::Rules, count)?;
        variants.0.push(Variant { of: Some(nonterminal), productions });
    }
    Ok(variants)
}

struct Walk<'a> {
    automaton: &'a Automaton,
    sets: &'a mut Sets,
    /// What may not follow each reduction that lost a column.
    forbidden: FxHashMap<(StateId, RuleId), SetId>,
    /// Where a nonterminal can lose a tree. One variant serves in all other states.
    affected: FxHashSet<(StateId, NonterminalId)>,
    found: Interner<(Option<StateId>, NonterminalId)>,
}

impl<'a> Walk<'a> {
    fn new(automaton: &'a Automaton, sets: &'a mut Sets, budget: &mut Budget<'_>) -> Result<Self> {
        let items = &automaton.items;
        let (mut forbidden, mut losses) = (FxHashMap::default(), Vec::new());
        for (id, state) in automaton.states.iter() {
            for (rule, lost) in lost_columns(state, automaton.is_strict) {
                let end = items.starts[rule].index() + items.grammar().rule(rule).rhs().len();
                losses.push((id, ItemId::from_index(end)));
                forbidden.insert((id, rule), sets.add(lost));
            }
            // A shift loses only to a reduction.
            if state.reductions.is_empty() {
                continue;
            }
            for (item, _) in state.closure(items) {
                if let Some(Symbol::Terminal(next)) = items.items[item].next
                    && items.letters[next].iter().any(|letter| !state.shifts[letter.index()])
                {
                    losses.push((id, item));
                }
            }
        }
        let affected = phrases_through(automaton, losses, budget)?;
        Ok(Self { automaton, sets, forbidden, affected, found: Interner::default() })
    }

    fn variant(&mut self, state: impl Into<Option<StateId>>, of: NonterminalId) -> VariantId {
        let state = state.into().filter(|&state| self.affected.contains(&(state, of)));
        VariantId::from_index(self.found.insert_full((state, of)).0)
    }

    /// Follows a rule from a state. Where classes overlap, there may be several paths.
    fn add_productions(
        &mut self,
        from: Option<StateId>,
        rule: Rule<'_>,
        productions: &mut Vec<Production>,
        budget: &mut Budget<'_>,
    ) -> Result<()> {
        let mut paths: SmallVec<[_; 1]> = smallvec![(from, Rhs::with_capacity(rule.rhs().len()))];
        while let Some((state, mut rhs)) = paths.pop() {
            budget.keep::<Part>(2)?;
            match rule.rhs().get(rhs.len()) {
                None => {
                    let forbidden = state.and_then(|state| self.forbidden.get(&(state, rule.id())));
                    let forbidden = forbidden.copied().unwrap_or(SetId::EMPTY);
                    productions.push(Production { rule: Some(rule.id()), rhs, forbidden });
                }
                Some(&Symbol::Nonterminal(next)) => {
                    rhs.push(Part::Variant(self.variant(state, next)));
                    paths.push((state.and_then(|state| self.automaton.goto(state, next)), rhs));
                }
                Some(&Symbol::Terminal(next)) => {
                    for (target, letters) in self.shifts(state, next).into_iter().rev() {
                        budget.keep::<Part>(rhs.len() as u64 / 16)?;
                        let mut longer = Rhs::from_slice(&rhs);
                        longer.push(Part::Letters(letters));
                        paths.push((target, longer));
                    }
                }
            }
        }
        Ok(())
    }

    /// The states that a terminal may be shifted to, each with the letters that lead there.
    fn shifts(
        &mut self,
        from: Option<StateId>,
        terminal: TerminalId,
    ) -> SmallVec<[(Option<StateId>, SetId); 1]> {
        let (items, whole) = (&self.automaton.items, self.sets.of_terminals[terminal]);
        let Some(from) = from else { return smallvec![(None, whole)] };
        let state = &self.automaton.states[from];
        let mut moves = SmallVec::<[_; 1]>::new();
        for &letter in &items.letters[terminal] {
            if state.shifts[letter.index()] {
                moves.push((state.target(Label::Letter(letter)), letter.index()));
            }
        }
        moves.sort_unstable();
        let together = moves.chunk_by(|a, b| a.0 == b.0).map(|moves| {
            if moves.len() == items.letters[terminal].len() {
                return (moves[0].0, whole);
            }
            let mut letters = items.no_columns();
            letters.extend(moves.iter().map(|&(_, letter)| letter));
            (moves[0].0, self.sets.add(letters))
        });
        together.collect()
    }
}

/// Each state and nonterminal from which some tree passes through one of some items.
fn phrases_through(
    automaton: &Automaton,
    mut pending: Vec<(StateId, ItemId)>,
    budget: &mut Budget<'_>,
) -> Result<FxHashSet<(StateId, NonterminalId)>> {
    let Automaton { items, states, .. } = automaton;
    let edges = states
        .iter()
        .flat_map(|(id, state)| state.transitions.iter().map(move |&(_, to)| (to, id)));
    let sources = IdLists::new(states.len(), edges);
    let (mut phrases, mut seen) = (FxHashSet::default(), FxHashSet::default());
    while let Some((state, item)) = pending.pop() {
        budget.look_up(1)?;
        let lhs = items.grammar().rule(items.items[item].rule).lhs();
        if items.dot(item) > 0 {
            if seen.insert((state, item)) {
                pending.extend(sources[state].iter().map(|&source| (source, item.moved_back())));
            }
        } else if phrases.insert((state, lhs))
            && let Some(after) = automaton.goto(state, lhs)
        {
            pending.extend(states[after].kernel.iter().map(|item| (state, item.moved_back())));
        }
    }
    Ok(phrases)
}

/// Each reduction that does not happen on some token that can follow it, with those tokens.
fn lost_columns(state: &State, is_strict: bool) -> Vec<(RuleId, Columns)> {
    let mut taken = state.errors.clone();
    if is_strict {
        taken.union_with(&state.shifts);
    }
    let mut losers = Vec::new();
    for reduction in &state.reductions {
        let lost = &(&reduction.columns & &taken) | &reduction.overruled;
        if !lost.is_clear() {
            losers.push((reduction.rule, lost));
        }
        if is_strict {
            taken.union_with(&reduction.columns);
        }
    }
    losers
}
