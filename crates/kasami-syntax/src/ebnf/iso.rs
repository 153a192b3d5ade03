//! The tokens of ISO 14977 and of Wirth's EBNF, which differ in what two names side by side mean.

use kasami_core::{CharClass, Problem};
use logos::{Lexer, Logos};

use crate::extended::{
    Bracket, Count, Node, Spanned, Token, is_head, lex, meaningless, skip_comment, unclosed,
    unquote,
};
use crate::{Diagnostic, escape};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip(r"[\s\u{200b}\u{feff}]+|(//|#)[^\r\n]*", allow_greedy = true))]
#[logos(subpattern letter = r"[A-Za-z0-9_\u{c0}-\u{167f}\u{1681}-\u{1fff}\u{2080}-\u{209c}\u{3040}-\u{d7ff}]")]
enum Lexeme {
    #[regex(r"(?&letter)+(-(?&letter)+)*")]
    Name,
    #[regex(r"[0-9]+\s*\*")]
    Times,
    #[regex("::=|:=|=|:|->|→")]
    Defines,
    #[regex("[|/!]")]
    Bar,
    #[token(",")]
    Comma,
    #[token("-")]
    Minus,
    #[regex("[;.]")]
    End,
    #[regex(r"\.\.\.?|…")]
    Ellipsis,
    #[regex(r"[()\[\]{}*+]|\([/:]|[/:]\)")]
    Operator,
    #[token("?")]
    Question,
    #[regex(r#""[^"\r\n]*"|'[^'\r\n]*'|`[^`\r\n]*`|[“”][^“”\r\n]*[“”]|[‘’][^‘’\r\n]*[‘’]"#)]
    Quoted,
    #[regex(r#""[^"\r\n]*|'[^'\r\n]*|`[^`\r\n]*|[“”][^“”\r\n]*|[‘’][^‘’\r\n]*"#)]
    Unclosed,
    #[token("(*")]
    Comment,
    #[token("/*")]
    CComment,
}

/// With `joins_names`, `digit one` is one name, as ISO has it.
pub(super) fn tokens<'t>(
    text: &'t str,
    joins_names: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Spanned<'t>> {
    // In a file that defines with anything else, a colon is a title's or a mistake.
    let defines_with_colon = !text.lines().any(|line| {
        line.split(['"', '\'']).next().is_some_and(|head| head.contains(['=', '>', '→']))
    });
    let mut follows_element = false;
    let raw = lex(text, |lexeme, lexer| {
        let slice = lexer.slice();
        let token = match lexeme {
            Lexeme::Name => Some(Token::name(slice)),
            Lexeme::Times => Some(Token::Prefix(Count::parse(slice.trim_end_matches('*'), '*')?)),
            Lexeme::Defines if slice == ":" && !defines_with_colon => {
                return Err(meaningless(slice));
            }
            Lexeme::Defines => Some(Token::Defines),
            Lexeme::Bar => Some(Token::Bar),
            Lexeme::Comma => Some(Token::Comma),
            Lexeme::Minus => Some(Token::Minus),
            Lexeme::End => Some(Token::End),
            Lexeme::Question if !follows_element || is_special_sequence(lexer, joins_names) => {
                let start = lexer.span().start;
                skip_comment(lexer, "?").map_err(|_| {
                    Problem::Unclosed.error("this special sequence has no closing `?`")
                })?;
                Some(Token::Atom(Node::Prose(&text[start..lexer.span().end])))
            }
            Lexeme::Operator | Lexeme::Question => Token::operator(slice),
            Lexeme::Quoted => {
                diagnostics.extend(escape::lint(unquote(slice), lexer.span()));
                Some(Token::text(unquote(slice)))
            }
            Lexeme::Ellipsis => {
                return Err(Problem::Syntax
                    .error("a range is two quoted characters with `…` or `..` between"));
            }
            Lexeme::Unclosed => return Err(unclosed(slice)),
            Lexeme::Comment => return skip_nested_comment(lexer),
            Lexeme::CComment => return skip_comment(lexer, "*/"),
        };
        follows_element = matches!(token, Some(Token::Atom(_) | Token::Close(_)));
        Ok(token)
    });

    let mut tokens = Vec::with_capacity(raw.len());
    let mut rest = &raw[..];
    while let [first, ..] = rest {
        let (token, length) = range(text, rest)
            .or_else(|| joins_names.then(|| spaced_name(text, rest))?)
            .or_else(|| at_least_once(tokens.last(), rest))
            .unwrap_or_else(|| (first.1.clone(), 1));
        tokens.push((first.0, token, rest[length - 1].2));
        rest = &rest[length..];
    }
    tokens
}

/// Whether a `?` after an element opens `? prose ?`, and does not make the element optional.
fn is_special_sequence(lexer: &Lexer<'_, Lexeme>, has_commas: bool) -> bool {
    let is_detached = lexer.source()[..lexer.span().start].ends_with(char::is_whitespace);
    let prose = lexer.remainder().split(['\n', '?']).next().unwrap_or_default();
    !has_commas
        && is_detached
        && lexer.remainder()[prose.len()..].starts_with('?')
        && !prose.contains(['(', ')', '|', '"', '\''])
}

fn skip_nested_comment<'t>(lexer: &mut Lexer<'t, Lexeme>) -> Result<Option<Token<'t>>, Diagnostic> {
    let rest = lexer.remainder().as_bytes();
    let (mut at, mut depth) = (0, 1usize);
    while depth > 0 && at < rest.len() {
        match rest[at..] {
            [b'(', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b')', ..] => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    lexer.bump(at);
    if depth == 0 { Ok(None) } else { Err(Problem::Unclosed.error("this comment has no `*)`")) }
}

/// `"a" … "z"` or `"a" | … | "z"`, and how many tokens that is.
fn range<'t>(text: &str, tokens: &[Spanned<'t>]) -> Option<(Token<'t>, usize)> {
    let character = |(_, token, _): &Spanned<'t>| match token {
        Token::Atom(Node::Text(text)) => text.parse::<char>().ok(),
        _ => None,
    };
    let (first, (start, _, end), last, length) = match tokens {
        [first, (_, Token::Bar, _), dots, (_, Token::Bar, _), last, ..] => (first, dots, last, 5),
        [first, dots, last, ..] => (first, dots, last, 3),
        _ => return None,
    };
    let class = || CharClass::new([character(first)?..=character(last)?]);
    let class = matches!(&text[*start..*end], ".." | "..." | "…").then(class)??;
    Some((Token::Atom(Node::Class(class)), length))
}

/// Names side by side as one, with `_` for the gaps. A left side stays on one line, so that neither
/// a title nor a rule that lacks its `;` runs into it.
fn spaced_name<'t>(text: &str, tokens: &[Spanned<'t>]) -> Option<(Token<'t>, usize)> {
    let run = tokens
        .iter()
        .take_while(|(_, token, _)| matches!(token, Token::Atom(Node::Name(_))))
        .count();
    let is_left_side = run > 0 && is_head(&tokens[run - 1..]);
    let last_line =
        (1..run).rfind(|&at| text[tokens[at - 1].2..tokens[at].0].contains(['\n', '\r']));
    let length = last_line.filter(|_| is_left_side).unwrap_or(run);
    let words: Vec<&str> =
        tokens[..length].iter().map(|&(start, _, end)| &text[start..end]).collect();
    (length > 1).then(|| (Token::name(words.join("_")), length))
}

/// The `-` of `{x}-`: a repetition, except for the empty sequence.
fn at_least_once<'t>(
    before: Option<&Spanned<'t>>,
    tokens: &[Spanned<'t>],
) -> Option<(Token<'t>, usize)> {
    let excepts_nothing =
        !matches!(tokens.get(1), Some((_, Token::Atom(_) | Token::Open(_) | Token::Prefix(_), _)));
    let is_idiom =
        matches!((before?, &tokens[0].1), ((_, Token::Close(Bracket::Curly), _), Token::Minus));
    (is_idiom && excepts_nothing).then_some((Token::Postfix(Count::SOME), 1))
}

/// Whether some left side after the first is several words on one line.
pub(super) fn has_spaced_name(text: &str, tokens: &[Spanned<'_>]) -> bool {
    (1..tokens.len()).filter(|&at| matches!(tokens[at - 1].1, Token::End)).any(|at| {
        spaced_name(text, &tokens[at..])
            .is_some_and(|(_, length)| is_head(&tokens[at + length - 1..]))
    })
}
