//! Random words, as likely as they are heavy.

use std::error::Error;
use std::fmt;

use kasami_core::id::IdVec;
use kasami_core::{
    Budget, Grammar, GrammarBuilder, LimitExceeded, Limits, NonterminalId, Rule, Symbol, Terminal,
};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::Parser;
use crate::dense::{Arrays, WordWeights, choose};
use crate::semiring::{Measure, Semiring, Wide, WideFloat};

const RING: Wide = Wide::Weights;

/// Random words without end, each drawn in proportion to the total weight of its trees, among the
/// words of one length or among all. A class counts once for each of its characters.
///
/// Only derivations that end are drawn from, so this works for probabilities under which some
/// never do, and for weights that are not probabilities at all. If the expected length is
/// infinite, a word may still pass a limit.
///
/// ```
/// use kasami_cyk::WeightedSamples;
/// let grammar = kasami_syntax::read("S -> S S [0.6] | 'a' [0.4]", &Default::default())?.grammar;
/// let mut samples = WeightedSamples::new(&grammar, None, 7, &Default::default())?;
///
/// // A third of the derivations go on for ever.
/// assert!((samples.log_total_weight().exp() - 2.0 / 3.0).abs() < 1e-12);
/// assert_eq!(samples.next().unwrap()?[0], "a");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct WeightedSamples {
    vocabulary: Vocabulary,
    weights: WordWeights,
    random: ChaCha8Rng,
}

/// Why words cannot be drawn by their weights.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SamplingError {
    /// None of the words that were asked for weighs anything.
    Weightless,
    /// Their weights have an infinite sum.
    Divergent,
    /// The work would pass a limit.
    Limit(LimitExceeded),
}

/// What all the tokens of each preterminal weigh.
#[derive(Debug)]
struct Vocabulary {
    parser: Parser,
    totals: IdVec<NonterminalId, Option<WideFloat>>,
}

impl WeightedSamples {
    /// Sums the weights, in time quadratic in `length`. The same seed gives the same words.
    ///
    /// # Errors
    ///
    /// If the sum is zero or infinite, or finding it would pass a limit.
    pub fn new(
        grammar: &Grammar,
        length: Option<usize>,
        seed: u64,
        limits: &Limits,
    ) -> Result<Self, SamplingError> {
        let grammar = &*kasami_lr::Plain::rules_for(grammar, limits)?;
        // What lies below a rule of weight 0 must not make the sum diverge.
        let mut builder = GrammarBuilder::with_symbols_of(grammar);
        for rule in
            grammar.rules().filter(|rule| rule.weight().is_none_or(|weight| weight.get() > 0.0))
        {
            builder.keep(rule);
        }
        let parser = Parser::shared(builder.build(grammar.start()).into()).with_limits(*limits);
        let mut vocabulary = Vocabulary { parser, totals: grammar.per_nonterminal(None) };
        for nonterminal in grammar.nonterminals() {
            vocabulary.weigh(nonterminal);
        }
        let of_atom = |atom| vocabulary.total(vocabulary.parser.compiled.lexicon.symbol(atom));
        let mut budget = Budget::new("summing the weights of the words", limits);
        let weights =
            Arrays::new(&vocabulary.parser, &[]).word_weights(length, of_atom, &mut budget)?;
        match weights.total() {
            total if total.is_zero() => Err(SamplingError::Weightless),
            total if total.is_infinite() => Err(SamplingError::Divergent),
            _ => Ok(Self { vocabulary, weights, random: ChaCha8Rng::seed_from_u64(seed) }),
        }
    }

    /// The natural logarithm of the weight of all the words that it draws from. Under
    /// probabilities and with no length, that weight is the chance that a derivation ends.
    pub fn log_total_weight(&self) -> f64 {
        self.weights.total().ln()
    }
}

impl Iterator for WeightedSamples {
    type Item = Result<Vec<String>, LimitExceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        let Self { vocabulary, weights, random } = self;
        let Parser { compiled, limits, .. } = &vocabulary.parser;
        let mut budget = Budget::new("a word that was drawn", limits);
        let atoms = weights.draw(compiled, &mut || random.random(), &mut budget);
        let token = |atom| vocabulary.draw(compiled.lexicon.symbol(atom), random);
        Some(atoms.map(|atoms| atoms.into_iter().map(token).collect()))
    }
}

impl Vocabulary {
    /// It recurses only as deep as preterminals nest, which is a few levels.
    fn weigh(&mut self, nonterminal: NonterminalId) {
        if self.totals[nonterminal].is_some()
            || !self.parser.compiled.lexicon.is_preterminal(nonterminal)
        {
            return;
        }
        let (parser, mut total) = (self.parser.clone(), WideFloat::ZERO);
        for rule in parser.grammar().rules_of(nonterminal) {
            if let Some(below) = rule.unit_target() {
                self.weigh(below);
            }
            RING.add_product(&mut total, &self.of_rule(rule), &RING.one());
        }
        self.totals[nonterminal] = Some(total);
    }

    /// Any rule of a preterminal that is not one token is useless.
    fn of_rule(&self, rule: Rule<'_>) -> WideFloat {
        let &[only] = rule.rhs() else { return WideFloat::ZERO };
        RING.times(&RING.of_rule(&self.parser.compiled, rule.id()), &self.total(only))
    }

    fn total(&self, symbol: Symbol) -> WideFloat {
        match symbol {
            Symbol::Nonterminal(nonterminal) => self.totals[nonterminal].unwrap_or(WideFloat::ZERO),
            Symbol::Terminal(terminal) => match self.parser.grammar().terminal(terminal) {
                Terminal::Token(_) => RING.one(),
                Terminal::Class(class) => WideFloat::new(class.count() as f64, 0.0),
            },
        }
    }

    fn draw(&self, mut symbol: Symbol, random: &mut ChaCha8Rng) -> String {
        let grammar = self.parser.grammar();
        loop {
            match symbol {
                Symbol::Nonterminal(preterminal) => {
                    let rules =
                        grammar.rules_of(preterminal).map(|rule| (rule, self.of_rule(rule)));
                    symbol = choose(rules, self.total(symbol), random.random()).rhs()[0];
                }
                Symbol::Terminal(terminal) => return token_of(grammar.terminal(terminal), random),
            }
        }
    }
}

fn token_of(terminal: &Terminal, random: &mut ChaCha8Rng) -> String {
    let Terminal::Class(class) = terminal else { return terminal.first_token().into_owned() };
    let nth = random.random_range(0..class.count() as u32);
    class.ranges().flatten().nth(nth as usize).expect("the class has that many").into()
}

impl From<LimitExceeded> for SamplingError {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::Limit(exceeded)
    }
}

impl fmt::Display for SamplingError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Weightless => out.write_str("there is no word to draw that weighs anything"),
            Self::Divergent => out.write_str("the weights of the words add up to infinity"),
            Self::Limit(exceeded) => exceeded.fmt(out),
        }
    }
}

impl Error for SamplingError {}
