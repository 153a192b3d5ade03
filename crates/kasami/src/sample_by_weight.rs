//! Drawing words by their weights.

use kasami_core::{Diagnostic, Grammar, Hint, Problem, Terminal, Weight};
use kasami_cyk::{SamplingError, WeightedSamples, as_probabilities};

use crate::words::SampleOptions;
use crate::{Document, Error, Result, Word};

/// Random words without end. Made by [`sample_by_weight`].
#[derive(Debug)]
pub struct SamplesByWeight {
    samples: WeightedSamples,
    has_length: bool,
    diagnostics: Vec<Diagnostic>,
}

/// Draws words in proportion to their total weights: among those of one length, or among all.
///
/// # Errors
///
/// With [`Problem::NoWords`] if none weighs anything, with [`Problem::Weights`] if their weights
/// add up to infinity, or if a limit is reached.
pub fn sample_by_weight(
    document: &Document,
    length: Option<u64>,
    options: &SampleOptions,
) -> Result<SamplesByWeight> {
    let (mut grammar, mut diagnostics) = (document.grammar().clone(), Vec::new());
    let tokens = length.map(|length| usize::try_from(length).unwrap_or(usize::MAX));
    let sample =
        |grammar: &Grammar| WeightedSamples::new(grammar, tokens, options.seed, &options.limits);
    if !grammar.is_weighted() {
        grammar = with_shared_classes(&as_probabilities(&grammar));
        let message = "the grammar has no weights, so alternatives are taken as equally likely";
        diagnostics.push(Problem::Weights.note(message));
    }
    let mut samples = sample(&grammar);
    if matches!(samples, Err(SamplingError::Divergent))
        && has_classes(&grammar)
        && diagnostics.is_empty()
    {
        samples = sample(&with_shared_classes(&grammar));
        let message =
            "the characters of a class share its rule's weight, as the sum is otherwise infinite";
        diagnostics.push(Problem::Weights.note(message));
    }
    let samples = samples.map_err(|error| explain(error, length))?;

    let total = samples.log_total_weight().exp();
    if length.is_none() && total < 1.0 - 1e-4 && has_probabilities(document.grammar()) {
        let message = format!(
            "a derivation need not end: only {total:.4} of them do, and words are drawn from those"
        );
        diagnostics.push(Problem::Weights.note(message));
    }
    Ok(SamplesByWeight { samples, has_length: length.is_some(), diagnostics })
}

impl SamplesByWeight {
    /// Notes on how the weights were taken.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl Iterator for SamplesByWeight {
    type Item = Result<Word>;

    fn next(&mut self) -> Option<Result<Word>> {
        let advice = || {
            Hint::from("under these weights a word can be of any size: fix its ").option("length")
        };
        let word = self.samples.next()?;
        Some(word.map_err(|exceeded| Error::of_limit(exceeded, (!self.has_length).then(advice))))
    }
}

fn explain(error: SamplingError, length: Option<u64>) -> Error {
    match (error, length) {
        (SamplingError::Limit(exceeded), _) => exceeded.into(),
        (SamplingError::Weightless, None) => {
            Problem::NoWords.error("no derivation that weighs anything ever ends").into()
        }
        (SamplingError::Weightless, Some(length)) => {
            let message =
                format!("the language has no word of length {length} that weighs anything");
            Problem::NoWords.error(message).into()
        }
        (error, None) => {
            let hint = Hint::from("draw from the words of one ").option("length");
            Problem::Weights.error(error.to_string()).with_hint(hint).into()
        }
        (error, Some(_)) => {
            let hint = "the ways round some cycle weigh 1 or more";
            Problem::Weights.error(error.to_string()).with_hint(hint).into()
        }
    }
}

fn has_classes(grammar: &Grammar) -> bool {
    grammar.used_terminals().any(|id| matches!(grammar.terminal(id), Terminal::Class(_)))
}

/// Whether the weights of each nonterminal add up to about 1, or there are none.
fn has_probabilities(grammar: &Grammar) -> bool {
    let sum =
        |lhs| grammar.rules_of(lhs).filter_map(|rule| rule.weight()).map(Weight::get).sum::<f64>();
    let mut defined = grammar.nonterminals().filter(|&lhs| grammar.rules_of(lhs).len() > 0);
    !grammar.is_weighted() || defined.all(|lhs| (sum(lhs) - 1.0).abs() < 1e-9)
}

/// Divides each rule's weight among the choices of a character for each of its classes.
fn with_shared_classes(grammar: &Grammar) -> Grammar {
    grammar.reweighted(|rule| {
        let mut weight = rule.weight().map_or(1.0, Weight::get);
        for terminal in rule.rhs().iter().filter_map(|symbol| symbol.as_terminal()) {
            if let Terminal::Class(class) = grammar.terminal(terminal) {
                weight /= class.count() as f64;
            }
        }
        Weight::new(weight)
    })
}
