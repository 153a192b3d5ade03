//! The verdict on one submission. This is also its JSON.

use kasami_core::{Grammar, LimitExceeded, Limits};
use kasami_language::{Search, Side, Verdict as Finding, Word};
use kasami_syntax::{Diagnostic, Severity};
use serde::{Serialize, Serializer};

use super::Grade;
use super::files::File;
use crate::commands::check::{Unmet, unmet};
use crate::diagnostics::Excerpt;
use crate::input::{Input, Loaded, name_of};
use crate::outcome::Failure;
use crate::words::{Spelling, foreign_token};

/// The effort for each symbol of the two grammars. It makes a hundredth of a second for homework,
/// and what `equiv` takes for a programming language.
const STEPS_PER_SYMBOL: u64 = 300_000;
const LEAST_STEPS: u64 = 15_000_000;
const MOST_STEPS: u64 = 1_000_000_000;

pub(super) struct Grader<'a> {
    pub(super) options: &'a Grade,
    pub(super) reference: Grammar,
    pub(super) limits: Limits,
}

#[derive(Default, Serialize)]
pub(super) struct Row {
    pub(super) file: String,
    pub(super) verdict: Verdict,
    pub(super) checked_length: Option<u64>,
    pub(super) method: Option<&'static str>,
    #[serde(flatten)]
    pub(super) mistake: Option<Mistake>,
    pub(super) unmet: Vec<Unmet>,
    /// Why there is no verdict, and the warnings of the file's reader.
    pub(super) notes: Vec<String>,
    #[serde(skip)]
    pub(super) limit: Option<LimitExceeded>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Verdict {
    Equal,
    Agree,
    Different,
    #[default]
    Unreadable,
    /// A limit was reached first.
    Unknown,
}

#[derive(Serialize)]
pub(super) struct Mistake {
    pub(super) witness: Word,
    /// As for `equiv`, with the reference first.
    #[serde(rename = "in")]
    side: &'static str,
    /// What the submission does with the witness: `accepted` or `rejected`.
    pub(super) wrongly: &'static str,
    shortest: bool,
    #[serde(skip)]
    pub(super) spelling: Spelling,
}

impl Grader<'_> {
    pub(super) fn grade(&self, file: &File) -> Row {
        let mut row = Row { file: name_of(&file.path), ..Row::default() };
        if let Some(obstacle) = &file.obstacle {
            row.notes.push(obstacle.clone());
            return row;
        }
        let Loaded { input, source, diagnostics } =
            Input::load_quietly(&file.path, &self.options.read, &self.limits);
        let note = |diagnostic: &Diagnostic| match diagnostic.span() {
            Some(span) => {
                let line = Excerpt::new(&source.text, span.range()).line;
                format!("line {line}: {}", diagnostic.message())
            }
            None => diagnostic.message().to_owned(),
        };
        let first = |severity| diagnostics.iter().find(|it| it.severity() == severity);
        row.notes.extend(first(Severity::Error).or_else(|| first(Severity::Warning)).map(note));
        match input.and_then(|input| Ok(self.compare(&input, &mut row)?)) {
            Ok(()) | Err(Failure::Reported) => {}
            Err(Failure::Invalid(error)) => row.notes.push(error.message().to_owned()),
            Err(Failure::Write(error)) => row.notes.push(error.to_string()),
            Err(Failure::Limit(exceeded)) => {
                if row.mistake.is_none() {
                    row.verdict = Verdict::Unknown;
                }
                row.notes.insert(0, exceeded.to_string());
                row.limit = Some(exceeded);
            }
        }
        row
    }

    fn compare(&self, input: &Input, row: &mut Row) -> Result<(), LimitExceeded> {
        let (reference, submission) = (&self.reference, &input.grammar);
        let size = (reference.size().symbols + submission.size().symbols) as u64;
        let effort = (size * STEPS_PER_SYMBOL).clamp(LEAST_STEPS, MOST_STEPS);
        let depth = &self.options.depth;
        let search = depth.apply(Search::new().with_effort(effort), &self.limits);
        let answer = search.difference(reference, submission)?;

        row.method = Some(answer.method.name());
        row.checked_length = depth.checked_length(&answer);
        row.verdict = match answer.verdict {
            Finding::Proved => Verdict::Equal,
            Finding::NoneFound => Verdict::Agree,
            Finding::Found { witness, is_shortest } => {
                let (side, wrongly) = match witness.side {
                    Side::First => ("first", "rejected"),
                    Side::Second => ("second", "accepted"),
                };
                let spelling = Spelling::of(&[reference, submission]);
                let (witness, shortest) = (witness.word, is_shortest);
                row.mistake = Some(Mistake { witness, side, wrongly, shortest, spelling });
                let foreign =
                    foreign_token([("this file", submission), ("the reference", reference)]);
                row.notes.extend(foreign.map(|note| note.message().to_owned()));
                Verdict::Different
            }
        };
        row.unmet = unmet(input, &self.options.require, &search, &depth.limits(&self.limits))?;
        answer.shortfall.map_or(Ok(()), Err)
    }
}

impl Row {
    pub(super) fn has_failed(&self) -> bool {
        matches!(self.verdict, Verdict::Different | Verdict::Unreadable) || !self.unmet.is_empty()
    }
}

impl Verdict {
    pub(super) const ALL: [Self; 5] =
        [Self::Equal, Self::Agree, Self::Different, Self::Unreadable, Self::Unknown];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Equal => "equal",
            Self::Agree => "agree",
            Self::Different => "different",
            Self::Unreadable => "unreadable",
            Self::Unknown => "unknown",
        }
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(self.name())
    }
}
