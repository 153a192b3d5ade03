//! `cargo xtask bench`: the parser beside its peers, and beside itself.

mod bison;
mod command;
mod contenders;
mod inputs;
pub(crate) mod own;
pub(crate) mod package;
mod programs;
mod weighted;
mod workloads;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::driver::median;
use contenders::{Contender, Entrant, Roster};
use workloads::Workload;

/// Time the parser beside Bison, gearley, textbook CYK, NLTK, Lark, pyformlang and ViennaRNA
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder with NLTK's grammars, JSON's ABNF, C's tokens and the GUM treebank. Without it, those workloads are left out
    #[arg(long, value_name = "FOLDER")]
    corpus: Option<PathBuf>,

    /// Run only the workloads whose name holds this text
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,

    /// Whom to run beside Kasami [default: everyone]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    beside: Vec<Contender>,

    /// How often each has its turn. The median of the rounds' ratios counts
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,

    /// Seconds after which a run is stopped
    #[arg(long, default_value_t = 20)]
    timeout: u64,
}

#[derive(Serialize, Deserialize)]
struct Timing {
    seconds: f64,
    answers: Vec<f64>,
    peak_kib: Option<u64>,
}

/// A run that is this slow is not repeated, unless it is gearley's.
const SLOW: f64 = 2.0;

pub(crate) fn run(args: &Args) -> Result<()> {
    let corpus = args.corpus.clone().or_else(|| {
        Some(crate::workspace::root().join("../shared/corpus")).filter(|it| it.is_dir())
    });
    let invited = |all: &[Contender]| -> Vec<Contender> {
        all.iter()
            .copied()
            .filter(|one| args.beside.is_empty() || args.beside.contains(one))
            .collect()
    };
    let (others, with_weights) = (invited(&Contender::OTHERS), invited(&Contender::WEIGHTED));
    let roster = Roster::prepare(&[&others[..], &with_weights].concat())?;
    let is_chosen = |workload: &Workload| workload.name.contains(&args.only);

    run_races(&workloads::races(corpus.as_deref())?, &others, &roster, args)?;
    println!();
    run_races(
        &programs::races(corpus.as_deref())?,
        &invited(&Contender::OF_PROGRAMS),
        &roster,
        args,
    )?;
    println!();
    run_races(&weighted::races(corpus.as_deref())?, &with_weights, &roster, args)?;

    println!("\n| Workload | First | Second | Ratio of times |\n|---|--:|--:|--:|");
    for pair in workloads::pairs(corpus.as_deref())?.iter().filter(|pair| is_chosen(&pair[1])) {
        let entrants =
            pair.iter().map(|it| roster.enter(Contender::Kasami, it)).collect::<Result<_>>()?;
        let results = interleave(entrants, args)?;
        let [first, second] = [&results[0], &results[1]];
        let ratio = match (first, second) {
            (Ok(first), Ok(second)) if pair[1].threads > 1 => {
                format!("{:.2}× faster", ratio(first, second))
            }
            (Ok(first), Ok(second)) => format!("{:.1}× as long", ratio(second, first)),
            _ => String::new(),
        };
        println!("| {} | {} | {} | {ratio} |", pair[1].name, absolute(first), absolute(second));
    }
    Ok(())
}

fn run_races(races: &[Workload], others: &[Contender], roster: &Roster, args: &Args) -> Result<()> {
    let names: String = others.iter().map(|other| format!(" {} |", other.name())).collect();
    println!("| Workload | Kasami |{names}\n|---|--:|{}", "--:|".repeat(others.len()));
    for race in races.iter().filter(|race| race.name.contains(&args.only)) {
        let everyone = [Contender::Kasami].iter().chain(others);
        let entrants =
            everyone.map(|&contender| roster.enter(contender, race)).collect::<Result<_>>()?;
        let results = interleave(entrants, args)?;
        let mut cells = String::new();
        for (&other, theirs) in others.iter().zip(&results[1..]) {
            // ViennaRNA has a model of its own, and is here only as context.
            if let (Ok(theirs), false) = (theirs, other == Contender::Vienna) {
                ensure!(agree(&theirs[0], &results[0]), "the answers differ on {}", race.name);
            }
            cells += &format!(" {} |", relative(theirs, &results[0]));
        }
        println!("| {} | {} |{cells}", race.name, absolute(&results[0]));
    }
    Ok(())
}

/// A timing for each round, or why there is none.
type Rounds = Result<Vec<Timing>, String>;

fn interleave(entrants: Vec<Option<Entrant>>, args: &Args) -> Result<Vec<Rounds>> {
    let blank = |entrant: &Option<_>| entrant.as_ref().map(|_| Vec::new()).ok_or(String::new());
    let mut results: Vec<Rounds> = entrants.iter().map(blank).collect();
    for _ in 0..args.rounds {
        for (entrant, result) in entrants.iter().zip(&mut results) {
            let (Some(entrant), Ok(timings)) = (entrant, &mut *result) else { continue };
            if entrant.contender != Contender::Gearley
                && timings.first().is_some_and(|it| it.seconds > SLOW)
            {
                continue;
            }
            match entrant.run(Duration::from_secs(args.timeout))? {
                Ok(timing) => timings.push(timing),
                Err(reason) => *result = Err(reason),
            }
        }
    }
    Ok(results)
}

fn agree(theirs: &Timing, ours: &Rounds) -> bool {
    let Ok([ours, ..]) = ours.as_deref() else { return true };
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-6;
    ours.answers.len() == theirs.answers.len()
        && ours.answers.iter().zip(&theirs.answers).all(is_close)
}

fn ratio(above: &[Timing], below: &[Timing]) -> f64 {
    median(above.iter().zip(below).map(|(above, below)| above.seconds / below.seconds))
}

fn absolute(rounds: &Rounds) -> String {
    rounds.as_ref().map_or_else(String::clone, |timings| {
        let milliseconds = 1e3 * median(timings.iter().map(|timing| timing.seconds));
        format!("{} ms{}", rounded(milliseconds), peak(timings))
    })
}

fn relative(theirs: &Rounds, ours: &Rounds) -> String {
    match (theirs, ours) {
        (Ok(theirs), Ok(ours)) => format!("{}×{}", rounded(ratio(theirs, ours)), peak(theirs)),
        _ => absolute(theirs),
    }
}

fn peak(timings: &[Timing]) -> String {
    let most = timings.iter().filter_map(|timing| timing.peak_kib).max();
    most.map(|kib| format!(", {:.0} MB", kib as f64 * 1024.0 / 1e6)).unwrap_or_default()
}

/// Two digits, which is all that a noisy machine gives.
fn rounded(value: f64) -> String {
    let decimals = 1 - value.log10().floor() as i32;
    let scale = 10f64.powi(decimals);
    format!("{:.*}", decimals.max(0) as usize, (value * scale).round() / scale)
}
