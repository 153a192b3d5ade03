//! A document with its limits, and how one is read.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use kasami::kasami_automata::Machine;
use kasami::kasami_lr::Plain;
use kasami::{Companions, Document, GrammarJson, Limits, ReadOptions, Result, Source, cli};
use pyo3::prelude::*;

use crate::parsing::Parsers;
use crate::reports::{self, Notes};
use crate::{json, worker};

/// A name and bytes.
pub(crate) type File = (String, Vec<u8>);

#[pyclass(frozen, module = "kasami._native")]
#[derive(Clone)]
pub(crate) struct Grammar {
    pub(crate) document: Document,
    pub(crate) limits: Limits,
    pub(crate) parsers: Arc<OnceLock<Parsers>>,
}

/// The keyword arguments that say how to read a file.
#[derive(FromPyObject)]
pub(crate) struct Settings(pub(crate) HashMap<String, String>);

impl Grammar {
    pub(crate) fn new(document: Document, limits: Limits) -> Self {
        Self { document, limits, parsers: Arc::default() }
    }

    /// Runs a job on the document.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&Document, Limits, &mut Notes) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let document = self.document.clone();
        worker::run(py, self.limits, move |limits, notes| job(&document, limits, notes))
    }
}

#[pymethods]
impl Grammar {
    /// Those that are not given are the default ones.
    fn with_limits(&self, py: Python<'_>, limits: Settings) -> PyResult<Self> {
        Ok(Self::new(self.document.clone(), limits.options(py)?.limits))
    }

    /// What is known without any work.
    fn outline(&self) -> String {
        let (document, grammar) = (&self.document, self.document.grammar());
        let kind = match document.machine() {
            None => "grammar",
            Some(Machine::Finite(_)) => "nfa",
            Some(Machine::Pushdown(_)) => "pda",
            Some(_) => "regex",
        };
        json(&serde_json::json!({
            "name": document.name(),
            "kind": kind,
            "is_plain": grammar.lexer().is_none() && !Plain::is_needed(grammar),
            "style": document.print_style().name(),
            "start": grammar.name(grammar.start()),
            "rules": grammar.rules().len(),
            "diagnostics": reports::describe_all(document.diagnostics(), Some(document.source())),
        }))
    }

    /// The JSON of the grammar, also where that stands for a machine.
    fn rules(&self, py: Python<'_>) -> PyResult<String> {
        self.run(py, |document, _, _| Ok(json(&GrammarJson::new(document.grammar()))))
    }
}

impl Settings {
    pub(crate) fn options(&self, py: Python<'_>) -> PyResult<ReadOptions> {
        let mut options = ReadOptions::default();
        options.limits = cli::default_limits();
        for (name, value) in &self.0 {
            options.set(name, value).map_err(|error| reports::exception(py, &error))?;
        }
        Ok(options)
    }
}

/// Also gives the other files that the grammar named. They come from `given`, or else from disk.
#[pyfunction]
pub(crate) fn read(
    py: Python<'_>,
    file: File,
    settings: Settings,
    lexer: Option<File>,
    given: Option<Vec<(PathBuf, Vec<u8>)>>,
) -> PyResult<(Grammar, Vec<File>)> {
    let mut options = settings.options(py)?;
    let own_limits = options.limits;
    let opened = Arc::new(Mutex::new(Vec::new()));
    options.companions = match given {
        Some(files) => Companions::from_iter(files),
        None => from_disk(own_limits, Arc::clone(&opened)),
    };
    worker::run(py, own_limits, move |limits, _| {
        options.limits = limits;
        if let Some((name, bytes)) = lexer {
            options.lexer = Some(Source::decode(&name, &bytes, options.encoding, &limits)?.0);
        }
        let document = Document::read(&file.0, &file.1, &options)?;
        let opened = std::mem::take(&mut *opened.lock().unwrap_or_else(PoisonError::into_inner));
        Ok((Grammar::new(document, own_limits), opened))
    })
}

fn from_disk(limits: Limits, opened: Arc<Mutex<Vec<File>>>) -> Companions {
    Companions::new(move |path| {
        let bytes = cli::read_file(path, &limits).map_err(|error| error.to_string())?;
        let file = (path.display().to_string(), bytes.clone());
        opened.lock().unwrap_or_else(PoisonError::into_inner).push(file);
        Ok(bytes)
    })
}
