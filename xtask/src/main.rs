//! Development tasks, run as `cargo xtask`.

mod corpus;

use clap::Parser;

/// Kasami's development tasks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Corpus(corpus::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Corpus(args) => corpus::run(&args),
    }
}
