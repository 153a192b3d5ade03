//! What a file can hold, and how to tell.

use kasami_automata::Syntax;
use kasami_syntax::Notation;

use crate::expression_file;

/// What a file can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Text(Notation),
    Json,
    Automaton,
    Jflap,
    Expression(Syntax),
}

impl Format {
    /// What `--format` takes.
    pub(crate) fn names() -> impl Iterator<Item = (&'static str, Self)> {
        let expressions = [Syntax::Programmers, Syntax::Textbook].map(Self::Expression);
        let others = [Self::Json, Self::Automaton, Self::Jflap].into_iter().chain(expressions);
        let all = Notation::ALL.iter().copied().map(Self::Text).chain(others);
        let native = ["native", "nltk"].map(|alias| (alias, Self::Text(Notation::Native)));
        let automata = ["dfa", "nfa", "pda"].map(|alias| (alias, Self::Automaton));
        all.map(|format| (format.name(), format)).chain(native).chain(automata)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Text(notation) => notation.name(),
            Self::Json => "json",
            Self::Automaton => "automaton",
            Self::Jflap => "jflap",
            Self::Expression(Syntax::Programmers) => "regex",
            Self::Expression(_) => "textbook-regex",
        }
    }

    /// The format of a text, given its file's extension in lower case.
    pub(crate) fn detect(extension: Option<&str>, text: &str) -> Self {
        let after_brace = text.trim_start().strip_prefix('{');
        let expression = || Self::Expression(expression_file::syntax(extension, text));
        match extension {
            _ if after_brace.is_some_and(|rest| rest.trim_start().starts_with('"')) => Self::Json,
            Some("re" | "regex" | "regexp") if !text.starts_with("<?xml") => expression(),
            _ if kasami_jflap::is_jflap(text) => Self::Jflap,
            _ if kasami_automata::is_automaton(text) => Self::Automaton,
            Some("json") => Self::Json,
            Some("jff" | "jflap" | "xml") => Self::Jflap,
            Some("fa" | "dfa" | "nfa" | "pda") => Self::Automaton,
            None | Some("txt") if expression_file::is_likely(text) => expression(),
            _ => Self::Text(Notation::detect(extension, text)),
        }
    }
}
