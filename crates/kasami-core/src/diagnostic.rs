//! Errors, warnings and notes, as data.

use std::error::Error;
use std::fmt;

use crate::{LimitExceeded, Span};

/// Something to tell the author of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    span: Option<Span>,
    hint: Option<String>,
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// A choice that was made, and is probably right.
    Note,
    /// The text may not mean what its author thinks.
    Warning,
    /// The text has no meaning.
    Error,
}

impl Diagnostic {
    /// An error with no place yet.
    pub fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), span: None, hint: None }
    }

    /// A warning with no place yet.
    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// A note with no place yet.
    pub fn note(message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(message) }
    }

    /// Gives it a place in the text.
    #[must_use]
    pub fn at(self, span: impl Into<Span>) -> Self {
        Self { span: Some(span.into()), ..self }
    }

    /// Says what to do about it.
    #[must_use]
    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is the matter.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The text that it is about, unless it is about the whole.
    pub fn span(&self) -> Option<Span> {
        self.span
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

/// Writes some of the user's text in backticks, cut short if it is long.
#[derive(Clone, Copy, Debug)]
pub struct Code<'a>(pub &'a str);

impl fmt::Display for Code<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut characters = self.0.chars();
        out.write_str("`")?;
        for character in characters.by_ref().take(60) {
            if character.is_control() {
                write!(out, "{}", character.escape_default())?;
            } else {
                write!(out, "{character}")?;
            }
        }
        out.write_str(if characters.next().is_some() { "…`" } else { "`" })
    }
}

/// Why a text gave no grammar or automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadError {
    /// The text has these errors, in this order. There is at least one.
    Invalid(Vec<Diagnostic>),
    /// The text is too large, is nested too deeply or repeats too much.
    Limit(LimitExceeded),
}

impl ReadError {
    /// Keeps only the errors, since warnings about half a text mislead.
    #[doc(hidden)]
    pub fn invalid(mut diagnostics: Vec<Diagnostic>) -> Self {
        diagnostics.retain(|diagnostic| diagnostic.severity() == Severity::Error);
        diagnostics.sort_by_key(Diagnostic::span);
        Self::Invalid(diagnostics)
    }
}

impl From<LimitExceeded> for ReadError {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::Limit(exceeded)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Limit(exceeded) => exceeded.fmt(out),
            Self::Invalid(errors) => {
                let messages: Vec<&str> = errors.iter().map(Diagnostic::message).collect();
                out.write_str(&messages.join("; "))
            }
        }
    }
}

impl Error for ReadError {}
