//! The tokens of the EBNF in the XML specification, and in those that follow it.

use std::str::Chars;

use kasami_core::Problem;
use logos::Logos;
use rustc_hash::FxHashSet;

use crate::extended::{Node, Spanned, Token, is_head, lex, skip_comment, unclosed, unquote};
use crate::{Diagnostic, escape};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip(r"[\s\u{200b}\u{feff}]+|//[^\r\n]*", allow_greedy = true))]
#[logos(subpattern letter = r"[A-Za-z0-9_\u{c0}-\u{167f}\u{1681}-\u{1fff}\u{2080}-\u{209c}\u{3040}-\u{d7ff}]")]
enum Lexeme {
    #[regex(r"(?&letter)+([.-](?&letter)+)*")]
    Name,
    #[regex("::=|:=|=|->|→")]
    Defines,
    #[token("|")]
    Bar,
    #[token("-")]
    Minus,
    #[token(";")]
    End,
    #[regex("[()*+?]")]
    Operator,
    #[regex(r#""[^"\r\n]*"|'[^'\r\n]*'|[“”][^“”\r\n]*[“”]|[‘’][^‘’\r\n]*[‘’]"#)]
    Quoted,
    #[regex("#x[0-9A-Fa-f]+")]
    CodePoint,
    #[regex(r"\[[^\]\r\n]*\]")]
    Bracketed,
    #[regex(r#""[^"\r\n]*|'[^'\r\n]*|[“”][^“”\r\n]*|[‘’][^‘’\r\n]*|\[[^\]\r\n]*"#)]
    Unclosed,
    #[token("#")]
    LineComment,
    #[regex(r"[/(]\*")]
    BlockComment,
    #[regex("@terminals|@pass")]
    Section,
}

pub(super) fn tokens<'t>(text: &'t str, diagnostics: &mut Vec<Diagnostic>) -> Vec<Spanned<'t>> {
    let mut section = None;
    let mut is_in_pass = false;
    let tokens = lex(text, |lexeme, lexer| {
        let slice = lexer.slice();
        if matches!(lexeme, Lexeme::Quoted | Lexeme::Bracketed) {
            diagnostics.extend(escape::lint(unquote(slice), lexer.span()));
        }
        is_in_pass &=
            !(lexeme == Lexeme::Name && lexer.remainder().trim_start().starts_with("::="));
        let token = match lexeme {
            Lexeme::Name => Token::name(slice),
            Lexeme::Defines => Token::Defines,
            Lexeme::Bar => Token::Bar,
            Lexeme::Minus => Token::Minus,
            Lexeme::End => Token::End,
            Lexeme::Operator => return Ok(Token::operator(slice).filter(|_| !is_in_pass)),
            Lexeme::Quoted => Token::text(unquote(slice)),
            Lexeme::CodePoint => Token::text(escape::code_point(&slice[2..], 16)?.to_string()),
            Lexeme::Bracketed if is_constraint(unquote(slice)) => return Ok(None),
            Lexeme::Bracketed => {
                Token::Atom(Node::Class(escape::class_with(unquote(slice), member)?))
            }
            Lexeme::Unclosed => return Err(unclosed(slice)),
            Lexeme::BlockComment => {
                return skip_comment(lexer, if slice == "/*" { "*/" } else { "*)" });
            }
            Lexeme::LineComment => {
                lexer.bump(lexer.remainder().find(['\r', '\n']).unwrap_or(lexer.remainder().len()));
                return Ok(None);
            }
            Lexeme::Section => {
                section.get_or_insert(lexer.span());
                is_in_pass = slice == "@pass";
                return Ok(None);
            }
        };
        Ok(Some(token).filter(|_| !is_in_pass))
    });
    diagnostics.extend(section.map(|place| {
        Problem::Ignored
            .note("white space between tokens is implicit in this grammar, and is not added")
            .at(place)
            .with_hint("a word matches only where the rules themselves allow its white space")
    }));
    let is_label = |at: usize| is_rule_number(text, &tokens[at]) && is_head(&tokens[at + 1..]);
    (0..tokens.len()).filter(|&at| !is_label(at)).map(|at| tokens[at].clone()).collect()
}

/// Whether `[ ]` makes classes in a text. With `=` for a defining symbol, that takes evidence.
pub(super) fn is_likely(text: &str, needs_evidence: bool) -> bool {
    let tokens = tokens(text, &mut Vec::new());
    let slice = |&(start, _, end): &Spanned<'_>| &text[start..end];
    let heads = (0..tokens.len()).filter(|&at| is_head(&tokens[at..]));
    let names: FxHashSet<&str> = heads.map(|at| slice(&tokens[at])).collect();
    let is_option = |inside: &str| {
        let mut words = inside.split(|next: char| !next.is_alphanumeric() && !"_-".contains(next));
        let has_string = ['"', '\''].into_iter().any(|quote| inside.matches(quote).count() > 1);
        let is_padded = inside.len() > 2 && inside.starts_with(' ') && inside.ends_with(' ');
        has_string
            || is_padded
            || names.contains(inside)
            || words.any(|word| word.len() > 2 && names.contains(word))
    };
    let is_range = |inside: &str| {
        inside.contains("#x")
            || inside.starts_with('^')
            || ["a-z", "A-Z", "0-9"].iter().any(|range| inside.starts_with(range))
    };
    let (mut classes, mut options) = (0, usize::from(needs_evidence));
    for token in
        tokens.iter().skip_while(|(_, token, _)| !matches!(token, Token::Defines)).map(slice)
    {
        match token.strip_prefix('[').map(|rest| rest.trim_end_matches(']')) {
            Some(inside) if is_range(inside) => classes += 1,
            Some(inside) => options += usize::from(is_option(inside)),
            None if token.starts_with("#x") => classes += 1,
            None => options += usize::from(matches!(token, "{" | "," | "." | "…")),
        }
    }
    classes >= options
}

/// The next member of a class, in which only `#x` escapes.
fn member(rest: &mut Chars<'_>) -> Option<Result<char, Diagnostic>> {
    let number = rest.as_str().strip_prefix("#x").unwrap_or_default();
    let (digits, after) = number
        .split_at(number.find(|next: char| !next.is_ascii_hexdigit()).unwrap_or(number.len()));
    if digits.is_empty() {
        return rest.next().map(Ok);
    }
    *rest = after.chars();
    Some(escape::code_point(digits, 16))
}

/// Whether this is the inside of `[ WFC: Element Type Match ]`, which is a remark.
fn is_constraint(inside: &str) -> bool {
    inside.split_once(':').is_some_and(|(kind, _)| {
        ["wfc", "vc", "nsc"].iter().any(|known| kind.trim().eq_ignore_ascii_case(known))
    })
}

/// Whether a token is like `[12a]`, and first on its line.
fn is_rule_number(text: &str, &(start, _, end): &Spanned<'_>) -> bool {
    let number = text[start..end].strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    number.is_some_and(|number| {
        number.contains(|next: char| next.is_ascii_digit())
            && number.chars().all(|next| next.is_ascii_alphanumeric() || next == '.')
    }) && text[..start]
        .chars()
        .rev()
        .take_while(|&before| before != '\n' && before != '\r')
        .all(|before| before.is_whitespace() || before == '\u{feff}')
}
