//! The verdict on one submission.

use kasami_core::LimitExceeded;
use kasami_language::{Side, Word};
use serde::{Serialize, Serializer};

use super::{Counts, Feedback};
use crate::check::Unmet;
use crate::choice::choices;
use crate::spelling::Spelling;
use crate::{Choice, Grounds};

/// The verdict on one submission.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// Its name.
    pub file: String,
    /// How its language compares with the reference's.
    pub verdict: Verdict,
    /// How far that was checked, as in [`Grounds`].
    pub checked_length: Option<u64>,
    /// The name of the method.
    pub method: Option<&'static str>,
    /// A word on which it is wrong.
    #[serde(flatten)]
    pub mistake: Option<Mistake>,
    /// How far the search went, if it is wrong about the empty word and no other was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub only_empty: Option<Grounds>,
    /// How it did on the labelled words, if there are any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tests: Option<TestResults>,
    /// From 0 to 1, if that was asked for and no limit prevented it. It is 1 only if nothing was
    /// found wrong, and 0 if a requirement fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub score: Option<f64>,
    /// What the score of a wrong language is made from.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub counts: Vec<Counts>,
    /// Help with a wrong language, if that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub feedback: Option<Feedback>,
    /// The requirements that it fails.
    pub unmet: Vec<Unmet>,
    /// How far the search went, if no ambiguity was required and none was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ambiguity: Option<Grounds>,
    /// Whether the file may mean something else than was read, so that somebody should look at it.
    pub doubtful: bool,
    /// Why there is no verdict, and the first warning of its reader.
    pub notes: Vec<String>,
    /// The limit that was reached, if any.
    #[serde(skip)]
    pub limit: Option<LimitExceeded>,
}

/// How a submission did on the labelled words.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct TestResults {
    /// Those that it treats as their labels say.
    pub passed: usize,
    /// All that were run.
    pub total: usize,
}

choices! {
    /// How a submission's language compares with the reference's.
    pub enum Verdict {
        Equal = "equal": "They are proved equal",
        Agree = "agree": "No difference was found",
        Different = "different": "There is a word on which the submission is wrong",
        Unreadable = "unreadable": "The file holds no grammar, automaton or expression",
        Unknown = "unknown": "A limit was reached first",
    }
}

/// A word on which a submission is wrong.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Mistake {
    /// The word.
    pub witness: Word,
    /// Which language has it: `first` for the reference, or `second`.
    #[serde(rename = "in")]
    pub side: &'static str,
    /// What the submission does with it: `accepted` or `rejected`.
    pub wrongly: &'static str,
    /// Whether it is known that no such word is shorter.
    pub shortest: bool,
    /// How to write it.
    #[serde(skip)]
    pub spelling: Spelling,
}

impl Row {
    pub(super) fn new(file: &str) -> Self {
        Self {
            file: file.to_owned(),
            verdict: Verdict::Unreadable,
            checked_length: None,
            method: None,
            mistake: None,
            only_empty: None,
            tests: None,
            score: None,
            counts: Vec::new(),
            feedback: None,
            unmet: Vec::new(),
            ambiguity: None,
            doubtful: false,
            notes: Vec::new(),
            limit: None,
        }
    }

    /// Whether it is known to be wrong, is unreadable, or fails a requirement.
    pub fn has_failed(&self) -> bool {
        matches!(self.verdict, Verdict::Different | Verdict::Unreadable) || !self.unmet.is_empty()
    }

    /// Whether it was checked in full, and nothing was found wrong.
    pub fn has_passed(&self) -> bool {
        !self.has_failed() && self.verdict != Verdict::Unknown
    }
}

impl Mistake {
    pub(super) fn new(witness: Word, side: Side, shortest: bool, spelling: Spelling) -> Self {
        let (side, wrongly) = match side {
            Side::First => ("first", "rejected"),
            Side::Second => ("second", "accepted"),
        };
        Self { witness, side, wrongly, shortest, spelling }
    }

    pub(super) fn is_of_reference(&self) -> bool {
        self.side == "first"
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(self.name())
    }
}
