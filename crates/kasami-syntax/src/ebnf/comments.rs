//! The comments of every EBNF.

use kasami_core::Problem;
use kasami_core::reading::{is_prose, near_line};

use super::heads;
use crate::Diagnostic;

#[derive(Default)]
pub(super) struct Scanner {
    /// A comment did not end when comments were taken to nest, so they do not.
    is_flat: bool,
}

impl Scanner {
    /// The length of the comment that a text starts with, if it does.
    pub(super) fn length(
        &mut self,
        text: &str,
        starts_line: bool,
    ) -> Result<Option<usize>, Diagnostic> {
        let through = |closer: &str| {
            let end = text[2..].find(closer).map(|end| Some(end + 4));
            end.ok_or_else(|| Problem::Unclosed.error(format!("this comment has no `{closer}`")))
        };
        let is_line = match text.as_bytes() {
            [b'/', b'*', ..] => return through("*/"),
            [b'{', b'-', b' ', ..] if near_line(text).contains(" -}") => return through("-}"),
            [b'(', b'*', ..] => {
                let nested = if self.is_flat { None } else { nested_length(text) };
                self.is_flat = nested.is_none();
                return nested.map_or_else(|| through("*)"), |length| Ok(Some(length)));
            }
            [b'#', b'x', digit, ..] => !digit.is_ascii_hexdigit(),
            [b'#', ..] | [b'/', b'/', ..] | [b'-', b'-', ..] | [b';', b';', ..] => true,
            [b'<', b'-', b'-', b' ', ..] => !starts_line && is_remark(near_line(&text[3..])),
            [b'*', b'*', next, ..] if next.is_ascii_alphabetic() => starts_line,
            [b'%', b' ' | b'%', ..] | [b'`', b'`', b'`', ..] => starts_line,
            [b';', ..] if starts_line => {
                let after = text[1..].trim_start_matches([' ', '\t']);
                after.starts_with(|next: char| next.is_alphanumeric() || "-=".contains(next))
                    && heads::name_of_head(after).is_none()
            }
            _ => false,
        };
        Ok(is_line.then(|| text.find(['\n', '\r']).unwrap_or(text.len())))
    }
}

fn nested_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1usize);
    while depth > 0 {
        match text.as_bytes().get(at..)? {
            [] => return None,
            [b'(', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b')', ..] => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}

/// Whether the rest of a line, after a `;` or a `<--`, is words and no rule.
pub(super) fn is_remark(text: &str) -> bool {
    !text.contains(['=', '#', '/', '*', '→'])
        && !text.contains("->")
        && !text.contains(": ")
        && text.split_whitespace().take(8).filter(|word| is_prose(word)).count() > 1
}
