//! Counting work and memory.

use kasami_core::{Limit, LimitExceeded, Limits};

use crate::Result;
use crate::search::{Observer, Progress};

/// More than it takes to write a byte, so that the default steps cannot fill more than a gigabyte.
const STEPS_PER_BYTE: u64 = 8;
const STEPS_BETWEEN_REPORTS: u64 = 20_000_000;

/// What a task may still spend. A step is about a nanosecond's work.
#[derive(Debug)]
pub(crate) struct Budget<'a> {
    limits: Limits,
    task: &'static str,
    spent: u64,
    /// Where the current [share](Self::share) ends.
    ceiling: u64,
    next_report: u64,
    bytes: u64,
    observer: Option<Observer<'a>>,
    /// No word that is shorter than this is a witness.
    cleared: u64,
}

impl<'a> Budget<'a> {
    /// `task` is the subject of the sentence that says that the budget has run out.
    pub(crate) fn new(task: &'static str, limits: &Limits) -> Self {
        Self {
            limits: *limits,
            task,
            spent: 0,
            ceiling: limits.get(Limit::Steps),
            next_report: 0,
            bytes: 0,
            observer: None,
            cleared: 0,
        }
    }

    pub(crate) fn observed_by(self, observer: Option<Observer<'a>>) -> Self {
        Self { observer, ..self }
    }

    pub(crate) fn left(&self) -> u64 {
        self.ceiling - self.spent
    }

    /// Limits for another crate's work, which cannot count its steps, but can count its memory.
    pub(crate) fn limits(&self) -> Limits {
        let bytes = self.limits.get(Limit::Memory).min(self.left() / STEPS_PER_BYTE);
        self.limits.with(Limit::Memory, bytes)
    }

    /// Pays for work before it is done. What is refused costs nothing.
    #[inline]
    pub(crate) fn spend(&mut self, steps: u64) -> Result<()> {
        self.afford(steps)?;
        self.spent += steps;
        if self.spent > self.next_report {
            self.report();
        }
        Ok(())
    }

    /// Pays for parsing a word with a grammar of some size. The parser does not count its steps, so
    /// this is a guess from the middle of its range.
    pub(crate) fn spend_on_parsing(&mut self, length: usize, size: usize) -> Result<()> {
        let (length, size) = (length as u64, size as u64);
        // A grammar that outgrows the caches costs more for each of its symbols.
        let per_token = 400 + size / 2 * (1 + size / 20_000).min(50) + 20 * length;
        self.spend(length.saturating_mul(per_token).saturating_add(1000))
    }

    /// Gives up what is left of the current share.
    pub(crate) fn forfeit(&mut self) {
        self.spent = self.ceiling;
    }

    /// Fails now if some work that lies ahead would fail later.
    #[inline]
    pub(crate) fn afford(&self, steps: u64) -> Result<()> {
        if steps > self.left() { Err(self.exhausted()) } else { Ok(()) }
    }

    /// Pays for keeping `count` values until the current share ends.
    #[inline]
    pub(crate) fn keep<T>(&mut self, count: u64) -> Result<()> {
        let bytes = count.saturating_mul(size_of::<T>() as u64);
        self.spend(bytes.saturating_mul(STEPS_PER_BYTE))?;
        self.bytes = self.bytes.saturating_add(bytes);
        self.limits.check(Limit::Memory, self.bytes, self.task)
    }

    /// Lets one method spend a percentage of what is left.
    pub(crate) fn share<T>(&mut self, percent: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let (ceiling, bytes) = (self.ceiling, self.bytes);
        self.ceiling = self.spent + self.left() / 100 * percent;
        let result = work(self);
        (self.ceiling, self.bytes) = (ceiling, bytes);
        result
    }

    /// Notes that no word shorter than `length` is a witness.
    pub(crate) fn clear_below(&mut self, length: u64) {
        self.cleared = self.cleared.max(length);
    }

    /// No word that is shorter than this is a witness.
    pub(crate) fn cleared(&self) -> u64 {
        self.cleared
    }

    #[cold]
    pub(crate) fn exhausted(&self) -> LimitExceeded {
        let allowed = self.limits.get(Limit::Steps).min(u64::MAX - 1);
        let limits = self.limits.with(Limit::Steps, allowed);
        limits.check(Limit::Steps, u64::MAX, self.task).expect_err("it is more than is allowed")
    }

    #[cold]
    fn report(&mut self) {
        self.next_report = self.spent.saturating_add(STEPS_BETWEEN_REPORTS);
        if let Some(Observer(observe)) = self.observer {
            observe(Progress {
                steps: self.spent,
                allowed_steps: self.limits.get(Limit::Steps),
                checked_length: self.cleared.saturating_sub(1),
            });
        }
    }
}
