//! Words as people type them.

use kasami_core::Alphabet;

/// A lone `ε` is the empty word, unless a terminal matches it.
pub(crate) fn without_epsilon<'a>(text: &'a str, alphabet: &Alphabet) -> &'a str {
    if text.trim() == "ε" && alphabet.letter_of("ε").is_none() { "" } else { text }
}
