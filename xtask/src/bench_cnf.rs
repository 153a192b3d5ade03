//! `cargo xtask bench-cnf`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use kasami_core::analysis::Form;
use kasami_core::{Grammar, Limits};
use kasami_transform::Pipeline;
use serde::Deserialize;

use crate::corpus::read;
use crate::driver;
use crate::python::Python;

const PEERS: [&str; 2] = ["nltk", "pyformlang"];

/// Time the conversion to Chomsky normal form beside NLTK and pyformlang
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The grammars' files, such as NLTK's atis.cfg
    #[arg(required = true)]
    grammars: Vec<PathBuf>,

    /// How often each tool has its turn; the median time counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,

    /// Seconds after which a peer is stopped
    #[arg(long, default_value_t = 30)]
    timeout: u64,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Attempt {
    Converted { seconds: f64, rules: usize, size: usize },
    Refused { refusal: String },
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let python = Python::prepare()?;
    args.grammars.iter().try_for_each(|path| compare(path, &python, args))
}

fn compare(path: &Path, python: &Python, args: &Args) -> Result<()> {
    let grammar = read(path)?.grammar;
    let file = driver::job(&grammar, &[])?;
    let orders = [Pipeline::compact(), Pipeline::bin_first()];
    let names = orders.iter().map(|order| format!("kasami {order}")).chain(PEERS.map(String::from));
    let mut tools: Vec<(String, Vec<Attempt>)> = names.map(|name| (name, Vec::new())).collect();
    for _ in 0..args.rounds {
        let (ours, theirs) = tools.split_at_mut(orders.len());
        for (order, (_, attempts)) in orders.iter().zip(ours) {
            attempts.push(convert(&grammar, order)?);
        }
        for (peer, attempts) in theirs {
            if !matches!(attempts.last(), Some(Attempt::Refused { .. })) {
                let timeout = Duration::from_secs(args.timeout);
                let mut command = python.driver("cnf.py");
                let answer = driver::ask(command.arg(peer).arg(file.path()), timeout)?;
                attempts.push(answer.unwrap_or_else(|refusal| Attempt::Refused { refusal }));
            }
        }
    }

    let size = grammar.size();
    println!("{}: {} rules, size {}\n", path.display(), size.rules, size.symbols);
    println!("| Tool | Seconds | Times `compact`'s | Rules | Size |\n|---|--:|--:|--:|--:|");
    let unit = median_seconds(&tools[0].1);
    for (name, attempts) in &tools {
        match &attempts[attempts.len() - 1] {
            Attempt::Converted { rules, size, .. } => {
                let seconds = median_seconds(attempts);
                println!("| {name} | {seconds:.4} | {:.1} | {rules} | {size} |", seconds / unit);
            }
            Attempt::Refused { refusal } => println!("| {name} | {refusal} | | | |"),
        }
    }
    println!();
    Ok(())
}

fn convert(grammar: &Grammar, order: &Pipeline) -> Result<Attempt> {
    let began = Instant::now();
    let outcome = order.run(grammar, &Limits::default())?;
    let seconds = began.elapsed().as_secs_f64();
    ensure!(Form::Cnf.holds(outcome.grammar()), "`{order}` did not reach Chomsky normal form");
    let size = outcome.grammar().size();
    Ok(Attempt::Converted { seconds, rules: size.rules, size: size.symbols })
}

fn median_seconds(attempts: &[Attempt]) -> f64 {
    let seconds = |attempt: &Attempt| match *attempt {
        Attempt::Converted { seconds, .. } => seconds,
        Attempt::Refused { .. } => f64::INFINITY,
    };
    driver::median(attempts.iter().map(seconds))
}
