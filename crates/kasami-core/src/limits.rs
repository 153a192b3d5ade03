//! Budgets for whatever can explode.

use std::error::Error;
use std::fmt;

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
    /// Steps of a search, which are counted and not timed. Each takes about a nanosecond:
    /// 5,000,000,000 by default.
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
pub struct Limits([u64; 6]);

impl Default for Limits {
    fn default() -> Self {
        Self([0; 6])
            .with(Limit::FileSize, 64 << 20)
            .with(Limit::Nesting, 1_000)
            .with(Limit::Rules, 5_000_000)
            .with(Limit::States, 1_000_000)
            .with(Limit::Memory, 4 << 30)
            .with(Limit::Steps, 5_000_000_000)
    }
}

impl Limits {
    /// The same limits with one changed.
    #[must_use]
    pub fn with(mut self, limit: Limit, allowed: u64) -> Self {
        self.0[limit as usize] = allowed;
        self
    }

    /// The most that a limit allows.
    #[inline]
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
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
        Err(LimitExceeded { limit, needed, allowed, task: task.to_string().into(), advice: None })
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
}

impl LimitExceeded {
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
        if needed == allowed || self.needed == u64::MAX {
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
