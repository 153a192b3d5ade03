//! GBNF, the notation of llama.cpp.

generated_parser!(grammar, "/gbnf/grammar.rs");

use kasami_core::Problem;
use logos::Logos;
use rustc_hash::FxHashMap;

use crate::diagnostic::Code;
use crate::extended::{
    Count, Node, Reader, Spanned, Token, drop_soft_breaks, lex, unclosed, unquote,
};
use crate::{Notation, ReadError, ReadOptions, Reading, escape};

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
    let mut reader = Reader::new(text, options, Notation::Gbnf);
    reader.parse(tokens(text), |tree, body| grammar::AlternatesParser::new().parse(tree, body))?;

    let mut defined = FxHashMap::default();
    reader.tree.definitions.reverse();
    reader.tree.definitions.retain(|definition| {
        let last = *defined.entry(definition.name.clone()).or_insert(definition.span);
        let is_last = last == definition.span;
        if !is_last {
            let message =
                format!("{} is defined again below, and only that counts", Code(&definition.name));
            let hint = "llama.cpp keeps the last definition; join alternatives with `|`";
            reader.diagnostics.push(
                Problem::Redefined
                    .warning(message)
                    .at(definition.span)
                    .also_at(last, "this one counts")
                    .with_hint(hint),
            );
        }
        is_last
    });
    reader.tree.definitions.reverse();

    if defined.contains_key("root") {
        reader.start = Some("root");
    } else if let (Some(first), None) = (reader.tree.definitions.first(), &options.start) {
        let warning =
            Problem::NoStart.warning("there is no `root`, so the first rule is the start");
        reader
            .diagnostics
            .push(warning.at(first.span).with_hint("llama.cpp needs a rule named `root`"));
    }
    reader.finish()
}

/// Whether a text with a rule for `root` has GBNF's terminals, and nothing that only W3C's EBNF has.
pub(crate) fn is_likely(text: &str) -> bool {
    let tokens = tokens(text);
    let starts =
        |marks: &[char]| tokens.iter().any(|&(start, ..)| text[start..].starts_with(marks));
    let has_code_points = text
        .match_indices("#x")
        .any(|(at, _)| text[at + 2..].starts_with(|next: char| next.is_ascii_digit()));
    starts(&['"', '“', '[']) && !starts(&['\'', '/']) && !has_code_points
}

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
    #[regex(r#""([^"\\\r\n]|\\.)*"|[“”]([^“”\\\r\n]|\\.)*[“”]"#)]
    Literal,
    #[regex(r"\[([^\]\\\r\n]|\\.)*\]")]
    Class,
    #[regex(r#""([^"\\\r\n]|\\.)*|[“”]([^“”\\\r\n]|\\.)*|\[([^\]\\\r\n]|\\.)*"#)]
    Unclosed,
    #[token(".")]
    Any,
    #[regex(r"!?<[^<>\r\n]*>")]
    ModelToken,
}

fn tokens(text: &str) -> Vec<Spanned<'_>> {
    let mut tokens = lex(text, |lexeme, lexer| {
        let slice = lexer.slice();
        Ok(Some(match lexeme {
            Lexeme::NewLine => Token::Break,
            Lexeme::Name => Token::name(slice),
            Lexeme::Defines => Token::Defines,
            Lexeme::Bar => Token::Bar,
            Lexeme::Operator => return Ok(Token::operator(slice)),
            Lexeme::Count => Token::Postfix(Count::parse(unquote(slice), ',')?),
            Lexeme::Literal => Token::text(escape::unescape(unquote(slice))?),
            Lexeme::Class => Token::Atom(Node::Class(escape::class(unquote(slice))?)),
            Lexeme::Any => Token::Atom(Node::Class(escape::any_character())),
            Lexeme::Unclosed => return Err(unclosed(slice)),
            Lexeme::ModelToken => {
                return Err(Problem::Unsupported
                    .error("this stands for a token of a model's vocabulary, not for text"));
            }
        }))
    });
    drop_soft_breaks(&mut tokens);
    tokens
}
