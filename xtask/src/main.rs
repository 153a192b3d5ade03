//! Development tasks, run as `cargo xtask`.

mod bison;
mod corpus;

use clap::Parser;

/// Kasami's development tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Bison(bison::Args),
    Corpus(corpus::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bison(args) => bison::run(&args),
        Task::Corpus(args) => corpus::run(&args),
    }
}
