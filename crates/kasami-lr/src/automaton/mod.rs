//! An LR automaton, and its table.

pub(crate) mod collection;
mod lalr;
mod settle;
pub(crate) mod state;
mod table;

use std::fmt;
use std::sync::Arc;

use kasami_core::id::{Id, IdVec};
use kasami_core::{Alphabet, Budget, Grammar, LimitExceeded, Limits, RuleId};

use crate::items::{Columns, Items};
use crate::{Augmented, Result};
use collection::Collection;
use state::State;
pub use state::{Label, StateId};
pub(crate) use table::conflicts_of;
pub use table::{Action, Column, Conflict};

/// A way to make an LR table. Each has no conflict wherever those before it have none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Method {
    /// A finished rule is reduced whatever comes next, so precedence has no say.
    Lr0,
    /// It is reduced on its FOLLOW set.
    Slr1,
    /// It is reduced on what can follow it in that state of LR(0).
    Lalr1,
    /// It is reduced on what can follow it in Knuth's states, which keep lookaheads apart.
    Lr1,
}

/// The item sets of a grammar's [useful rules](Augmented), and their table with the grammar's
/// [precedence](kasami_core::Precedence) applied.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(crate) method: Method,
    pub(crate) is_strict: bool,
    pub(crate) has_levels: bool,
    pub(crate) items: Arc<Items>,
    pub(crate) states: IdVec<StateId, State>,
}

/// A rule with a dot, in some state.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// The rule.
    pub rule: RuleId,
    /// How many of its symbols are before the dot.
    pub dot: usize,
    /// Whether it is in the kernel, and was not added by the closure.
    pub is_kernel: bool,
    /// What can follow the rule here, in LALR(1) and LR(1).
    pub lookahead: Option<Vec<Column>>,
}

impl Automaton {
    /// Builds the automaton of a grammar.
    ///
    /// # Errors
    ///
    /// If it takes too many states or steps, or too much memory: it can be exponentially large.
    pub fn new(
        grammar: &Grammar,
        method: Method,
        limits: &Limits,
    ) -> std::result::Result<Self, LimitExceeded> {
        Self::within(grammar, method, &mut Budget::new(TASK, limits))
    }

    /// Like [`new`](Self::new), as a part of a larger task.
    #[doc(hidden)]
    pub fn within(grammar: &Grammar, method: Method, budget: &mut Budget<'_>) -> Result<Self> {
        let items = Arc::new(Items::new(grammar, budget)?);
        Self::lalr(grammar, items, budget)?.with_method(method, budget)
    }

    pub(crate) fn lalr(
        grammar: &Grammar,
        items: Arc<Items>,
        budget: &mut Budget<'_>,
    ) -> Result<Self> {
        let mut states = Collection::lr0(&items).finish(budget)?;
        lalr::add_lookaheads(&items, &mut states, budget)?;
        for state in states.values_mut() {
            state.fill_row(&items, |_, own| own.cloned().unwrap_or_default());
        }
        let precedence = grammar.precedence();
        let has_levels = !precedence.levels.is_empty();
        if has_levels {
            settle::settle(&items, precedence, &mut states);
        }
        Ok(Self {
            method: Method::Lalr1,
            is_strict: precedence.is_strict,
            has_levels,
            items,
            states,
        })
    }

    /// Another automaton from that of LALR(1).
    pub(crate) fn with_method(self, method: Method, budget: &mut Budget<'_>) -> Result<Self> {
        if method == Method::Lalr1 {
            return Ok(self);
        }
        let items = &self.items;
        let mut states = match method {
            Method::Lr1 => Collection::lr1(items).finish(budget)?,
            Method::Lr0 if self.has_levels => Collection::lr0(items).finish(budget)?,
            _ => self.states.clone(),
        };
        let mut everything = items.no_columns();
        everything.insert_range(..);
        let columns_of = |rule: RuleId, own: Option<&Columns>| match (method, own) {
            (Method::Lr1, Some(own)) => own.clone(),
            (Method::Slr1, _) => items.follow[items.grammar().rule(rule).lhs()].clone(),
            _ => everything.clone(),
        };
        for state in states.values_mut() {
            state.fill_row(items, columns_of);
            if method != Method::Lr1 {
                state.lookaheads = Vec::new();
            }
        }
        // Precedence chooses by the next token, which LR(0) does not look at.
        if self.has_levels && method != Method::Lr0 {
            settle::settle_like(&self.states, &mut states);
        }
        Ok(Self { method, states, ..self })
    }

    /// How it was made.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The grammar that its items and actions are about.
    pub fn augmented(&self) -> &Augmented {
        &self.items.augmented
    }

    /// The letters that it shifts: the grammar's terminals, cut up where classes overlap.
    pub fn alphabet(&self) -> &Alphabet {
        &self.items.alphabet
    }

    /// The first state.
    pub fn start(&self) -> StateId {
        StateId::from_index(0)
    }

    /// Every state. As in Bison, those that only overruled shifts led to are gone.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + use<> {
        self.states.ids()
    }

    /// A state's kernel, and then the rest of its closure.
    pub fn items(&self, state: StateId) -> impl Iterator<Item = Item> {
        let state = &self.states[state];
        state.closure(&self.items).map(|(item, place)| Item {
            rule: self.items.items[item].rule,
            dot: self.items.dot(item),
            is_kernel: place < state.kernel.len(),
            lookahead: (state.lookaheads.get(place))
                .map(|columns| columns.ones().map(|bit| self.column(bit)).collect()),
        })
    }

    /// Where a state leads, letters first.
    pub fn transitions(&self, state: StateId) -> &[(Label, StateId)] {
        &self.states[state].transitions
    }
}

pub(crate) const TASK: &str = "the LR automaton";

impl Method {
    /// Every method, from the weakest.
    pub const ALL: &[Self] = &[Self::Lr0, Self::Slr1, Self::Lalr1, Self::Lr1];

    /// The name in options and in JSON: `lr0`, `slr1`, `lalr1` or `lr1`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr1 => "slr1",
            Self::Lalr1 => "lalr1",
            Self::Lr1 => "lr1",
        }
    }
}

/// Writes `LR(0)`, `SLR(1)`, `LALR(1)` or `LR(1)`.
impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Lr0 => "LR(0)",
            Self::Slr1 => "SLR(1)",
            Self::Lalr1 => "LALR(1)",
            Self::Lr1 => "LR(1)",
        })
    }
}
