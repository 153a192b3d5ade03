//! `kasami check`.

mod facts;
mod lr;
mod requirement;
mod rounds;
mod sets;
mod text;

use std::path::PathBuf;

use kasami_language::Search;

use crate::args::{LimitArgs, ReadArgs, one_of};
use crate::input::Input;
use crate::outcome::Outcome;
use crate::output::{OutputArgs, json_line};
use crate::search::StepArgs;
use facts::Facts;
use lr::Lr;
pub(crate) use requirement::{Requirement, Unmet, unmet};
use rounds::Rounds;
use sets::Sets;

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
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    steps: StepArgs,
}

impl Check {
    pub(crate) fn run(self) -> Outcome {
        let limits = self.steps.added_to(self.limits.get());
        let input = Input::load(&self.grammar, &self.read, &limits)?;
        let mut facts = Facts::of(&input);
        facts.rounds = self.rounds.then(|| Rounds::of(&input.grammar));
        if self.sets {
            facts.sets = Some(Sets::of(&input, &limits)?);
            facts.lr = Some(Lr::of(&input, &limits));
        }
        facts.unmet = unmet(&input, &self.require, &Search::new().with_limits(limits), &limits)?;
        self.output.write(|out| {
            Ok(if self.output.json { json_line(out, &facts) } else { text::write(out, &facts) }?)
        })?;
        Ok(facts.unmet.is_empty().into())
    }
}
