//! Questions about a whole language.

use kasami::check::Requirement;
use kasami::words::{Counted, SampleOptions};
use kasami::{Choice, Limits, Problem, Result, SearchOptions, TextWriter, Tokens};
use pyo3::prelude::*;

use crate::grammar::Grammar;
use crate::json;
use crate::stream::Stream;

#[pyfunction]
pub(crate) fn check(
    py: Python<'_>,
    grammar: &Grammar,
    require: Vec<String>,
    sets: bool,
    conflicts: bool,
    rounds: bool,
) -> PyResult<String> {
    grammar.run(py, move |document, limits, notes| {
        let mut options = kasami::check::Options::default();
        (options.sets, options.conflicts, options.rounds) = (sets, conflicts, rounds);
        (options.require, options.limits) = (requirements(&require)?, limits);
        let facts = kasami::check(document, &options)?;
        if let Some(tokens) = &facts.lexer {
            notes.add(&tokens.diagnostics, Some(document.source()));
        }
        Ok(json(&facts))
    })
}

pub(crate) fn requirements(names: &[String]) -> Result<Vec<Requirement>> {
    names.iter().map(|name| name.parse()).collect()
}

#[pyfunction]
pub(crate) fn compare(
    py: Python<'_>,
    relation: String,
    first: &Grammar,
    second: &Grammar,
    max_length: Option<u64>,
) -> PyResult<String> {
    let second = second.document.clone();
    first.run(py, move |first, limits, notes| {
        let compare = match &*relation {
            "subset" => kasami::subset,
            "overlap" => kasami::overlap,
            _ => kasami::equiv,
        };
        let comparison = compare(first, &second, &search(max_length, limits))?;
        notes.add(&comparison.diagnostics, None);
        Ok(json(&comparison))
    })
}

#[pyfunction]
pub(crate) fn ambiguity(
    py: Python<'_>,
    grammar: &Grammar,
    max_length: Option<u64>,
    all: bool,
) -> PyResult<String> {
    let find = if all { kasami::ambiguities } else { kasami::ambiguity };
    grammar.run(py, move |it, limits, _| Ok(json(&find(it, &search(max_length, limits))?)))
}

pub(crate) fn search(max_length: Option<u64>, limits: Limits) -> SearchOptions {
    let mut options = SearchOptions::default();
    (options.max_length, options.limits) = (max_length, limits);
    options
}

#[pyfunction]
pub(crate) fn words(py: Python<'_>, grammar: &Grammar, longest: Option<u64>) -> PyResult<Stream> {
    Stream::new(py, grammar, move |document, limits, _| {
        let document = document.writable(&limits)?;
        let words = kasami::words(&document, longest.unwrap_or(u64::MAX), &limits)?;
        Ok(Box::new(words.map(|word| Ok(json(&word?)))))
    })
}

#[pyfunction]
pub(crate) fn counts(
    py: Python<'_>,
    grammar: &Grammar,
    longest: u64,
    counted: String,
) -> PyResult<Stream> {
    Stream::new(py, grammar, move |document, limits, _| {
        let rows = kasami::count(document, longest, Counted::pick("of", &counted)?, &limits)?;
        Ok(Box::new(rows.map(|row| Ok(json(&row?)))))
    })
}

#[pyfunction]
pub(crate) fn sample(
    py: Python<'_>,
    grammar: &Grammar,
    length: Option<u64>,
    by_weight: bool,
    seed: u64,
) -> PyResult<Stream> {
    Stream::new(py, grammar, move |document, limits, notes| {
        let document = document.writable(&limits)?;
        let mut options = SampleOptions::default();
        (options.seed, options.limits) = (seed, limits);
        if by_weight {
            let words = kasami::sample_by_weight(&document, length, &options)?;
            notes.add(words.diagnostics(), None);
            return Ok(Box::new(words.map(|word| Ok(json(&word?)))));
        }
        let Some(length) = length else {
            return Err(Problem::Usage.error("give a `length`, or sample `by_weight`").into());
        };
        Ok(Box::new(kasami::sample(&document, length, &options)?.map(|word| Ok(json(&word)))))
    })
}

#[pyfunction]
pub(crate) fn texts(
    py: Python<'_>,
    grammar: &Grammar,
    words: Vec<Vec<String>>,
    seed: Option<u64>,
) -> PyResult<Vec<Option<String>>> {
    grammar.run(py, move |document, limits, _| {
        let text = |tokens: Tokens| tokens.text().to_owned();
        let Some(mut writer) = TextWriter::new(document, &limits)? else {
            let split = document.grammar().split();
            return Ok(words.iter().map(|word| Some(text(Tokens::join(word, split)))).collect());
        };
        if let Some(seed) = seed {
            writer = writer.with_seed(seed);
        }
        words.iter().map(|word| Ok(writer.write(word)?.map(text))).collect()
    })
}
