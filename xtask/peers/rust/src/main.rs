//! Times gearley on one job. `xtask/src/driver.rs` describes the job and the answer.

use std::collections::HashMap;
use std::error::Error;
use std::time::{Duration, Instant};
use std::{env, fs};

use cfg::Symbol;
use cfg::earley::Grammar;
use gearley::forest::NullForest;
use gearley::grammar::InternalGrammar;
use gearley::recognizer::Recognizer;
use serde::Deserialize;
use serde_json::json;

#[derive(Deserialize)]
struct Job {
    start: String,
    rules: Vec<Vec<String>>,
    letters: Vec<String>,
    words: Vec<Vec<u32>>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, task, path] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: gearley-driver compile|recognize JOB.json".into());
    };
    let job: Job = serde_json::from_slice(&fs::read(path)?)?;

    let mut grammar = Grammar::new();
    let mut symbols: HashMap<&str, Symbol> = HashMap::new();
    for name in job.rules.iter().flatten() {
        symbols.entry(name).or_insert_with(|| grammar.sym());
    }
    for rule in &job.rules {
        let rhs: Vec<Symbol> = rule[1..].iter().map(|name| symbols[&**name]).collect();
        grammar.rule(symbols[&*rule[0]]).rhs(rhs);
    }
    grammar.set_start(symbols[&*job.start]);

    let (seconds, answers) = if task == "compile" {
        (timed(|| InternalGrammar::from_grammar(&grammar)).0, Vec::new())
    } else {
        let compiled = InternalGrammar::from_grammar(&grammar);
        let known = |name: &String| symbols.get(&**name).copied();
        let letters: Vec<Option<Symbol>> = job.letters.iter().map(known).chain([None]).collect();
        let answer = |word: &Vec<u32>| f64::from(accepts(&compiled, &letters, word));
        timed(|| job.words.iter().map(answer).collect())
    };
    println!("{}", json!({"seconds": seconds, "answers": answers, "peak_kib": peak_kib()}));
    Ok(())
}

fn accepts(grammar: &InternalGrammar, letters: &[Option<Symbol>], word: &[u32]) -> bool {
    let mut recognizer = Recognizer::new(grammar, NullForest);
    let mut tokens = word.iter().map(|&letter| letters[letter as usize]).peekable();
    while let Some(token) = tokens.next() {
        let Some(token) = token else { return false };
        recognizer.begin_earleme();
        // The hint makes gearley two or three times faster, and most so if scanning can use it.
        recognizer.lookahead_hint(tokens.peek().copied().flatten());
        recognizer.scan(token, ());
        if !recognizer.end_earleme() {
            return false;
        }
    }
    recognizer.is_finished()
}

/// The mean time of as many runs as fill a quarter of a second, and the last result.
fn timed<T>(mut work: impl FnMut() -> T) -> (f64, T) {
    let (began, mut runs) = (Instant::now(), 0.0);
    loop {
        let result = std::hint::black_box(work());
        runs += 1.0;
        if began.elapsed() > Duration::from_millis(250) {
            return (began.elapsed().as_secs_f64() / runs, result);
        }
    }
}

fn peak_kib() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}
