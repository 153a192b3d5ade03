//! Where a word leaves the language.

use std::fmt;
use std::ops::Range;

use kasami_core::{Span, Tokens};
use kasami_cyk::Rejection;
use kasami_lexer::FaultKind;
use kasami_render::text::visible;

use super::expected::MOST_EXPECTED;
use super::{Expected, Parser};
use crate::spelling::printable;

/// A mistake's sentence quotes this many bytes of a lexer's token, which may be a page of text.
const MOST_QUOTED: usize = 40;

/// The first token of a word at which no continuation exists. It displays as a sentence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mistake {
    /// Which token it is, counting from 0; the length of the word if that ends too soon.
    pub position: usize,
    /// Its bytes in the word's text; empty at the end.
    pub bytes: Range<usize>,
    /// Its line, counting from 1.
    pub line: usize,
    /// Its column, counting characters from 1.
    pub column: usize,
    /// The token, unless the word ends too soon.
    pub found: Option<String>,
    /// What could have come there.
    pub expected: Expected,
    cause: Cause,
}

#[derive(Clone, Debug)]
enum Cause {
    Misplaced,
    /// No terminal of the grammar matches the token.
    Foreign,
    /// A lexer gave the token this name, which is not its text.
    MisplacedKind(String),
    Lexical(FaultKind),
}

impl Mistake {
    /// `bytes` are those of the wrong token, unless the word ends too soon.
    pub(super) fn new(
        parser: &Parser,
        rejection: &Rejection,
        text: &str,
        bytes: Option<Range<usize>>,
    ) -> Self {
        let found = bytes.clone().map(|bytes| &text[bytes]);
        let bytes = bytes.unwrap_or(text.len()..text.len());
        let (line, column) = Span::from(bytes.clone()).line_and_column(text);
        let is_foreign = found.is_some_and(|token| parser.alphabet.letter_of(token).is_none());
        Self {
            position: rejection.position(),
            bytes,
            line,
            column,
            found: found.map(str::to_owned),
            expected: Expected::new(parser, rejection.expected().clone()),
            cause: if is_foreign { Cause::Foreign } else { Cause::Misplaced },
        }
    }

    pub(super) fn among(parser: &Parser, rejection: &Rejection, tokens: &Tokens) -> Self {
        let position = rejection.position();
        let bytes = (position < tokens.len()).then(|| tokens.bytes(position..position + 1));
        Self::new(parser, rejection, tokens.text(), bytes)
    }

    pub(super) fn of_kind(self, name: &str) -> Self {
        let is_literal = self.found.as_ref().is_some_and(|text| text.eq_ignore_ascii_case(name));
        let cause =
            if is_literal { Cause::Misplaced } else { Cause::MisplacedKind(name.to_owned()) };
        Self { cause, ..self }
    }

    pub(super) fn of_fault(self, kind: FaultKind) -> Self {
        Self { cause: Cause::Lexical(kind), ..self }
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.expected.is_nothing() {
            return out.write_str("the language is empty");
        }
        write!(out, "{}:{}: ", self.line, self.column)?;
        match (self.found.as_deref(), &self.cause) {
            (None, _) => out.write_str("ends too soon")?,
            (Some(text), Cause::Lexical(FaultKind::Unfinished)) => {
                return write!(out, "the token that begins with `{}` never ends", beginning(text));
            }
            (Some(text), Cause::Lexical(FaultKind::Unopened)) => {
                return write!(out, "`{}` leaves a mode that was never entered", beginning(text));
            }
            (Some(text), Cause::Lexical(_)) => {
                write!(out, "no token matches `{}`", beginning(text))?
            }
            (Some(text), Cause::MisplacedKind(name)) => {
                write!(out, "unexpected {} `{}`", visible(name), beginning(text))?;
            }
            (Some(token), Cause::Foreign) => {
                write!(out, "the grammar has no `{}`", visible(token))?;
                if token.contains(char::is_alphanumeric)
                    && token.contains(|character: char| character.is_ascii_punctuation())
                {
                    out.write_str(", and only spaces separate tokens")?;
                }
            }
            (Some(token), Cause::Misplaced) => write!(out, "unexpected `{}`", visible(token))?,
        }
        write!(out, "; expected {}", self.expected.in_words(MOST_EXPECTED))
    }
}

fn beginning(text: &str) -> String {
    let shown = &text[..text.floor_char_boundary(MOST_QUOTED)];
    format!("{}{}", printable(shown), if shown.len() < text.len() { "…" } else { "" })
}
