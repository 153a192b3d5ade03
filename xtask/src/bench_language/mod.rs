//! `cargo xtask bench-language`.

mod depths;
mod mutations;
mod subjects;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;

/// Time the searches for differences and ambiguities, and try them on seeded mistakes
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The corpus's folder, which has the grammars of C and JSON
    corpus: PathBuf,

    /// Run only one part
    #[arg(long, value_name = "PART")]
    only: Option<Part>,

    /// How many changes of each sort to make to each grammar
    #[arg(long, value_name = "N", default_value_t = 100)]
    changes: usize,

    /// Chooses the changes
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
enum Part {
    Depths,
    Differences,
    Ambiguities,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let is_wanted = |part| args.only.is_none_or(|only| only == part);
    let subjects = [subjects::c(&args.corpus)?, subjects::json(&args.corpus)?];
    if is_wanted(Part::Depths) {
        depths::run(&subjects[0])?;
    }
    if is_wanted(Part::Differences) {
        mutations::differences(&subjects, args)?;
    }
    if is_wanted(Part::Ambiguities) {
        mutations::ambiguities(&subjects, args)?;
    }
    Ok(())
}

/// A result, and the seconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let began = Instant::now();
    (work(), began.elapsed().as_secs_f64())
}
