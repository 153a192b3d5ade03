//! The tokens of a right side, in each style.

use std::borrow::Cow;

use kasami_core::reading::spellings::ARROWS;
use kasami_core::{Problem, Span};
use logos::Logos;

use super::layout::Layout;
use super::names::{
    canonical, is_bar, is_blank, is_empty_word, is_prime, prefix_while, quoted_prefix, trim,
};
use super::{Style, precedence};
use crate::diagnostic::Code;
use crate::precedence::Mark;
use crate::{Diagnostic, escape};

#[derive(Clone, Debug)]
pub(super) enum Token<'t> {
    Bar,
    Weight(&'t str),
    Item(Item<'t>),
    Mark(Mark<'t>),
}

/// A symbol as it was written.
#[derive(Clone, Debug)]
pub(super) enum Item<'t> {
    /// A nonterminal if it has rules. Otherwise the style and the options decide.
    Name(&'t str),
    /// A name in backticks, which is a nonterminal whatever it looks like.
    Escaped(String),
    /// A terminal with no quotes, or a spelling of the empty word.
    Bare(&'t str),
    Quoted(Cow<'t, str>),
    /// A class with its brackets. `[12]` may yet turn out to be a weight.
    Class(&'t str),
}

/// What the parser makes of the tokens between two bars.
#[derive(Debug)]
pub(super) struct Alternative<'t> {
    pub(super) items: Vec<(Item<'t>, Span)>,
    /// Each after so many items.
    pub(super) marks: Vec<(usize, Mark<'t>)>,
    pub(super) weight: Option<&'t str>,
    pub(super) span: Span,
}

/// The lexemes of the quoted style that do not depend on the file's left sides.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
enum Lexeme {
    #[regex(r#"'[^']*'|"[^"]*""#)]
    Quoted,
    #[regex(r"\$'([^'\\]|\\.)*'")]
    QuotedWithEscapes,
    #[regex(r"`([^`\\ ]|\\.)+`")]
    Backticked,
    #[regex(r"\[([^\[\]\\]|\\.)*\]")]
    Bracketed,
    #[token("%empty")]
    Empty,
}

pub(super) type Spanned<'t> = (usize, Token<'t>, usize);

/// Cuts a right side into tokens, as far as its first mistake.
pub(super) fn tokens<'t>(
    layout: &Layout<'t>,
    lines: &[&'t str],
    arrow: &str,
    style: Style,
) -> Result<Vec<Spanned<'t>>, Diagnostic> {
    let mut tokens = Vec::new();
    for &line in lines {
        let mut rest = trim(line);
        let mut is_after_blank = true;
        while let Some(first) = rest.chars().next() {
            let lexer = Lexer { layout, rest, first: &rest[..first.len_utf8()], is_after_blank };
            lexer.refuse_arrow(arrow)?;
            let (text, token) = match style {
                _ if is_bar(first) => (lexer.first, Token::Bar),
                _ if first == '%'
                    && layout.headers.precedence.choose()
                    && let Some((text, mark)) = precedence::mark(layout.text, rest)? =>
                {
                    (text, Token::Mark(mark))
                }
                Style::Quoted if first == '#' && layout.names.written_prefix(rest).is_none() => {
                    break;
                }
                Style::Quoted => lexer.quoted()?,
                Style::Packed => lexer.packed(),
                Style::Spaced => lexer.spaced(),
            };
            let range = layout.span(text).range();
            tokens.push((range.start, token, range.end));
            let after = &rest[text.len()..];
            rest = after.trim_start_matches(is_blank);
            is_after_blank = rest.len() < after.len() || is_bar(first);
        }
    }
    Ok(tokens)
}

/// A place in a line, where a token starts.
struct Lexer<'a, 't> {
    layout: &'a Layout<'t>,
    rest: &'t str,
    first: &'t str,
    is_after_blank: bool,
}

impl<'t> Lexer<'_, 't> {
    fn word(&self) -> &'t str {
        prefix_while(self.rest, |next| !is_blank(next) && !is_bar(next))
    }

    fn error(&self, problem: Problem, text: &str, message: impl Into<String>) -> Diagnostic {
        problem.error(message).at(self.layout.span(text))
    }

    fn refuse_arrow(&self, arrow: &str) -> Result<(), Diagnostic> {
        if !self.rest.starts_with(arrow) {
            return Ok(());
        }
        Err(self.error(Problem::Syntax, &self.rest[..arrow.len()], "this rule has a second arrow").with_hint(format!(
            "start each rule on its own line; if it is a terminal, quote the terminals: `'{arrow}'`"
        )))
    }

    fn spaced(&self) -> (&'t str, Token<'t>) {
        let word = self.word();
        (word, if is_decimal_weight(word) { weight(word) } else { Token::Item(Item::Name(word)) })
    }

    fn packed(&self) -> (&'t str, Token<'t>) {
        let word = if self.is_after_blank { self.word() } else { "" };
        if is_decimal_weight(word) {
            return (word, weight(word));
        }
        let (text, item) = match self.layout.names.packed_prefix(self.rest) {
            Some(name) => (name, Item::Name(name)),
            None if is_empty_word(word) => (word, Item::Bare(word)),
            None => (self.first, Item::Bare(self.first)),
        };
        (text, Token::Item(item))
    }

    fn quoted(&self) -> Result<(&'t str, Token<'t>), Diagnostic> {
        // Treebanks have names such as `PRP$`, `''` and `S|<VP-.>`.
        if self.is_after_blank
            && let Some(word) = self.layout.names.written_prefix(self.rest)
            && backticked(word).is_none()
        {
            return Ok((word, Token::Item(Item::Name(word))));
        }
        let mut lexer = Lexeme::lexer(self.rest);
        // What a backslash escapes opens nothing, or else each would be scanned to the line's end.
        let before = &self.layout.text[..self.layout.span(self.rest).range().start];
        let is_escaped = before.ends_with('\\') && matches!(self.first, "[" | "`");
        let Some(Ok(lexeme)) = (if is_escaped { None } else { lexer.next() }) else {
            return self.unquoted().map(|(text, item)| (text, Token::Item(item)));
        };
        let text = lexer.slice();
        let inside = &text[1..text.len() - 1];
        let bad_escape = |error: Diagnostic| error.at(self.layout.span(text)).with_hint(ESCAPES);
        let item = match lexeme {
            Lexeme::Quoted => Item::Quoted(inside.into()),
            Lexeme::QuotedWithEscapes => {
                Item::Quoted(escape::unescape(&inside[1..]).map_err(bad_escape)?.into())
            }
            Lexeme::Backticked => Item::Escaped(unescape_name(inside).map_err(bad_escape)?),
            Lexeme::Bracketed if is_decimal_weight(text) => return Ok((text, weight(text))),
            // `[ S ]` is three symbols.
            Lexeme::Bracketed
                if inside.len() > 2 && inside.starts_with(' ') && inside.ends_with(' ') =>
            {
                return Ok((self.first, Token::Item(Item::Bare(self.first))));
            }
            Lexeme::Bracketed => Item::Class(text),
            Lexeme::Empty => Item::Bare(text),
        };
        Ok((text, Token::Item(item)))
    }

    /// A name, a terminal in a word processor's quotes, or punctuation.
    fn unquoted(&self) -> Result<(&'t str, Item<'t>), Diagnostic> {
        let rest = self.rest;
        let stem = quoted_prefix(rest);
        if !stem.is_empty() {
            let primed = &rest[..stem.len() + prefix_while(&rest[stem.len()..], is_prime).len()];
            // In NLTK's `A'b'` the quote opens a terminal.
            let ends_here = rest[primed.len()..]
                .chars()
                .next()
                .is_none_or(|next| is_blank(next) || is_bar(next));
            let name = if ends_here || self.layout.names.contains(primed) { primed } else { stem };
            return Ok((name, Item::Name(name)));
        }
        let after = &rest[self.first.len()..];
        if let Some(closers) = rest.chars().next().and_then(quote_closers) {
            let mut ends = after.match_indices(closers).map(|(at, closer)| (at, at + closer.len()));
            // The apostrophe of ‘o’clock’ closes nothing.
            let closing = ends.find(|&(_, end)| !after[end..].starts_with(char::is_alphanumeric));
            let (at, end) = closing.ok_or_else(|| {
                self.error(Problem::Unclosed, rest, "this quote is never closed").with_hint(
                    "close it on the same line; a quote goes inside the other kind, as in `\"'\"`",
                )
            })?;
            return Ok((&rest[..self.first.len() + end], Item::Quoted(after[..at].into())));
        }
        if self.first == "[" && after.starts_with(|next| !is_blank(next)) {
            let hint =
                "close it with `]`, and write a bracket inside it as `\\[`; the terminal is `'['`";
            return Err(self
                .error(Problem::Unclosed, self.word(), "this class is never closed")
                .with_hint(hint));
        }
        let is_mark =
            |next: char| next.is_ascii_punctuation() && !"'\"`()[]{}|#,;_$%".contains(next);
        let arrow =
            ARROWS.iter().find(|arrow| rest.starts_with(**arrow)).map_or(0, |arrow| arrow.len());
        let text = &rest[..prefix_while(rest, is_mark).len().max(arrow).max(self.first.len())];
        Ok((text, Item::Bare(text)))
    }
}

pub(super) const ESCAPES: &str =
    r"the escapes are \n, \r, \t, \xHH, \uHHHH, \UHHHHHHHH, and \ before punctuation";

/// How the name with no characters is written between backticks.
pub(super) const NO_NAME: &str = r"\0";

fn weight(bracketed: &str) -> Token<'_> {
    Token::Weight(trim(&bracketed[1..bracketed.len() - 1]))
}

/// Whether a word is like `[0.25]` or `[4e-05]`, and so cannot be meant as a class.
pub(super) fn is_decimal_weight(word: &str) -> bool {
    let number = word.strip_prefix('[').and_then(|word| word.strip_suffix(']')).map(trim);
    number.is_some_and(|number| number.contains(['.', 'e', 'E']) && number.parse::<f64>().is_ok())
}

/// The quotes that can close an opening one.
pub(super) fn quote_closers(opener: char) -> Option<&'static [char]> {
    match opener {
        '\'' => Some(&['\'']),
        '"' => Some(&['"']),
        '‘' | '’' | '‚' => Some(&['’', '‘']),
        '“' | '”' | '„' => Some(&['”', '“']),
        _ => None,
    }
}

fn backticked(word: &str) -> Option<&str> {
    word.strip_prefix('`')?.strip_suffix('`').filter(|inside| !inside.is_empty())
}

fn unescape_name(inside: &str) -> Result<String, Diagnostic> {
    if inside == NO_NAME { Ok(String::new()) } else { escape::unescape(inside) }
}

/// The name that a left side or the argument of a directive stands for.
pub(super) fn name_of(written: &str) -> Cow<'_, str> {
    let escaped = backticked(written).and_then(|inside| unescape_name(inside).ok());
    escaped.map_or_else(|| canonical(written), Cow::Owned)
}

/// The error for a weight that is not the last thing in its alternative.
pub(super) fn misplaced_weight(layout: &Layout<'_>, span: Span) -> Diagnostic {
    Problem::Syntax
        .error(format!("{} comes after the weight", Code(&layout.text[span.range()])))
        .at(span)
        .with_hint("a weight ends its alternative: `A -> B C [0.4] | 'a' [0.6]`")
}
