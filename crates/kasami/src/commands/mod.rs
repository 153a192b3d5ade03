//! The commands, a module for each.

mod check;
mod combine;
mod convert;
mod orders;
mod parse;
mod rewrite;

use crate::outcome::Outcome;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Check(check::Check),
    Cnf(rewrite::Cnf),
    Gnf(rewrite::Gnf),
    Transform(rewrite::Transform),
    Orders(orders::Orders),
    Combine(combine::Combine),
    Parse(parse::Parse),
    Convert(convert::Convert),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Check(command) => command.run(),
            Self::Cnf(command) => command.run(),
            Self::Gnf(command) => command.run(),
            Self::Transform(command) => command.run(),
            Self::Orders(command) => command.run(),
            Self::Combine(command) => command.run(),
            Self::Parse(command) => command.run(),
            Self::Convert(command) => command.run(),
        }
    }
}
