//! `kasami check`.

mod text;

use std::path::PathBuf;

use kasami::check::{Options, Requirement};

use crate::args::{Common, one_of};
use crate::input;
use crate::outcome::Outcome;

/// Describe a grammar: its size, its faults, its language and its forms
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kasami check grammar.cfg --require cnf,no-useless")]
pub(crate) struct Check {
    /// The grammar's file, or `-` for standard input
    grammar: PathBuf,

    /// Add the FIRST and FOLLOW sets, the LL(1) conflicts and the LR classes
    #[arg(long)]
    sets: bool,

    /// Show the rounds in which the nullable, generating and reachable symbols are found
    #[arg(long, visible_alias = "trace")]
    rounds: bool,

    /// Exit with 1 unless all of these hold
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(Requirement::names()))]
    require: Vec<Requirement>,

    #[command(flatten)]
    common: Common,
}

impl Check {
    pub(crate) fn run(self) -> Outcome {
        let read = self.common.options();
        let mut options = Options::default();
        options.sets = self.sets;
        options.rounds = self.rounds;
        options.require = self.require;
        options.limits = read.limits;
        let facts = kasami::check(&input::load(&self.grammar, &read)?, &options)?;
        self.common.output.write_result(&facts, |out| text::write(out, &facts))?;
        Ok(facts.unmet.is_empty().into())
    }
}
