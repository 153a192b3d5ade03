//! Words as people type and read them.

use std::borrow::Cow;
use std::io::{self, Write};

use kasami_core::{Alphabet, Diagnostic, Grammar, Split};
use kasami_render::text::visible;

use crate::output::json_line;

/// A lone `ε` is the empty word, unless a terminal matches it.
pub(crate) fn without_epsilon<'a>(text: &'a str, alphabet: &Alphabet) -> &'a str {
    if text.trim() == "ε" && alphabet.letter_of("ε").is_none() { "" } else { text }
}

/// Says why `true` as one token in one of two named grammars is not `true` as four in the other.
pub(crate) fn foreign_token([first, second]: [(&str, &Grammar); 2]) -> Option<Diagnostic> {
    [(first, second), (second, first)].into_iter().find_map(|((name, own), (other_name, other))| {
        let mut terminals = own.used_terminals().map(|id| own.terminal(id));
        let token =
            terminals.find(|it| other.split() != Split::Words && it.as_class().is_none())?;
        let message =
            format!("`{token}` is one token in {name}, and {other_name} reads characters");
        Some(Diagnostic::note(message).with_hint("to spell tokens out, pass `--split chars`"))
    })
}

/// How the words of some grammars are written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spelling {
    gap: &'static str,
    empty: &'static str,
}

impl Spelling {
    pub(crate) fn of(grammars: &[&Grammar]) -> Self {
        let has_epsilon =
            |it: &&Grammar| it.used_terminals().any(|id| it.terminal(id).matches("ε"));
        Self {
            gap: if grammars.iter().any(|it| it.split() == Split::Words) { " " } else { "" },
            empty: if grammars.iter().any(has_epsilon) { "" } else { "ε" },
        }
    }

    /// As `parse` reads it, except that control characters are escaped.
    pub(crate) fn plain(self, word: &[String]) -> String {
        let text = if word.is_empty() { self.empty.to_owned() } else { word.join(self.gap) };
        printable(&text).into_owned()
    }

    /// For a sentence: in backticks, and with its white space shown.
    pub(crate) fn quoted(self, word: &[String]) -> String {
        if word.is_empty() {
            return "the empty word".to_owned();
        }
        format!("`{}`", word.iter().map(|it| visible(it)).collect::<Vec<_>>().join(self.gap))
    }

    /// Writes one line of a list of words.
    pub(crate) fn write_line(
        self,
        out: &mut dyn Write,
        word: &[String],
        json: bool,
    ) -> io::Result<()> {
        if json { json_line(out, &word) } else { writeln!(out, "{}", self.plain(word)) }
    }
}

/// Text that stays on its line and does nothing to the terminal.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    let spell =
        |it: char| if it.is_control() { it.escape_default().collect() } else { String::from(it) };
    text.chars().map(spell).collect()
}
