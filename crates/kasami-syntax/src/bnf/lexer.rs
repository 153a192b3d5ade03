//! The tokens of BNF, in its quoted and bare dialects.

use std::ops::Range;

use kasami_core::{Hint, Problem};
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
    diagnostics.extend(file.lints(first_rule, has_operators, options));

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
            _ if slice == "::=" && file.is(at.wrapping_sub(1), Lexeme::Name) => invalid(
                &pieces[at],
                Problem::NotContextFree,
                "not context-free: several symbols come before this `::=`",
            ),
            _ if slice == "::=" => {
                invalid(&pieces[at], Problem::Syntax, "this `::=` does not follow a `<name>`")
            }
            _ if has_strings && matches!(slice, "\"" | "“") => {
                invalid(&pieces[at], Problem::Unclosed, "this quote is never closed")
            }
            _ if matches!(slice, "ε" | "ϵ" | "λ" | "Λ") => Token::text(""),
            _ => Token::text(slice),
        }
    };
    (0..pieces.len()).map(|at| (pieces[at].place.start, token(at), pieces[at].place.end)).collect()
}

fn invalid(piece: &Piece, problem: Problem, message: &str) -> Token<'static> {
    Token::Invalid(problem.error(message).at(piece.place.clone()).into())
}

/// Cuts a text up, less its comments. Those can follow a rule only if terminals are quoted.
fn pieces(text: &str, has_strings: bool) -> Vec<Piece> {
    let mut lexer = Lexeme::lexer(text);
    let mut pieces: Vec<Piece> = Vec::new();
    // No search for the end of a comment goes past the last one.
    let closed = &text[..text.rfind("*/").map_or(0, |last| last + 2)];
    let (mut scanned, mut starts_line) = (0, true);
    while let Some(lexeme) = lexer.next() {
        let place = lexer.span();
        starts_line |= text[scanned..place.start].contains(['\n', '\r']);
        scanned = place.start;
        let is_apart = pieces.last().is_none_or(|last| last.place.end < place.start);
        let rest = &text[place.start..];
        if starts_line || (has_strings && (is_apart || rest.starts_with(';'))) {
            let comment = comment_length(rest, closed.get(place.start + 2..).unwrap_or_default());
            if comment > 0 {
                lexer.bump(comment - place.len());
                continue;
            }
        }
        scanned = place.end;
        pieces.push(Piece { lexeme: lexeme.unwrap_or(Lexeme::Mark), place, starts_line });
        starts_line = false;
    }
    pieces
}

/// The length of the comment that a text starts with, or 0. A `/*` must end within `inside`.
fn comment_length(text: &str, inside: &str) -> usize {
    let line = || text.split(['\r', '\n']).next().unwrap_or_default();
    if text.starts_with("/*") {
        return inside.find("*/").map_or_else(|| line().len(), |end| end + 4);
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
    fn lints(
        &self,
        first_rule: usize,
        has_operators: bool,
        options: &ReadOptions,
    ) -> Vec<Diagnostic> {
        let first =
            |test: &dyn Fn(usize) -> bool| (first_rule..self.pieces.len()).find(|&at| test(at));
        let read_as =
            |at: usize, reading: &str| format!("{} is read as {reading}", Code(self.slice(at)));
        let note = |at: usize, reading: &str, hint: Hint| {
            Problem::Assumed
                .note(read_as(at, reading))
                .at(self.pieces[at].place.clone())
                .with_hint(hint)
        };
        let warn = |at: usize, reading: &str, hint: &str| {
            Problem::DoubtfulOperator
                .warning(read_as(at, reading))
                .at(self.pieces[at].place.clone())
                .with_hint(hint)
        };
        let bracket = if has_operators {
            first(&|at| self.slice(at) == "(")
                .map(|at| note(at, "the start of a group", "if it is a terminal, quote it".into()))
        } else {
            first(&|at| matches!(self.slice(at), "[" | "{")).map(|at| {
                warn(
                    at,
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
            warn(at, "plain text", "for quotes around a nonterminal, write `'\"' <name> '\"'`")
        });
        let ellipsis = first(&|at| {
            self.is(at, Lexeme::Mark)
                && ["..", "…"]
                    .iter()
                    .any(|dots| self.text[self.pieces[at].place.start..].starts_with(dots))
        })
        .map(|at| warn(at, "a terminal, not as a range", "list every alternative"));
        let word =
            first(&|at| self.is(at, Lexeme::Word) && self.slice(at).chars().nth(1).is_some())
                .filter(|_| {
                    options.split.is_none()
                        && self.definer.is_some_and(|definer| definer.ends_with('='))
                })
                .map(|at| {
                    note(
                        at,
                        "its characters, with no space around them",
                        Hint::from("if white space separates tokens, pass ")
                            .setting("split", "words"),
                    )
                });
        let escape = (first_rule..self.pieces.len())
            .filter(|&at| self.is(at, Lexeme::Quoted))
            .find_map(|at| escape::lint(unquote(self.slice(at)), self.pieces[at].place.clone()));
        [bracket, name_in_quotes, ellipsis, word, escape].into_iter().flatten().collect()
    }
}
