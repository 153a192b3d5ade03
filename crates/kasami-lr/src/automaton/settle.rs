//! Settling conflicts between a shift and a reduction by precedence, as Bison does.

use std::cmp::Ordering;

use kasami_core::id::{Id, IdVec};
use kasami_core::{Associativity, Precedence, RuleId};
use rustc_hash::FxHashMap;

use super::state::{Label, State, StateId};
use crate::items::Items;

/// The higher level wins, and between equals their associativity. Reductions are taken in the
/// order of their rules, so a shift that one has overruled is in conflict with no later one.
pub(super) fn settle(items: &Items, precedence: &Precedence, states: &mut IdVec<StateId, State>) {
    let levels = Levels::new(items, precedence);
    for state in states.values_mut() {
        for reduction in &mut state.reductions {
            if reduction.columns.is_disjoint(&state.shifts) {
                continue;
            }
            let Some(of_rule) = levels.of_rule(reduction.rule) else { continue };
            for column in (&reduction.columns & &state.shifts).into_ones() {
                let Some(of_token) = levels.of_columns[column] else { continue };
                let (shifts, reduces) =
                    match (of_token.cmp(&of_rule), precedence.levels[of_token].associativity) {
                        (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => {
                            (false, true)
                        }
                        (Ordering::Greater, _) | (_, Associativity::Right) => (true, false),
                        (_, Associativity::Neither) => (false, false),
                        (_, Associativity::Unsettled) => (true, true),
                    };
                state.shifts.set(column, shifts);
                reduction.columns.set(column, reduces);
                reduction.overruled.set(column, !reduces);
                state.errors.set(column, !shifts && !reduces);
            }
        }
    }
    drop_overruled(states);
}

/// Takes out of another table what precedence took out of the LALR(1) table, which is the one that
/// gives the declarations their meaning.
pub(super) fn settle_like(lalr: &IdVec<StateId, State>, states: &mut IdVec<StateId, State>) {
    let by_kernel: FxHashMap<_, _> =
        lalr.values().iter().map(|state| (&state.kernel, state)).collect();
    for state in states.values_mut() {
        let Some(model) = by_kernel.get(&state.kernel) else { continue };
        state.shifts.clone_from(&model.shifts);
        state.errors.clone_from(&model.errors);
        for (reduction, model) in state.reductions.iter_mut().zip(&model.reductions) {
            reduction.overruled = &reduction.columns & &model.overruled;
            reduction.columns.difference_with(&model.overruled);
        }
    }
    drop_overruled(states);
}

/// Drops the overruled shifts, and as Bison does the states that only they led to.
fn drop_overruled(states: &mut IdVec<StateId, State>) {
    for State { transitions, shifts, .. } in states.values_mut() {
        transitions
            .retain(|&(label, _)| !matches!(label, Label::Letter(id) if !shifts[id.index()]));
    }
    let mut is_reached = IdVec::filled(states.len(), false);
    let mut pending = vec![StateId::from_index(0)];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_reached[id], true) {
            pending.extend(states[id].transitions.iter().map(|&(_, target)| target));
        }
    }
    let (old, mut renamed) = (std::mem::take(states), IdVec::<StateId, StateId>::default());
    for (id, state) in old.ids().zip(old.into_values()) {
        renamed.push(StateId::from_index(states.len()));
        if is_reached[id] {
            states.push(state);
        }
    }
    for (_, target) in states.values_mut().iter_mut().flat_map(|state| &mut state.transitions) {
        *target = renamed[*target];
    }
}

struct Levels<'a> {
    items: &'a Items,
    precedence: &'a Precedence,
    of_tokens: FxHashMap<&'a str, usize>,
    of_columns: Vec<Option<usize>>,
}

impl<'a> Levels<'a> {
    fn new(items: &'a Items, precedence: &'a Precedence) -> Self {
        let (mut of_tokens, mut of_columns) = (FxHashMap::default(), vec![None; items.end() + 1]);
        for (rank, level) in precedence.levels.iter().enumerate() {
            for token in &level.tokens {
                of_tokens.insert(token.as_str(), rank);
                if let Some(letter) = items.alphabet.letter_of(token) {
                    of_columns[letter.index()] = Some(rank);
                }
            }
        }
        Self { items, precedence, of_tokens, of_columns }
    }

    /// That of its `%prec`, or else of its last terminal. A class has the one that all its
    /// letters have.
    fn of_rule(&self, rule: RuleId) -> Option<usize> {
        if let Some(token) = self.precedence.named_by(self.items.augmented.written(rule)?) {
            return self.of_tokens.get(token).copied();
        }
        let rhs = self.items.grammar().rule(rule).rhs();
        let last = rhs.iter().rev().find_map(|symbol| symbol.as_terminal())?;
        let mut levels = self.items.letters[last].iter().map(|id| self.of_columns[id.index()]);
        let level = levels.next()?;
        level.filter(|_| levels.all(|other| other == level))
    }
}
