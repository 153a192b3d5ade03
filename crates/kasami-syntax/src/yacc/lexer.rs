//! The lexemes of a Yacc file, up to its second `%%`.

use kasami_core::{Problem, Span};
use logos::Logos;

use super::code;
use crate::Diagnostic;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip(r"[\s\u{200b}\u{feff},]+|(//|#line |# )[^\r\n]*|#[\r\n]", allow_greedy = true))]
pub(super) enum Lexeme {
    #[token("%%")]
    Section,
    #[regex("%[A-Za-z][A-Za-z0-9_-]*")]
    Directive,
    #[regex("[A-Za-z_.][A-Za-z0-9_.-]*")]
    Name,
    #[regex(r#"'([^'\\\r\n]|\\.)+'|"([^"\\\r\n]|\\.)*"|‘[^‘’\r\n]+’|“[^“”\r\n]*”"#)]
    Literal,
    #[regex(r#"'([^'\\\r\n]|\\.)+|"([^"\\\r\n]|\\.)*"#)]
    Unclosed,
    /// An alias to be translated, as in `_("number")`.
    #[regex(r#"_\("([^"\\\r\n]|\\.)*"\)"#)]
    Translatable,
    #[regex("[0-9]+|0[xX][0-9A-Fa-f]+")]
    Number,
    #[token(":")]
    Colon,
    /// The type of a rule in grmtools, with the colon after it.
    #[regex(r"->([^:\r\n-]|::)+:")]
    TypedColon,
    #[token("|")]
    Bar,
    #[token(";")]
    Semicolon,
    /// A name for a value, as in `exp[left]`.
    #[regex(r"\[\s*[A-Za-z_.][A-Za-z0-9_.-]*\s*\]")]
    Reference,
    /// An action, old style or new, a predicate, or the argument of a directive.
    #[regex(r"(=\s*|%\?\s*)?\{")]
    Code,
    #[token("%{")]
    Prologue,
    /// A type, as in `<std::vector<int>>`.
    #[token("<")]
    Tag,
    #[token("/*")]
    Comment,
    #[regex(r"[\s\S]", priority = 0)]
    Other,
    /// `%prec` together with its token, whose text it has.
    PrecedenceOf,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Piece<'t> {
    pub(super) lexeme: Lexeme,
    pub(super) text: &'t str,
    pub(super) span: Span,
}

/// Cuts up a file, less its comments, types and references, and the inside of its code. What is never closed swallows
/// the rest of the file, so it is the only error.
pub(super) fn pieces(text: &str) -> Result<Vec<Piece<'_>>, Diagnostic> {
    let mut lexer = Lexeme::lexer(text);
    let mut pieces = Vec::new();
    let mut is_in_rules = false;
    while let Some(lexeme) = lexer.next() {
        let (lexeme, rest) = (lexeme.unwrap_or(Lexeme::Other), lexer.remainder());
        let (length, what, closer) = match lexeme {
            Lexeme::Section if std::mem::replace(&mut is_in_rules, true) => break,
            Lexeme::Code => {
                pieces.push(Piece { lexeme, text: "{", span: lexer.span().into() });
                (code::braced_length(rest), "code", "}")
            }
            Lexeme::Prologue => (code::prologue_length(rest), "code", "%}"),
            Lexeme::Tag => (code::tag_length(rest), "type", ">"),
            Lexeme::Comment => (rest.find("*/").map(|end| end + 2), "comment", "*/"),
            Lexeme::Reference => continue,
            Lexeme::TypedColon => {
                pieces.push(Piece { lexeme: Lexeme::Colon, text: ":", span: lexer.span().into() });
                continue;
            }
            _ => {
                pieces.push(Piece { lexeme, text: lexer.slice(), span: lexer.span().into() });
                continue;
            }
        };
        let error = || {
            Problem::Unclosed
                .error(format!("this {what} is never closed"))
                .at(lexer.span())
                .with_hint(format!("end it with `{closer}`"))
        };
        lexer.bump(length.ok_or_else(error)?);
    }
    Ok(pieces)
}
