//! Square brackets, which hold an option in one EBNF and a class in another, and often both in one
//! file.

use std::str::Chars;

use kasami_core::CharClass;
use kasami_core::reading::{near_line, unquoted};

use crate::{Diagnostic, escape};

/// No search for a `]` goes further.
const LONGEST: usize = 2000;

/// What some brackets look like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Look {
    /// `[a-z]`, `[^"]`, `['0'-'9']`.
    Ranges,
    /// `[+-]`.
    Marks,
    /// `["," item]`.
    Option,
    /// `[abc]`.
    Either,
    /// `[ WFC: Element Type Match ]`, which is a remark.
    Constraint,
    /// `[http://…]`, which says where a rule is defined.
    Link,
}

/// How the `[` that a text starts with looks, and the text through the next `]`.
pub(crate) fn look(text: &str, is_name: impl Fn(&str) -> bool) -> (Look, &str) {
    let near = &text[..text.floor_char_boundary(LONGEST)];
    let Some(mut end) = near.find(']').filter(|&end| !near[..end].contains(['\n', '\r'])) else {
        return (Look::Option, "");
    };
    let line = &near[..end + near_line(&near[end..]).len()];
    // A class may hold `\]`, though in the W3C's `[^"\]` the backslash escapes nothing.
    while line[..end].ends_with('\\')
        && !line[..end].ends_with("\\\\")
        && let Some(more) = line[end + 1..].find([']', ' ']).filter(|&more| {
            line[end + 1 + more..].starts_with(']')
                && !line[end..=end + more].replace("\\[", "").contains('[')
        })
    {
        end += 1 + more;
    }
    let inside = &line[1..end];
    let trimmed = inside.trim();
    let bare: String = unquoted(inside).map(|(_, next)| next).collect();
    let words = || {
        bare.split(|next: char| !next.is_alphanumeric() && !"_-".contains(next))
            .filter(|word| !word.is_empty())
    };
    let is_ebnf = bare.chars().all(|next| {
        next.is_alphanumeric() || next.is_whitespace() || "|,()[{}*+?_-<>.'\"".contains(next)
    });
    let has_string = bare.len() < inside.len()
        || (matches!(trimmed, "\"" | "'") && line[end + 1..].starts_with(trimmed));
    let has_name = is_name(trimmed)
        || words().any(|word| is_name(word) && (word.len() > 2 || trimmed.contains(' ')));
    let constraint = trimmed.split_once(':').map(|(kind, _)| kind.trim().to_ascii_lowercase());
    let look = match constraint.as_deref() {
        Some("wfc" | "vc" | "nsc") => Look::Constraint,
        Some("http" | "https") => Look::Link,
        _ if quoted_ranges(inside).is_some()
            || (inside.starts_with('^') && inside.len() > 1)
            || bare.starts_with("#x") =>
        {
            Look::Ranges
        }
        _ if has_name && (is_ebnf || !has_range(&bare)) => Look::Option,
        _ if has_range(&bare) && !(has_string && trimmed.contains(' ')) => Look::Ranges,
        _ if has_string && (is_ebnf || (inside.starts_with(' ') && inside.ends_with(' '))) => {
            Look::Option
        }
        _ if inside.contains('<')
            && inside.contains('>')
            && words().next().is_some()
            && is_ebnf =>
        {
            Look::Option
        }
        _ if bare.contains('\\')
            || (words().all(|word| word == "-" || word == "_")
                && !inside.contains(['[', '(', '{'])
                && !inside.is_empty()) =>
        {
            Look::Marks
        }
        _ if is_ebnf
            && words().next().is_some()
            && (inside.starts_with(' ') && inside.ends_with(' ')
                || words().any(repeats_a_letter)) =>
        {
            Look::Option
        }
        _ if trimmed.len() > 1 && trimmed.bytes().all(|digit| digit.is_ascii_digit()) => {
            Look::Marks
        }
        _ => Look::Either,
    };
    (look, &line[..=end])
}

/// Nobody lists a member of a class twice.
fn repeats_a_letter(word: &str) -> bool {
    word.char_indices()
        .take(32)
        .any(|(at, letter)| letter.is_alphabetic() && word[..at].contains(letter))
}

/// Whether a text holds `a-z` or the like, which is not the middle of a hyphenated name.
fn has_range(text: &str) -> bool {
    let characters: Vec<char> = text.chars().collect();
    characters.array_windows().enumerate().any(|(at, &[first, dash, last])| {
        let is_alike = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase]
            .iter()
            .any(|is_kind| is_kind(&first) && is_kind(&last));
        let is_in_word = first.is_lowercase()
            && at > 0
            && characters[at - 1].is_lowercase()
            && !matches!((first, last), ('a', 'z'));
        let is_alike = is_alike || (first, last) == ('A', 'z');
        dash == '-' && first < last && (is_alike || !first.is_ascii()) && !is_in_word
    })
}

/// The members of `['a'-'z' '_']`, if at least one is a range.
fn quoted_ranges(inside: &str) -> Option<Vec<std::ops::RangeInclusive<char>>> {
    fn member(text: &str) -> Option<(char, &str)> {
        let mut characters = text.chars();
        let (quote, member) = (characters.next()?, characters.next()?);
        (matches!(quote, '\'' | '"') && characters.next()? == quote)
            .then(|| (member, characters.as_str().trim_start()))
    }
    let (mut ranges, mut rest) = (Vec::new(), inside.trim());
    while !rest.is_empty() {
        let (first, after) = member(rest)?;
        let (last, after) =
            after.strip_prefix('-').map_or(Some((first, after)), |end| member(end.trim_start()))?;
        ranges.push(first..=last);
        rest = after.trim_start_matches([' ', ',', '|']);
    }
    ranges.iter().any(|range| range.start() < range.end()).then_some(ranges)
}

/// Whether a class has backslashes that only make sense as escapes.
pub(crate) fn has_escapes(class: &str) -> bool {
    let inside = &class[1..class.len() - 1];
    inside
        .split('\\')
        .skip(1)
        .any(|after| after.starts_with(['n', 'r', 't', 's', 'd', 'w', 'x', 'u', ']']))
}

/// The characters of a class, given with its brackets.
pub(crate) fn class(class: &str, has_escapes: bool) -> Result<CharClass, Diagnostic> {
    let inside = &class[1..class.len() - 1];
    if let Some(class) = quoted_ranges(inside).and_then(CharClass::new) {
        return Ok(class);
    }
    if !has_escapes {
        return escape::class_with(inside, member);
    }
    let shorthands = [
        ("\\\\", "\\x5C"),
        ("\\d", "0-9"),
        ("\\w", "0-9A-Z_a-z"),
        ("\\s", "\\t-\\r "),
        ("\\f", "\\x0C"),
        ("\\v", "\\x0B"),
        ("\\0", "\\x00"),
    ];
    escape::class(
        &shorthands.iter().fold(inside.to_owned(), |text, (short, long)| text.replace(short, long)),
    )
}

/// The next member of a class in which only `#x` escapes.
fn member(rest: &mut Chars<'_>) -> Option<Result<char, Diagnostic>> {
    let number = rest.as_str().strip_prefix("#x").unwrap_or_default();
    let (digits, after) = number
        .split_at(number.find(|next: char| !next.is_ascii_hexdigit()).unwrap_or(number.len()));
    if digits.is_empty() {
        return rest.next().map(Ok);
    }
    *rest = after.chars();
    Some(escape::code_point(digits, 16))
}
