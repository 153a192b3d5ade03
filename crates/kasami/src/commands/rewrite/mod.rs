//! `kasami cnf`, `kasami gnf` and `kasami transform`: one pipeline run on one grammar.

mod json;
mod text;

use std::path::PathBuf;

use kasami_core::analysis::{self, Form};
use kasami_core::{Grammar, Limits};
use kasami_syntax::{Diagnostic, Printer};
use kasami_transform::trace::{Detail, Trace};
use kasami_transform::{Note, Pass, Pipeline};

use crate::args::{LimitArgs, ReadArgs, one_of};
use crate::diagnostics;
use crate::input::Input;
use crate::outcome::{Answer, Failure, Outcome};
use crate::output::{OutputArgs, json_line};

/// Convert a grammar to Chomsky normal form
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kasami cnf grammar.cfg --order sipser --trace=steps")]
pub(crate) struct Cnf {
    /// `compact`, `bin-first`, `sipser`, `ullman`, `kozen`, or passes with commas between them
    #[arg(long, value_name = "NAME|LIST", default_value = "compact")]
    order: Pipeline,

    #[command(flatten)]
    job: Job,
}

/// Convert a grammar to Greibach normal form
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kasami gnf grammar.cfg --trace")]
pub(crate) struct Gnf {
    #[command(flatten)]
    job: Job,
}

/// Rewrite a grammar with any passes in any order
#[derive(clap::Args)]
#[command(after_help = transform_help())]
pub(crate) struct Transform {
    /// The passes, with commas between them
    #[arg(long, value_name = "LIST")]
    passes: Pipeline,

    #[command(flatten)]
    job: Job,
}

fn transform_help() -> String {
    let line = |pass: &Pass| format!("  {:<16}{}\n", pass.name(), pass.summary());
    let passes: String = Pass::ALL.iter().map(line).collect();
    format!(
        "Passes:\n{passes}\nExample:\n  kasami transform grammar.cfg --passes left-recursion,left-factor"
    )
}

impl Cnf {
    pub(crate) fn run(self) -> Outcome {
        self.job.run(&self.order, |result| vet(&self.order, result))
    }
}

impl Gnf {
    pub(crate) fn run(self) -> Outcome {
        self.job.run(&Pipeline::gnf(), |_| Ok(()))
    }
}

impl Transform {
    pub(crate) fn run(self) -> Outcome {
        self.job.run(&self.passes, |_| Ok(()))
    }
}

/// An order that does not always work is an error where it failed, and a warning where it did not.
fn vet(order: &Pipeline, result: &Grammar) -> Result<(), Failure> {
    let obstacles: Vec<String> = order.obstacles_to_cnf().iter().map(ToString::to_string).collect();
    if obstacles.is_empty() {
        return Ok(());
    }
    let hint = obstacles.join("\n");
    match Form::Cnf.violations(result).next().filter(|_| !Form::CnfClassic.holds(result)) {
        Some(rule) => {
            let message = format!("`{order}` does not reach Chomsky normal form: it leaves {rule}");
            Err(Diagnostic::error(message).with_hint(hint).into())
        }
        None => {
            let message =
                format!("`{order}` reaches Chomsky normal form here, but not on every grammar");
            diagnostics::show(&Diagnostic::warning(message).with_hint(hint));
            Ok(())
        }
    }
}

#[derive(clap::Args)]
struct Job {
    /// The grammar's file, or `-` for standard input
    grammar: PathBuf,

    /// Show what each pass adds and removes; `--trace=steps` goes one rule at a time
    #[arg(long, value_name = "DETAIL", num_args = 0..=1, require_equals = true, default_missing_value = "passes")]
    #[arg(value_parser = one_of([("passes", Detail::Passes), ("steps", Detail::Steps)]))]
    trace: Option<Detail>,

    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Job {
    fn run(&self, pipeline: &Pipeline, vet: impl Fn(&Grammar) -> Result<(), Failure>) -> Outcome {
        let limits: Limits = self.limits.get();
        let input = Input::load(&self.grammar, &self.read, &limits)?;
        let trace =
            self.trace.map(|detail| pipeline.trace(&input.grammar, &limits, detail)).transpose()?;
        let outcome = match trace.as_ref().map(Trace::outcome) {
            Some(outcome) => outcome,
            None => &pipeline.run(&input.grammar, &limits)?,
        };
        vet(outcome.grammar())?;
        show_notes(outcome.notes());
        explain_emptiness(&input.grammar);

        let style = input.print_style();
        self.output.warn_of_misleading_name();
        self.output.write(|out| {
            if self.output.json {
                return Ok(json_line(out, &json::Rewritten::new(outcome, trace.as_ref()))?);
            }
            trace.iter().try_for_each(|trace| text::write(out, trace, style))?;
            Ok(write!(out, "{}", Printer::new(outcome.grammar(), style))?)
        })?;
        Ok(Answer::Yes)
    }
}

/// Says what a transformation lost.
pub(super) fn show_notes(notes: &[Note]) {
    for note in notes {
        diagnostics::show(&match note {
            Note::EmptyWordLost { .. } => Diagnostic::note(note.to_string()),
            _ => Diagnostic::warning(note.to_string()),
        });
    }
}

/// A result with no rules would otherwise look like a fault of ours.
fn explain_emptiness(grammar: &Grammar) {
    const MOST_NAMES: usize = 10;
    let generating = analysis::generating(grammar);
    if generating.contains(grammar.start()) {
        return;
    }
    let barren =
        grammar.nonterminals().filter(|&id| !generating.contains(id) && !grammar.is_hidden(id));
    let mut names: Vec<&str> = barren.map(|id| grammar.name(id)).take(MOST_NAMES + 1).collect();
    names.iter_mut().skip(MOST_NAMES).for_each(|name| *name = "…");
    let message = format!("the language is empty: no word is derived from {}", names.join(", "));
    let hint = "each needs a rule whose nonterminals, if it has any, all derive words";
    diagnostics::show(&Diagnostic::warning(message).with_hint(hint));
}
