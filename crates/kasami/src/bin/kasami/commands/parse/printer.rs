//! Printing the answer for one word after another, and keeping the score.

use kasami::parse::{self, Origin, Unanswered};
use kasami::{Error, Parser};

use super::text;
use crate::outcome::{Answer, Outcome};
use crate::output::json_line;

#[derive(Debug)]
pub(super) struct Printer {
    pub(super) parser: Parser,
    pub(super) is_json: bool,
}

impl Printer {
    /// Prints the answer for one word, or why there is none.
    pub(super) fn answer(&self, text: &str, origin: Origin<'_>, out: &mut Vec<u8>) -> Tally {
        self.print(self.parser.word(text, origin), origin, self.parser.answer(text, origin), out)
    }

    /// Prints that a line could not even be read.
    pub(super) fn refuse(&self, line: usize, error: Error, out: &mut Vec<u8>) -> Tally {
        self.print("", Origin::Line(line), Err(error), out)
    }

    fn print(
        &self,
        word: &str,
        origin: Origin<'_>,
        answer: Result<parse::Answer, Error>,
        out: &mut Vec<u8>,
    ) -> Tally {
        let printed = match (&answer, self.is_json) {
            (Ok(answer), true) => json_line(out, answer),
            (Ok(answer), false) => text::write(out, self.parser.grammar(), word, answer, origin),
            (Err(error), true) => json_line(out, &Unanswered::from(error)),
            (Err(error), false) => text::write_unanswered(out, word, origin, error),
        };
        printed.expect("writing to memory cannot fail");
        match answer {
            Ok(answer) => Tally { has_rejection: !answer.accepted, ..Tally::default() },
            Err(error) => Tally { error: Some(error), ..Tally::default() },
        }
    }
}

/// How some words have fared.
#[derive(Debug, Default)]
pub(super) struct Tally {
    has_rejection: bool,
    /// Why the first word without an answer has none.
    error: Option<Error>,
    /// Whether there are more words, which will get no answer.
    pub(super) is_cut_off: bool,
}

impl Tally {
    pub(super) fn add(&mut self, later: Self) {
        self.has_rejection |= later.has_rejection;
        self.error = self.error.take().or(later.error);
    }

    pub(super) fn outcome(self) -> Outcome {
        match self.error {
            Some(error) => Err(error.into()),
            None if self.has_rejection => Ok(Answer::No),
            None if self.is_cut_off => Ok(Answer::CutOff),
            None => Ok(Answer::Yes),
        }
    }
}
