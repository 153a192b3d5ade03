//! Comparing submissions with a reference.

mod row;

use kasami_core::{Budget, Diagnostic, Limit, Severity};

use crate::check::{Examination, Requirement, examine};
use crate::search::USUAL_EFFORT;
use crate::spelling::{Spelling, token_mismatch};
use crate::{Document, Error, ReadOptions, Result, SearchOptions, Source, compare};
pub use row::{Mistake, Row, Verdict};

/// The effort for each symbol of the two grammars. It makes a hundredth of a second for homework,
/// and the usual effort for a programming language.
const STEPS_PER_SYMBOL: u64 = 300_000;
const LEAST_STEPS: u64 = 15_000_000;

/// What is asked of each submission.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What it must meet besides having the right language.
    pub require: Vec<Requirement>,
    /// How far to look for a difference. The limits hold for each submission on its own, so a row
    /// does not depend on what else is graded, or on how many at once.
    pub search: SearchOptions,
    /// How its bytes are read.
    pub read: ReadOptions,
}

/// A reference, against which any number of threads can grade.
///
/// ```
/// use kasami::{Document, Grader};
///
/// let grader = Grader::new(Document::from_text("S -> aSb | ε")?, Default::default());
/// let row = grader.grade("late.cfg", b"S -> aSb | ab");
/// assert!(row.has_failed());
/// assert!(row.mistake.unwrap().witness.is_empty());
/// # Ok::<(), kasami::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grader {
    reference: Document,
    options: Options,
}

impl Grader {
    /// A grader for one question.
    pub fn new(reference: Document, options: Options) -> Self {
        Self { reference, options }
    }

    /// Reads a file and grades it. Whatever goes wrong is in the row.
    pub fn grade(&self, name: &str, bytes: &[u8]) -> Row {
        match Document::read(name, bytes, &self.options.read) {
            Ok(submission) => self.grade_document(&submission),
            Err(error) => Row::without_document(name, &error),
        }
    }

    /// Grades a document that has been read.
    pub fn grade_document(&self, submission: &Document) -> Row {
        let mut row = Row::new(submission.name());
        row.doubtful = submission.doubt().is_some();
        let first_warning =
            || submission.diagnostics().iter().find(|each| each.severity() == Severity::Warning);
        if let Some(diagnostic) = submission.doubt().or_else(first_warning) {
            row.notes.push(note(diagnostic, Some(submission.source())));
        }
        if let Err(error) = self.compare(submission, &mut row) {
            row.fail(&error);
        }
        row
    }

    /// The most memory that grading one submission keeps, for choosing how many to grade at once.
    pub fn most_bytes(&self) -> u64 {
        let limits = &self.options.search.limits;
        limits.get(Limit::Memory).min(limits.get(Limit::Steps) / Budget::STEPS_PER_BYTE)
    }

    fn compare(&self, document: &Document, row: &mut Row) -> Result<()> {
        let (reference, submission) = (self.reference.grammar(), document.grammar());
        let size = (reference.size().symbols + submission.size().symbols) as u64;
        let effort = (size * STEPS_PER_SYMBOL).clamp(LEAST_STEPS, USUAL_EFFORT);
        let search = &self.options.search;
        let found = compare::difference([reference, submission], effort, search)?;

        row.method = Some(found.grounds.method.name());
        row.checked_length = found.grounds.checked_length;
        row.verdict = if found.grounds.proved { Verdict::Equal } else { Verdict::Agree };
        if let (Some(witness), Some(side)) = (found.witness, found.side) {
            let shortest = found.grounds.shortest == Some(true);
            let spelling = Spelling::of(&[reference, submission]);
            row.verdict = Verdict::Different;
            row.mistake = Some(Mistake::new(witness, side, shortest, spelling));
            let pair = [("this file", submission), ("the reference", reference)];
            row.notes.extend(token_mismatch(pair).map(|mismatch| note(&mismatch, None)));
        }
        Examination { unmet: row.unmet, ambiguity: row.ambiguity } =
            examine(document, &self.options.require, effort, search)?;
        found.grounds.limit.map_or(Ok(()), |exceeded| Err(exceeded.into()))
    }
}

impl Row {
    /// The row of a file that could not be opened or read.
    pub fn without_document(name: &str, error: &Error) -> Self {
        let mut row = Self::new(name);
        row.fail(error);
        row
    }

    fn fail(&mut self, error: &Error) {
        let Some(exceeded) = error.limit() else {
            return self.notes.push(note(error.diagnostic(), error.text()));
        };
        if self.mistake.is_none() {
            self.verdict = Verdict::Unknown;
        }
        self.notes.insert(0, exceeded.to_string());
        self.limit = Some(exceeded.clone());
    }
}

fn note(diagnostic: &Diagnostic, source: Option<&Source>) -> String {
    match diagnostic.span().zip(source) {
        Some((span, source)) => {
            format!("line {}: {}", span.line_and_column(&source.text).0, diagnostic.message())
        }
        None => diagnostic.message().to_owned(),
    }
}
