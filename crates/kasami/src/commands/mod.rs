//! The commands, a module for each.

mod check;
mod convert;

use crate::outcome::Outcome;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Check(check::Check),
    Convert(convert::Convert),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Check(command) => command.run(),
            Self::Convert(command) => command.run(),
        }
    }
}
