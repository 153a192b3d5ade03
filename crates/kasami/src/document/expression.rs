//! A file that holds one regular expression, and perhaps comments.

use kasami_automata::{Machine, Regex, Syntax};
use kasami_core::{Diagnostic, Hint, Limits, Problem, ReadError};

/// Reads the expression, with notes on how it was taken.
pub(super) fn read(
    text: &str,
    syntax: Syntax,
    limits: &Limits,
) -> Result<(Machine, Vec<Diagnostic>), ReadError> {
    let invalid = |error| ReadError::Invalid(vec![error]);
    let mut lines = lines(text);
    let (offset, mut expression) = lines.next().ok_or_else(|| {
        invalid(
            Problem::Syntax
                .error("the file holds no expression")
                .with_hint("write the empty word as `()`"),
        )
    })?;
    if expression.starts_with("(?x") {
        expression = &text[offset..];
    } else if let Some((at, second)) = lines.next() {
        let error =
            Problem::Syntax.error("the file holds a second expression").at(at..at + second.len());
        return Err(invalid(
            error.with_hint("an expression takes one line, unless it begins with `(?x)`"),
        ));
    }
    let placed = |all: Vec<Diagnostic>| {
        let place = |each: Diagnostic| match each.span().map(|span| span.range()) {
            Some(inside) => each.at(offset + inside.start..offset + inside.end),
            None => each,
        };
        all.into_iter().map(place).collect()
    };
    match Regex::read(expression, syntax, limits) {
        Ok((regex, notes)) => Ok((Machine::Expression(regex), placed(notes))),
        Err(ReadError::Invalid(errors)) => Err(ReadError::Invalid(placed(errors))),
        Err(other) => Err(other),
    }
}

/// The syntax that the expression shows, or else the one that the extension suggests.
pub(super) fn syntax(extension: Option<&str>, text: &str) -> Syntax {
    let is_programmers = matches!(extension, Some("regex" | "regexp"));
    let suggested = if is_programmers { Syntax::Programmers } else { Syntax::Textbook };
    lines(text).next().and_then(|(_, line)| Syntax::detect(line)).unwrap_or(suggested)
}

/// Says that a letter which textbooks use as a sign is only a letter.
pub(super) fn literal_sign(text: &str) -> Option<Diagnostic> {
    let (offset, line) = lines(text).next()?;
    let mut capitals = line.match_indices(char::is_uppercase);
    let (at, sign) =
        capitals.clone().next().filter(|_| capitals.all(|(_, sign)| matches!(sign, "U" | "Σ")))?;
    let hint = if sign == "U" {
        "for union, write `|`"
    } else {
        "for any letter, list them, as in `(0|1)`"
    };
    let warning = Problem::Syntax.warning(format!("`{sign}` is taken as a character to match"));
    Some(warning.at(offset + at..offset + at + sign.len()).with_hint(hint))
}

/// Says which syntax was taken, if the two would read the expression differently.
pub(super) fn guessed_syntax(extension: Option<&str>, text: &str) -> Option<Diagnostic> {
    let (offset, line) = lines(text).next().filter(|(_, line)| Syntax::detect(line).is_none())?;
    let at = offset + line.find('+').or_else(|| line.find(' '))?;
    let (message, other) = match (syntax(extension, text), line.contains('+')) {
        (Syntax::Programmers, true) => ("`+` is taken as one or more", "textbook-regex"),
        (Syntax::Programmers, false) => {
            ("a space is taken as a character to match", "textbook-regex")
        }
        (_, true) => ("`+` is taken as union", "regex"),
        (_, false) => ("spaces are skipped", "regex"),
    };
    let hint = Hint::from("for the other syntax, pass ").setting("format", other);
    Some(Problem::Syntax.warning(message).at(at..at + 1).with_hint(hint))
}

/// Whether a text is one line with operators, which does not begin as a rule does.
pub(super) fn is_likely(text: &str) -> bool {
    let mut lines = lines(text);
    let (Some((_, line)), None) = (lines.next(), lines.next()) else { return false };
    let after_name =
        line.trim_start_matches(|next: char| next.is_alphanumeric() || "_' ".contains(next));
    line.contains(['*', '|', '+', '?', '(', '[', '{', '∪', '∅'])
        && !after_name.starts_with(['-', '→', '⟶', '=', ':', '>', '<', '⟨', '%', '#'])
        && !["→", "::=", " -> "].iter().any(|arrow| line.contains(arrow))
        && (!line.contains(' ') || line.contains(" + ") || line.contains('∪'))
}

/// The lines that are neither blank nor comments, trimmed, with their offsets.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_blank = |character: char| character.is_whitespace() || character == '\x1a';
    text.split(['\n', '\r']).filter_map(move |line| {
        let rest = line.trim_start_matches(is_blank);
        let trimmed = rest.trim_end_matches(is_blank);
        // The space of a final `\ ` belongs to the expression.
        let is_escape = (trimmed.len() - trimmed.trim_end_matches('\\').len()) % 2 == 1;
        let kept = &rest[..rest.ceil_char_boundary(trimmed.len() + usize::from(is_escape))];
        let offset = kept.as_ptr().addr() - text.as_ptr().addr();
        (!kept.is_empty() && kept != "#" && !kept.starts_with("# ")).then_some((offset, kept))
    })
}
