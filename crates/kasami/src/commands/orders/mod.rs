//! `kasami orders`.

mod baseline;
mod report;
mod table;

use std::path::PathBuf;

use kasami_syntax::Diagnostic;
use kasami_transform::{Comparison, Pipeline};

use crate::args::{LimitArgs, ReadArgs};
use crate::diagnostics;
use crate::input::Input;
use crate::outcome::Outcome;
use crate::output::{OutputArgs, json_line};
use baseline::Baseline;
use report::{GrammarReport, Report};

/// Compare the orders of the passes for Chomsky normal form, and guard the sizes in CI
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kasami orders grammars/*.cfg --save sizes.json
  kasami orders grammars/*.cfg --baseline sizes.json --markdown")]
pub(crate) struct Orders {
    /// The grammars' files, or `-` for standard input
    #[arg(required = true)]
    grammars: Vec<PathBuf>,

    /// Run this order; may be repeated [default: the named orders and 120 permutations]
    #[arg(long, value_name = "NAME|LIST")]
    order: Vec<Pipeline>,

    /// Also list the orders that do not work on every grammar, as JSON and CSV always do
    #[arg(long)]
    all: bool,

    /// Exit with 1 if a result has grown past the sizes saved in this file
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,

    /// Save the sizes as a baseline, unless one has grown past `--baseline`
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,

    /// Print the table as Markdown
    #[arg(long, conflicts_with_all = ["csv", "json"])]
    markdown: bool,

    /// Print the table as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,

    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Orders {
    pub(crate) fn run(self) -> Outcome {
        let limits = self.limits.get();
        let baseline =
            self.baseline.as_ref().map(|path| Baseline::load(path, &limits)).transpose()?;
        let is_chosen = !self.order.is_empty();
        let orders = if is_chosen { self.order.clone() } else { Comparison::standard_orders() };
        let mut grammars = Vec::new();
        for path in &self.grammars {
            let grammar = Input::load(path, &self.read, &limits)?.grammar;
            grammars.push(GrammarReport::new(
                path,
                &grammar,
                &Comparison::new(&grammar, &orders, &limits),
            ));
        }
        let regressions =
            baseline.map(|baseline| baseline.regressions(&grammars)).unwrap_or_default();
        let report = Report { grammars, regressions };

        let written = self.output.write(|out| {
            let shows_all = self.all || is_chosen;
            Ok(if self.output.json {
                json_line(out, &report)
            } else if self.csv {
                table::csv(out, &report)
            } else if self.markdown {
                table::markdown(out, &report, shows_all)
            } else {
                table::text(out, &report, shows_all)
            }?)
        });
        // A closed pipe must not turn a failed gate into a success.
        if !report.regressions.is_empty() {
            report.regressions.iter().for_each(|it| diagnostics::show(&Diagnostic::error(it)));
            diagnostics::show(&Diagnostic::note(
                "if that is meant, write a new baseline with `--save` alone",
            ));
            return Ok(false.into());
        }
        if let Some(path) = &self.save {
            OutputArgs::to_file(path).write(|out| Ok(Baseline::write(out, &report.grammars)?))?;
        }
        written.map(|()| true.into())
    }
}
