//! Membership, and the other questions about a word.

use std::panic::{AssertUnwindSafe, catch_unwind};

use kasami::kasami_core::Direction;
use kasami::parse::{Answer, Origin, Questions, Unanswered};
use kasami::{Limit, Monitor, Parser, Problem, Result, Source, Tokens};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyString;
use rayon::prelude::*;

use crate::grammar::Grammar;
use crate::reports::Notes;
use crate::{json, worker};

/// Handing a word to another thread takes longer than recognising one of this many bytes or
/// tokens. It is also too short for the engine to share out, so no other thread is needed.
const SHORT: usize = 200;
/// A few milliseconds of work, after which a short word goes to another thread after all.
const STEPS_AT_ONCE: u64 = 5_000_000;

pub(crate) struct Parsers {
    full: Parser,
    /// Gives up soon, because it holds the interpreter's lock.
    quick: Parser,
}

enum Word {
    Text(String),
    Tokens(Vec<String>),
    File(String, Vec<u8>),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Asked {
    tree: bool,
    spans: bool,
    ambiguities: bool,
    trees: Option<usize>,
    count: bool,
    best: bool,
    k_best: Option<usize>,
    marginals: bool,
    table: bool,
    derivation: Option<String>,
    next: bool,
    run: bool,
    form: bool,
    unknown: Option<String>,
}

#[pyfunction]
pub(crate) fn accepts(grammar: &Grammar, word: &Bound<'_, PyAny>) -> PyResult<bool> {
    let (py, word) = (word.py(), Word::of(word)?);
    if let Some(parsers) = grammar.parsers.get().filter(|_| word.is_short()) {
        match catch_unwind(AssertUnwindSafe(|| word.is_accepted_by(&parsers.quick))) {
            Ok(Err(error)) if error.limit().is_some() => {}
            outcome => return worker::conclude(py, outcome),
        }
    }
    with_parser(py, grammar, move |parser, _, _| word.is_accepted_by(&parser))
}

#[pyfunction]
pub(crate) fn accepts_all(grammar: &Grammar, words: &Bound<'_, PyAny>) -> PyResult<Vec<bool>> {
    let (py, words) = (words.py(), Word::each_of(words)?);
    with_parser(py, grammar, move |parser, monitor, _| {
        in_parallel(&words, monitor, |word| word.is_accepted_by(&parser)).into_iter().collect()
    })
}

/// With `insist`, a rejection is an error.
#[pyfunction]
pub(crate) fn answer(
    grammar: &Grammar,
    word: &Bound<'_, PyAny>,
    asked: Asked,
    insist: bool,
) -> PyResult<String> {
    let (py, word) = (word.py(), Word::of(word)?);
    with_parser(py, grammar, move |parser, _, notes| {
        let mut answer = word.answer_by(&asked.of(parser, notes)?)?;
        match answer.mistake.take_if(|_| insist) {
            Some(mistake) => Err(mistake.into()),
            None => Ok(json_of(&answer)),
        }
    })
}

#[pyfunction]
pub(crate) fn answer_all(
    grammar: &Grammar,
    words: &Bound<'_, PyAny>,
    asked: Asked,
) -> PyResult<Vec<String>> {
    let (py, words) = (words.py(), Word::each_of(words)?);
    with_parser(py, grammar, move |parser, monitor, notes| {
        let parser = asked.of(parser, notes)?;
        Ok(in_parallel(&words, monitor, |word| match word.answer_by(&parser) {
            Ok(answer) => json_of(&answer),
            Err(error) => json(&Unanswered::from(&error)),
        }))
    })
}

fn decoded(name: &str, bytes: &[u8]) -> Result<Source> {
    let advice = "give its text instead: `path.read_text(encoding=…)`";
    Source::decode_exactly(name, bytes, None).map_err(|error| error.with_hint(advice))
}

fn json_of(answer: &Answer) -> String {
    let mut json = Vec::new();
    answer.write_json(&mut json);
    String::from_utf8(json).expect("JSON is text")
}

/// Items that are too small to notice the monitor themselves are left out once it is cancelled.
fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    monitor: &Monitor,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    // Neighbours can differ a thousandfold in cost, so long runs would be shared out badly.
    let run = (items.len() / (64 * rayon::current_num_threads())).max(1);
    let wanted = items.par_iter().with_max_len(run).filter(|_| !monitor.is_cancelled());
    wanted.map(&work).collect()
}

fn with_parser<T: Send + 'static>(
    py: Python<'_>,
    grammar: &Grammar,
    job: impl FnOnce(Parser, &Monitor, &mut Notes) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let (grammar, monitor) = (grammar.clone(), Monitor::new());
    worker::run_watched(py, &monitor.clone(), move |notes| {
        // Compiling is not watched, since a parser whose compiling was cancelled refuses every word.
        let parsers = grammar.parsers.get_or_init(|| Parsers::new(&grammar));
        job(parsers.full.clone().with_limits(grammar.limits.watched_by(&monitor)), &monitor, notes)
    })
}

impl Parsers {
    fn new(&Grammar { ref document, limits, .. }: &Grammar) -> Self {
        let parser = Parser::within(document, limits);
        let steps = limits.get(Limit::Steps).min(STEPS_AT_ONCE);
        Self { quick: parser.clone().with_limits(limits.with(Limit::Steps, steps)), full: parser }
    }
}

impl Word {
    fn of(word: &Bound<'_, PyAny>) -> PyResult<Self> {
        if let Ok(text) = word.cast::<PyString>() {
            return Ok(Self::Text(text.to_str()?.to_owned()));
        }
        match word.extract() {
            Ok(tokens) => Ok(Self::Tokens(tokens)),
            Err(_) if word.hasattr("__fspath__")? => {
                let path = word.py().import("pathlib")?.call_method1("Path", (word,))?;
                let name = path.str()?.to_string_lossy().into_owned();
                Ok(Self::File(name, path.call_method0("read_bytes")?.extract()?))
            }
            Err(_) => Err(PyTypeError::new_err("a word is a str, a list of str, or a Path")),
        }
    }

    fn each_of(words: &Bound<'_, PyAny>) -> PyResult<Vec<Self>> {
        if words.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err("expected a list of words, and not one str"));
        }
        words.try_iter()?.map(|word| Self::of(&word?)).collect()
    }

    fn is_short(&self) -> bool {
        match self {
            Self::Text(text) => text.len() <= SHORT,
            Self::Tokens(tokens) => tokens.len() <= SHORT,
            Self::File(..) => false,
        }
    }

    fn is_accepted_by(&self, parser: &Parser) -> Result<bool> {
        match self {
            Self::Text(text) => parser.accepts_text(parser.word(text, Origin::Typed)),
            Self::Tokens(tokens) => parser.accepts(tokens.as_slice()),
            Self::File(name, bytes) => parser.accepts_text(&decoded(name, bytes)?.text),
        }
    }

    fn answer_by(&self, parser: &Parser) -> Result<Answer> {
        match self {
            Self::Text(text) => parser.answer(text, Origin::Typed),
            Self::Tokens(tokens) => {
                parser.answer_tokens(Tokens::join(tokens, parser.grammar().split()))
            }
            Self::File(name, bytes) => parser.answer_file(&decoded(name, bytes)?, bytes, None),
        }
    }
}

impl Asked {
    fn of(self, mut parser: Parser, notes: &mut Notes) -> Result<Parser> {
        let mut asked = Questions::default();
        (asked.tree, asked.spans, asked.ambiguities) = (self.tree, self.spans, self.ambiguities);
        (asked.trees, asked.count, asked.best) = (self.trees, self.count, self.best);
        (asked.k_best, asked.marginals, asked.table) = (self.k_best, self.marginals, self.table);
        (asked.next, asked.run, asked.form) = (self.next, self.run, self.form);
        asked.derivation = match self.derivation.as_deref() {
            None => None,
            Some("leftmost") => Some(Direction::Leftmost),
            Some("rightmost") => Some(Direction::Rightmost),
            Some(_) => {
                return Err(Problem::Usage.error("a derivation is leftmost or rightmost").into());
            }
        };
        if let Some(token) = self.unknown {
            parser = parser.with_unknown(&token)?;
        }
        let parser = parser.asking(asked)?;
        notes.add(&parser.diagnostics(), None);
        Ok(parser)
    }
}
