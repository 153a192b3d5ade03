//! Kasami's driver. Like each peer it runs in a process of its own, whose peak memory is its own.

use std::collections::BTreeMap;
use std::fs;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use kasami_core::{Grammar, Symbol, Weight};
use kasami_cyk::{Count, Engine, Parser};
use rayon::prelude::*;

use super::workloads::{Task, Workload};
use super::{Timing, command};

/// Time Kasami on one workload of `bench`
#[derive(clap::Args)]
pub(crate) struct Args {
    engine: Choice,
    workload: PathBuf,

    /// Time this command, and not the library
    #[arg(long, value_name = "PATH")]
    command: Option<PathBuf>,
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
    let timing = match &args.command {
        Some(kasami) => command::time(kasami, &workload)?,
        None => time(args.engine, &workload)?,
    };
    ensure!(
        !workload.must_be_accepted() || timing.answers == [1.0],
        "{} is rejected",
        workload.name
    );
    println!("{}", serde_json::to_string(&timing)?);
    Ok(())
}

fn time(engine: Choice, workload: &Workload) -> Result<Timing> {
    let engine = match engine {
        Choice::Auto => Engine::Auto,
        Choice::Sparse => Engine::Sparse,
        Choice::Tiles => Engine::Tiles,
        Choice::Textbook => Engine::Textbook,
    };
    rayon::ThreadPoolBuilder::new().num_threads(workload.threads).build_global()?;
    let grammar = workload.grammar()?;
    let mut parser = Parser::new(&grammar).with_engine(engine);
    if let Some(token) = grammar.unknown() {
        parser = parser.with_unknown(token).context("the grammar lacks its own unknown token")?;
    }
    let (words, task) = (&workload.words, workload.task);
    let answer = |word: &String| answer(&parser, word, task);
    let work = || match task {
        Task::Compile => {
            black_box(Parser::new(&grammar));
            Ok(Vec::new())
        }
        Task::Induce => Ok(weights_in_order(&workload.grammar()?)),
        Task::Train => Ok(vec![parser.reestimate(words, || {})?.log_likelihood]),
        _ if workload.threads > 1 && words.len() > 1 => words.par_iter().map(answer).collect(),
        _ => words.iter().map(answer).collect::<Result<Vec<f64>>>(),
    };

    // The mean of as many runs as fill a quarter of a second, as in gearley's driver.
    let (began, mut runs, mut answers) = (Instant::now(), 0.0, Vec::new());
    while began.elapsed() < Duration::from_millis(250) {
        answers = work().map_err(|error| error.context("out of memory"))?;
        runs += 1.0;
    }
    Ok(Timing { seconds: began.elapsed().as_secs_f64() / runs, answers, peak_kib: peak_kib() })
}

fn answer(parser: &Parser, word: &str, task: Task) -> Result<f64> {
    let forest = match task {
        Task::Accept => return Ok(parser.accepts(word)?.into()),
        Task::Explain => return Ok(parser.recognize(word)?.is_ok().into()),
        _ => parser.parse(word)?,
    };
    let Ok(forest) = forest else { return Ok(if task == Task::Tree { 0.0 } else { NO_TREE }) };
    Ok(match task {
        Task::Tree => black_box(forest.tree()).map(|_| 1.0)?,
        Task::Count => match forest.count()? {
            Count::Finite(count) => count.bits() as f64,
            _ => f64::MAX,
        },
        Task::Marginals => forest.marginals()?.len() as f64,
        Task::FiftyBest => {
            forest.best_trees().take(50).collect::<Result<Vec<_>, _>>()?.len() as f64
        }
        Task::Weigh => {
            let (best, log_total) = forest.best_tree_and_log_total()?;
            best.log_weight(parser.grammar()) - log_total
        }
        _ => forest.best_tree()?.log_weight(parser.grammar()),
    })
}

/// In the order of the rules' text, as NLTK's driver gives them.
fn weights_in_order(grammar: &Grammar) -> Vec<f64> {
    let text = |&symbol: &Symbol| match symbol {
        Symbol::Nonterminal(id) => grammar.name(id).to_owned(),
        Symbol::Terminal(id) => grammar.terminal(id).to_string(),
    };
    let mut weights = BTreeMap::new();
    for rule in grammar.rules() {
        let symbols: Vec<String> = [rule.lhs().into()].iter().chain(rule.rhs()).map(text).collect();
        weights.insert(symbols.join(" "), rule.weight().map_or(1.0, Weight::get));
    }
    weights.into_values().collect()
}

fn peak_kib() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}
