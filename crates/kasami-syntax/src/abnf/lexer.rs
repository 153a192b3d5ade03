//! The tokens of ABNF.

use kasami_core::{CharClass, Diagnostic, Problem};
use logos::Logos;

use crate::diagnostic::Code;
use crate::escape::{backwards, characters, code_point};
use crate::extended::{
    Count, Node, Spanned, Token, drop_soft_breaks, is_head, lex, unclosed, unquote,
};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip(r"[\s\u{200b}\u{feff}--\r\n]+|;[^\r\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex(r"[\r\n][ \t\u{a0}\f]*")]
    NewLine,
    #[regex("[A-Za-z][A-Za-z0-9_-]*")]
    Name,
    #[regex("=/?")]
    Defines,
    #[token("/")]
    Slash,
    #[regex(r"[()\[\]]")]
    Bracket,
    #[regex(r"[0-9]+|[0-9]*\*[0-9]*")]
    Repeat,
    #[regex(r#"(%[sSiI])?("[^"\r\n]*"|[“”][^“”\r\n]*[“”])"#)]
    Quoted,
    #[regex(r#"(%[sSiI])?("[^"\r\n]*|[“”][^“”\r\n]*)"#)]
    Unclosed,
    #[regex("%[bBdDxX][0-9A-Za-z.-]*(-%[bBdDxX][0-9A-Za-z]*)?")]
    Number,
    // Prose may run over lines, or hold a `<` or a quoted `>`.
    #[regex(r#"<[^<>]*>|<[^>\r\n]*>|<[^">\r\n]*">"[^>\r\n]*>"#)]
    Prose,
    #[regex(r"<[^>\r\n]*")]
    UnclosedProse,
    #[regex(r"[0-9]*#[0-9]*")]
    List,
    #[token("|")]
    Bar,
}

pub(super) fn tokens(text: &str) -> Vec<Spanned<'_>> {
    // RFC 2616 and its kin write `|` throughout.
    let has_slashes = Lexeme::lexer(text).any(|lexeme| lexeme == Ok(Lexeme::Slash));
    let mut follows_footer = false;
    let mut tokens = lex(text, |lexeme, lexer| {
        let slice = lexer.slice();
        Ok(Some(match lexeme {
            Lexeme::NewLine => {
                let line = lexer.remainder().split(['\r', '\n']).next().unwrap_or_default();
                let is_header = follows_footer
                    && line.contains("   ")
                    && !line.contains(['=', '"', '%', '/', ';']);
                follows_footer = is_footer(line) || (follows_footer && line.trim().is_empty());
                if is_header || is_footer(line) || is_furniture(line) {
                    lexer.bump(line.len());
                    return Ok(None);
                }
                Token::Break
            }
            Lexeme::Name => Token::name(slice),
            Lexeme::Defines => Token::Defines,
            Lexeme::Slash => Token::Bar,
            Lexeme::Bracket => return Ok(Token::operator(slice)),
            Lexeme::Repeat => Token::Prefix(Count::parse(slice, '*')?),
            Lexeme::Quoted => match slice.strip_prefix('%').map(|rest| rest.split_at(1)) {
                Some(("s" | "S", quoted)) => Token::text(unquote(quoted)),
                Some((_, quoted)) => Token::Atom(Node::Caseless(unquote(quoted))),
                None => Token::Atom(Node::Caseless(unquote(slice))),
            },
            Lexeme::Number => Token::Atom(number(slice)?),
            Lexeme::Prose if slice == "<CODE BEGINS>" => {
                lexer.bump(lexer.remainder().find(['\r', '\n']).unwrap_or_default());
                return Ok(None);
            }
            Lexeme::Prose if slice == "<CODE ENDS>" => return Ok(None),
            Lexeme::Prose if lexer.remainder().trim_start_matches(' ').starts_with('=') => {
                Token::name(unquote(slice))
            }
            Lexeme::Prose => Token::Atom(Node::Prose(slice)),
            Lexeme::Unclosed => return Err(unclosed(slice)),
            Lexeme::UnclosedProse => {
                return Err(Problem::Unclosed.error("this prose is never closed"));
            }
            Lexeme::List => Token::List(Count::parse(slice, '#')?),
            Lexeme::Bar if !has_slashes => Token::Bar,
            Lexeme::Bar => {
                return Err(Problem::Syntax.error("ABNF separates alternatives with `/`, not `|`"));
            }
        }))
    });
    // Of several line ends in a row, the last has the indent that counts.
    tokens.dedup_by(|next, kept| {
        let is_blank_line = matches!((&kept.1, &next.1), (Token::Break, Token::Break));
        if is_blank_line {
            std::mem::swap(kept, next);
        }
        is_blank_line
    });
    // Text from an RFC is indented as a whole, so a line continues a rule if it is indented further.
    let first_rule =
        (0..tokens.len()).find(|&at| is_head(&tokens[at..])).map_or(0, |at| tokens[at].0);
    let margin = width(text[..first_rule].rsplit(['\r', '\n']).next().unwrap_or_default());
    tokens.retain(|(start, token, end)| {
        !matches!(token, Token::Break) || width(&text[start + 1..*end]) <= margin
    });
    drop_soft_breaks(&mut tokens);
    tokens
}

fn width(indent: &str) -> usize {
    indent
        .chars()
        .map(|blank| match blank {
            '\t' => 8,
            '\u{feff}' => 0,
            _ => 1,
        })
        .sum()
}

/// Whether a line ends a page of an RFC or of a draft.
fn is_footer(line: &str) -> bool {
    let page = line.trim_end().strip_suffix(']').and_then(|line| line.rsplit_once("[Page "));
    page.is_some_and(|(_, page)| {
        page.chars().all(|next| next.is_ascii_digit() || "ivx".contains(next))
    })
}

/// Whether a line begins a page.
fn is_furniture(line: &str) -> bool {
    let rfc = line.strip_prefix("RFC ").and_then(|line| line.split_once("  "));
    let draft = line.get(..14).filter(|_| !line.contains('='));
    rfc.is_some_and(|(rfc, _)| rfc.parse::<u32>().is_ok())
        || draft.is_some_and(|draft| draft.replace(' ', "-").eq_ignore_ascii_case("Internet-Draft"))
}

/// Reads `%x41`, `%d13.10` or `%x30-39`.
fn number(text: &str) -> Result<Node<'static>, Diagnostic> {
    let (radix, base) = match &text[1..2] {
        "b" | "B" => (2, "binary"),
        "d" | "D" => (10, "decimal"),
        _ => (16, "hexadecimal"),
    };
    let value = |digits: &str| {
        let is_number = !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
        let value = is_number.then(|| u32::from_str_radix(digits, radix).unwrap_or(u32::MAX));
        value.ok_or_else(|| {
            Problem::InvalidValue.error(format!("{} is not made of {base} numbers", Code(text)))
        })
    };
    let range = text[2..]
        .split_once('-')
        .map(|(first, last)| (first, last.strip_prefix(&text[..2]).unwrap_or(last)));
    let Some((first, last)) = range else {
        let characters = text[2..]
            .split('.')
            .map(|digits| value(digits).and_then(|_| code_point(digits, radix)));
        return Ok(Node::Text(characters.collect::<Result<String, _>>()?.into()));
    };
    let (first, last) = (value(first)?, value(last)?);
    if last < first {
        return Err(backwards(text));
    }
    Ok(CharClass::new(characters(first, last)).map_or(Node::Choice(Vec::new()), Node::Class))
}
