//! `cargo xtask bench-automata`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use kasami_automata::{Dfa, Nfa, NfaBuilder, Regex, Syntax, intersect};
use kasami_core::{Grammar, Limits};
use serde::Deserialize;

use crate::corpus::read;
use crate::driver::{self, median};
use crate::python::Python;

/// Time determinising and minimising beside pyformlang, and intersections with a large grammar
#[derive(clap::Args)]
pub(crate) struct Args {
    /// A grammar to intersect with automata of 20 states, such as NLTK's atis.cfg
    #[arg(long, value_name = "FILE")]
    grammar: Option<PathBuf>,

    /// How often each tool has its turn. The median of the rounds' ratios counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,

    /// Seconds after which pyformlang is stopped, and not tried at a larger exponent
    #[arg(long, default_value_t = 30)]
    timeout: u64,
}

#[derive(Deserialize)]
struct Timing {
    seconds: f64,
    states: usize,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let python = Python::prepare()?;
    println!("Determinising and minimising (a|b)*a(a|b){{n}}\n");
    println!("| n | States | Kasami, s | pyformlang, s | Ratio |\n|--:|--:|--:|--:|--:|");
    let mut peer = Some(&python);
    for exponent in [10, 12, 14, 16] {
        if !compare(exponent, peer, args)? {
            peer = None;
        }
    }
    let began = Instant::now();
    let Err(refusal) = nfa(40)?.determinise(&Limits::default()) else {
        bail!("n = 40 was not refused")
    };
    println!("\nn = 40 is refused in {:.2} s: {refusal}", began.elapsed().as_secs_f64());
    args.grammar.as_deref().map_or(Ok(()), intersections)
}

/// Without ε-moves, which both tools then are spared.
fn nfa(exponent: u32) -> Result<Nfa> {
    let limits = Limits::default();
    let (regex, _) =
        Regex::read(&format!("(a|b)*a(a|b){{{exponent}}}"), Syntax::Programmers, &limits)?;
    Ok(regex.to_nfa(&limits)?.without_empty_moves(&limits)?)
}

/// Prints a row, and says whether the peer finished.
fn compare(exponent: u32, mut peer: Option<&Python>, args: &Args) -> Result<bool> {
    let (nfa, states) = (nfa(exponent)?, 2 << exponent);
    let job = driver::job(&nfa.to_grammar(), &[])?;
    let (mut ours, mut theirs, mut excuse) = (Vec::new(), Vec::new(), "not tried".to_owned());
    for _ in 0..args.rounds {
        let began = Instant::now();
        let minimal = nfa.determinise(&Limits::default())?.minimise();
        ours.push(began.elapsed().as_secs_f64());
        ensure!(minimal.states().count() == states, "Kasami's automaton has the wrong size");
        let Some(python) = peer else { continue };
        let timeout = Duration::from_secs(args.timeout);
        match driver::ask::<Timing>(python.driver("automata.py").arg(job.path()), timeout)? {
            Ok(timing) if timing.states == states => theirs.push(timing.seconds),
            Ok(timing) => bail!("pyformlang's automaton has {} states", timing.states),
            Err(why) => (peer, excuse) = (None, why),
        }
    }
    print!("| {exponent} | {states} | {:.4} | ", median(ours.iter().copied()));
    if theirs.is_empty() {
        println!("{excuse} | |");
    } else {
        let ratio = median(theirs.iter().zip(&ours).map(|(theirs, ours)| theirs / ours));
        println!("{:.2} | {ratio:.0} |", median(theirs));
    }
    Ok(peer.is_some())
}

/// Where a state goes on a token, given by its place among the grammar's terminals.
type Next = fn(usize, usize) -> Option<usize>;

/// Each accepts in its last state.
const AUTOMATA: [(&str, Next); 4] = [
    ("each token from one twentieth of the vocabulary", |state, token| {
        (token % 20 == state).then_some((state + 1) % 20)
    }),
    ("exactly 19 tokens", |state, _| (state < 19).then_some(state + 1)),
    ("at least 19 tokens", |state, _| Some(19.min(state + 1))),
    ("19 tokens, modulo 20", |state, _| Some((state + 1) % 20)),
];

fn intersections(path: &Path) -> Result<()> {
    let grammar = read(path)?.grammar;
    println!("\n{} with a DFA of 20 states\n", path.display());
    println!("| The DFA accepts | Seconds | Rules |\n|---|--:|--:|");
    for (name, next) in AUTOMATA {
        let dfa = over_tokens(&grammar, next)?;
        let began = Instant::now();
        let result = intersect(&grammar, &dfa, &Limits::default());
        let seconds = began.elapsed().as_secs_f64();
        let rules =
            result.map_or_else(|refusal| refusal.to_string(), |it| it.rules().len().to_string());
        println!("| {name} | {seconds:.2} | {rules} |");
    }
    Ok(())
}

fn over_tokens(grammar: &Grammar, next: Next) -> Result<Dfa> {
    let mut builder = NfaBuilder::new();
    let states: Vec<_> = (0..20).map(|_| builder.fresh_state()).collect();
    builder.accept(states[19]);
    for (from, &state) in states.iter().enumerate() {
        for (token, terminal) in grammar.used_terminals().enumerate() {
            if let Some(to) = next(from, token) {
                builder.transition(state, Some(grammar.terminal(terminal).clone()), states[to]);
            }
        }
    }
    Ok(builder.build(states[0]).determinise(&Limits::default())?)
}
