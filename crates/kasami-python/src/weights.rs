//! Learning a weighted grammar.

use kasami::kasami_core::Budget;
use kasami::{Source, Trainer};
use pyo3::prelude::*;

use crate::grammar::{File, Grammar, Settings};
use crate::worker;

#[pyfunction]
pub(crate) fn induce(
    py: Python<'_>,
    files: Vec<File>,
    parent: bool,
    markov: Option<usize>,
    rare: u64,
    function_tags: bool,
    limits: Settings,
) -> PyResult<Grammar> {
    let own_limits = limits.options(py)?.limits;
    worker::run(py, own_limits, move |limits, notes| {
        let mut sources = Vec::new();
        for (name, bytes) in files {
            let (source, guess) = Source::decode(&name, &bytes, None, &limits)?;
            notes.add(guess.as_slice(), Some(&source));
            sources.push(source);
        }
        let mut options = kasami::induce::Options::default();
        (options.parent, options.markov) = (parent, markov);
        (options.rare, options.function_tags) = (rare, function_tags);
        let document = kasami::induce(&kasami::induce::read_treebank(sources)?, &options)?;
        Ok(Grammar::new(document, own_limits))
    })
}

/// Also gives the log-likelihood of each round, and the words, counting from 1, that have no tree.
#[pyfunction]
pub(crate) fn train(
    py: Python<'_>,
    grammar: &Grammar,
    words: Vec<String>,
    rounds: u32,
    unknown: Option<String>,
) -> PyResult<(Grammar, Vec<f64>, Vec<usize>)> {
    let own_limits = grammar.limits;
    grammar.run(py, move |document, limits, notes| {
        let mut options = kasami::train::Options::default();
        (options.unknown, options.limits) = (unknown, limits);
        let mut trainer = Trainer::of_words(document, words.iter().map(String::as_str), &options)?;
        let mut log_likelihoods = Vec::new();
        for _ in 0..rounds {
            Budget::open_ended("training", &limits).check_cancelled()?;
            log_likelihoods.push(trainer.round(|| ())?);
        }
        notes.add(&trainer.take_diagnostics(), None);
        let trained = Grammar::new(trainer.document().clone(), own_limits);
        Ok((trained, log_likelihoods, trainer.skipped_lines().to_vec()))
    })
}
