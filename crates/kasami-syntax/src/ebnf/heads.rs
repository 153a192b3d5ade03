//! Finding the heads of rules before a text is lexed.

use rustc_hash::FxHashSet;

/// No longer left side is looked for.
const LONGEST_NAME: usize = 160;

/// The defining symbol that a text starts with.
pub(super) fn definer(text: &str) -> Option<&'static str> {
    let definer = ["::==", "::=", ":==", ":=", "-->", "->", "=>", "→", "⇒", "::", "=", ":"]
        .into_iter()
        .find(|definer| text.starts_with(definer))?;
    (!text[definer.len()..].starts_with(['=', ')'])).then_some(definer)
}

/// What look like the left sides of a text. A few may stand in comments.
pub(super) fn names(text: &str) -> FxHashSet<&str> {
    let mut names = FxHashSet::default();
    let mut starts = vec![0];
    starts.extend(text.match_indices(['\n', '\r', ';']).map(|(at, _)| at + 1));
    for start in starts {
        let rest = text[start..].trim_start_matches([' ', '\t', '\u{a0}', '\u{feff}']);
        names
            .extend(name_of_head(rest[label(rest).unwrap_or(0)..].trim_start_matches([' ', '\t'])));
    }
    names
}

/// The name that a text starts with, if a defining symbol follows.
pub(super) fn name_of_head(text: &str) -> Option<&str> {
    let text = text.strip_prefix('<').unwrap_or(text);
    let near = &text[..text.floor_char_boundary(LONGEST_NAME)];
    let after =
        near.trim_start_matches(|next: char| next.is_alphanumeric() || "_-.'′ ".contains(next));
    let name = near[..near.len() - after.len()].trim_end_matches([' ', '-']);
    let after = text[name.len()..].strip_prefix('>').unwrap_or(&text[name.len()..]);
    (!name.is_empty() && definer(after.trim_start()).is_some()).then_some(name)
}

/// The length of the `[12a]`, `(3)` or `4.` that a text starts with, if a head follows on its line.
pub(super) fn label(text: &str) -> Option<usize> {
    let number = text.strip_prefix(['[', '(']).unwrap_or(text);
    let after = number.trim_start_matches(|next: char| {
        next.is_ascii_alphanumeric() || (next == '.' && number.len() < text.len())
    });
    let number = &number[..number.len() - after.len()];
    let is_number = if text.starts_with('[') {
        number.contains(|next: char| next.is_ascii_digit())
    } else {
        number.starts_with(|first: char| first.is_ascii_digit())
    };
    let after = after.strip_prefix([']', ')', '.']).filter(|_| is_number)?;
    name_of_head(after.trim_start_matches([' ', '\t', '\u{a0}'])).map(|_| text.len() - after.len())
}
