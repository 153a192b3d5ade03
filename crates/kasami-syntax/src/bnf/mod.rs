//! BNF with angle brackets.
//!
//! It has no standard. A file that quotes its terminals can use brackets and `;` as syntax; in one
//! that does not, they are terminals like any other character.

mod lexer;

generated_parser!(grammar, "/bnf/grammar.rs");

use crate::extended::{Reader, Token};
use crate::{Notation, ReadError, ReadOptions, Reading};

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
    let mut reader = Reader::new(text, options, Notation::Bnf);
    let tokens = lexer::tokens(text, options, &mut reader.diagnostics);
    // `<NOUN> → boy | girl` comes from a textbook, where terminals can be words.
    if tokens.iter().any(|(start, token, end)| {
        matches!(token, Token::Defines) && !text[*start..*end].ends_with('=')
    }) {
        reader.split = None;
    }
    reader.parse(tokens, |tree, body| grammar::RightSideParser::new().parse(tree, body))?;
    reader.finish()
}
