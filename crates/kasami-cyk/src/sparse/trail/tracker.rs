//! Laying a trail while steps are learnt.

use kasami_core::RuleId;
use kasami_core::id::Id;
use rustc_hash::FxHashMap;

use super::{Caller, Move, MoveId, OpenPhrase, Trail};
use crate::compile::{Compiled, Part, StateId};
use crate::sparse::log::{Cause, Log};
use crate::sparse::memo::{StepId, StepLog};
use crate::sparse::stack::{CallId, Item, Mark, Stack};
use crate::word::Position;

/// A tree of the empty word is written out in each step that skips it.
const MOST_EMPTY_RULES: u64 = 64;

pub(super) struct Tracker<'c> {
    compiled: &'c Compiled,
    trail: Trail,
    /// Of the step that is being learnt: its items, its calls that end, and what it scans.
    ways_back: FxHashMap<Item, MoveId>,
    endings: FxHashMap<CallId, (RuleId, MoveId)>,
    before_scanned: Vec<MoveId>,
    is_lost: bool,
}

impl<'c> Tracker<'c> {
    pub(super) fn new(compiled: &'c Compiled, tokens: usize) -> Self {
        let (ways_back, endings, before_scanned) = Default::default();
        let trail = Trail { steps: Vec::with_capacity(tokens), ..Trail::default() };
        Self { compiled, trail, ways_back, endings, before_scanned, is_lost: false }
    }

    pub(super) fn finish(mut self) -> Option<Trail> {
        let last = self.ways_back.get(&Item { state: StateId::ACCEPT, call: CallId::GOAL })?;
        self.trail.moves.push(self.trail.moves[*last].clone());
        (!self.is_lost).then_some(self.trail)
    }

    fn note(&mut self, item: Item, way_back: Move) -> MoveId {
        let id = self.trail.moves.push(way_back);
        self.is_lost |= self.ways_back.insert(item, id).is_some();
        if let Some(rule) = self.compiled.trie.place(item.state).rule {
            self.is_lost |= self.endings.insert(item.call, (rule, id)).is_some();
        }
        id
    }

    fn unskip(&mut self, item: Item, then: MoveId) -> Move {
        let (trie, rules) = (&self.compiled.trie, &mut self.trail.empty_rules);
        let first = rules.len() as u32;
        match trie[item.state].part {
            Part::Phrase(root)
                if trie.empty_tree(root).is_some_and(|it| it.size <= MOST_EMPTY_RULES) =>
            {
                rules.extend(trie.empty_tree_rules(root));
            }
            _ => self.is_lost = true,
        }
        Move::Unskip { rules: first..rules.len() as u32, then }
    }

    /// The way back from the item that lacks only the last part of this one. Prediction does not report
    /// the parts that it skips, so those are noted here.
    fn before(&mut self, mut item: Item) -> MoveId {
        let mut skipped = Vec::new();
        let known = loop {
            item.state = self.compiled.trie.place(item.state).parent;
            match self.ways_back.get(&item) {
                Some(&known) => break known,
                None => skipped.push(item),
            }
        };
        skipped.into_iter().rev().fold(known, |then, item| {
            let way_back = self.unskip(item, then);
            self.note(item, way_back)
        })
    }
}

impl Log for Tracker<'_> {
    const WANTS_EVERY_ITEM: bool = false;

    fn record(&mut self, item: Item, cause: Cause, _: impl Fn(CallId) -> Position) {
        let way_back = match (cause, self.compiled.trie[item.state].part) {
            (Cause::Scanned { nth }, Part::Atom(atom)) if item.state != StateId::GOAL => {
                Move::Unscan { symbol: self.compiled.lexicon.symbol(atom), nth }
            }
            (Cause::Scanned { .. }, _) => Move::Stop,
            (Cause::Returned { from, nth_caller }, _) => {
                let (rule, then) = self.endings[&from];
                Move::Enter { phrase: OpenPhrase { rule, nth_caller }, then }
            }
            (Cause::Skipped, _) => {
                let then = self.before(item);
                self.unskip(item, then)
            }
        };
        self.note(item, way_back);
    }

    fn end_column(&mut self) {}

    fn bytes(&self) -> usize {
        let Trail { moves, callers, empty_rules, .. } = &self.trail;
        size_of_val(moves.values()) + size_of_val(&**callers) + size_of_val(&**empty_rules)
    }
}

impl StepLog for Tracker<'_> {
    fn predicted(&mut self, stack: &Stack, column: Mark) {
        let trie = &self.compiled.trie;
        // The calls of a column call each other, so all of them need a way back first.
        let mut callers = self.trail.callers.len() as u32;
        for call in stack.calls_from(column) {
            let caller = stack.callers(call).next().map(|caller| trie[caller.state].part);
            let Some(Part::Phrase(root)) = caller else { unreachable!("a phrase was called") };
            self.note(Item { state: root, call }, Move::Leave { callers });
            callers += stack.callers(call).count() as u32;
        }
        for call in stack.calls_from(column) {
            for (nth, caller) in stack.callers(call).enumerate() {
                let is_bypassed = nth == 0 && stack.only_passes_on(trie, caller);
                let bypassed = trie.place(caller.state).rule.filter(|_| is_bypassed);
                let then = self.before(caller);
                self.trail.callers.push(Caller { bypassed, then });
            }
        }
        self.before_scanned = stack.scanned.iter().map(|&item| self.before(item)).collect();
    }

    fn learnt(&mut self, step: StepId, scanned: &[Item]) {
        let mut pairs: Vec<_> = scanned.iter().zip(&self.before_scanned).collect();
        pairs.sort_unstable();
        self.is_lost |= pairs.windows(2).any(|pair| pair[0].0 == pair[1].0);

        let Trail { first_scanned, before_scanned, .. } = &mut self.trail;
        while first_scanned.len() <= step.index() {
            first_scanned.push(0);
        }
        first_scanned[step] = before_scanned.len() as u32;
        before_scanned.extend(pairs.into_iter().map(|(_, &before)| before));
        self.ways_back.clear();
        self.endings.clear();
    }

    #[inline(always)]
    fn taken(&mut self, step: StepId) {
        self.trail.steps.push(step);
    }

    fn is_lost(&self) -> bool {
        self.is_lost
    }
}
