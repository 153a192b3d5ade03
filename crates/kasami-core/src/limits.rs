//! Bounds on whatever can explode.

use std::error::Error;
use std::fmt;

use crate::monitor::{Monitor, MonitorId};

/// Something that Kasami refuses to use without bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes in a grammar or automaton file: 64 MiB by default.
    FileSize,
    /// Depth of brackets in a grammar or regular expression: 1,000 by default.
    Nesting,
    /// Rules that a pass or a repetition may produce: 5,000,000 by default.
    Rules,
    /// States of an automaton: 1,000,000 by default.
    States,
    /// Bytes for a chart or a search: 4 GiB by default.
    Memory,
    /// Steps of work, which are counted and not timed. Each takes about a nanosecond. By default
    /// a search has 5,000,000,000, and a parse or a rewrite has as many as it needs.
    Steps,
}

/// A value for each [`Limit`].
///
/// ```
/// use kasami_core::{Limit, Limits};
///
/// let limits = Limits::default().with(Limit::Rules, 100);
/// let error = limits.check(Limit::Rules, 256, "`del`").unwrap_err();
/// assert_eq!(error.to_string(), "`del` needs 256 rules, and the limit is 100 rules");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    allowed: [u64; 6],
    has_own_steps: bool,
    monitor: Option<MonitorId>,
}

impl Default for Limits {
    fn default() -> Self {
        let limits = Self { allowed: [0; 6], has_own_steps: false, monitor: None }
            .with(Limit::FileSize, 64 << 20)
            .with(Limit::Nesting, 1_000)
            .with(Limit::Rules, 5_000_000)
            .with(Limit::States, 1_000_000)
            .with(Limit::Memory, 4 << 30)
            .with(Limit::Steps, 5_000_000_000);
        Self { has_own_steps: false, ..limits }
    }
}

impl Limits {
    /// The same limits with one changed.
    #[must_use]
    pub fn with(mut self, limit: Limit, allowed: u64) -> Self {
        self.allowed[limit as usize] = allowed;
        self.has_own_steps |= limit == Limit::Steps;
        self
    }

    /// The same limits, under which work reports to a monitor and stops when that is cancelled.
    /// This holds for as long as the monitor or a clone of it lives.
    #[must_use]
    pub fn watched_by(self, monitor: &Monitor) -> Self {
        Self { monitor: Some(monitor.id()), ..self }
    }

    /// The most that a limit allows.
    #[inline]
    pub fn get(&self, limit: Limit) -> u64 {
        self.allowed[limit as usize]
    }

    /// Checks an amount before it is spent. `task` is the subject of the error's sentence, and
    /// `u64::MAX` stands for an amount too large to count.
    ///
    /// # Errors
    ///
    /// If `needed` is more than the limit allows.
    #[inline]
    pub fn check(
        &self,
        limit: Limit,
        needed: u64,
        task: impl fmt::Display,
    ) -> Result<(), LimitExceeded> {
        let allowed = self.get(limit);
        if needed <= allowed {
            return Ok(());
        }
        Err(LimitExceeded::new(limit, needed, allowed, task))
    }

    /// Checks an amount that is still growing, so that the error does not claim to know its end.
    #[doc(hidden)]
    #[inline]
    pub fn check_growing(
        &self,
        limit: Limit,
        so_far: usize,
        task: &str,
    ) -> Result<(), LimitExceeded> {
        if so_far as u64 <= self.get(limit) { Ok(()) } else { Err(self.outgrown(limit, task)) }
    }

    /// The error for an amount that passed its limit while it was still growing.
    pub(crate) fn outgrown(&self, limit: Limit, task: &str) -> LimitExceeded {
        LimitExceeded::new(limit, u64::MAX, self.get(limit), task)
    }

    /// Whether the limit on steps was set, and is not just the default.
    #[doc(hidden)]
    pub fn has_own_steps(&self) -> bool {
        self.has_own_steps
    }

    pub(crate) fn monitor(&self) -> Option<Monitor> {
        self.monitor.and_then(Monitor::with_id)
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.monitor().is_some_and(|monitor| monitor.is_cancelled())
    }
}

/// A [`Limit`] was reached before there was an answer. It never means "no".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LimitExceeded {
    limit: Limit,
    needed: u64,
    allowed: u64,
    task: Box<str>,
    advice: Option<Box<str>>,
    is_cancelled: bool,
}

impl LimitExceeded {
    fn new(limit: Limit, needed: u64, allowed: u64, task: impl fmt::Display) -> Self {
        let task = task.to_string().into();
        Self { limit, needed, allowed, task, advice: None, is_cancelled: false }
    }

    pub(crate) fn cancelled(task: &str) -> Self {
        Self { is_cancelled: true, ..Self::new(Limit::Steps, u64::MAX, 0, task) }
    }

    /// Whether a [`Monitor`] stopped the work, which counts as running out of [`Limit::Steps`].
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled
    }

    /// Which limit was reached.
    pub fn limit(&self) -> Limit {
        self.limit
    }

    /// How much was asked for when the work stopped. Finishing may take more.
    pub fn needed(&self) -> u64 {
        self.needed
    }

    /// A cheaper way to the same result, if there is one.
    pub fn advice(&self) -> Option<&str> {
        self.advice.as_deref()
    }

    /// Adds a cheaper way to the same result.
    #[must_use]
    pub fn with_advice(mut self, advice: impl Into<Box<str>>) -> Self {
        self.advice = Some(advice.into());
        self
    }
}

impl fmt::Display for LimitExceeded {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (needed, allowed) = (self.limit.amount(self.needed), self.limit.amount(self.allowed));
        if self.is_cancelled {
            write!(out, "{} was cancelled", self.task)
        } else if needed == allowed || self.needed == u64::MAX {
            write!(out, "{} needs more than the limit of {allowed}", self.task)
        } else {
            write!(out, "{} needs {needed}, and the limit is {allowed}", self.task)
        }
    }
}

impl Error for LimitExceeded {}

impl Limit {
    fn amount(self, amount: u64) -> String {
        match self {
            Self::FileSize | Self::Memory => bytes(amount),
            Self::Nesting => format!("{amount} levels of nesting"),
            Self::Rules => format!("{amount} rules"),
            Self::States => format!("{amount} states"),
            Self::Steps => format!("{amount} steps"),
        }
    }
}

fn bytes(amount: u64) -> String {
    let units = [(40, "TiB"), (30, "GiB"), (20, "MiB"), (10, "KiB")];
    match units.into_iter().find(|&(shift, _)| amount >> shift > 0) {
        Some((shift, unit)) => {
            let tenths = (amount as f64 / (1u64 << shift) as f64 * 10.0).round();
            format!("{} {unit}", tenths / 10.0)
        }
        None => format!("{amount} bytes"),
    }
}
