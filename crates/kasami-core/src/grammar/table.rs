//! Rules stored end to end, for a grammar and its builder alike.

use std::ops::Range;

use crate::id::IdVec;
use crate::{NonterminalId, Origin, RuleId, Symbol, Weight};

#[derive(Clone, Debug, Default)]
pub(super) struct RuleTable {
    pub(super) records: IdVec<RuleId, RuleRecord>,
    symbols: Vec<Symbol>,
}

#[derive(Clone, Debug)]
pub(super) struct RuleRecord {
    pub(super) lhs: NonterminalId,
    rhs: Range<usize>,
    pub(super) weight: Weight,
    pub(super) origin: Origin,
}

impl RuleRecord {
    pub(super) fn rhs_len(&self) -> usize {
        self.rhs.len()
    }
}

impl RuleTable {
    pub(super) fn push(
        &mut self,
        lhs: NonterminalId,
        rhs: impl IntoIterator<Item = Symbol>,
        weight: Weight,
        origin: Origin,
    ) -> RuleId {
        let first = self.symbols.len();
        self.symbols.extend(rhs);
        self.records.push(RuleRecord { lhs, rhs: first..self.symbols.len(), weight, origin })
    }

    #[inline]
    pub(super) fn rhs(&self, rule: RuleId) -> &[Symbol] {
        &self.symbols[self.records[rule].rhs.clone()]
    }

    /// Every right side, end to end.
    pub(super) fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }
}
