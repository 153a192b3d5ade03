//! The tokens of BNF, in its quoted and bare dialects.

use std::ops::Range;

use logos::Logos;

use crate::diagnostic::Code;
use crate::extended::{Spanned, Token, unquote};
use crate::{Diagnostic, ReadOptions, escape};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[\s\u{200b}\u{feff}]+")]
enum Lexeme {
    #[regex(
        r"<[A-Za-z0-9_\u{c0}-\u{167f}\u{1681}-\u{1fff}\u{3040}-\u{d7ff}][^<>|\r\n]*>|⟨[^⟨⟩\r\n]+⟩"
    )]
    Name,
    #[regex("::=|:=|=|-?->|→|⟶")]
    Defines,
    #[token("|")]
    Bar,
    // A line break is a literal only when it is all of one.
    #[regex(r#""[^"\r\n]*"|'[^'\r\n]*'|“[^“”\r\n]*”|‘[^‘’\r\n]*’|"\r?\n""#)]
    Quoted,
    #[regex(r"[A-Za-z0-9_\u{c0}-\u{167f}\u{1681}-\u{1fff}\u{3040}-\u{d7ff}]+")]
    Word,
    #[regex(r"[\s\S]", priority = 0)]
    Mark,
}

/// A lexeme, and whether it is the first on its line.
struct Piece {
    lexeme: Lexeme,
    place: Range<usize>,
    starts_line: bool,
}

pub(super) fn tokens<'t>(
    text: &'t str,
    options: &ReadOptions,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Spanned<'t>> {
    let is_string = |piece: &Piece| {
        piece.lexeme == Lexeme::Quoted && !unquote(&text[piece.place.clone()]).is_empty()
    };
    let mut pieces = pieces(text, false);
    let has_strings = pieces.iter().any(is_string);
    if has_strings {
        pieces = self::pieces(text, true);
    }
    let head = pieces
        .array_windows()
        .find(|[name, next]| (name.lexeme, next.lexeme) == (Lexeme::Name, Lexeme::Defines));
    let file = File {
        text,
        pieces: &pieces,
        definer: head.map(|[_, definer]| &text[definer.place.clone()]),
    };
    let first_rule = (0..pieces.len()).find(|&at| file.is_head(at)).unwrap_or(pieces.len());
    let mut rule_ends = (first_rule + 1..pieces.len()).filter(|&at| file.is_head(at));
    let has_terminators = has_strings || rule_ends.all(|next| file.slice(next - 1) == ";");
    let has_operators = has_strings
        && (first_rule..pieces.len()).all(|at| !file.is_bare_mark(at) || file.is_operator(at));
    diagnostics.extend(file.doubts(first_rule, has_operators, options));

    let token = |at: usize| {
        let slice = file.slice(at);
        match pieces[at].lexeme {
            Lexeme::Name => {
                Token::name(unquote(slice).split_whitespace().collect::<Vec<_>>().join("_"))
            }
            Lexeme::Defines if at > 0 && file.is_head(at - 1) => Token::Defines,
            Lexeme::Bar => Token::Bar,
            Lexeme::Quoted => Token::text(unquote(slice).replace('\r', "")),
            _ if has_terminators && file.is_terminator(at) => Token::End,
            _ if has_operators && let Some(operator) = Token::operator(slice) => operator,
            _ if slice == "::=" && file.is(at.wrapping_sub(1), Lexeme::Name) => {
                invalid(&pieces[at], "not context-free: several symbols come before this `::=`")
            }
            _ if slice == "::=" => invalid(&pieces[at], "this `::=` does not follow a `<name>`"),
            _ if has_strings && matches!(slice, "\"" | "“") => {
                invalid(&pieces[at], "this quote is never closed")
            }
            _ if matches!(slice, "ε" | "ϵ" | "λ" | "Λ") => Token::text(""),
            _ => Token::text(slice),
        }
    };
    (0..pieces.len()).map(|at| (pieces[at].place.start, token(at), pieces[at].place.end)).collect()
}

fn invalid(piece: &Piece, message: &str) -> Token<'static> {
    Token::Invalid(Diagnostic::error(message).at(piece.place.clone()).into())
}

/// Cuts a text up, less its comments. Those can follow a rule only if terminals are quoted.
fn pieces(text: &str, has_strings: bool) -> Vec<Piece> {
    let mut lexer = Lexeme::lexer(text);
    let mut pieces: Vec<Piece> = Vec::new();
    while let Some(lexeme) = lexer.next() {
        let place = lexer.span();
        let gap = pieces.last().map(|last| &text[last.place.end..place.start]);
        let starts_line = gap.is_none_or(|gap| gap.contains(['\n', '\r']));
        let rest = &text[place.start..];
        if starts_line || (has_strings && (gap != Some("") || rest.starts_with(';'))) {
            let comment = comment_length(rest);
            if comment > 0 {
                lexer.bump(comment - place.len());
                continue;
            }
        }
        pieces.push(Piece { lexeme: lexeme.unwrap_or(Lexeme::Mark), place, starts_line });
    }
    pieces
}

/// The length of the comment that a text starts with, or 0.
fn comment_length(text: &str) -> usize {
    let line = || text.split(['\r', '\n']).next().unwrap_or_default();
    if let Some(inside) = text.strip_prefix("/*") {
        return inside.find("*/").map_or(line().len(), |end| end + 4);
    }
    // A `;` before nothing, a name or a bar is a terminator or a terminal.
    let is_remark = |after: &str| {
        !after.trim_start_matches([' ', '\t']).starts_with(['<', '|', '"', '\r', '\n'])
            && !after.is_empty()
    };
    if text.starts_with('#')
        || text.starts_with("//")
        || text.strip_prefix(';').is_some_and(is_remark)
    {
        line().len()
    } else {
        0
    }
}

struct File<'a, 't> {
    text: &'t str,
    pieces: &'a [Piece],
    /// The defining symbol of the first rule.
    definer: Option<&'t str>,
}

impl<'t> File<'_, 't> {
    fn slice(&self, at: usize) -> &'t str {
        &self.text[self.pieces[at].place.clone()]
    }

    fn is(&self, at: usize, lexeme: Lexeme) -> bool {
        self.pieces.get(at).is_some_and(|piece| piece.lexeme == lexeme)
    }

    /// `=` and `:=` can be bare terminals, so a head also has to come first.
    fn is_head(&self, at: usize) -> bool {
        self.is(at, Lexeme::Name)
            && self.is(at + 1, Lexeme::Defines)
            && (self.pieces[at].starts_line || self.slice(at - 1) == ";")
            && (self.slice(at + 1) == "::=" || Some(self.slice(at + 1)) == self.definer)
    }

    fn is_terminator(&self, at: usize) -> bool {
        self.slice(at) == ";" && (at + 1 == self.pieces.len() || self.is_head(at + 1))
    }

    fn is_bare_mark(&self, at: usize) -> bool {
        let is_definer = at > 0 && self.is_head(at - 1);
        (self.is(at, Lexeme::Mark) || self.is(at, Lexeme::Defines))
            && !is_definer
            && !self.is_terminator(at)
    }

    /// A bracket, or a `*`, `+` or `?` that touches its element.
    fn is_operator(&self, at: usize) -> bool {
        match Token::operator(self.slice(at)) {
            Some(Token::Postfix(_)) => self.pieces[at - 1].place.end == self.pieces[at].place.start,
            other => other.is_some(),
        }
    }

    /// Says what was made of each kind of thing that other authors mean otherwise.
    fn doubts(
        &self,
        first_rule: usize,
        has_operators: bool,
        options: &ReadOptions,
    ) -> Vec<Diagnostic> {
        let first =
            |test: &dyn Fn(usize) -> bool| (first_rule..self.pieces.len()).find(|&at| test(at));
        let about = |at: usize, kind: fn(String) -> Diagnostic, reading: &str, hint: &str| {
            let message = format!("{} is read as {reading}", Code(self.slice(at)));
            kind(message).at(self.pieces[at].place.clone()).with_hint(hint)
        };
        let bracket = if has_operators {
            first(&|at| self.slice(at) == "(").map(|at| {
                about(at, Diagnostic::note, "the start of a group", "if it is a terminal, quote it")
            })
        } else {
            first(&|at| matches!(self.slice(at), "[" | "{")).map(|at| {
                about(
                    at,
                    Diagnostic::warning,
                    "a terminal",
                    "to use brackets for options and repetition, quote every terminal",
                )
            })
        };
        let name_in_quotes = first(&|at| {
            self.is(at, Lexeme::Quoted) && {
                let inside = unquote(self.slice(at));
                inside.len() > 2 && inside.starts_with('<') && inside.ends_with('>')
            }
        })
        .filter(|&at| self.text.matches(unquote(self.slice(at))).nth(1).is_some())
        .map(|at| {
            about(
                at,
                Diagnostic::warning,
                "plain text",
                "for quotes around a nonterminal, write `'\"' <name> '\"'`",
            )
        });
        let ellipsis = first(&|at| {
            self.is(at, Lexeme::Mark)
                && ["..", "…"]
                    .iter()
                    .any(|dots| self.text[self.pieces[at].place.start..].starts_with(dots))
        })
        .map(|at| {
            about(at, Diagnostic::warning, "a terminal, not as a range", "list every alternative")
        });
        let word =
            first(&|at| self.is(at, Lexeme::Word) && self.slice(at).chars().nth(1).is_some())
                .filter(|_| {
                    options.split.is_none()
                        && self.definer.is_some_and(|definer| definer.ends_with('='))
                })
                .map(|at| {
                    about(
                        at,
                        Diagnostic::note,
                        "its characters, with no space around them",
                        "if white space separates tokens, pass `--split words`",
                    )
                });
        let escape = (first_rule..self.pieces.len())
            .filter(|&at| self.is(at, Lexeme::Quoted))
            .find_map(|at| escape::doubt(unquote(self.slice(at)), self.pieces[at].place.clone()));
        [bracket, name_in_quotes, ellipsis, word, escape].into_iter().flatten().collect()
    }
}
