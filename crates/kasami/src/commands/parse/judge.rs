//! Answering for one word after another, and keeping the score.

use std::borrow::Cow;

use kasami_core::id::IdVec;
use kasami_core::{Alphabet, Grammar, Limits, TerminalId};
use kasami_cyk::{Engine, Expected, FormParser, Parser};

use super::answer::{Answer, Trouble};
use super::run::Runner;
use super::{Questions, json, text};
use crate::outcome::{Failure, Outcome};

/// Everything that is the same for all the words of a run.
#[derive(Debug)]
pub(super) struct Judge {
    pub(super) grammar: Grammar,
    pub(super) alphabet: Alphabet,
    pub(super) parser: Parser,
    pub(super) form_parser: Option<FormParser>,
    pub(super) runner: Option<Runner>,
    pub(super) limits: Limits,
    pub(super) questions: Questions,
    terminals: IdVec<TerminalId, String>,
    is_json: bool,
}

/// Where a word came from.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin<'a> {
    Argument,
    /// A line of a list, counted from 1.
    Line(usize),
    File(&'a str),
}

impl Judge {
    pub(super) fn new(
        grammar: Grammar,
        runner: Option<Runner>,
        engine: Engine,
        limits: Limits,
        questions: Questions,
        is_json: bool,
    ) -> Self {
        Self {
            alphabet: grammar.alphabet(),
            parser: Parser::new(&grammar).with_engine(engine).with_limits(limits),
            form_parser: questions.form.then(|| FormParser::new(&grammar, limits)),
            terminals: grammar.terminals().map(|id| grammar.terminal(id).to_string()).collect(),
            grammar,
            runner,
            limits,
            questions,
            is_json,
        }
    }

    /// Prints the answer for one word, or why there is none.
    pub(super) fn answer(&self, text: &str, origin: Origin<'_>, out: &mut Vec<u8>) -> Tally {
        let text = match origin {
            Origin::Argument | Origin::Line(_) => {
                crate::words::without_epsilon(text, &self.alphabet)
            }
            Origin::File(_) => text,
        };
        self.print(text, origin, Answer::new(self, text), out)
    }

    /// Prints that a line could not even be read.
    pub(super) fn refuse(&self, line: usize, trouble: Trouble, out: &mut Vec<u8>) -> Tally {
        self.print("", Origin::Line(line), Err(trouble), out)
    }

    fn print(
        &self,
        word: &str,
        origin: Origin<'_>,
        answer: Result<Answer<'_>, Trouble>,
        out: &mut Vec<u8>,
    ) -> Tally {
        let printed = match (&answer, self.is_json) {
            (Ok(answer), true) => json::write(out, self, answer, origin),
            (Ok(answer), false) => text::write(out, self, answer, origin),
            (Err(trouble), true) => json::write_trouble(out, trouble),
            (Err(trouble), false) => text::write_trouble(out, word, origin, trouble),
        };
        printed.expect("writing to memory cannot fail");
        match answer {
            Ok(answer) => Tally { has_rejection: !answer.is_accepted, trouble: None },
            Err(trouble) => Tally { has_rejection: false, trouble: Some(trouble) },
        }
    }

    /// Expected terminals as text, in dictionary order.
    pub(super) fn spell(&self, expected: &Expected) -> Vec<&str> {
        let mut texts: Vec<&str> =
            expected.terminals().iter().map(|&id| &*self.terminals[id]).collect();
        texts.sort_unstable();
        texts
    }
}

impl Origin<'_> {
    /// What an answer calls the word.
    pub(super) fn title<'a>(self, word: &'a str) -> Cow<'a, str>
    where
        Self: 'a,
    {
        match self {
            Self::File(name) => name.into(),
            _ if word.is_empty() => "ε".into(),
            _ => crate::words::printable(word),
        }
    }
}

/// How some words have fared.
#[derive(Debug, Default)]
pub(super) struct Tally {
    has_rejection: bool,
    /// Why the first word without an answer has none.
    trouble: Option<Trouble>,
}

impl Tally {
    pub(super) fn add(&mut self, later: Self) {
        self.has_rejection |= later.has_rejection;
        self.trouble = self.trouble.take().or(later.trouble);
    }

    pub(super) fn outcome(self) -> Outcome {
        match self.trouble {
            None => Ok((!self.has_rejection).into()),
            Some(Trouble::Limit(exceeded)) => Err(exceeded.into()),
            Some(Trouble::Invalid(message)) => Err(Failure::invalid(message)),
        }
    }
}
