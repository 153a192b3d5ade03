//! Backslash escapes and character classes, which several notations share.

use std::fmt::Write;
use std::ops::RangeInclusive;
use std::str::Chars;

use kasami_core::{CharClass, Problem};

use crate::Diagnostic;
use crate::diagnostic::Code;

/// Replaces each escape by its character.
pub(crate) fn unescape(text: &str) -> Result<String, Diagnostic> {
    let mut rest = text.chars();
    std::iter::from_fn(|| next_character(&mut rest)).collect()
}

/// Reads what stands between the brackets of a class such as `[^a-z\]]`.
pub(crate) fn class(inside: &str) -> Result<CharClass, Diagnostic> {
    class_with(inside, next_character)
}

/// Like [`class`], for a notation with escapes of its own.
pub(crate) fn class_with(
    inside: &str,
    next: fn(&mut Chars<'_>) -> Option<Result<char, Diagnostic>>,
) -> Result<CharClass, Diagnostic> {
    let negated = inside.strip_prefix('^');
    let mut rest = negated.unwrap_or(inside).chars();
    let mut ranges = Vec::new();
    while let Some(first) = next(&mut rest).transpose()? {
        let mut last = first;
        if let Some(after) = rest.as_str().strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after.chars();
            last = next(&mut rest).transpose()?.unwrap_or(first);
        }
        if last < first {
            return Err(backwards(&format!("{first}-{last}")));
        }
        ranges.push(first..=last);
    }
    let class = match (CharClass::new(ranges), negated) {
        (listed, None) => listed,
        (Some(listed), Some(_)) => listed.complement(),
        (None, Some(_)) => Some(any_character()),
    };
    class.ok_or_else(|| invalid("this class holds no character"))
}

/// The characters between two numbers. No text holds a surrogate or a number past Unicode's last.
pub(crate) fn characters(first: u32, last: u32) -> impl Iterator<Item = RangeInclusive<char>> {
    let planes = [(0, 0xD7FF), (0xE000, u32::from(char::MAX))];
    let ranges = planes.into_iter().filter_map(move |(low, high)| {
        Some(char::from_u32(first.max(low))?..=char::from_u32(last.min(high))?)
    });
    ranges.filter(|range| !range.is_empty())
}

pub(crate) fn any_character() -> CharClass {
    CharClass::new([char::MIN..=char::MAX]).expect("there are characters")
}

pub(crate) fn next_character(rest: &mut Chars<'_>) -> Option<Result<char, Diagnostic>> {
    let first = rest.next()?;
    if first != '\\' {
        return Some(Ok(first));
    }
    Some(match rest.next() {
        Some('n') => Ok('\n'),
        Some('r') => Ok('\r'),
        Some('t') => Ok('\t'),
        Some('x') => hexadecimal(rest, 2),
        Some('u') => hexadecimal(rest, 4),
        Some('U') => hexadecimal(rest, 8),
        Some(mark) if !mark.is_alphanumeric() => Ok(mark),
        Some(other) => Err(invalid(format!("`\\{other}` is not an escape"))),
        None => Err(invalid("a backslash has nothing after it")),
    })
}

fn hexadecimal(rest: &mut Chars<'_>, digits: usize) -> Result<char, Diagnostic> {
    let text = rest.as_str();
    let number = (text.get(..digits))
        .filter(|number| number.bytes().all(|digit| digit.is_ascii_hexdigit()))
        .ok_or_else(|| invalid(format!("this escape needs {digits} hexadecimal digits")))?;
    *rest = text[digits..].chars();
    code_point(number, 16)
}

/// The character with a number.
pub(crate) fn code_point(digits: &str, radix: u32) -> Result<char, Diagnostic> {
    (u32::from_str_radix(digits, radix).ok().and_then(char::from_u32)).ok_or_else(|| {
        invalid(format!("{} is not the number of a Unicode character", Code(digits)))
    })
}

pub(crate) fn backwards(range: &str) -> Diagnostic {
    invalid(format!("the range {} runs backwards", Code(range)))
}

fn invalid(message: impl Into<String>) -> Diagnostic {
    Problem::InvalidValue.error(message)
}

/// Whether a token holds what other notations take for an escape.
pub(crate) fn looks_escaped(token: &str) -> bool {
    let is_escape = |after: &str| match after.as_bytes() {
        [b'n' | b'r' | b't'] => true,
        [b'n' | b'r' | b't', next, ..] => !next.is_ascii_alphabetic(),
        [b'x' | b'u', one, two, ..] => one.is_ascii_hexdigit() && two.is_ascii_hexdigit(),
        _ => false,
    };
    token == r"\\" || token.split('\\').skip(1).any(is_escape)
}

/// Whether a character shows as itself in an editor, and survives being saved.
pub(crate) fn is_visible(character: char) -> bool {
    character.is_ascii_graphic() || character == ' ' || {
        // After a letter, `escape_debug` leaves combining marks alone.
        let after_letter = format!("a{character}");
        !character.is_whitespace() && after_letter.escape_debug().count() == 2
    }
}

/// Escapes backslashes, what is not visible, and the `special` characters.
pub(crate) fn escape(text: &str, special: &[char]) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        let code = u32::from(character);
        let is_special = special.contains(&character);
        // Writing to a string cannot fail.
        let _ = match character {
            '\\' | '\n' | '\r' | '\t' => write!(escaped, "{}", character.escape_default()),
            '"' if is_special => escaped.write_str("\\\""),
            _ if !is_special && is_visible(character) => escaped.write_char(character),
            '\0'..='\u{ff}' => write!(escaped, "\\x{code:02X}"),
            '\u{100}'..='\u{ffff}' => write!(escaped, "\\u{code:04X}"),
            _ => write!(escaped, "\\U{code:08X}"),
        };
    }
    escaped
}
