//! The tokens of GBNF.

use std::ops::Range;
use std::str::Chars;

use kasami_core::{CharClass, Problem};
use logos::{Lexer, Logos};

use crate::extended::{Count, Node, Spanned, Token, drop_soft_breaks, lex, unclosed, unquote};
use crate::{Diagnostic, escape};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip(r"[\s\u{200b}\u{feff}--\r\n]+|#[^\r\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex(r"[\r\n][ \t]*")]
    NewLine,
    #[regex("[A-Za-z0-9_-]+")]
    Name,
    #[token("::=")]
    Defines,
    #[token("|")]
    Bar,
    #[regex("[()*+?]")]
    Operator,
    #[regex(r"\{\s*([0-9]+|[0-9]*\s*,\s*[0-9]*)\s*\}")]
    Count,
    #[regex(r#""([^"\\\r\n]|\\.)*"|[“”]([^“”\\\r\n]|\\.)*[“”]|\[([^\]\\\r\n]|\\.)*\]"#)]
    Closed,
    #[regex(r#""([^"\\\r\n]|\\.)*|[“”]([^“”\\\r\n]|\\.)*|\[([^\]\\\r\n]|\\.)*"#)]
    Unclosed,
    #[token(".")]
    Any,
    #[regex(r"!?<[^<>\r\n]*>")]
    ModelToken,
}

pub(super) fn tokens<'t>(text: &'t str, diagnostics: &mut Vec<Diagnostic>) -> Vec<Spanned<'t>> {
    let mut tokens = lex(text, |lexeme, lexer| {
        let slice = lexer.slice();
        Ok(Some(match lexeme {
            Lexeme::NewLine => Token::Break,
            Lexeme::Name => Token::name(slice),
            Lexeme::Defines => Token::Defines,
            Lexeme::Bar => Token::Bar,
            Lexeme::Operator => return Ok(Token::operator(slice)),
            Lexeme::Count => Token::Postfix(Count::parse(unquote(slice), ',')?),
            Lexeme::Unclosed if !close_on_a_later_line(lexer) => return Err(unclosed(slice)),
            Lexeme::Closed | Lexeme::Unclosed if slice.starts_with('[') => {
                Token::Atom(class(unquote(lexer.slice()), lexer.span(), diagnostics)?)
            }
            Lexeme::Closed | Lexeme::Unclosed => Token::Atom(literal(unquote(lexer.slice()))?),
            Lexeme::Any => Token::Atom(Node::Class(escape::any_character())),
            Lexeme::ModelToken => {
                return Err(Problem::Unsupported
                    .error("this stands for a token of a model's vocabulary, not for text"));
            }
        }))
    });
    drop_soft_breaks(&mut tokens);
    tokens
}

/// llama.cpp lets a string or a class hold line breaks. One that runs into another rule is a mistake.
fn close_on_a_later_line(lexer: &mut Lexer<'_, Lexeme>) -> bool {
    /// Each unclosed opener costs a search of this many bytes.
    const LONGEST: usize = 2000;
    let closer = if lexer.slice().starts_with('[') { b']' } else { b'"' };
    let (rest, mut at) = (lexer.remainder().as_bytes(), 0);
    while at < rest.len().min(LONGEST) && !rest[at..].starts_with(b"::=") {
        if rest[at] == closer {
            lexer.bump(at + 1);
            return true;
        }
        at += if rest[at] == b'\\' { 2 } else { 1 };
    }
    false
}

/// The next number in a string or a class, which need not be that of a character.
fn code(rest: &mut Chars<'_>) -> Option<Result<u32, Diagnostic>> {
    let text = rest.as_str();
    let length = if text.starts_with("\\u") {
        6
    } else if text.starts_with("\\U") {
        10
    } else {
        0
    };
    let digits =
        text.get(2..length).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
    let Some(code) = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()) else {
        return Some(escape::next_character(rest)?.map(u32::from));
    };
    *rest = text[length..].chars();
    Some(Ok(code))
}

/// No text holds a surrogate, so a string with one matches nothing.
fn literal(inside: &str) -> Result<Node<'static>, Diagnostic> {
    let mut rest = inside.chars();
    let codes: Vec<u32> = std::iter::from_fn(|| code(&mut rest)).collect::<Result<_, _>>()?;
    let text: Option<String> = codes.into_iter().map(char::from_u32).collect();
    Ok(text.map_or(Node::Choice(Vec::new()), |text| Node::Text(text.into())))
}

fn class(
    inside: &str,
    place: Range<usize>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Node<'static>, Diagnostic> {
    let negated = inside.strip_prefix('^');
    let (mut rest, mut ranges) = (negated.unwrap_or(inside).chars(), Vec::new());
    while let Some(first) = code(&mut rest).transpose()? {
        let mut last = first;
        if let Some(after) = rest.as_str().strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after.chars();
            last = code(&mut rest).transpose()?.unwrap_or(first);
        }
        if last < first {
            let warning = Problem::InvalidValue
                .warning("a range in this class runs backwards, and matches nothing");
            diagnostics.push(warning.at(place.clone()).with_hint("for a hyphen, put it last"));
        }
        ranges.extend(escape::characters(first, last));
    }
    let class = match (CharClass::new(ranges), negated) {
        (None, None) if inside.is_empty() => {
            return Err(Problem::InvalidValue.error("this class holds no character"));
        }
        (listed, None) => listed,
        (Some(listed), Some(_)) => listed.complement(),
        (None, Some(_)) => Some(escape::any_character()),
    };
    Ok(class.map_or(Node::Choice(Vec::new()), Node::Class))
}
