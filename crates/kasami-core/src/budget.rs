//! The one way in which every crate counts its work.

use std::fmt;

use crate::{Limit, LimitExceeded, Limits, Progress};

/// A few milliseconds: soon enough for a cancellation, and rare enough to cost nothing.
const STEPS_BETWEEN_REPORTS: u64 = 5_000_000;

/// What one task may still spend. A step is about a nanosecond's work.
///
/// The first payment, and one in every few million steps after it, reports to the limits'
/// [`Monitor`](crate::Monitor) and fails if that was cancelled.
pub struct Budget<'a> {
    limits: Limits,
    task: &'static str,
    spent: u64,
    /// Where the current [share](Self::share) ends.
    ceiling: u64,
    next_report: u64,
    bytes: u64,
    reached: u64,
    is_cancelled: bool,
    observer: Option<&'a (dyn Fn(Progress) + Sync)>,
}

impl<'a> Budget<'a> {
    /// More than it takes to write a byte, so that the default steps cannot fill a gigabyte.
    pub const STEPS_PER_BYTE: u64 = 8;

    /// A look-up in a large table.
    pub const STEPS_PER_LOOK_UP: u64 = 64;

    /// For a search. `task` is the subject of the sentence that says that the budget has run out.
    pub fn new(task: &'static str, limits: &Limits) -> Self {
        Self {
            limits: *limits,
            task,
            spent: 0,
            ceiling: limits.get(Limit::Steps),
            next_report: 0,
            bytes: 0,
            reached: 0,
            is_cancelled: false,
            observer: None,
        }
    }

    /// For work that is sure to end, such as a parse: only a limit on steps that somebody
    /// [set](Limits::with) bounds it, and not the default one.
    pub fn open_ended(task: &'static str, limits: &Limits) -> Self {
        if limits.has_own_steps() {
            Self::new(task, limits)
        } else {
            Self::new(task, &limits.with(Limit::Steps, u64::MAX))
        }
    }

    /// Also reports to a function that need not outlive the task, as a monitor's must.
    #[must_use]
    pub fn observed_by(self, observer: &'a (dyn Fn(Progress) + Sync)) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// The steps that the current share may still spend.
    #[inline]
    pub fn left(&self) -> u64 {
        if self.is_cancelled { 0 } else { self.ceiling - self.spent }
    }

    /// The steps that were paid so far.
    #[inline]
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The limits that it was made from.
    #[inline]
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Limits for a part of the task that counts for itself: no more memory than the steps that
    /// are left could fill.
    pub fn limits_for_part(&self) -> Limits {
        let bytes = self.limits.get(Limit::Memory).min(self.left() / Self::STEPS_PER_BYTE);
        self.limits.with(Limit::Memory, bytes)
    }

    /// Pays for work before it is done. What is refused costs nothing.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), LimitExceeded> {
        self.afford(steps)?;
        self.spent += steps;
        if self.spent >= self.next_report { self.report() } else { Ok(()) }
    }

    /// Pays for so many look-ups in a large table.
    #[inline]
    pub fn look_up(&mut self, count: usize) -> Result<(), LimitExceeded> {
        self.spend((count as u64).saturating_mul(Self::STEPS_PER_LOOK_UP))
    }

    /// Fails now if some work that lies ahead would fail later.
    #[inline]
    pub fn afford(&self, steps: u64) -> Result<(), LimitExceeded> {
        if steps > self.left() { Err(self.exhausted()) } else { Ok(()) }
    }

    /// Pays for keeping `count` values until the current share ends.
    #[inline]
    pub fn keep<T>(&mut self, count: u64) -> Result<(), LimitExceeded> {
        let bytes = count.saturating_mul(size_of::<T>() as u64);
        self.spend(bytes.saturating_mul(Self::STEPS_PER_BYTE))?;
        self.bytes = self.bytes.saturating_add(bytes);
        self.limits.check(Limit::Memory, self.bytes, self.task)
    }

    /// Checks an amount that is still growing, so that the error does not claim to know its end.
    #[inline]
    pub fn check_growing(&self, limit: Limit, so_far: usize) -> Result<(), LimitExceeded> {
        self.limits.check_growing(limit, so_far, self.task)
    }

    /// Lets one method spend a percentage of what is left.
    pub fn share<T>(&mut self, percent: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        self.share_of(self.left() / 100 * percent, work)
    }

    /// Lets one method spend so many steps, if they are left.
    pub fn share_of<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let (ceiling, bytes) = (self.ceiling, self.bytes);
        self.ceiling = self.spent + steps.min(self.left());
        let result = work(self);
        (self.ceiling, self.bytes) = (ceiling, bytes);
        result
    }

    /// Gives up what is left of the current share.
    pub fn forfeit(&mut self) {
        self.spent = self.ceiling;
    }

    /// Notes how far the task has got, for [`Progress::reached`]. It never goes back.
    #[inline]
    pub fn reach(&mut self, mark: u64) {
        self.reached = self.reached.max(mark);
    }

    /// The furthest mark that was [reached](Self::reach).
    pub fn reached(&self) -> u64 {
        self.reached
    }

    /// Fails if the task was cancelled, for one that goes on when a share runs out.
    pub fn check_cancelled(&self) -> Result<(), LimitExceeded> {
        if self.is_cancelled || self.limits.is_cancelled() {
            return Err(LimitExceeded::cancelled(self.task));
        }
        Ok(())
    }

    /// The error that says why nothing is left.
    #[cold]
    pub fn exhausted(&self) -> LimitExceeded {
        self.check_cancelled()
            .err()
            .unwrap_or_else(|| self.limits.outgrown(Limit::Steps, self.task))
    }

    #[cold]
    fn report(&mut self) -> Result<(), LimitExceeded> {
        self.next_report = self.spent.saturating_add(STEPS_BETWEEN_REPORTS);
        let progress = Progress {
            task: self.task,
            steps: self.spent,
            allowed_steps: self.limits.get(Limit::Steps),
            reached: self.reached,
        };
        if let Some(observe) = self.observer {
            observe(progress);
        }
        if let Some(monitor) = self.limits.monitor() {
            monitor.report(progress);
            self.is_cancelled = monitor.is_cancelled();
        }
        if self.is_cancelled { Err(self.exhausted()) } else { Ok(()) }
    }
}

impl fmt::Debug for Budget<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Budget({}: {} spent, {} left)", self.task, self.spent, self.left())
    }
}
