//! Quoted strings in BNF and EBNF, which have no escapes, though many authors think so.

use std::borrow::Cow;

use kasami_core::reading::{Doubt, Evidence, lines, place_in};
use kasami_core::{Leniency, Problem};

use super::unquote;
use crate::{Diagnostic, escape};

/// How the strings of one text are read.
#[derive(Clone, Copy)]
pub(crate) struct Strings {
    has_escapes: bool,
}

impl Strings {
    /// A text has escapes if more of its lines make sense with them than without.
    pub(crate) fn of(text: &str, leniency: Leniency, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let [plain, escaped] = [false, true].map(|has_escapes| Self { has_escapes });
        let (mut votes, mut needed, mut likely) = (0isize, None, None);
        for line in lines(text)
            .filter(|line| line.contains('\\') && !line.starts_with(['#', ';', '/', '*']))
        {
            let [without, with] = [plain, escaped].map(|strings| strings.all_in(line));
            votes += isize::from(with.is_some()) - isize::from(without.is_some());
            match (without, with) {
                (None, Some(all)) => {
                    needed = needed.or(all.into_iter().find(|string| string.contains('\\')))
                }
                (Some(all), _) => {
                    likely = likely
                        .or(all.into_iter().find(|string| escape::looks_escaped(unquote(string))))
                }
                (None, None) => {}
            }
        }
        let (string, evidence) = match (needed, likely) {
            (Some(string), _) if votes > 0 => (string, Evidence::Strong),
            (_, Some(string)) => (string, Evidence::Even),
            _ => return plain,
        };
        let doubt = Doubt::new(
            Problem::DoubtfulEscape,
            text,
            place_in(text, string),
            "a string with escapes",
        );
        Self {
            has_escapes: doubt.literally("it stands, since this notation has no escapes").settle(
                evidence,
                leniency,
                diagnostics,
            ),
        }
    }

    /// The length of the string that a text starts with, if it is closed on its line.
    pub(crate) fn length(self, text: &str) -> Option<usize> {
        // A quote between two of its kind can mean nothing else.
        if ["\"\"\"", "'''"].iter().any(|three| {
            text.strip_prefix(three).is_some_and(|after| {
                after.starts_with([' ', ',', ';', '\n', ')']) || after.is_empty()
            })
        }) {
            return Some(3);
        }
        let mut characters = text.char_indices();
        let closers = match characters.next()?.1 {
            '"' => "\"",
            '\'' => "'",
            '`' => "`",
            '“' | '”' => "“”",
            '‘' | '’' => "‘’",
            _ => return None,
        };
        loop {
            match characters.next()? {
                (_, '\n' | '\r') => return None,
                (_, '\\') if self.has_escapes => {
                    _ = characters.next().filter(|&(_, next)| next != '\n')?
                }
                (at, next) if closers.contains(next) => return Some(at + next.len_utf8()),
                _ => {}
            }
        }
    }

    /// What a string stands for. One with an unknown escape stays as it is.
    pub(crate) fn value(self, string: &str) -> Cow<'_, str> {
        let inside = unquote(string);
        let unescaped = self.has_escapes.then(|| escape::unescape(inside).ok()).flatten();
        unescaped.map_or(inside.into(), Cow::Owned)
    }

    /// The strings of a line, unless it leaves a quote open or a backslash bare.
    fn all_in(self, line: &str) -> Option<Vec<&str>> {
        let (mut all, mut rest) = (Vec::new(), line);
        while let Some(at) = rest.find(['"', '\'', '\\', '[', '#', '/', '(']) {
            rest = &rest[at..];
            let length = match rest.as_bytes() {
                [b'#', b' ', ..] | [b'/', b'/' | b'*', ..] | [b'(', b'*', ..] => break,
                [b'[', b'^' | b'\\', ..] => rest.find(']')? + 1,
                [b'[' | b'#' | b'/' | b'(', ..] => 1,
                _ => {
                    let length = self.length(rest)?;
                    if !line[..line.len() - rest.len()].ends_with('r') {
                        all.push(&rest[..length]);
                    }
                    length
                }
            };
            rest = &rest[length..];
        }
        Some(all)
    }
}
