//! Doing each distinct step of a long word only once.
//!
//! A call is nothing but the items that it returns to, so two columns with the same calls are
//! interchangeable and only the first is kept. The scanned items then name the whole stack, and a
//! step from them on one kind of token always ends alike. That is a finite automaton, built as the
//! word is read. Real documents go round the same few contexts, and cost one look-up a token.
//! It is made afresh for each word.

use indexmap::IndexSet;
use kasami_core::id::Id;
use kasami_core::{LetterId, define_id};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::stack::CallId;
use super::{Item, Log, Mark, NoLog, Stack};
use crate::compile::{Compiled, KindId};

/// Shorter words repeat too little to pay for the tables.
const LEAST_TOKENS: usize = 200;
const MOST_BYTES: usize = 32 << 20;

/// In units of the stack's work: what remembering a step costs, and what recalling one saves.
const COST_OF_A_MISS: u64 = 16;
const GAIN_OF_A_HIT: u64 = 4;

define_id! {
    /// A set of scanned items.
    struct SituationId;
}

impl SituationId {
    /// No step leads back to the start, so in the table it can mean "not yet known".
    const START: Self = Self(0);
}

define_id! {
    /// A situation and a kind of token.
    pub(super) struct StepId;
}

/// Hears how each step goes when it is learnt, and of every time that it is taken.
pub(super) trait StepLog: Log {
    /// The step has made its column, which has not yet been looked up.
    fn predicted(&mut self, _stack: &Stack, _column: Mark) {}

    /// The step's items have their final names, and are still in the order of prediction.
    fn learnt(&mut self, _step: StepId, _scanned: &[Item]) {}

    #[inline(always)]
    fn taken(&mut self, _step: StepId) {}

    /// Whether more steps would be of no use.
    fn is_lost(&self) -> bool {
        false
    }
}

impl StepLog for NoLog {}

/// Reads tokens for as long as that pays and they fit, and says how many that was. The stack is
/// left ready for the next one, but the origins of its calls no longer mean anything.
pub(super) fn skim(
    compiled: &Compiled,
    letters: &[LetterId],
    allowed_bytes: u64,
    stack: &mut Stack,
    log: &mut impl StepLog,
) -> usize {
    #[cfg(test)]
    let is_forced = crate::tests::FORCED_MEMO.get();
    #[cfg(not(test))]
    let is_forced = false;
    if letters.len() < LEAST_TOKENS && !is_forced {
        return 0;
    }
    let mut memo = Memo::new(compiled.lexicon.kind_count(), stack);
    let (mut situation, mut read, mut misses) = (SituationId::START, 0, 0);
    loop {
        (situation, read) = memo.recall(compiled, situation, letters, read, log);
        stack.scanned.clear();
        stack.scanned.extend(&memo.situations[situation.index()]);

        let budget = letters.len() as u64 / 2 + GAIN_OF_A_HIT * (read as u64 - misses);
        let bytes = memo.bytes + stack.bytes() + log.bytes();
        let pays =
            (stack.work() + COST_OF_A_MISS * misses <= budget || is_forced) && !log.is_lost();
        let fits = bytes <= MOST_BYTES && bytes as u64 <= allowed_bytes / 4;
        let Some(&letter) = letters.get(read).filter(|_| pays && fits) else { return read };
        let kind = compiled.lexicon.kind(letter);
        let step = memo.step(situation, kind);
        if !memo.take(compiled, stack, kind, read, log) {
            return read;
        }
        log.learnt(step, &stack.scanned);
        log.taken(step);
        stack.scanned.sort_unstable();
        stack.scanned.dedup();
        let next = memo.situation(&stack.scanned);
        memo.steps[step.index()] = next;
        (situation, read, misses) = (next, read + 1, misses + 1);
    }
}

struct Memo {
    kinds: usize,
    steps: Vec<SituationId>,
    situations: IndexSet<Box<[Item]>, FxBuildHasher>,
    /// The first call of each distinct column.
    columns: FxHashMap<Box<[Item]>, CallId>,
    shape: Vec<Item>,
    bytes: usize,
}

impl Memo {
    fn new(kinds: usize, stack: &Stack) -> Self {
        let (situations, columns) = Default::default();
        let mut memo =
            Self { kinds, steps: Vec::new(), situations, columns, shape: Vec::new(), bytes: 0 };
        memo.situation(&stack.scanned);
        memo
    }

    #[inline(always)]
    fn step(&self, situation: SituationId, kind: KindId) -> StepId {
        StepId((situation.index() * self.kinds + kind.index()) as u32)
    }

    /// Follows known steps, and says where they end.
    fn recall(
        &self,
        compiled: &Compiled,
        mut situation: SituationId,
        letters: &[LetterId],
        read: usize,
        log: &mut impl StepLog,
    ) -> (SituationId, usize) {
        for (position, &letter) in (read..).zip(&letters[read..]) {
            let step = self.step(situation, compiled.lexicon.kind(letter));
            match self.steps[step.index()] {
                SituationId::START => return (situation, position),
                next => situation = next,
            }
            log.taken(step);
        }
        (situation, letters.len())
    }

    /// Takes a step on the stack, unless the token cannot come next.
    fn take(
        &mut self,
        compiled: &Compiled,
        stack: &mut Stack,
        kind: KindId,
        position: usize,
        log: &mut impl StepLog,
    ) -> bool {
        let (trie, lookahead) = (&compiled.trie, compiled.lookahead(kind));
        if !stack.complete(trie, lookahead, log) {
            return false;
        }
        let column = stack.mark();
        stack.predict(trie, lookahead, position);
        log.predicted(stack, column);
        stack.describe_column(trie, column, &mut self.shape);
        if let Some(&twin) = self.columns.get(self.shape.as_slice()) {
            stack.replace_column(column, twin);
        } else {
            self.bytes += size_of_val(self.shape.as_slice()) + size_of::<(Box<[Item]>, CallId)>();
            self.columns.insert(self.shape.as_slice().into(), column.next_call());
        }
        true
    }

    fn situation(&mut self, scanned: &[Item]) -> SituationId {
        SituationId::from_index(self.situations.get_index_of(scanned).unwrap_or_else(|| {
            self.steps.resize(self.steps.len() + self.kinds, SituationId::START);
            self.bytes += size_of_val(scanned) + self.kinds * size_of::<SituationId>();
            self.situations.insert_full(scanned.into()).0
        }))
    }
}
