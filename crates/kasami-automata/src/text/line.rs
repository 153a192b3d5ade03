//! One line as it was written.

use std::borrow::Cow;
use std::ops::Range;

use kasami_core::reading::spellings::is_empty_word;
use kasami_core::reading::{self, is_prose, place_in, unquoted};
use kasami_core::{Code, Diagnostic, Problem, Terminal};
use lalrpop_util::ParseError;
use logos::Logos;

use super::grammar::LineParser;
use super::lexer::Token;
use crate::regex::class;

pub(super) const SHAPE: &str =
    "a transition looks like `p a -> q`, or with a stack like `p a X -> q Y X`";

/// These are the empty word, except in what Kasami has printed.
pub(super) const PASTED_EMPTY: [char; 4] = ['ɛ', '𝜀', '𝜖', '𝜆'];

pub(super) enum Line<'t> {
    Directive(&'t str, Range<usize>, Vec<Item<'t>>),
    Arrow(Arrow<'t>),
}

/// A transition for each label and target.
pub(super) struct Arrow<'t> {
    pub(super) from: Item<'t>,
    pub(super) labels: Vec<Item<'t>>,
    pub(super) pop: Vec<Item<'t>>,
    pub(super) targets: Vec<Target<'t>>,
}

pub(super) struct Target<'t> {
    pub(super) state: Item<'t>,
    pub(super) push: Vec<Item<'t>>,
}

/// A state, a label or a stack symbol, with its quotes.
#[derive(Clone)]
pub(super) struct Item<'t> {
    pub(super) text: &'t str,
    pub(super) place: Range<usize>,
}

/// The lines that are neither blank nor comments, less a remark at their end. What Kasami prints
/// has only comments that begin a line with `#`.
pub(super) fn lines(text: &str, is_printed: bool) -> impl Iterator<Item = &str> {
    let is_comment =
        move |line: &str| line.starts_with('#') || (!is_printed && line.starts_with("// "));
    reading::lines(text).filter(move |line| !is_comment(line)).map(move |line| {
        // `#` may be a stack symbol, but no symbols are like prose.
        let mut openers = unquoted(line)
            .filter(|&(at, _)| line[at..].starts_with(" # ") || line[at..].starts_with(" // "));
        let remark = openers.next().filter(|&(at, _)| {
            !is_printed
                && line[at..].split_whitespace().any(is_prose)
                && !line[at..].contains(" -> ")
        });
        remark.map_or(line, |(at, _)| line[..at].trim_end())
    })
}

pub(super) fn parse(offset: usize, line: &str) -> Result<Line<'_>, Diagnostic> {
    let tokens = Token::lexer(line).spanned().map(|(token, span)| {
        let (start, end) = (offset + span.start, offset + span.end);
        token.map(|token| (start, token, end)).map_err(|()| start..start + 1)
    });
    LineParser::new().parse(tokens).map_err(|error| match error {
        ParseError::User { error: place } => Problem::Unclosed
            .error("this quote or class is never closed")
            .at(place)
            .with_hint("write the character itself in quotes, as in `'['` or `\"'\"`"),
        ParseError::UnrecognizedToken { token: (start, _, end), .. }
        | ParseError::ExtraToken { token: (start, _, end) } => {
            let found = Code(&line[start - offset..end - offset]);
            Problem::Syntax.error(format!("unexpected {found}")).at(start..end).with_hint(SHAPE)
        }
        ParseError::UnrecognizedEof { location, .. } | ParseError::InvalidToken { location } => {
            Problem::Syntax.error("this line ends too soon").at(location..location).with_hint(SHAPE)
        }
    })
}

impl<'t> Item<'t> {
    pub(super) fn error(&self, problem: Problem, message: impl Into<String>) -> Diagnostic {
        problem.error(message).at(self.place.clone())
    }

    /// A part of its text, as an item.
    pub(super) fn part(&self, text: &'t str) -> Self {
        let inside = place_in(self.text, text);
        // An item that was respelled is no longer a slice of the file.
        let is_verbatim = self.place.len() == self.text.len();
        let place = if is_verbatim {
            self.place.start + inside.start..self.place.start + inside.end
        } else {
            self.place.clone()
        };
        Self { text, place }
    }

    /// The members of `{p, q}`.
    pub(super) fn members(&self) -> Option<Vec<Self>> {
        let inside = self.text.strip_prefix('{')?.strip_suffix('}')?;
        let members = inside.split([',', ' ']).filter(|member| !member.is_empty());
        Some(members.map(|member| self.part(member)).collect())
    }

    /// The characters of `0-9`, `a..f` or `A-Z`.
    pub(super) fn range(&self) -> Option<Vec<Self>> {
        let (first, last) = self.text.split_once('-').or_else(|| self.text.split_once(".."))?;
        let kinds = ["0123456789", "abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
        let range =
            kinds.into_iter().find_map(|kind| kind.get(kind.find(first)?..=kind.find(last)?));
        let members = range
            .filter(|range| first.len() == 1 && last.len() == 1 && range.len() > 1)?
            .matches(|_| true);
        Some(members.map(|text| Self { text, place: self.place.clone() }).collect())
    }

    pub(super) fn is_empty_word(&self) -> bool {
        is_empty_word(self.text) && !self.text.starts_with(PASTED_EMPTY)
    }

    /// The text without its quotes and escapes.
    pub(super) fn name(&self) -> Result<Cow<'t, str>, Diagnostic> {
        if self.text.starts_with('{') && self.text.contains(' ') {
            return Ok(self.text.replace(' ', "").into());
        }
        let is_quoted = self.text.len() > 1
            && ['\'', '"']
                .into_iter()
                .any(|quote| self.text.starts_with(quote) && self.text.ends_with(quote));
        if !is_quoted {
            return Ok(self.text.into());
        }
        let mut rest = self.text[1..self.text.len() - 1].chars();
        let next = std::iter::from_fn(|| {
            let first = rest.next()?;
            Some(if first == '\\' { escaped(&mut rest) } else { Some(first) })
        });
        next.collect::<Option<_>>().ok_or_else(|| {
            self.error(Problem::InvalidValue, "this has a backslash that is no escape")
                .with_hint(r"the escapes are `\\`, `\'`, `\n`, `\r`, `\t` and `\u{1f600}`")
        })
    }

    pub(super) fn label(&self) -> Result<Option<Terminal>, Diagnostic> {
        if self.text.starts_with('[') && self.text.len() > 1 {
            return class(self.text)
                .map(|class| Some(class.into()))
                .map_err(|why| self.error(Problem::InvalidValue, why));
        }
        let token = self.name()?;
        Ok((!self.is_empty_word() && !token.is_empty()).then(|| Terminal::from(&*token)))
    }
}

fn escaped(rest: &mut std::str::Chars<'_>) -> Option<char> {
    match rest.next()? {
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        '0' => Some('\0'),
        'u' => {
            let (digits, after) = rest.as_str().strip_prefix('{')?.split_once('}')?;
            *rest = after.chars();
            char::from_u32(u32::from_str_radix(digits, 16).ok()?)
        }
        other => Some(other).filter(|other| !other.is_alphanumeric()),
    }
}

/// Writes a name so that it reads back as itself.
pub(super) fn quoted(name: &str) -> Cow<'_, str> {
    let escaped = name.escape_debug().to_string();
    let is_bare = Token::lexer(name).next() == Some(Ok(Token::Word(name)))
        && !name.starts_with(['\'', '"', '[', '#'])
        && name != "//"
        && !name.contains(' ')
        && !is_empty_word(name)
        && escaped.replace("\\'", "'") == name;
    if is_bare { name.into() } else { format!("'{escaped}'").into() }
}
