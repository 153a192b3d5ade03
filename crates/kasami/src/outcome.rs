//! How a command ends, and the exit code for each way.

use std::io;
use std::process::ExitCode;

use kasami_core::{Limit, LimitExceeded};
use kasami_syntax::Diagnostic;

use crate::diagnostics;

/// What a command returns.
pub(crate) type Outcome = Result<Answer, Failure>;

/// The answer of a command that ran to its end. One that asks no question answers yes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Yes,
    No,
}

impl From<bool> for Answer {
    fn from(is_yes: bool) -> Self {
        if is_yes { Self::Yes } else { Self::No }
    }
}

/// Why a command has no answer.
#[derive(Debug)]
pub(crate) enum Failure {
    /// Bad usage or bad input.
    Invalid(Diagnostic),
    /// Bad input, whose errors have been shown in their source.
    Reported,
    Limit(LimitExceeded),
    /// The result could not be written. `?` makes this of any `io::Error`, so code that reads
    /// must give its errors a message of their own.
    Write(io::Error),
}

impl Failure {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(Diagnostic::error(message))
    }
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Invalid(error)
    }
}

impl From<LimitExceeded> for Failure {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::Limit(exceeded)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Write(error)
    }
}

/// Explains a failure, and gives the exit code.
pub(crate) fn conclude(outcome: Outcome) -> ExitCode {
    let (code, error) = match outcome {
        Ok(Answer::Yes) => (0, None),
        Ok(Answer::No) => (1, None),
        Err(Failure::Write(error)) if error.kind() == io::ErrorKind::BrokenPipe => (0, None),
        Err(Failure::Write(error)) => {
            (2, Some(Diagnostic::error(format!("cannot write the result: {}", reason(&error)))))
        }
        Err(Failure::Invalid(error)) => (2, Some(error)),
        Err(Failure::Reported) => (2, None),
        Err(Failure::Limit(exceeded)) => (3, Some(explain(&exceeded))),
    };
    error.iter().for_each(diagnostics::show);
    ExitCode::from(code)
}

fn explain(exceeded: &LimitExceeded) -> Diagnostic {
    let flag = match exceeded.limit() {
        Limit::FileSize => "--max-file-size",
        Limit::Nesting => "--max-nesting",
        Limit::Rules => "--max-rules",
        Limit::States => "--max-states",
        Limit::Steps => "--max-steps",
        _ => "--max-memory",
    };
    Diagnostic::error(exceeded.to_string()).with_hint(match exceeded.advice() {
        Some(advice) => format!("{advice}, or raise the limit with `{flag}`"),
        None => format!("raise the limit with `{flag}`"),
    })
}

/// The system's words for an error, without its number.
pub(crate) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}
