//! The one error of every job.

use std::fmt;
use std::sync::Arc;

use kasami_core::{Diagnostic, Hint, LimitExceeded, Problem, ReadError, Severity};
use kasami_cyk::{BestTreeError, ExpectationError, PushError, Rejection};
use kasami_transform::UnknownPass;

use crate::Source;
use crate::parse::Mistake;
use crate::settings::LIMITS;

/// How many diagnostics of a text are worth handing on. A wrong format can make an error of every
/// line, and finding each one's line takes a pass over the text.
pub const MOST_DIAGNOSTICS: usize = 100;

/// What a job returns.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a job has no answer: bad input, a rejected word, or a limit. The errors of the crates
/// beneath convert to it, so `?` works on them too.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    /// At least one is an error.
    diagnostics: Vec<Diagnostic>,
    text: Option<Arc<Source>>,
    limit: Option<LimitExceeded>,
    mistake: Option<Mistake>,
}

impl Error {
    /// The first error. Its [`problem`](Diagnostic::problem) says what kind of failure this is.
    pub fn diagnostic(&self) -> &Diagnostic {
        let mut all = self.0.diagnostics.iter();
        all.find(|each| each.severity() == Severity::Error).expect("there is at least one error")
    }

    /// Every error, and the notes that lead up to them.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    /// The text that the diagnostics' spans lie in, if a document could not be read.
    pub fn text(&self) -> Option<&Source> {
        self.0.text.as_deref()
    }

    /// The limit that was reached, if that is all that went wrong.
    pub fn limit(&self) -> Option<&LimitExceeded> {
        self.0.limit.as_ref()
    }

    /// Where a word left the language, if that is what went wrong.
    pub fn mistake(&self) -> Option<&Mistake> {
        self.0.mistake.as_ref()
    }

    /// Gives the first error another hint, such as one that only fits one front end.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<Hint>) -> Self {
        let mut all = self.0.diagnostics.iter_mut();
        if let Some(first) = all.find(|each| each.severity() == Severity::Error) {
            *first = first.clone().with_hint(hint);
        }
        self
    }

    /// A limit, with a cheaper way to the same result if there is one.
    pub(crate) fn of_limit(exceeded: LimitExceeded, advice: Option<Hint>) -> Self {
        let mut diagnostic = Problem::Limit.error(exceeded.to_string());
        if let Some(&(option, _)) = LIMITS.iter().find(|&&(_, limit)| limit == exceeded.limit())
            && !exceeded.is_cancelled()
        {
            let opening = advice.map_or(Hint::from(""), |advice| advice.text(", or "));
            diagnostic = diagnostic.with_hint(opening.text("raise the limit with ").option(option));
        }
        let mut error = Self::from(diagnostic);
        error.0.limit = Some(exceeded);
        error
    }

    /// Puts what was noted on the way before the error.
    pub(crate) fn after(mut self, notes: impl IntoIterator<Item = Diagnostic>) -> Self {
        self.0.diagnostics.splice(..0, notes);
        self
    }

    pub(crate) fn within(mut self, text: Arc<Source>) -> Self {
        self.0.text = Some(text);
        self
    }
}

/// Writes the first error, with its place if it has one: `sums.cfg:2:7: …`.
impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first = self.diagnostic();
        if let (Some(source), Some(span)) = (self.text(), first.span()) {
            let (line, column) = span.line_and_column(&source.text);
            write!(out, "{}:{line}:{column}: ", source.name)?;
        } else if let Some((file, span)) = first.elsewhere() {
            let (line, column) = span.line_and_column(&file.text);
            write!(out, "{}:{line}:{column}: ", file.name)?;
        }
        out.write_str(first.message())
    }
}

impl std::error::Error for Error {}

/// A diagnostic that is not an error itself gets one of the same words after it.
impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        let mut diagnostics = vec![diagnostic];
        if let [other] = &*diagnostics
            && other.severity() != Severity::Error
        {
            diagnostics.push(other.problem().error(other.message()));
        }
        Self(Box::new(Details { diagnostics, text: None, limit: None, mistake: None }))
    }
}

impl From<LimitExceeded> for Error {
    fn from(exceeded: LimitExceeded) -> Self {
        let advice = exceeded.advice().map(Hint::from);
        Self::of_limit(exceeded, advice)
    }
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Limit(exceeded) => exceeded.into(),
            ReadError::Invalid(mut errors) if !errors.is_empty() => {
                let last = errors.remove(errors.len() - 1);
                Self::from(last).after(errors)
            }
            other => Problem::Syntax.error(other.to_string()).into(),
        }
    }
}

impl From<Mistake> for Error {
    fn from(mistake: Mistake) -> Self {
        let diagnostic = Problem::Rejected.error(mistake.to_string()).at(mistake.bytes.clone());
        let mut error = Self::from(diagnostic);
        error.0.mistake = Some(mistake);
        error
    }
}

impl From<Rejection> for Error {
    fn from(rejection: Rejection) -> Self {
        Problem::Rejected.error(rejection.to_string()).into()
    }
}

impl From<PushError> for Error {
    fn from(error: PushError) -> Self {
        match error {
            PushError::Limit(exceeded) => exceeded.into(),
            other => Problem::Rejected.error(other.to_string()).into(),
        }
    }
}

impl From<BestTreeError> for Error {
    fn from(error: BestTreeError) -> Self {
        match error {
            BestTreeError::Limit(exceeded) => exceeded.into(),
            other => Problem::Weights.error(other.to_string()).into(),
        }
    }
}

impl From<ExpectationError> for Error {
    fn from(error: ExpectationError) -> Self {
        match error {
            ExpectationError::Limit(exceeded) => exceeded.into(),
            other => Problem::Weights.error(other.to_string()).into(),
        }
    }
}

impl From<UnknownPass> for Error {
    fn from(error: UnknownPass) -> Self {
        Problem::Usage.error(error.to_string()).into()
    }
}

impl From<kasami_automata::FromGrammarError> for Error {
    fn from(error: kasami_automata::FromGrammarError) -> Self {
        match error {
            kasami_automata::FromGrammarError::Limit(exceeded) => exceeded.into(),
            other => Problem::NotRegular.error(other.to_string()).into(),
        }
    }
}

impl From<kasami_automata::WriteError> for Error {
    fn from(refusal: kasami_automata::WriteError) -> Self {
        if let kasami_automata::WriteError::Limit(exceeded) = refusal {
            return exceeded.into();
        }
        let hint = Hint::from("").setting("split", "chars").text(" spells tokens out");
        Problem::Inexpressible.error(refusal.to_string()).with_hint(hint).into()
    }
}

impl From<kasami_jflap::WriteError> for Error {
    fn from(refusal: kasami_jflap::WriteError) -> Self {
        match refusal {
            kasami_jflap::WriteError::Inexpressible(error) => error.into(),
            kasami_jflap::WriteError::Limit(exceeded) => exceeded.into(),
            other => Problem::Inexpressible.error(other.to_string()).into(),
        }
    }
}

impl From<kasami_syntax::WriteError> for Error {
    fn from(refusal: kasami_syntax::WriteError) -> Self {
        let error = Problem::Inexpressible.error(refusal.to_string());
        match refusal {
            kasami_syntax::WriteError::Inexpressible(error) => error.into(),
            kasami_syntax::WriteError::Weighted(_) => {
                let hint = Hint::from("pass ").option("drop-weights").text(" to leave them out");
                error.with_hint(hint).into()
            }
            _ => error.into(),
        }
    }
}
