//! What a file can hold, and how to tell.

use std::path::Path;

use kasami_automata::{Syntax, expression};
use kasami_syntax::Notation;

/// What a file can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A grammar in some notation.
    Text(Notation),
    /// Kasami's JSON, of a grammar or an automaton.
    Json,
    /// An automaton as text.
    Automaton,
    /// A file of JFLAP's.
    Jflap,
    /// One regular expression.
    Expression(Syntax),
}

impl Format {
    /// Each format by its [name](Self::name), and then by its other names.
    pub fn names() -> impl Iterator<Item = (&'static str, Self)> {
        let expressions = [Syntax::Programmers, Syntax::Textbook].map(Self::Expression);
        let others = [Self::Json, Self::Automaton, Self::Jflap].into_iter().chain(expressions);
        let all = Notation::ALL.iter().copied().map(Self::Text).chain(others);
        let native = [("native", Self::Text(Notation::Native))];
        let automata = ["dfa", "nfa", "pda"].map(|alias| (alias, Self::Automaton));
        all.map(|format| (format.name(), format)).chain(native).chain(automata)
    }

    /// The name in options and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Text(notation) => notation.name(),
            Self::Json => "json",
            Self::Automaton => "automaton",
            Self::Jflap => "jflap",
            Self::Expression(Syntax::Programmers) => "regex",
            Self::Expression(_) => "textbook-regex",
        }
    }

    /// The extension of a file's name, as [`detect`](Self::detect) takes it.
    pub fn extension_of(name: &str) -> Option<String> {
        Some(Path::new(name).extension()?.to_string_lossy().to_ascii_lowercase())
    }

    /// The format of a text, given its file's extension in lower case.
    pub fn detect(extension: Option<&str>, text: &str) -> Self {
        let after_brace = text.trim_start().strip_prefix('{');
        let expression = || Self::Expression(expression::syntax(extension, text));
        match extension {
            _ if after_brace.is_some_and(|rest| rest.trim_start().starts_with('"')) => Self::Json,
            Some("re" | "regex" | "regexp") if !text.starts_with("<?xml") => expression(),
            _ if kasami_jflap::is_jflap(text) => Self::Jflap,
            _ if kasami_automata::is_automaton(text) => Self::Automaton,
            Some("json") => Self::Json,
            Some("jff" | "jflap" | "xml") => Self::Jflap,
            Some("fa" | "dfa" | "nfa" | "pda") => Self::Automaton,
            None | Some("txt") if expression::is_likely(text) => expression(),
            _ => Self::Text(Notation::detect(extension, text)),
        }
    }
}
