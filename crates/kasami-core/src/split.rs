//! How text is cut into tokens.

use std::ops::Range;

use crate::{Alphabet, Terminal};

/// How the text of a word is cut into tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Split {
    /// Tokens are separated by white space.
    Words,
    /// Each character is a token, and nothing is skipped.
    Chars,
    /// Each character is a token, but white space is skipped unless a terminal matches it.
    LooseChars,
}

/// A token and its place in the text that it was cut from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token<'text> {
    /// The token's characters.
    pub text: &'text str,
    /// The offset of its first byte.
    pub offset: usize,
}

impl Token<'_> {
    /// The bytes that it takes in the text.
    pub fn bytes(self) -> Range<usize> {
        self.offset..self.offset + self.text.len()
    }
}

impl Split {
    /// What a grammar with these terminals uses unless it says otherwise:
    /// [`LooseChars`](Self::LooseChars) if each is one character or a class, else
    /// [`Words`](Self::Words).
    pub fn infer<'a>(terminals: impl IntoIterator<Item = &'a Terminal>) -> Self {
        let is_long = |terminal: &Terminal| match terminal {
            Terminal::Token(token) => token.chars().nth(1).is_some(),
            Terminal::Class(_) => false,
        };
        if terminals.into_iter().any(is_long) { Self::Words } else { Self::LooseChars }
    }

    /// Cuts text into tokens. The alphabet says which white space a terminal matches.
    pub fn tokens<'text>(
        self,
        text: &'text str,
        alphabet: &Alphabet,
    ) -> impl Iterator<Item = Token<'text>> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let (skipped, first) =
                text[at..].char_indices().find(|&(_, next)| !self.skips(next, alphabet))?;
            let offset = at + skipped;
            let rest = &text[offset..];
            let len = match self {
                Self::Words => rest.find(char::is_whitespace).unwrap_or(rest.len()),
                Self::Chars | Self::LooseChars => first.len_utf8(),
            };
            at = offset + len;
            Some(Token { text: &rest[..len], offset })
        })
    }

    /// Whether a character lies between tokens.
    #[doc(hidden)]
    #[inline]
    pub fn skips(self, character: char, alphabet: &Alphabet) -> bool {
        match self {
            Self::Words => character.is_whitespace(),
            Self::Chars => false,
            Self::LooseChars => {
                character.is_whitespace() && alphabet.letter_of_char(character).is_none()
            }
        }
    }
}
