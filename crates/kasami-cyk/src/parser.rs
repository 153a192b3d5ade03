//! The one entry point, and the choice of engine.

use std::borrow::Cow;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use kasami_core::{Budget, Grammar, LetterId, Limit, LimitExceeded, Limits, analysis};
use kasami_lr::Plain;
use rayon::prelude::*;

use crate::compile::Compiled;
use crate::dense::{self, Arrays};
use crate::forest::{Forest, Record};
use crate::sparse::{self, Arrivals, Log, NoLog, Outcome, Stack};
use crate::switch::Switch;
use crate::tiles::{self, Chart};
use crate::tuning::Tuning;
use crate::word::{self, Word};
use crate::{Prefix, Rejection, pushdown};

/// A grammar, compiled for parsing. Any grammar will do: ε-rules, cycles, left recursion and
/// ambiguity included. One parser can serve many threads, and clones share all that was compiled.
/// A word has only the trees that the grammar's [precedence](Grammar::precedence) keeps.
///
/// Each method fails only if a word needs more than the [`Limits`] allow, or their monitor cancels
/// it. Steps are bounded only if a limit on them was set.
#[derive(Clone, Debug)]
pub struct Parser {
    grammar: Arc<Grammar>,
    /// What was compiled in the grammar's stead, if its precedence chooses among trees.
    pub(crate) plain: Option<Result<Arc<Plain>, LimitExceeded>>,
    pub(crate) compiled: Arc<Compiled>,
    pub(crate) engine: Engine,
    pub(crate) limits: Limits,
    pub(crate) tuning: Tuning,
    /// What a token that the grammar lacks is read as.
    unknown: Option<LetterId>,
    /// Buffers as large as the grammar, which would be slow to make for every short word.
    idle_stacks: Arc<Mutex<Vec<Stack>>>,
}

/// A way to fill the chart. All give the same answers, trees and errors, but that sums of weights
/// may be rounded differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Starts [sparse](Self::Sparse), and moves to [tiles](Self::Tiles) if the chart fills up.
    #[default]
    Auto,
    /// From left to right, keeping only what is predicted and can go on: linear on most real
    /// grammars. On a long word it runs as an LR parser does, by a table that it fills as it goes.
    Sparse,
    /// Bit matrices, with SIMD and the threads of the current rayon pool: for great ambiguity.
    /// Counts and weights are then summed in arrays, where those fit.
    Tiles,
    /// Plain CYK, for comparison.
    Textbook,
}

/// What an engine leaves behind.
enum Run {
    SparseAccepted,
    SparseStuck(usize),
    Filled { chart: Chart, is_accepted: bool },
}

/// How [`Parser::try_short_word`] went.
pub(crate) enum Attempt {
    Sparse(Arrivals),
    Dense,
    Other,
}

const MOST_SHORT_TOKENS: usize = 128;
/// An item of the sparse engine, with its part in the sums to come, is worth this much of
/// [`dense::estimate_steps`].
const STEPS_OF_ARRAYS_PER_WORK: u64 = 24;

impl Parser {
    /// Compiles a copy of a grammar, in time about linear in its size. Precedence costs an
    /// LALR(1) automaton more; if that passes a limit, so does every word.
    pub fn new(grammar: &Grammar) -> Self {
        Self::shared(Arc::new(grammar.clone()))
    }

    /// Like [`new`](Self::new), without the copy.
    pub fn shared(grammar: Arc<Grammar>) -> Self {
        Self::within(grammar, Limits::default())
    }

    /// Like [`shared`](Self::shared), under limits that hold for compiling too.
    pub fn within(grammar: Arc<Grammar>, limits: Limits) -> Self {
        let plain = Plain::is_needed(&grammar).then(|| Plain::new(&grammar, &limits).map(Arc::new));
        let rules = match &plain {
            Some(Ok(plain)) => plain.grammar(),
            _ => &grammar,
        };
        Self {
            compiled: Arc::new(Compiled::new(rules, &analysis::useful(rules))),
            plain,
            grammar,
            engine: Engine::default(),
            limits,
            tuning: Tuning::default(),
            unknown: None,
            idle_stacks: Arc::default(),
        }
    }

    /// The grammar that trees and rejections are about.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The limits that each word is parsed under.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Forces an engine.
    #[must_use]
    pub fn with_engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Replaces the default limits. They hold for each word, and for each question about it.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Reads every token that the grammar lacks as this one. `None` if it lacks this one too.
    pub fn with_unknown(self, token: &str) -> Option<Self> {
        Some(Self { unknown: Some(self.compiled.lexicon.alphabet.letter_of(token)?), ..self })
    }

    /// Whether a word is in the language.
    pub fn accepts(&self, word: impl Word) -> Result<bool, LimitExceeded> {
        let mut budget = self.budget();
        let letters = match self.recognize_by_pushdown(&word, &mut budget)? {
            Break(verdict) => return Ok(verdict.is_ok()),
            Continue(letters) => letters,
        };
        Ok(match self.with_stack(|stack| self.run(&letters, &mut budget, stack, &mut NoLog))? {
            Run::SparseAccepted => true,
            Run::SparseStuck(_) => false,
            Run::Filled { is_accepted, .. } => is_accepted,
        })
    }

    /// [`accepts`](Self::accepts) for many words at once, on the threads of the current rayon pool.
    pub fn accepts_each(&self, words: &[impl Word + Sync]) -> Vec<Result<bool, LimitExceeded>> {
        words.par_iter().map(|word| self.accepts(word)).collect()
    }

    /// Like [`accepts`](Self::accepts), and says where a rejected word goes wrong.
    pub fn recognize(&self, word: impl Word) -> Result<Result<(), Rejection>, LimitExceeded> {
        let mut budget = self.budget();
        Ok(match self.recognize_by_pushdown(&word, &mut budget)? {
            Break(verdict) => verdict,
            Continue(letters) => self.decide(&letters, &mut budget, &mut NoLog)?.map(drop),
        })
    }

    /// Finds all the trees of a word, or where it goes wrong.
    pub fn parse(&self, word: impl Word) -> Result<Result<Forest<'_>, Rejection>, LimitExceeded> {
        let letters = self.letters(&word)?;
        let mut budget = self.budget();
        if self.tries_pushdown()
            && let Some(verdict) =
                pushdown::parse(&self.compiled, &letters, &self.tuning, &mut budget)?
        {
            return Ok(verdict.map(|trace| Forest::of_trace(self, letters, trace)));
        }
        if let Some(record) = self.record_short_word(&letters, &mut budget)? {
            return Ok(Ok(Forest::of_record(self, letters, record)));
        }
        Ok(self
            .record(&letters, &mut budget)?
            .map(|record| Forest::of_record(self, letters, record)))
    }

    /// Begins a word that is given one token at a time. It always uses the sparse engine.
    pub fn prefix(&self) -> Prefix<'_> {
        Prefix::new(Cow::Borrowed(self))
    }

    pub(crate) fn budget(&self) -> Budget<'static> {
        Budget::open_ended("the parse", &self.limits)
    }

    pub(crate) fn check_compiled(&self) -> Result<(), LimitExceeded> {
        match &self.plain {
            Some(Err(exceeded)) => Err(exceeded.clone()),
            _ => Ok(()),
        }
    }

    fn check_limits(&self, word: &impl Word) -> Result<(), LimitExceeded> {
        self.check_compiled()?;
        word::check_size(word, &self.limits)
    }

    pub(crate) fn letters(&self, word: &impl Word) -> Result<Vec<LetterId>, LimitExceeded> {
        self.check_limits(word)?;
        Ok(self.spell(word))
    }

    fn spell(&self, word: &impl Word) -> Vec<LetterId> {
        let mut letters = word::letters_of(word, &self.compiled.lexicon);
        if self.unknown.is_some() {
            for letter in &mut letters {
                *letter = self.read_as(*letter);
            }
        }
        letters
    }

    pub(crate) fn read_as(&self, letter: LetterId) -> LetterId {
        self.unknown.filter(|_| letter == self.compiled.lexicon.foreign_letter()).unwrap_or(letter)
    }

    fn tries_pushdown(&self) -> bool {
        matches!(self.engine, Engine::Auto | Engine::Sparse)
    }

    /// The verdict of the pushdown automaton, or else the word's letters for the other engines.
    fn recognize_by_pushdown(
        &self,
        word: &impl Word,
        budget: &mut Budget<'_>,
    ) -> Result<ControlFlow<Result<(), Rejection>, Vec<LetterId>>, LimitExceeded> {
        let Self { compiled, tuning, .. } = self;
        self.check_limits(word)?;
        if !self.tries_pushdown() {
            return Ok(Continue(self.spell(word)));
        }
        let split = compiled.lexicon.split;
        if let Some(text) = word::text_of(word).filter(|it| it.len() > tuning.bytes_per_stretch) {
            let stretches = word::stretches(text, split, tuning.bytes_per_stretch);
            let (tokens, letters) =
                (word::guess_tokens(text, split), stretches.map(|it| self.spell(&it)));
            let verdict = pushdown::recognize(compiled, tokens, letters, tuning, budget)?;
            return Ok(verdict.map_or_else(|| Continue(self.spell(word)), Break));
        }
        let letters = self.spell(word);
        let verdict = pushdown::recognize(compiled, letters.len(), [&letters], tuning, budget)?;
        Ok(verdict.map_or(Continue(letters), Break))
    }

    /// Under weights a short word is all but sure to be asked for its best tree, and a chart of best
    /// weights says whether it is accepted as quickly as any other. `None` if the word is not of
    /// that sort, or has to be explained.
    fn record_short_word(
        &self,
        letters: &[LetterId],
        budget: &mut Budget<'_>,
    ) -> Result<Option<Record>, LimitExceeded> {
        match self.try_short_word(letters, budget)? {
            Attempt::Sparse(arrivals) => Ok(Some(Record::Sparse(arrivals))),
            Attempt::Other => Ok(None),
            Attempt::Dense => match Arrays::new(self, letters).viterbi(budget) {
                Ok(chart) => {
                    Ok(chart.accepts(&self.compiled).then(|| Record::Viterbi(chart.into())))
                }
                Err(exceeded) if exceeded.limit() == Limit::Memory => Ok(None),
                Err(exceeded) => Err(exceeded),
            },
        }
    }

    /// Runs the sparse engine on a short weighted word, until arrays look cheaper.
    pub(crate) fn try_short_word(
        &self,
        letters: &[LetterId],
        budget: &mut Budget<'_>,
    ) -> Result<Attempt, LimitExceeded> {
        let Self { compiled, tuning, .. } = self;
        if self.engine != Engine::Auto
            || !self.grammar.is_weighted()
            || !(1..=MOST_SHORT_TOKENS).contains(&letters.len())
            || letters.contains(&compiled.lexicon.foreign_letter())
        {
            return Ok(Attempt::Other);
        }
        let most_work = dense::estimate_steps(compiled, letters.len()) / STEPS_OF_ARRAYS_PER_WORK;
        // One busy token says little about the rest, so an eighth of that is always spent.
        let gives_up = |read: usize, work: u64| {
            work > most_work / 8 && work * letters.len() as u64 > most_work * read as u64
        };
        let mut arrivals = Arrivals::new();
        let run = |stack: &mut _| {
            sparse::run(compiled, letters, tuning, budget, stack, &mut arrivals, gives_up)
        };
        Ok(match self.with_stack(run)? {
            Outcome::Accepted => Attempt::Sparse(arrivals),
            Outcome::Stuck(_) => Attempt::Other,
            Outcome::Abandoned => Attempt::Dense,
        })
    }

    /// Fills a chart from which all the trees can be read.
    pub(crate) fn record(
        &self,
        letters: &[LetterId],
        budget: &mut Budget<'_>,
    ) -> Result<Result<Record, Rejection>, LimitExceeded> {
        let mut arrivals = Arrivals::new();
        let verdict = self.decide(letters, budget, &mut arrivals)?;
        Ok(verdict.map(|chart| chart.map_or(Record::Sparse(arrivals), Record::Tiles)))
    }

    /// Explains a rejected word. For an accepted one, gives the chart if it is one of tiles.
    fn decide(
        &self,
        letters: &[LetterId],
        budget: &mut Budget<'_>,
        log: &mut impl Log,
    ) -> Result<Result<Option<Chart>, Rejection>, LimitExceeded> {
        let compiled = &self.compiled;
        self.with_stack(|stack| {
            Ok(match self.run(letters, budget, stack, log)? {
                Run::SparseAccepted => Ok(None),
                Run::SparseStuck(position) => Err(sparse::rejection(compiled, stack, position)),
                Run::Filled { chart, is_accepted: true } => Ok(Some(chart)),
                Run::Filled { chart, is_accepted: false } => {
                    Err(tiles::rejection(compiled, &chart))
                }
            })
        })
    }

    fn run(
        &self,
        letters: &[LetterId],
        budget: &mut Budget<'_>,
        stack: &mut Stack,
        log: &mut impl Log,
    ) -> Result<Run, LimitExceeded> {
        let Self { compiled, tuning, .. } = self;
        if let Engine::Auto | Engine::Sparse = self.engine {
            let mut switch = Switch::new(compiled, letters.len());
            let gives_up = |read, work| {
                self.engine == Engine::Auto
                    && tuning
                        .switch_after
                        .map_or_else(|| switch.is_due(read, work), |due| read >= due)
            };
            match sparse::run(compiled, letters, tuning, budget, stack, log, gives_up)? {
                Outcome::Accepted => return Ok(Run::SparseAccepted),
                Outcome::Stuck(position) => return Ok(Run::SparseStuck(position)),
                Outcome::Abandoned => {}
            }
        }
        // No span reaches across a token that the grammar lacks.
        let foreign = compiled.lexicon.foreign_letter();
        let known = letters.split(|&letter| letter == foreign).next().unwrap_or_default();
        let chart = match self.engine {
            Engine::Textbook => tiles::textbook::fill(compiled, known, budget)?,
            _ => tiles::fill(compiled, known, budget, tuning.level)?,
        };
        let is_accepted =
            known.len() == letters.len() && chart.accepts_up_to(compiled, known.len());
        Ok(Run::Filled { chart, is_accepted })
    }

    fn with_stack<T>(&self, work: impl FnOnce(&mut Stack) -> T) -> T {
        let idle = self.idle_stacks().pop();
        let mut stack = idle.unwrap_or_else(|| Stack::new(&self.compiled.trie));
        let result = work(&mut stack);
        if stack.bytes() <= MOST_IDLE_BYTES {
            self.idle_stacks().push(stack);
        }
        result
    }

    fn idle_stacks(&self) -> MutexGuard<'_, Vec<Stack>> {
        self.idle_stacks.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One huge word should not leave its memory with the parser.
const MOST_IDLE_BYTES: usize = 1 << 20;
