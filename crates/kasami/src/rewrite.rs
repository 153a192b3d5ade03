//! Running passes on a grammar.

use std::fmt;

use kasami_core::analysis::{self, Form};
use kasami_core::{Diagnostic, Grammar, Limits, Problem};
use kasami_syntax::{Printer, Style};
use kasami_transform::trace::{Detail, Trace};
use kasami_transform::{Note, Outcome, Pipeline};
use serde::{Serialize, Serializer};

use crate::json::trace::RewrittenJson;
use crate::{Document, Result};

const KEEP_PRECEDENCE: &str =
    "to keep it, run the pass `precedence` first, which writes it into the rules";

/// How to run passes.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Records what each pass adds and removes.
    pub trace: Option<Detail>,
    /// When to give up.
    pub limits: Limits,
}

/// A grammar that a job made. It displays in the native notation, and serialises as a grammar
/// with its notes and its trace.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rewritten {
    /// The grammar.
    pub grammar: Grammar,
    /// The style of the document that it was made from.
    pub style: Style,
    /// What was lost on the way.
    pub notes: Vec<Note>,
    /// The steps, if they were asked for.
    pub trace: Option<Trace>,
    /// The notes, and whatever else would surprise.
    pub diagnostics: Vec<Diagnostic>,
}

/// Runs any passes in any order. [`Pipeline::gnf`] gives Greibach normal form.
///
/// # Errors
///
/// If a limit is reached.
pub fn transform(document: &Document, passes: &Pipeline, options: &Options) -> Result<Rewritten> {
    let (grammar, limits) = (document.grammar(), &options.limits);
    let trace = options.trace.map(|detail| passes.trace(grammar, limits, detail)).transpose()?;
    let outcome = match &trace {
        Some(trace) => trace.outcome().clone(),
        None => passes.run(grammar, limits)?,
    };
    let mut rewritten = Rewritten { trace, ..Rewritten::of_outcome(outcome, document) };
    rewritten.diagnostics.extend(emptiness(grammar));
    Ok(rewritten)
}

/// Converts a grammar to Chomsky normal form. [`Pipeline::compact`] is the order to take if in
/// doubt. One that does not work on every grammar draws a warning.
///
/// # Errors
///
/// If the order does not work on this grammar, or a limit is reached.
pub fn cnf(document: &Document, order: &Pipeline, options: &Options) -> Result<Rewritten> {
    let mut rewritten = transform(document, order, options)?;
    let obstacles: Vec<String> = order.obstacles_to_cnf().iter().map(ToString::to_string).collect();
    if obstacles.is_empty() {
        return Ok(rewritten);
    }
    let hint = obstacles.join("\n");
    if let Some(rule) = Form::Cnf.violations(&rewritten.grammar).next()
        && !Form::CnfClassic.holds(&rewritten.grammar)
    {
        let message = format!("`{order}` does not reach Chomsky normal form: it leaves {rule}");
        return Err(Problem::PassOrder.error(message).with_hint(hint).into());
    }
    let message = format!("`{order}` reaches Chomsky normal form here, but not on every grammar");
    rewritten.diagnostics.insert(0, Problem::PassOrder.warning(message).with_hint(hint));
    Ok(rewritten)
}

impl Rewritten {
    /// The grammar as a document, for a further job.
    pub fn into_document(self, name: &str) -> Document {
        Document::from_grammar(name, self.grammar).with_style(self.style)
    }

    pub(crate) fn new(grammar: Grammar, original: &Document) -> Self {
        let style = original.print_style();
        Self { grammar, style, notes: Vec::new(), trace: None, diagnostics: Vec::new() }
    }

    pub(crate) fn of_outcome(outcome: Outcome, original: &Document) -> Self {
        let notes = outcome.notes().to_vec();
        let diagnostics = notes.iter().map(loss).collect();
        Self { notes, diagnostics, ..Self::new(outcome.into_grammar(), original) }
    }
}

fn loss(note: &Note) -> Diagnostic {
    match note {
        Note::EmptyWordLost { .. } => Problem::Lossy.note(note.to_string()),
        Note::PrecedenceLost { .. } => {
            Problem::Lossy.warning(note.to_string()).with_hint(KEEP_PRECEDENCE)
        }
        _ => Problem::Lossy.warning(note.to_string()),
    }
}

/// The warning of a job that takes a document's rules alone.
pub(crate) fn precedence_loss(document: &Document) -> Option<Diagnostic> {
    let message = format!(
        "the precedence of {} is dropped, so the result may have more words",
        document.name()
    );
    let chooses = document.grammar().precedence().chooses();
    chooses.then(|| Problem::Lossy.warning(message).with_hint(KEEP_PRECEDENCE))
}

/// A result with no rules would otherwise look like a fault of ours.
fn emptiness(grammar: &Grammar) -> Option<Diagnostic> {
    const MOST_NAMES: usize = 10;
    let generating = analysis::generating(grammar);
    if generating.contains(grammar.start()) {
        return None;
    }
    let barren =
        grammar.nonterminals().filter(|&id| !generating.contains(id) && !grammar.is_shorthand(id));
    let mut names: Vec<&str> = barren.map(|id| grammar.name(id)).take(MOST_NAMES + 1).collect();
    if let Some(last) = names.get_mut(MOST_NAMES) {
        *last = "…";
    }
    let message = format!("the language is empty: no word is derived from {}", names.join(", "));
    let hint = "each needs a rule whose nonterminals, if it has any, all derive words";
    Some(Problem::NoWords.warning(message).with_hint(hint))
}

impl fmt::Display for Rewritten {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printer::new(&self.grammar, self.style).fmt(out)
    }
}

impl Serialize for Rewritten {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        RewrittenJson::new(&self.grammar, &self.notes, self.trace.as_ref()).serialize(out)
    }
}
