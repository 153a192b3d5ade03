//! What most requests hold: a text, how to read it, and when to give up.

use std::collections::BTreeMap;

use kasami::{Document, Limit, Limits, ReadOptions, Result, Source};
use serde::Deserialize;

/// What is in an editor.
#[derive(Deserialize)]
pub(crate) struct Input {
    name: String,
    text: String,
    /// By the names that hints give them.
    options: BTreeMap<String, String>,
    /// The files that an ANTLR grammar may name, or a lexer.
    companions: Vec<File>,
}

#[derive(Deserialize)]
struct File {
    name: String,
    text: String,
    /// It is given to the grammar, as by `--lexer`.
    #[serde(default)]
    lexer: bool,
}

impl Input {
    pub(crate) fn read(&self, limits: Limits) -> Result<Document> {
        let mut options = ReadOptions::default();
        options.companions = self.companions.iter().map(|file| (&file.name, &*file.text)).collect();
        for (name, value) in &self.options {
            options.set(name, value)?;
        }
        // Last, so that a link cannot raise them.
        options.limits = limits;
        if let Some(File { name, text, .. }) = self.companions.iter().find(|file| file.lexer) {
            options.lexer = Some(Source::decode(name, text.as_bytes(), None, &limits)?.0);
        }
        Document::read(&self.name, self.text.as_bytes(), &options)
    }
}

/// The limits that differ from the library's.
#[derive(Clone, Copy, Deserialize)]
pub(crate) struct Bounds {
    rules: u64,
    states: u64,
    memory: u64,
    steps: Option<u64>,
}

impl From<Bounds> for Limits {
    fn from(bounds: Bounds) -> Self {
        let limits = Self::default()
            .with(Limit::Rules, bounds.rules)
            .with(Limit::States, bounds.states)
            .with(Limit::Memory, bounds.memory);
        bounds.steps.map_or(limits, |steps| limits.with(Limit::Steps, steps))
    }
}
