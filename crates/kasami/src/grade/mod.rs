//! Grading answers against a reference or labelled words, one question or a whole assignment.

mod assignment;
mod edit;
mod feedback;
mod key;
mod labels;
mod marks;
mod roster;
mod row;
mod score;

use kasami_core::{Budget, Diagnostic, Limit, Problem, Severity};

use crate::check::{Examination, Findings, Requirement, examine};
use crate::{Document, Error, ReadOptions, Result, SearchOptions, Source};
pub use assignment::Assignment;
pub use feedback::{Detail, Feedback};
use key::{Pair, Reference};
pub use labels::LabelledWords;
pub use marks::{Mark, Marks};
pub use roster::{Roster, Student, Upload};
pub use row::{Mistake, Row, TestResults, Verdict};
pub use score::Counts;

/// What is asked of each submission.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What it must meet besides having the right language.
    pub require: Vec<Requirement>,
    /// How far to look for a difference. The limits hold for each submission on its own, so a row
    /// does not depend on what else is graded, or on how many at once.
    pub search: SearchOptions,
    /// How its bytes are read.
    pub read: ReadOptions,
    /// Lets it be wrong about the empty word.
    pub ignore_empty: bool,
    /// Gives it a [score](Row::score).
    pub score: bool,
    /// How much [feedback](Row::feedback) it gets if it is wrong.
    pub feedback: Detail,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            require: Vec::new(),
            search: SearchOptions::default(),
            read: ReadOptions::default(),
            ignore_empty: false,
            score: false,
            feedback: Detail::None,
        }
    }
}

/// The key to a question, against which any number of threads can grade.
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
    reference: Option<Reference>,
    tests: Option<LabelledWords>,
    options: Options,
}

impl Grader {
    /// A grader for one question.
    pub fn new(reference: Document, options: Options) -> Self {
        Self { reference: Some(Reference::new(reference, &options)), tests: None, options }
    }

    /// A grader with a reference, labelled words or both. A word whose label the reference
    /// contradicts is left out.
    ///
    /// # Errors
    ///
    /// If there is neither, or the reference reaches a limit on a word.
    pub fn with_key(
        reference: Option<Document>,
        mut tests: Option<LabelledWords>,
        options: Options,
    ) -> Result<Self> {
        match (&reference, &mut tests) {
            (Some(reference), Some(tests)) => tests.reconcile(reference, &options)?,
            (None, None) => Err(Problem::Usage.error("give a `reference`, `tests` or both"))?,
            _ => {}
        }
        let reference = reference.map(|document| Reference::new(document, &options));
        Ok(Self { reference, tests, options })
    }

    /// Its labelled words, whose [warnings](LabelledWords::diagnostics) the instructor should see.
    pub fn tests(&self) -> Option<&LabelledWords> {
        self.tests.as_ref()
    }

    /// Reads a file and grades it. Whatever goes wrong is in the row.
    pub fn grade(&self, name: &str, bytes: &[u8]) -> Row {
        match Document::read(name, bytes, &self.options.read) {
            Ok(submission) => self.grade_document(&submission),
            Err(error) => self.refuse(name, &error),
        }
    }

    /// The row of a file that could not be opened or read.
    pub fn refuse(&self, name: &str, error: &Error) -> Row {
        let mut row = Row::without_document(name, error);
        row.score = (self.options.score && row.has_failed()).then_some(0.0);
        row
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
        if let Err(error) = self.assess(submission, &mut row) {
            row.fail(&error);
        }
        row
    }

    /// The most memory that grading one submission keeps, for choosing how many to grade at once.
    pub fn most_bytes(&self) -> u64 {
        let limits = &self.options.search.limits;
        limits.get(Limit::Memory).min(limits.get(Limit::Steps) / Budget::STEPS_PER_BYTE)
    }

    fn assess(&self, answer: &Document, row: &mut Row) -> Result<()> {
        let options = &self.options;
        let pair = self.reference.as_ref().map(|reference| Pair { reference, answer, options });
        let mut grammars = vec![answer.grammar()];
        match &pair {
            Some(pair) => {
                grammars.push(pair.reference.document.grammar());
                pair.compare(row)?;
            }
            None => row.verdict = Verdict::Agree,
        }
        let mut findings = None;
        if let Some(tests) = &self.tests {
            findings = Some(key::run_tests(tests, answer, options, row)?);
        }
        Examination { unmet: row.unmet, ambiguity: row.ambiguity } = examine(
            &Findings::about(answer, options.search.limits),
            &options.require,
            key::effort(&grammars),
            options.search.max_length,
        )?;
        row.unmet.extend(self.tests.iter().flat_map(|tests| tests.unmet(answer)));
        if options.score && !row.unmet.is_empty() {
            row.score = Some(0.0);
        }
        let shortfall = row.limit.take();
        let Some(mistake) = &row.mistake else {
            if options.score && shortfall.is_none() {
                row.score.get_or_insert(1.0);
            }
            return shortfall.map_or(Ok(()), |exceeded| Err(exceeded.into()));
        };

        let wants_feedback = options.feedback != Detail::None;
        if let Some(pair) = pair.as_ref().filter(|_| options.score || wants_feedback) {
            findings = Some(pair.count(mistake)?);
        }
        let Some((counts, feedback)) = findings else { return Ok(()) };
        if options.score {
            row.score.get_or_insert_with(|| score::of_wrong_answer(&counts));
            row.counts = counts;
        }
        if wants_feedback {
            let feedback = row.feedback.insert(feedback);
            if let Some(pair) = pair.filter(|_| options.feedback == Detail::Edit) {
                feedback.edit = pair.edit(feedback)?;
            }
        }
        Ok(())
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
