//! The narrowest LR class that holds a grammar.

use std::sync::Arc;

use kasami_core::{Alphabet, Budget, Grammar, LimitExceeded, Limits};

use crate::automaton::collection::Collection;
use crate::automaton::{TASK, conflicts_of};
use crate::items::Items;
use crate::{Augmented, Automaton, Conflict, Method, Result};

/// The automaton of a natural language is huge, and has a conflict in its first few states.
const STATES_OF_A_GLANCE: usize = 20;

/// Which methods give a grammar a table with no conflict.
#[derive(Clone, Debug)]
pub struct Classification {
    class: Option<Method>,
    obstacle: Option<(Method, Conflict)>,
    items: Arc<Items>,
}

impl Classification {
    /// The weakest method that does, if any.
    pub fn class(&self) -> Option<Method> {
        self.class
    }

    /// The strongest method that does not, with one of its conflicts.
    pub fn obstacle(&self) -> Option<&(Method, Conflict)> {
        self.obstacle.as_ref()
    }

    /// The grammar that the conflict's rules are of.
    pub fn augmented(&self) -> &Augmented {
        &self.items.augmented
    }

    /// The alphabet that its column is of.
    pub fn alphabet(&self) -> &Alphabet {
        &self.items.alphabet
    }
}

/// Classifies the useful rules of a grammar. A conflict that precedence settles does not count,
/// and classes of characters conflict where they overlap.
///
/// # Errors
///
/// If an automaton takes too many states or steps, or too much memory.
pub fn classify(
    grammar: &Grammar,
    limits: &Limits,
) -> std::result::Result<Classification, LimitExceeded> {
    classify_within(grammar, &mut Budget::new(TASK, limits))
}

/// Like [`classify`], as a part of a larger task.
pub fn classify_within(grammar: &Grammar, budget: &mut Budget<'_>) -> Result<Classification> {
    let items = Arc::new(Items::new(grammar, budget)?);
    let found = |class, obstacle| Ok(Classification { class, obstacle, items: Arc::clone(&items) });
    let has_levels = !grammar.precedence().levels.is_empty();
    if !has_levels && let Some(conflict) = first_lr1_conflict(&items, STATES_OF_A_GLANCE, budget)? {
        return found(None, Some((Method::Lr1, conflict)));
    }

    let lalr = Automaton::lalr(grammar, Arc::clone(&items), budget)?;
    let Some(first) = lalr.conflicts().next() else {
        let mut class = Method::Lalr1;
        for method in [Method::Slr1, Method::Lr0] {
            let weaker = lalr.clone().with_method(method, budget)?;
            if let Some(conflict) = weaker.conflicts().next() {
                return found(Some(class), Some((method, conflict)));
            }
            class = method;
        }
        return found(Some(class), None);
    };
    // Merging states makes no conflict with a shift, so only two reductions leave a doubt.
    let with_shift =
        lalr.conflicts().find(|conflict| conflict.accepts || !conflict.shifts.is_empty());
    let in_lr1 = match with_shift {
        Some(conflict) => Some(conflict),
        None if has_levels => lalr.with_method(Method::Lr1, budget)?.conflicts().next(),
        None => first_lr1_conflict(&items, usize::MAX, budget)?,
    };
    match in_lr1 {
        Some(conflict) => found(None, Some((Method::Lr1, conflict))),
        None => found(Some(Method::Lr1), Some((Method::Lalr1, first))),
    }
}

fn first_lr1_conflict(
    items: &Items,
    most_states: usize,
    budget: &mut Budget<'_>,
) -> Result<Option<Conflict>> {
    let mut collection = Collection::lr1(items);
    while collection.states.len() < most_states
        && let Some(id) = collection.grow(budget)?
    {
        let state = &mut collection.states[id];
        state.fill_row(items, |_, own| own.cloned().unwrap_or_default());
        if let Some(conflict) = conflicts_of(items, Method::Lr1, id, state).next() {
            return Ok(Some(conflict));
        }
    }
    Ok(None)
}
