//! The three styles, and choosing among them.

use std::fmt;

use super::layout::Layout;
use super::lexer::{is_decimal_weight, quote_closers};
use super::names::{is_bar, is_empty_word, is_packed_name, is_prime, words};

/// How the native notation tells terminals from nonterminals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// `NP -> Det N | 'I'`: terminals are quoted strings, classes and bare punctuation.
    #[default]
    Quoted,
    /// `S -> aSb | ε`: each character that is not part of a nonterminal is a terminal.
    Packed,
    /// `Expr -> Expr + Term | id`: each word that is on no left side is a terminal.
    Spaced,
}

impl Style {
    /// Every style.
    pub const ALL: &[Self] = &[Self::Quoted, Self::Packed, Self::Spaced];

    /// The name used after `%style`, on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Quoted => "quoted",
            Self::Packed => "packed",
            Self::Spaced => "spaced",
        }
    }

    pub(super) fn of(layout: &Layout<'_>) -> Self {
        if layout.right_sides().any(has_quoted_terminal) {
            return Self::Quoted;
        }
        let mut left_sides = layout.rules.iter().map(|rule| rule.lhs);
        let has_spaces = has_spaced_symbols(layout);
        let mut long_words = alternatives(layout)
            .flat_map(symbols)
            .filter(|word| word.chars().nth(1).is_some() && !layout.names.contains(word));
        let is_packed = if long_words.clone().any(|word| layout.headers.is_terminal(word)) {
            false
        } else if left_sides.clone().all(is_packed_name) {
            !has_spaces || long_words.any(|word| is_run_together(layout, word))
        } else {
            // In `S -> aSB; aB -> ab` the second left side is two symbols, and no name.
            !has_spaces
                && left_sides.any(is_packed_name)
                && long_words.any(|word| is_run_together(layout, word))
        };
        if is_packed { Self::Packed } else { Self::Spaced }
    }
}

impl fmt::Display for Style {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// The alternatives of a file that quotes nothing.
pub(super) fn alternatives<'t>(layout: &Layout<'t>) -> impl Iterator<Item = &'t str> + Clone {
    layout.right_sides().flat_map(|line| line.split(is_bar))
}

/// The words of an alternative that stand for something.
pub(super) fn symbols(alternative: &str) -> impl Iterator<Item = &str> + Clone {
    let before_mark = words(alternative).take_while(|&word| word != "%prec");
    before_mark.filter(|word| !is_decimal_weight(word) && !is_empty_word(word))
}

pub(super) fn has_spaced_symbols(layout: &Layout<'_>) -> bool {
    alternatives(layout).any(|alternative| symbols(alternative).nth(1).is_some())
}

/// Whether a word is like `aSb` or `(E)`, and unlike `id`, `NUM` or `Sam`.
fn is_run_together(layout: &Layout<'_>, word: &str) -> bool {
    let is_capitalised = word.len() > 2 && word.chars().skip(1).all(char::is_lowercase);
    let mut names =
        word.char_indices().filter_map(|(at, _)| layout.names.packed_prefix(&word[at..]));
    let is_defined = |name| layout.names.contains(name);
    let has_lower_or_mark = !word.chars().all(|next| next.is_uppercase() || next == '_');
    !is_capitalised && names.clone().any(is_defined) && (has_lower_or_mark || names.all(is_defined))
}

/// Whether a quote opens a terminal, and is no prime, apostrophe or `''`.
fn has_quoted_terminal(line: &str) -> bool {
    let mut previous = ' ';
    let mut unclosed = Vec::new();
    line.char_indices().any(|(at, character)| {
        let before = std::mem::replace(&mut previous, character);
        let Some(closers) = quote_closers(character) else { return false };
        let rest = &line[at + character.len_utf8()..];
        let is_attached = before.is_alphanumeric()
            || is_prime(before)
            || before == '}'
            || quote_closers(before).is_some();
        if is_attached || rest.starts_with(closers) {
            return false;
        }
        if rest.starts_with(char::is_alphanumeric) {
            return true;
        }
        // One search for each kind of quote will do.
        let is_new = !unclosed.contains(&character);
        if is_new {
            unclosed.push(character);
        }
        is_new && rest.contains(closers)
    })
}
