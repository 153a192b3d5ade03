//! `cargo xtask bench-cnf`.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use kasami_core::analysis::Form;
use kasami_core::{Grammar, Limits, Symbol};
use kasami_transform::Pipeline;
use serde::Deserialize;
use serde_json::json;
use tempfile::NamedTempFile;

use crate::corpus::read;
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
    let file = for_drivers(&grammar)?;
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
                attempts.push(ask(python.driver("cnf.py").arg(peer).arg(file.path()), timeout)?);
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

fn ask(driver: &mut Command, timeout: Duration) -> Result<Attempt> {
    let began = Instant::now();
    let mut child = driver.stdout(Stdio::piped()).spawn()?;
    while child.try_wait()?.is_none() {
        if began.elapsed() > timeout {
            child.kill()?;
            child.wait()?;
            return Ok(Attempt::Refused { refusal: format!("stopped after {timeout:?}") });
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    ensure!(child.wait()?.success(), "{driver:?} failed");
    let mut answer = String::new();
    child.stdout.iter_mut().try_for_each(|pipe| pipe.read_to_string(&mut answer).map(drop))?;
    Ok(serde_json::from_str(&answer)?)
}

/// Marks each name with its kind, since pyformlang confuses a terminal with its namesake.
fn for_drivers(grammar: &Grammar) -> Result<NamedTempFile> {
    let name = |symbol| match symbol {
        Symbol::Terminal(id) => format!("t:{}", grammar.terminal(id)),
        Symbol::Nonterminal(id) => format!("n:{}", grammar.name(id)),
    };
    let rules: Vec<Vec<String>> = (grammar.rules())
        .map(|rule| [rule.lhs().into()].iter().chain(rule.rhs()).copied().map(name).collect())
        .collect();
    let file = NamedTempFile::new()?;
    let json = json!({"start": name(grammar.start().into()), "rules": rules});
    std::fs::write(&file, json.to_string())?;
    Ok(file)
}

fn median_seconds(attempts: &[Attempt]) -> f64 {
    let seconds = |attempt: &Attempt| match *attempt {
        Attempt::Converted { seconds, .. } => seconds,
        Attempt::Refused { .. } => f64::INFINITY,
    };
    let mut times: Vec<f64> = attempts.iter().map(seconds).collect();
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}
