//! Re-estimating weights from plain words: expectation–maximisation by the inside–outside
//! algorithm (Baker, 1979).

use std::error::Error;
use std::fmt;

use kasami_core::id::IdVec;
use kasami_core::{Grammar, NonterminalId, Rule, RuleId, Weight};
use rayon::prelude::*;

use crate::dense::Arrays;
use crate::forest::{Expectations, Record};
use crate::parser::Attempt;
use crate::{ExpectationError, Forest, Parser, Word};

/// One round of training. Made by [`Parser::reestimate`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reestimate {
    /// The same rules, each weighing its share of the expected uses of its left side. A
    /// nonterminal that no word uses keeps its weights.
    pub grammar: Grammar,
    /// The sum of the logarithms of the words' total weights, under the old weights.
    pub log_likelihood: f64,
    /// The words that were left out, by index, because they have no tree that weighs anything.
    pub skipped: Vec<usize>,
}

/// A word that stopped a round of training.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TrainingError {
    /// Its index.
    pub word: usize,
    /// What went wrong.
    pub cause: ExpectationError,
}

/// What some words in a row add up to.
struct Tally {
    counts: IdVec<RuleId, f64>,
    log_likelihood: f64,
    skipped: Vec<usize>,
}

impl Parser {
    /// Re-estimates the grammar's weights from some words, on the threads of the current rayon
    /// pool, which do not change the result. `on_word` is called as each is done.
    ///
    /// If no nonterminal's weights add up to more than 1, as after [`as_probabilities`], the words
    /// are at least as likely under the new weights as under the old.
    ///
    /// ```
    /// # use kasami_cyk::Parser;
    /// let grammar = kasami_syntax::read("S -> 'a' S [0.5] | 'b' [0.5]", &Default::default())?.grammar;
    /// let round = Parser::new(&grammar).reestimate(&["aaab", "ba"], || {})?;
    ///
    /// assert_eq!(round.skipped, [1]);
    /// assert_eq!(round.grammar.rules().next().unwrap().weight().unwrap().get(), 0.75);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a word's expectations are infinite, or would pass a limit.
    pub fn reestimate(
        &self,
        words: &[impl Word + Sync],
        on_word: impl Fn() + Sync,
    ) -> Result<Reestimate, TrainingError> {
        // Sums are rounded, so their grouping must not depend on the threads.
        let group_len = (words.len() / 256).clamp(1, 16);
        let tally_group = |first: usize| {
            let mut tally = Tally::new(self);
            for (index, word) in (first..).zip(words[first..].iter().take(group_len)) {
                match self.expect_rules(word) {
                    Ok(found) => tally.add(found),
                    Err(ExpectationError::Weightless) => tally.skipped.push(index),
                    Err(cause) => return Err(TrainingError { word: index, cause }),
                }
                on_word();
            }
            Ok(tally)
        };
        let firsts: Vec<usize> = (0..words.len()).step_by(group_len).collect();
        let mut all = Tally::new(self);
        for wave in firsts.chunks(16 * rayon::current_num_threads()) {
            let tallies: Vec<_> =
                wave.par_iter().with_max_len(1).map(|&first| tally_group(first)).collect();
            for tally in tallies {
                all.add(tally?);
            }
        }
        let Tally { counts, log_likelihood, skipped } = all;
        let counts = self.written_counts(counts);
        let grammar = normalized(self.grammar(), |rule| counts[rule.id()], |sum| sum > 0.0);
        Ok(Reestimate { grammar, log_likelihood, skipped })
    }

    /// Like [`Forest::expected_rule_counts`], with no chart of best weights on the way and no
    /// explanation of a rejection.
    fn expect_rules(&self, word: &impl Word) -> Result<Tally, ExpectationError> {
        let (letters, mut budget) = (self.letters(word)?, self.budget());
        if letters.contains(&self.compiled.lexicon.foreign_letter()) {
            return Err(ExpectationError::Weightless);
        }
        let none = || Expectations::Rules(Tally::new(self).counts);
        let record = match self.try_short_word(&letters, &mut budget)? {
            Attempt::Sparse(arrivals) => Some(Record::Sparse(arrivals)),
            Attempt::Dense => None,
            Attempt::Other => {
                Some(self.record(&letters, &mut budget)?.or(Err(ExpectationError::Weightless))?)
            }
        };
        let (total, found) = match record {
            Some(record) => Forest::of_record(self, letters, record).expectations(none)?,
            None => {
                let mut found = none();
                (Arrays::new(self, &letters).expectations(&mut found, &mut budget)?, found)
            }
        };
        found.check(total)?;
        let Expectations::Rules(counts) = found else { unreachable!("rules were asked for") };
        Ok(Tally { counts, log_likelihood: total.ln(), skipped: Vec::new() })
    }
}

impl Tally {
    fn new(parser: &Parser) -> Self {
        let counts = IdVec::filled(parser.compiled.weights.len(), 0.0);
        Self { counts, log_likelihood: 0.0, skipped: Vec::new() }
    }

    fn add(&mut self, other: Self) {
        for (count, more) in self.counts.values_mut().iter_mut().zip(other.counts.values()) {
            *count += more;
        }
        self.log_likelihood += other.log_likelihood;
        self.skipped.extend(other.skipped);
    }
}

/// The grammar with weights from which training can start. Those of a nonterminal that add up to
/// more than 1 are scaled down to that, so rules that have none become equally likely.
pub fn as_probabilities(grammar: &Grammar) -> Grammar {
    normalized(grammar, weight_of, |sum| sum > 1.0 + 1e-12)
}

fn weight_of(rule: Rule<'_>) -> f64 {
    rule.weight().map_or(1.0, Weight::get)
}

/// Gives each rule its share of its left side's amounts, if their sum is one to divide by.
fn normalized(
    grammar: &Grammar,
    amount: impl Fn(Rule<'_>) -> f64,
    divides: impl Fn(f64) -> bool,
) -> Grammar {
    let mut sums: IdVec<NonterminalId, f64> = grammar.per_nonterminal(0.0);
    for rule in grammar.rules() {
        sums[rule.lhs()] += amount(rule);
    }
    grammar.reweighted(|rule| {
        let sum = sums[rule.lhs()];
        Weight::new(if divides(sum) { amount(rule) / sum } else { weight_of(rule) })
    })
}

impl fmt::Display for TrainingError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "word {}: {}", self.word + 1, self.cause)
    }
}

impl Error for TrainingError {}
