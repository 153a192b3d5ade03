//! The commands, a module for each.

mod check;
mod combine;
mod convert;
mod draw;
mod manuals;
mod orders;
mod parse;
mod report;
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
    Draw(draw::Draw),
    Report(report::Report),
    Completions(manuals::Completions),
    Man(manuals::Man),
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
            Self::Draw(command) => command.run(),
            Self::Report(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Man(command) => command.run(),
        }
    }
}
