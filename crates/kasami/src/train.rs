//! Learning a grammar's weights from plain words.

use kasami_core::{Diagnostic, Grammar, Limits, Problem};
use kasami_cyk::as_probabilities;
use serde::{Serialize, Serializer};

use crate::parse::Origin;
use crate::{Document, Error, GrammarJson, Parser, Result};

/// The note on lines with no tree names this many of them.
const MOST_NAMED_LINES: usize = 5;

/// Re-estimates a grammar's weights by inside–outside, a round at a time.
///
/// It serialises as the grammar, with `log_likelihoods` and `skipped_lines` beside its rules.
///
/// ```
/// let document = kasami::Document::from_text("S -> aS | b")?;
/// let mut trainer = kasami::Trainer::new(&document, "aaab\nab\n", &Default::default())?;
///
/// let (first, second) = (trainer.round(|| {})?, trainer.round(|| {})?);
/// assert!(second > first);
/// assert!(trainer.document().printer().to_string().starts_with("S -> aS [0.66"));
/// # Ok::<(), kasami::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Trainer {
    document: Document,
    lines: Vec<String>,
    options: Options,
    log_likelihoods: Vec<f64>,
    skipped_lines: Vec<usize>,
    diagnostics: Vec<Diagnostic>,
}

/// How to train.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What a token that the grammar lacks is read as, in place of the grammar's own choice.
    pub unknown: Option<String>,
    /// When to give up on a line.
    pub limits: Limits,
}

impl Trainer {
    /// Takes each line of a text as a word.
    ///
    /// # Errors
    ///
    /// If the grammar lacks the token for unknown ones.
    pub fn new(document: &Document, text: &str, options: &Options) -> Result<Self> {
        Self::of_words(document, text.lines(), options)
    }

    /// Like [`new`](Self::new), for words that may have line ends in them.
    ///
    /// # Errors
    ///
    /// If the grammar lacks the token for unknown ones.
    pub fn of_words<'a>(
        document: &Document,
        words: impl Iterator<Item = &'a str>,
        options: &Options,
    ) -> Result<Self> {
        let (given, mut diagnostics) = (document.grammar(), Vec::new());
        let grammar = as_probabilities(given);
        if !given.is_weighted() {
            let message = "the grammar has no weights, so alternatives start out equally likely";
            diagnostics.push(Problem::Weights.note(message));
        } else if differ_much(given, &grammar) {
            let message = "weights that add up to more than 1 are first scaled down to that";
            diagnostics.push(Problem::Weights.note(message));
        }
        let mut trainer = Self {
            document: document.with_grammar(grammar),
            lines: Vec::new(),
            options: options.clone(),
            log_likelihoods: Vec::new(),
            skipped_lines: Vec::new(),
            diagnostics,
        };
        let parser = trainer.parser()?;
        trainer.lines = words.map(|word| parser.word(word, Origin::Typed).into()).collect();
        Ok(trainer)
    }

    /// Changes the weights once, and gives the log-likelihood of the lines under the weights that
    /// it began with. That never falls from one round to the next. `on_line` is called, from any
    /// thread, as each line is done.
    ///
    /// # Errors
    ///
    /// If no line has a tree, or one has infinite expectations or passes a limit.
    pub fn round(&mut self, on_line: impl Fn() + Sync) -> Result<f64> {
        let parser = self.parser()?;
        let round = if parser.grammar().lexer().is_some() {
            let words = self.lines.iter().map(|line| parser.names(line));
            parser.engine().reestimate(&words.collect::<Result<Vec<_>>>()?, on_line)
        } else {
            parser.engine().reestimate(&self.lines, on_line)
        };
        let round = round.map_err(|error| {
            let place =
                Problem::Weights.note(format!("training stopped at line {}", error.word + 1));
            Error::from(error.cause).after([place])
        })?;
        if round.skipped.len() == self.lines.len() {
            let why =
                if self.lines.is_empty() { "there are no lines" } else { "no line has a tree" };
            return Err(Problem::NoWords
                .error(format!("{why}, so there is nothing to learn from"))
                .into());
        }
        if round.skipped.len() > self.skipped_lines.len() {
            self.skipped_lines = round.skipped.iter().map(|index| index + 1).collect();
            self.diagnostics.push(self.warning_of_skipped_lines());
        }
        self.document = self.document.with_grammar(round.grammar);
        self.log_likelihoods.push(round.log_likelihood);
        Ok(round.log_likelihood)
    }

    /// The grammar with its weights so far.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// How many lines there are.
    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// The lines, counting from 1, that are left out because they have no tree of any weight.
    pub fn skipped_lines(&self) -> &[usize] {
        &self.skipped_lines
    }

    /// The notes and warnings since the last call.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.diagnostics)
    }

    fn parser(&self) -> Result<Parser> {
        let parser = Parser::within(&self.document, self.options.limits);
        match &self.options.unknown {
            Some(token) => parser.with_unknown(token),
            None => Ok(parser),
        }
    }

    fn warning_of_skipped_lines(&self) -> Diagnostic {
        let count = self.skipped_lines.len();
        let named: Vec<String> =
            self.skipped_lines.iter().take(MOST_NAMED_LINES).map(usize::to_string).collect();
        let more = if count > named.len() { ", …" } else { "" };
        let (has, is, line) =
            if count == 1 { ("has", "is", "line") } else { ("have", "are", "lines") };
        Problem::Rejected.warning(format!(
            "{count} of {} lines {has} no tree, and {is} left out: {line} {}{more}",
            self.lines.len(),
            named.join(", ")
        ))
    }
}

/// By more than the rounding of weights that were written with a few digits.
fn differ_much(old: &Grammar, new: &Grammar) -> bool {
    let weights =
        old.rules().zip(new.rules()).filter_map(|(old, new)| old.weight().zip(new.weight()));
    weights.into_iter().any(|(old, new)| old.get() > new.get() * 1.001)
}

impl Serialize for Trainer {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Json<'a> {
            #[serde(flatten)]
            grammar: GrammarJson<'a>,
            log_likelihoods: &'a [f64],
            skipped_lines: &'a [usize],
        }
        let Self { document, log_likelihoods, skipped_lines, .. } = self;
        Json { grammar: GrammarJson::new(document.grammar()), log_likelihoods, skipped_lines }
            .serialize(out)
    }
}
