//! BNF with angle brackets.
//!
//! It has no standard. A file that quotes its terminals can use brackets and `;` as syntax; in one
//! that does not, [`operators`] judges each bracket by what it holds.

mod classes;
mod lexer;
mod lints;
mod operators;

use crate::extended::{Reader, Token, drop_leading_bars, part_stacked_lines, right_side};
use crate::{Notation, ReadError, ReadOptions, Reading};

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
    let mut reader = Reader::new(text, options, Notation::Bnf);
    let mut tokens = lexer::tokens(text, options, &mut reader.diagnostics);
    drop_leading_bars(text, &mut tokens, options.leniency, &mut reader.diagnostics);
    let tokens = part_stacked_lines(text, tokens, options.leniency, &mut reader.diagnostics);
    // `<NOUN> → boy | girl` comes from a textbook, where terminals can be words.
    if tokens.iter().any(|(start, token, end)| {
        matches!(token, Token::Defines) && !text[*start..*end].ends_with('=')
    }) {
        reader.split = None;
    }
    reader.parse(tokens, right_side)?;
    reader.finish()
}
