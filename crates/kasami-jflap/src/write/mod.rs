//! Writing `.jff` files.

mod automata;
mod grammar;
mod layout;
mod symbols;
mod xml;

use std::error::Error;
use std::fmt;

use kasami_automata::{Machine, ReadOptions, Syntax};
use kasami_core::{Diagnostic, LimitExceeded, Limits, Problem};

use crate::{Content, LITERAL_MARK, Manner, read};
use xml::Xml;

/// A file that JFLAP 7 opens, with notes on what had to change for that. It reads back as the same
/// language in either [`Manner`]. Weights are dropped.
///
/// # Errors
///
/// If JFLAP has no way to say something, or a limit is reached.
pub fn write(content: &Content, limits: &Limits) -> Result<(String, Vec<Diagnostic>), WriteError> {
    let mut xml = Xml::new(limits);
    let notes = match content {
        Content::Grammar(it) => grammar::write(it, &mut xml)?,
        Content::Machine(Machine::Finite(nfa)) => automata::write_finite(nfa, &mut xml)?,
        Content::Machine(Machine::Pushdown(pda)) => automata::write_pushdown(pda, &mut xml)?,
        Content::Machine(Machine::Expression(regex)) => {
            xml.leaf("type", "re")?;
            let expression = regex.write(Syntax::StrictJflap, limits)?;
            xml.leaf("expression", &expression)?;
            let mut notes = Vec::new();
            if expression.contains('[') {
                notes.push(automata::bracket_warning());
            }
            if expression == "ø" {
                notes.push(Problem::Incompatible.warning("the language is empty, and JFLAP takes `ø` for a letter when it makes an automaton"));
            }
            notes
        }
        Content::Machine(_) => return Err(inexpressible("JFLAP has no such kind of machine")),
    };
    let plain = xml.finish(None);
    let mut options = ReadOptions::default();
    options.limits = *limits;
    let said = |manner| read(&plain, manner, &options).ok().map(|(_, notes)| notes);
    let is_misread = said(Manner::AsMeant) != said(Manner::Strict);
    Ok((if is_misread { xml.finish(Some(LITERAL_MARK)) } else { plain }, notes))
}

/// Why there is no JFLAP file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WriteError {
    /// JFLAP has no way to say this.
    Inexpressible(Diagnostic),
    /// The file would be too large.
    Limit(LimitExceeded),
}

fn inexpressible(message: impl Into<String>) -> WriteError {
    WriteError::Inexpressible(Problem::Inexpressible.error(message))
}

impl From<LimitExceeded> for WriteError {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::Limit(exceeded)
    }
}

impl From<kasami_automata::WriteError> for WriteError {
    fn from(error: kasami_automata::WriteError) -> Self {
        match error {
            kasami_automata::WriteError::Limit(exceeded) => Self::Limit(exceeded),
            kasami_automata::WriteError::LongToken(token) => symbols::long_token(&token),
            other => inexpressible(other.to_string()),
        }
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Inexpressible(error) => error.fmt(out),
            Self::Limit(exceeded) => exceeded.fmt(out),
        }
    }
}

impl Error for WriteError {}
