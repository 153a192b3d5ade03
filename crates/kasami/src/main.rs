//! The `kasami` command: arguments, files, diagnostics and JSON around the libraries.

mod args;
mod commands;
mod diagnostics;
mod expression_file;
mod format;
mod grammar_json;
mod input;
mod machine_json;
mod memory;
mod outcome;
mod output;
mod progress;
mod search;
mod tree_json;
mod words;

use std::process::ExitCode;

use clap::Parser;

/// Check, convert, normalise and parse with context-free grammars.
#[derive(Parser)]
#[command(version, max_term_width = 100, after_help = EXIT_CODES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

const EXIT_CODES: &str = "\
Example:
  kasami parse grammar.cfg 'a+b*c' --tree

Exit codes:
  0  Done, or yes
  1  No
  2  Bad usage or bad input
  3  A limit was reached before an answer";

fn main() -> ExitCode {
    outcome::conclude(Cli::parse().command.run())
}
