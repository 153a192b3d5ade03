//! Doing each distinct step of a long word only once.
//!
//! A call is nothing but the items that it returns to, so two columns with the same calls are
//! interchangeable and only the first is kept. The scanned items then name the whole stack, and a
//! step from them on one class of token always ends alike. That is a finite automaton, built as the
//! word is read. Real documents go round the same few contexts, and cost one look-up a token.
//! It is made afresh for each word.

use indexmap::IndexSet;
use kasami_core::id::Id;
use kasami_core::{Budget, LetterId, LimitExceeded, define_id};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::stack::CallId;
use super::{Item, Log, Mark, NoLog, STEPS_PER_WORK, Stack};
use crate::compile::{Compiled, TokenClassId};
use crate::tuning::Tuning;

/// Recalled steps are paid for this many at a time. Each takes a few nanoseconds.
const TOKENS_PER_PAYMENT: usize = 1 << 16;
const STEPS_PER_HIT: u64 = 4;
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
    /// A situation and a class of token.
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
    tuning: &Tuning,
    budget: &mut Budget<'_>,
    stack: &mut Stack,
    log: &mut impl StepLog,
) -> Result<usize, LimitExceeded> {
    if letters.len() < tuning.least_tokens_to_memoize {
        return Ok(0);
    }
    let mut memo = Memo::new(compiled.lexicon.class_count(), stack);
    let (mut situation, mut read, mut misses) = (SituationId::START, 0, 0);
    let mut paid = 0;
    loop {
        if read == paid && paid < letters.len() {
            paid = letters.len().min(read + TOKENS_PER_PAYMENT);
            budget.reach(read as u64);
            budget.spend((paid - read) as u64 * STEPS_PER_HIT)?;
        }
        (situation, read) = memo.recall(compiled, situation, &letters[..paid], read, log);
        if read == paid && paid < letters.len() {
            continue;
        }
        stack.scanned.clear();
        stack.scanned.extend(&memo.situations[situation.index()]);

        let gain = GAIN_OF_A_HIT * (read as u64 - misses);
        let allowed_work = tuning.memo_allowance + letters.len() as u64 / 2 + gain;
        let bytes = memo.bytes + stack.bytes() + log.bytes();
        let pays = stack.work() + COST_OF_A_MISS * misses <= allowed_work && !log.is_lost();
        let fits = bytes <= MOST_BYTES && bytes as u64 <= allowed_bytes / 4;
        let Some(&letter) = letters.get(read).filter(|_| pays && fits) else { return Ok(read) };
        let class = compiled.lexicon.class_of(letter);
        let step = memo.step(situation, class);
        let work = stack.work();
        if !memo.take(compiled, stack, class, read, log) {
            return Ok(read);
        }
        budget.spend((stack.work() - work + COST_OF_A_MISS) * STEPS_PER_WORK)?;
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
    classes: usize,
    steps: Vec<SituationId>,
    situations: IndexSet<Box<[Item]>, FxBuildHasher>,
    /// The first call of each distinct column.
    columns: FxHashMap<Box<[Item]>, CallId>,
    shape: Vec<Item>,
    bytes: usize,
}

impl Memo {
    fn new(classes: usize, stack: &Stack) -> Self {
        let (situations, columns) = Default::default();
        let mut memo =
            Self { classes, steps: Vec::new(), situations, columns, shape: Vec::new(), bytes: 0 };
        memo.situation(&stack.scanned);
        memo
    }

    #[inline(always)]
    fn step(&self, situation: SituationId, class: TokenClassId) -> StepId {
        StepId((situation.index() * self.classes + class.index()) as u32)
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
            let step = self.step(situation, compiled.lexicon.class_of(letter));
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
        class: TokenClassId,
        position: usize,
        log: &mut impl StepLog,
    ) -> bool {
        let (trie, lookahead) = (&compiled.trie, compiled.lookahead(class));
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
            self.steps.resize(self.steps.len() + self.classes, SituationId::START);
            self.bytes += size_of_val(scanned) + self.classes * size_of::<SituationId>();
            self.situations.insert_full(scanned.into()).0
        }))
    }
}
