//! What is said about an answer, in words.

use kasami_language::Word;
use serde::Serialize;

use super::{Row, Verdict};
use crate::choice::choices;
use crate::spelling::Spelling;

choices! {
    /// How much feedback a wrong answer gets.
    pub enum Detail {
        None = "none": "No feedback",
        Words = "words": "A few shortest words that it gets wrong, each way",
        Edit = "edit": "Those, and one small edit that makes it right, if there is one",
    }
}

/// Help with a wrong answer.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Feedback {
    /// A few of the shortest words that it should accept, and does not.
    pub wrongly_rejected: Vec<Word>,
    /// A few of the shortest words that it should reject, and does not.
    pub wrongly_accepted: Vec<Word>,
    /// One edit of a rule, a transition or a state, after which nothing is found wrong.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edit: Option<String>,
    /// How to write the words.
    #[serde(skip)]
    pub spelling: Spelling,
}

impl Feedback {
    pub(super) fn new(spelling: Spelling) -> Self {
        Self { wrongly_rejected: Vec::new(), wrongly_accepted: Vec::new(), edit: None, spelling }
    }

    pub(super) fn words_mut(&mut self, should_accept: bool) -> &mut Vec<Word> {
        if should_accept { &mut self.wrongly_rejected } else { &mut self.wrongly_accepted }
    }

    pub(super) fn keep_shortest(&mut self, most: usize) {
        for words in [&mut self.wrongly_rejected, &mut self.wrongly_accepted] {
            words.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
            words.truncate(most);
        }
    }

    /// A phrase for each list of words, and one for the edit.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        for (wrongly, words) in
            [("rejected", &self.wrongly_rejected), ("accepted", &self.wrongly_accepted)]
        {
            if !words.is_empty() {
                let words: Vec<_> = words.iter().map(|word| self.spelling.quoted(word)).collect();
                remarks.push(format!("wrongly {wrongly}: {}", words.join(", ")));
            }
        }
        remarks.extend(self.edit.iter().map(|edit| format!("to make it right, {edit}")));
        remarks
    }
}

impl Row {
    /// All that there is to say beside the verdict, in phrases.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if let Some(feedback) = &self.feedback {
            remarks = feedback.remarks();
        } else if let Some(mistake) = &self.mistake {
            let word = mistake.spelling.quoted(&mistake.witness);
            remarks.push(format!("wrongly {}: {word}", mistake.wrongly));
        } else if let Some(length) = self.checked_length
            && self.verdict != Verdict::Equal
        {
            remarks.push(format!("no difference up to length {length}"));
        }
        remarks.extend(self.remark_on_empty_word());
        remarks.extend(self.general_remarks());
        remarks
    }

    /// The remarks that give away no word on which it is wrong.
    pub(super) fn general_remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if let Some(tests) = self.tests {
            remarks.push(format!("passes {} of {} tests", tests.passed, tests.total));
        }
        for unmet in &self.unmet {
            remarks.push(format!("fails {}: {}", unmet.requirement, unmet.reason));
        }
        remarks.extend(self.caveats());
        remarks
    }

    /// That it differs only on the empty word, if that is so.
    pub fn remark_on_empty_word(&self) -> Option<String> {
        let grounds = self.only_empty.as_ref()?;
        Some(match grounds.checked_length.filter(|_| !grounds.proved) {
            Some(length) => format!("differs only on the empty word, up to length {length}"),
            None => "differs only on the empty word".to_owned(),
        })
    }

    /// The [notes](Self::notes), after whatever else makes the verdict less than sure.
    pub fn caveats(&self) -> Vec<String> {
        let mut caveats = Vec::new();
        if let Some(grounds) = &self.ambiguity
            && let Some(length) = grounds.checked_length
            && !grounds.proved
        {
            caveats.push(format!("no ambiguity up to length {length}"));
        }
        if self.doubtful {
            caveats.push("doubtful reading".to_owned());
        }
        caveats.extend(self.notes.iter().cloned());
        caveats
    }
}
