//! Kasami's driver. Like each peer it runs in a process of its own, whose peak memory is its own.

use std::fs;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use kasami_core::LimitExceeded;
use kasami_cyk::{Engine, Parser};

use super::Timing;
use super::workloads::{Task, Workload};

/// Time Kasami on one workload of `bench`
#[derive(clap::Args)]
pub(crate) struct Args {
    engine: Choice,
    workload: PathBuf,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Choice {
    Auto,
    Sparse,
    Tiles,
    Textbook,
}

/// Stands for the log weight of a word with no tree. No probability has this logarithm.
const NO_TREE: f64 = 1.0;

pub(crate) fn run(args: &Args) -> Result<()> {
    let workload: Workload = serde_json::from_slice(&fs::read(&args.workload)?)?;
    let engine = match args.engine {
        Choice::Auto => Engine::Auto,
        Choice::Sparse => Engine::Sparse,
        Choice::Tiles => Engine::Tiles,
        Choice::Textbook => Engine::Textbook,
    };
    rayon::ThreadPoolBuilder::new().num_threads(workload.threads).build_global()?;
    let grammar = workload.grammar()?;
    let parser = Parser::new(&grammar).with_engine(engine);
    let answer = |word: &String| -> Result<f64> {
        Ok(match workload.task {
            Task::Compile | Task::Accept => parser.accepts(word)?.into(),
            Task::Explain => parser.recognize(word)?.is_ok().into(),
            Task::Tree => parser
                .parse(word)?
                .ok()
                .map(|it| it.tree())
                .transpose()?
                .map(black_box)
                .is_some()
                .into(),
            Task::Best => match parser.parse(word)? {
                Ok(forest) => forest.best_tree()?.log_weight(&grammar),
                Err(_) => NO_TREE,
            },
        })
    };
    let work = || -> Result<Vec<f64>> {
        if workload.task == Task::Compile {
            black_box(Parser::new(&grammar));
        }
        if workload.threads > 1 && workload.words.len() > 1 {
            let verdicts = parser.accepts_each(&workload.words).into_iter();
            return Ok(verdicts
                .map(|it| it.map(f64::from))
                .collect::<Result<_, LimitExceeded>>()?);
        }
        workload.words.iter().map(answer).collect()
    };

    // The mean of as many runs as fill a quarter of a second, as in gearley's driver.
    let (began, mut runs, mut answers) = (Instant::now(), 0.0, Vec::new());
    while began.elapsed() < Duration::from_millis(250) {
        answers = work().map_err(|error| error.context("out of memory"))?;
        runs += 1.0;
    }
    ensure!(!workload.must_be_accepted() || answers == [1.0], "{} is rejected", workload.name);
    let timing =
        Timing { seconds: began.elapsed().as_secs_f64() / runs, answers, peak_kib: peak_kib() };
    println!("{}", serde_json::to_string(&timing)?);
    Ok(())
}

fn peak_kib() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}
