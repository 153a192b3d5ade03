//! `kasami check`.

mod facts;
mod requirement;
mod text;

use std::path::PathBuf;

use crate::args::{LimitArgs, ReadArgs, one_of};
use crate::input::Input;
use crate::outcome::Outcome;
use crate::output::{OutputArgs, json_line};
use facts::Facts;
use requirement::Requirement;

/// Describe a grammar: its size, its faults, its language and its forms
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kasami check grammar.cfg --require cnf,no-useless")]
pub(crate) struct Check {
    /// The grammar's file, or `-` for standard input
    grammar: PathBuf,

    /// Exit with 1 unless all of these hold
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(Requirement::names()))]
    require: Vec<Requirement>,

    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Check {
    pub(crate) fn run(self) -> Outcome {
        let input = Input::load(&self.grammar, &self.read, &self.limits.get())?;
        let facts = Facts::of(&input, &self.require);
        self.output.write(|out| {
            Ok(if self.output.json { json_line(out, &facts) } else { text::write(out, &facts) }?)
        })?;
        Ok(facts.unmet.is_empty().into())
    }
}
