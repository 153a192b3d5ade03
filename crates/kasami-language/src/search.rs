//! How far to search.

use std::fmt;

use kasami_core::{Budget, Grammar, Limit, LimitExceeded, Limits};
use kasami_cyk::Parser;

use crate::{Answer, Method};

/// The settings of a search for a witness.
///
/// By default, a fixed [effort](Self::with_effort) decides how long the words get. A search
/// [up to a length](Self::up_to) goes on until it gets there or reaches one of the [`Limits`].
#[derive(Clone, Copy, Debug)]
pub struct Search<'a> {
    max_length: Option<u64>,
    effort: u64,
    limits: Limits,
    observer: Option<Observer<'a>>,
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The steps that it has taken.
    pub steps: u64,
    /// The steps after which it gives up.
    pub allowed_steps: u64,
    /// No witness has this many tokens or fewer.
    pub checked_length: u64,
}

#[derive(Clone, Copy)]
struct Observer<'a>(&'a (dyn Fn(Progress) + Sync));

impl fmt::Debug for Observer<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Observer")
    }
}

/// What the parser gets of a memory limit that has not been raised. A tree of the empty word can be
/// exponentially large, and nobody would read one of this size.
const PARSER_BYTES: u64 = 256 << 20;

impl Default for Search<'_> {
    fn default() -> Self {
        Self { max_length: None, effort: 1_000_000_000, limits: Limits::default(), observer: None }
    }
}

impl<'a> Search<'a> {
    /// A search of about a second.
    pub fn new() -> Self {
        Self::default()
    }

    /// Looks at every length up to this one, and at no longer word.
    #[must_use]
    pub fn up_to(self, max_length: u64) -> Self {
        Self { max_length: Some(max_length), ..self }
    }

    /// Sets the steps of a search that is given no length. Each takes about a nanosecond.
    #[must_use]
    pub fn with_effort(self, steps: u64) -> Self {
        Self { effort: steps, ..self }
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Has a function called every few milliseconds. A [`Monitor`](kasami_core::Monitor) can also
    /// cancel the search.
    #[must_use]
    pub fn with_progress(self, observe: &'a (dyn Fn(Progress) + Sync)) -> Self {
        Self { observer: Some(Observer(observe)), ..self }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    pub(crate) fn asked_length(&self) -> Option<u64> {
        self.max_length
    }

    pub(crate) fn max_length(&self) -> u64 {
        self.max_length.unwrap_or(u64::MAX)
    }

    /// The percentage of what is left that a complete method may spend before sampling begins.
    pub(crate) fn complete_share(&self) -> u64 {
        if self.max_length.is_some() { 90 } else { 70 }
    }

    /// Runs a search on its budget, whose [mark](Budget::reach) is the length below which there is
    /// no witness.
    pub(crate) fn run<T>(
        &self,
        task: &'static str,
        search: impl FnOnce(&mut Budget<'_>) -> Result<T, LimitExceeded>,
    ) -> Result<T, LimitExceeded> {
        let effort = if self.max_length.is_some() { u64::MAX } else { self.effort };
        let steps = effort.min(self.limits.get(Limit::Steps));
        let report = |progress: kasami_core::Progress| {
            if let Some(Observer(observe)) = self.observer {
                let checked_length = progress.reached.saturating_sub(1);
                observe(Progress { steps: progress.steps, allowed_steps: steps, checked_length });
            }
        };
        let limits = self.limits.with(Limit::Steps, steps);
        let mut budget = Budget::new(task, &limits).observed_by(&report);
        let answer = search(&mut budget);
        // A method that fails only makes way for the next, so the answer may hide a cancellation.
        budget.check_cancelled()?;
        answer
    }

    /// A parser for witnesses. The search pays for its steps, by an [estimate](parsing_steps).
    pub(crate) fn parser(&self, grammar: &Grammar) -> Parser {
        let bytes = self.limits.get(Limit::Memory);
        let bytes = bytes.min(PARSER_BYTES).max(bytes / 16);
        let limits = self.limits.with(Limit::Memory, bytes).with(Limit::Steps, u64::MAX);
        Parser::new(grammar).with_limits(limits)
    }

    /// The answer of a search that a limit has ended.
    pub(crate) fn given_up<W>(
        &self,
        exceeded: LimitExceeded,
        method: Method,
        budget: &Budget<'_>,
    ) -> Answer<W> {
        let checked_length = budget.reached().saturating_sub(1).min(self.max_length());
        let is_short = self.max_length.is_some_and(|asked| checked_length < asked);
        Answer {
            shortfall: is_short.then_some(exceeded),
            ..Answer::none_up_to(checked_length, method)
        }
    }
}

/// About what it takes to parse a word with a grammar of some size. A search goes by this and not
/// by the parser's own count, so that how far it gets does not change as the parser does.
pub(crate) fn parsing_steps(length: usize, size: usize) -> u64 {
    let (length, size) = (length as u64, size as u64);
    // A grammar that outgrows the caches costs more for each of its symbols.
    let per_token = 400 + size / 2 * (1 + size / 20_000).min(50) + 20 * length;
    length.saturating_mul(per_token).saturating_add(1000)
}
