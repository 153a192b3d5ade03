//! Other marks than `|` between alternatives, and marks between symbols.

use kasami_core::Problem;
use kasami_core::reading::spellings::LIKELY_EMPTY;
use kasami_core::reading::{Doubt, Edits, Evidence, unquoted};

use super::{Page, Repair};
use crate::Style;
use crate::native::names::{is_bar, is_packed_name, trim, words};
use crate::native::style::alternatives;

pub(super) fn or(page: &Page<'_>, separator: &'static str) -> Option<Repair> {
    let layout = &page.layout;
    let lines = layout.right_sides_with(trim(separator)).filter(|line| line.contains(separator));
    lines.clone().next()?;
    if layout.rules.iter().any(|rule| rule.lhs == trim(separator) || rule.lhs.contains(separator))
        || layout.headers.is_terminal(trim(separator))
    {
        return None;
    }
    let (mut edits, mut lists) = (Edits::default(), Vec::new());
    for line in lines {
        let (mut parts, mut from) = (Vec::new(), 0);
        for (at, _) in unquoted(line) {
            // A name in the quoted style may hold a slash.
            let is_in_name = page.style == Style::Quoted
                && separator == "/"
                && line[..at].ends_with(char::is_alphanumeric);
            if at >= from && line[at..].starts_with(separator) && !is_in_name {
                edits.replace(page.place(&line[at..at + separator.len()]), " | ");
                parts.push(trim(&line[from..at]));
                from = at + separator.len();
            }
        }
        parts.push(trim(&line[from..]));
        // Nobody writes the empty word as nothing beside a separator such as this.
        if from > 0
            && parts
                .iter()
                .any(|part| part.is_empty() || part.starts_with(is_bar) || part.ends_with(is_bar))
        {
            return None;
        }
        if from > 0 {
            lists.push(parts);
        }
    }
    edits.first()?;

    let has_name = |part: &str| {
        words(part).any(|word| layout.names.contains(word))
            || part.char_indices().any(|(at, _)| {
                layout
                    .names
                    .packed_prefix(&part[at..])
                    .is_some_and(|name| layout.names.contains(name))
            })
    };
    let is_word = |part: &&str| {
        !has_name(part) && part.trim_matches(['\'', '"']).chars().all(char::is_alphanumeric)
    };
    let are_words = lists.iter().flatten().all(is_word);
    let has = |marks: &[char]| {
        layout.right_sides().any(|line| unquoted(line).any(|(_, next)| marks.contains(&next)))
    };
    let are_capitals = layout.rules.iter().all(|rule| is_packed_name(rule.lhs));
    let has_bars = layout.right_sides().any(|line| line.contains(is_bar));
    let evidence = match separator {
        "+" | "∪" | " j " if has_bars => return None,
        "/" if has_bars && are_words && are_capitals => Evidence::Even,
        // With bars about, little but an `ε` or an empty language gives another separator away.
        _ if has_bars => Evidence::None,
        "/" if lists.iter().flatten().any(|part| LIKELY_EMPTY.contains(part)) => Evidence::Strong,
        "/" | "," | " or " if are_words && lists.iter().any(|parts| parts.len() > 2) => {
            Evidence::Strong
        }
        "/" | "," | " or " if are_words => Evidence::Even,
        "/" if lists.len() > 1 => Evidence::Even,
        "/" | " or " if are_capitals && !has(&['+', '*', '-', '^']) => Evidence::Even,
        " j " if are_capitals => Evidence::Even,
        _ => Evidence::None,
    };
    page.repair(edits, Problem::DoubtfulOperator, "`|`", evidence)
}

/// `Det → {the, a}`.
pub(super) fn sets(page: &Page<'_>) -> Option<Repair> {
    let (mut edits, mut first, mut evidence) = (Edits::default(), None, Evidence::None);
    for rule in page.layout.rules_with("{") {
        let [line] = rule.lines[..] else { continue };
        let Some(inside) = line.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) else {
            continue;
        };
        let members: Vec<&str> = inside.split(',').map(trim).collect();
        if members.len() < 2 || members.contains(&"") || inside.contains(['{', '}', '|']) {
            continue;
        }
        let is_word = |member: &&str| {
            !page.layout.names.contains(member) && !member.contains([' ', '\'', '"'])
        };
        if members.iter().all(is_word) && !inside.contains(char::is_uppercase) {
            evidence = Evidence::Even;
        }
        first.get_or_insert(page.place(line));
        edits.replace(page.place(line), members.join(" | "));
    }
    let doubt = Doubt::new(Problem::DoubtfulOperator, page.text(), first?, "alternatives");
    Some(Repair::new(doubt.literally("it stands, braces and all"), evidence, edits))
}

/// `S → a·S·b`, where a dot or a comma stands between every two symbols.
pub(super) fn concatenation(page: &Page<'_>) -> Option<Repair> {
    const DOTS: [char; 6] = ['.', '·', '⋅', '∘', '◦', ','];
    let (mut edits, mut is_telling) = (Edits::default(), false);
    for alternative in alternatives(&page.layout) {
        let symbols = || alternative.split(DOTS).map(trim);
        let is_letter = |symbol: &str| {
            symbol.trim_matches(['\'', '"']).parse().is_ok_and(char::is_alphanumeric)
        };
        if !symbols().all(|symbol| is_letter(symbol) || is_packed_name(symbol)) {
            return None;
        }
        // `L.a` may be a list, and `B.B.B.B` an address.
        is_telling |= symbols().count() > 2 && !symbols().all(is_packed_name);
        for dot in alternative.matches(DOTS) {
            edits.replace(page.place(dot), " ");
        }
    }
    page.repair(edits, Problem::DoubtfulOperator, "concatenation", Evidence::Even)
        .filter(|_| is_telling)
}
