//! Timing another program.
//!
//! A driver reads a job from a JSON file, and prints one line of JSON. A job has a `start` symbol
//! and `rules`, each a left side and then its right side, with their `weights`. Nonterminals begin
//! with `n:` and terminals with `t:`, since pyformlang confuses a terminal with its namesake. Each
//! of the `words` lists indices into `letters`; the index past the end is a token that the grammar
//! lacks. A parser's driver prints `seconds`, `peak_kib`, and `answers` with a number per word.

use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::Result;
use kasami_core::id::Id;
use kasami_core::{Grammar, Symbol};
use serde::de::DeserializeOwned;
use serde_json::json;
use tempfile::NamedTempFile;

const MOST_KIB: u64 = 8 << 20;

/// Writes a job. No peer has character classes, so a class becomes a choice among letters.
pub(crate) fn job(grammar: &Grammar, words: &[String]) -> Result<NamedTempFile> {
    let alphabet = grammar.alphabet();
    let letter = |letter| format!("t:{}", alphabet.terminal(letter));
    let name = |symbol| match symbol {
        Symbol::Nonterminal(id) => format!("n:{}", grammar.name(id)),
        Symbol::Terminal(id) => match alphabet.letters_in(grammar.terminal(id))[..] {
            [only] => letter(only),
            _ => format!("n:{}", grammar.terminal(id)),
        },
    };
    let mut rules: Vec<Vec<String>> = (grammar.rules())
        .map(|rule| [rule.lhs().into()].iter().chain(rule.rhs()).copied().map(name).collect())
        .collect();
    for class in grammar.used_terminals().filter(|&id| name(id.into()).starts_with("n:")) {
        let letters = alphabet.letters_in(grammar.terminal(class));
        rules.extend(letters.into_iter().map(|each| vec![name(class.into()), letter(each)]));
    }
    let weights: Vec<f64> = grammar.rules().filter_map(|rule| Some(rule.weight()?.get())).collect();
    let spell = |word: &String| -> Vec<usize> {
        let letters = grammar.split().tokens(word, &alphabet).map(|it| alphabet.letter_of(it.text));
        letters.map(|letter| letter.map_or(alphabet.len(), Id::index)).collect()
    };
    let job = json!({
        "start": name(grammar.start().into()),
        "rules": rules,
        "weights": weights,
        "letters": alphabet.letters().map(letter).collect::<Vec<_>>(),
        "words": words.iter().map(spell).collect::<Vec<_>>(),
    });
    let file = NamedTempFile::new()?;
    fs::write(&file, job.to_string())?;
    Ok(file)
}

/// Runs a driver within a time and 8 GiB. The inner error says why it gave no answer.
pub(crate) fn ask<T: DeserializeOwned>(
    driver: &Command,
    timeout: Duration,
) -> Result<Result<T, String>> {
    let mut capped = Command::new("sh");
    capped.args(["-c", &format!("ulimit -v {MOST_KIB}; exec \"$@\""), "sh"]);
    capped.arg(driver.get_program()).args(driver.get_args());
    capped.envs(driver.get_envs().filter_map(|(name, value)| Some((name, value?))));
    let (stdout, stderr) = (NamedTempFile::new()?, NamedTempFile::new()?);
    capped.stdin(Stdio::null()).stdout(File::create(&stdout)?).stderr(File::create(&stderr)?);

    let (began, mut child) = (Instant::now(), capped.spawn()?);
    while child.try_wait()?.is_none() {
        if began.elapsed() > timeout {
            child.kill()?;
            child.wait()?;
            return Ok(Err(format!("over {timeout:?}")));
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    if child.wait()?.success() {
        return Ok(Ok(serde_json::from_slice(&fs::read(&stdout)?)?));
    }
    let complaint = fs::read_to_string(&stderr)?;
    anyhow::ensure!(complaint.to_lowercase().contains("memory"), "{driver:?} failed: {complaint}");
    Ok(Err("out of memory".into()))
}

pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
