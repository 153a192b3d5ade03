//! Text that has a literal reading and another.

use std::ops::Range;

use crate::{Code, Diagnostic, Hint, Problem};

/// What a reader does where text may mean something else than it says, as `/` may mean "or".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Leniency {
    /// Takes the text literally.
    Strict,
    /// Takes the other reading, with a note, if the literal one is not believable. If both are, it
    /// takes the literal one with a warning.
    #[default]
    Normal,
    /// Takes the other reading wherever that is believable.
    Lenient,
}

/// How much some text says against its literal reading, before either reading has been tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// Nothing: people often mean it literally.
    None,
    /// People mean it either way.
    Even,
    /// Hardly anybody means it literally.
    Strong,
}

/// One place with two readings.
#[derive(Clone, Debug)]
pub struct Doubt {
    problem: Problem,
    place: Range<usize>,
    subject: String,
    literal: &'static str,
    meant: String,
}

impl Doubt {
    /// A part of a text, which is literally a terminal. `meant` completes "it is read as".
    pub fn new(
        problem: Problem,
        text: &str,
        place: Range<usize>,
        meant: impl Into<String>,
    ) -> Self {
        let subject = Code(text[place.clone()].trim()).to_string();
        Self { problem, place, subject, literal: "a terminal", meant: meant.into() }
    }

    /// Says what else it is literally.
    #[must_use]
    pub fn literally(self, literal: &'static str) -> Self {
        Self { literal, ..self }
    }

    /// The note that it was taken as meant.
    pub fn taken(&self) -> Diagnostic {
        self.problem
            .note(format!("{} is read as {}", self.subject, self.meant))
            .at(self.place.clone())
            .with_hint(Hint::from("to take the text literally, pass ").option("strict"))
    }

    /// The warning that it was taken literally.
    pub fn declined(&self) -> Diagnostic {
        self.problem
            .warning(format!("{} is read as {}", self.subject, self.literal))
            .at(self.place.clone())
            .with_hint(Hint::from(format!("to read it as {}, pass ", self.meant)).option("lenient"))
    }

    /// Chooses by the evidence alone, says so, and tells whether to take the text as meant.
    pub fn settle(
        &self,
        evidence: Evidence,
        leniency: Leniency,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> bool {
        let is_taken = match (leniency, evidence) {
            (Leniency::Strict, _) | (_, Evidence::None) => return false,
            (Leniency::Lenient, _) | (_, Evidence::Strong) => true,
            (Leniency::Normal, Evidence::Even) => false,
        };
        diagnostics.push(if is_taken { self.taken() } else { self.declined() });
        is_taken
    }
}
