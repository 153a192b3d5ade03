//! The tokens of ABNF.

use kasami_core::{CharClass, Diagnostic, Problem};
use logos::Logos;

use crate::diagnostic::Code;
use crate::escape::{backwards, code_point};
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
    #[regex("%[bBdDxX][0-9A-Za-z.-]*")]
    Number,
    #[regex("<[^<>]*>")]
    Prose,
    #[regex(r"[0-9]*#[0-9]*")]
    List,
    #[token("|")]
    Bar,
}

pub(super) fn tokens(text: &str) -> Vec<Spanned<'_>> {
    let mut tokens = lex(text, |lexeme, lexer| {
        let slice = lexer.slice();
        Ok(Some(match lexeme {
            Lexeme::NewLine => {
                let line = lexer.remainder().split(['\r', '\n']).next().unwrap_or_default();
                if is_page_break(line) {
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
            Lexeme::Prose => Token::Atom(Node::Prose(slice)),
            Lexeme::Unclosed => return Err(unclosed(slice)),
            Lexeme::List => {
                return Err(Problem::Unsupported
                    .error("`#` is HTTP's own shorthand for a list, and not ABNF"));
            }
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

/// Whether a line is the footer or the header of a page of an RFC.
fn is_page_break(line: &str) -> bool {
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    let page = line.trim_end().strip_suffix(']').and_then(|line| line.rsplit_once("[Page "));
    let rfc = line.strip_prefix("RFC ").and_then(|line| line.split_once("  "));
    page.is_some_and(|(_, page)| is_number(page)) || rfc.is_some_and(|(rfc, _)| is_number(rfc))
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
    let Some((first, last)) = text[2..].split_once('-') else {
        let characters = text[2..]
            .split('.')
            .map(|digits| value(digits).and_then(|_| code_point(digits, radix)));
        return Ok(Node::Text(characters.collect::<Result<String, _>>()?.into()));
    };
    let (first, last) = (value(first)?, value(last)?);
    if last < first {
        return Err(backwards(text));
    }
    // No text holds a surrogate or a number past Unicode's last.
    let planes = [(0, 0xD7FF), (0xE000, u32::from(char::MAX))];
    let ranges = planes.into_iter().filter_map(|(low, high)| {
        Some(char::from_u32(first.max(low))?..=char::from_u32(last.min(high))?)
    });
    Ok(CharClass::new(ranges).map_or(Node::Choice(Vec::new()), Node::Class))
}
