//! Whether a text is an expression, and in which syntax.

use kasami_core::reading::{Edited, Evidence, clean, is_prose};

use super::frames::{IN_PROSE, reads_alike};
use super::{cleaned, parts};
use crate::Syntax;

/// The first expression of a text, as it is most likely meant.
fn first(text: &str) -> Option<&str> {
    let mut line = parts(text).1.next()?;
    for unframe in IN_PROSE {
        if let Some((_, inside, Evidence::Strong)) = unframe(line) {
            line = inside;
        }
    }
    Some(line)
}

/// The syntax that the expression shows, or else the one that the extension suggests.
pub fn syntax(extension: Option<&str>, text: &str) -> Syntax {
    let is_programmers = matches!(extension, Some("regex" | "regexp"));
    // Where both syntaxes read alike, only the textbook's asks whether such a letter is a sign.
    let has_sign = first(text).is_some_and(|line| {
        (line.contains(['U', 'Σ', 'φ', 'ϕ', 'Φ'])
            || ["(a,b", "(0,1", "(a/b", "(0/1"].iter().any(|pair| line.contains(pair)))
            && reads_alike(line)
    });
    let has_sigma = has_sign || parts(text).0.is_some() || text.contains("Σ*");
    if !is_programmers && (has_sigma || cleaned(text).is_some()) && !text.contains(['[', '?']) {
        return Syntax::Textbook;
    }
    let suggested = if is_programmers { Syntax::Programmers } else { Syntax::Textbook };
    first(text).and_then(Syntax::detect).unwrap_or(suggested)
}

/// Whether a text is one line with operators, which does not begin as a rule does.
pub fn is_likely(text: &str) -> bool {
    let whole = clean(text).map(|(edits, _)| Edited::new(text).with(&edits));
    let text = whole
        .as_ref()
        .filter(|whole| whole.text().contains(" → ") || cleaned(text).is_some())
        .map_or(text, Edited::text);
    let Some(line) = first(text).filter(|_| parts(text).1.nth(1).is_none()) else { return false };
    let is_named = parts(text).1.next() != Some(line);
    let after_name =
        line.trim_start_matches(|next: char| next.is_alphanumeric() || "_' ".contains(next));
    let has_weak_arrow = line.starts_with(|first: char| first.is_ascii_uppercase())
        && line[1..].trim_start().starts_with(['à', 'è', '®', 'Æ', '!']);
    let is_terse = !line.contains(|next: char| {
        (next.is_ascii_uppercase() && next != 'U') || "\"';%/".contains(next)
    }) && !line.split_whitespace().any(is_prose);
    line.contains(['*', '|', '+', '?', '(', '[', '{', '∪', '∅', '^', '²', '³'])
        && !after_name.starts_with(['-', '→', '⟶', '=', ':', '>', '<', '⟨', '%', '#'])
        && !["→", "::=", " -> "].iter().any(|arrow| line.contains(arrow))
        && !has_weak_arrow
        && (is_terse
            || (!is_named && (!line.contains(' ') || line.contains(" + ") || line.contains('∪'))))
}
