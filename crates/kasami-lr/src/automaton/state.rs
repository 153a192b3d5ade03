//! One set of items, and its row of the table.

use kasami_core::id::Id;
use kasami_core::{LetterId, NonterminalId, RuleId, define_id};

use crate::items::{Columns, ItemId, Items};

define_id! {
    /// A state. They are numbered breadth first from 0, as the Dragon book numbers them.
    pub struct StateId;
}

/// What a transition reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    /// A letter of the automaton's [alphabet](crate::Automaton::alphabet): a shift.
    Letter(LetterId),
    /// A nonterminal: a goto.
    Nonterminal(NonterminalId),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// Sorted.
    pub(crate) kernel: Vec<ItemId>,
    /// The nonterminals whose rules the closure adds, in that order.
    pub(crate) predicted: Vec<NonterminalId>,
    /// One for each item of the kernel and then each predicted nonterminal; or none at all.
    pub(crate) lookaheads: Vec<Columns>,
    /// Sorted.
    pub(crate) transitions: Vec<(Label, StateId)>,

    /// Where it shifts, and at the end of the word accepts, once precedence has spoken.
    pub(crate) shifts: Columns,
    /// In the order of the rules.
    pub(crate) reductions: Vec<Reduction>,
    /// Where `%nonassoc` makes an error, whatever else the cell has.
    pub(crate) errors: Columns,
}

#[derive(Clone, Debug)]
pub(crate) struct Reduction {
    pub(crate) rule: RuleId,
    /// Where it reduces, once precedence has spoken.
    pub(crate) columns: Columns,
    /// Where it would have, but for precedence.
    pub(crate) overruled: Columns,
}

impl State {
    /// Each item, with the place of its lookahead.
    pub(crate) fn closure<'a>(
        &'a self,
        items: &'a Items,
    ) -> impl Iterator<Item = (ItemId, usize)> + 'a {
        let predicted = (self.kernel.len()..)
            .zip(&self.predicted)
            .flat_map(|(place, &lhs)| items.starts_of(lhs).map(move |item| (item, place)));
        self.kernel.iter().copied().zip(0..).chain(predicted)
    }

    #[inline]
    pub(crate) fn target(&self, label: Label) -> Option<StateId> {
        let at = self.transitions.binary_search_by_key(&label, |&(label, _)| label).ok()?;
        Some(self.transitions[at].1)
    }

    /// Whether it has the item `S' → S •`.
    pub(crate) fn accepts(&self) -> bool {
        self.kernel[0].index() == 1
    }

    /// Fills the row of the table. `columns_of` gives the lookahead of a rule from that of its item.
    pub(crate) fn fill_row(
        &mut self,
        items: &Items,
        columns_of: impl Fn(RuleId, Option<&Columns>) -> Columns,
    ) {
        let mut reductions = Vec::new();
        for (item, place) in self.closure(items) {
            let rule = items.items[item].rule;
            if items.items[item].next.is_none() && rule != items.augmented.start_rule() {
                let columns = columns_of(rule, self.lookaheads.get(place));
                reductions.push(Reduction { rule, columns, overruled: items.no_columns() });
            }
        }
        reductions.sort_by_key(|reduction| reduction.rule);
        self.reductions = reductions;
        self.errors = items.no_columns();
        self.shifts = items.no_columns();
        self.shifts.set(items.end(), self.accepts());
        for &(label, _) in &self.transitions {
            if let Label::Letter(letter) = label {
                self.shifts.insert(letter.index());
            }
        }
    }

    /// The columns with a shift and a reduction, and those with two reductions.
    pub(crate) fn contested(&self) -> [Columns; 2] {
        let mut once = Columns::with_capacity(self.shifts.len());
        let mut twice = once.clone();
        for reduction in &self.reductions {
            twice.union_with(&(&once & &reduction.columns));
            once.union_with(&reduction.columns);
        }
        [&once & &self.shifts, twice]
    }
}
