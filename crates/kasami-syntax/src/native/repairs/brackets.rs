//! Brackets that may be terminals, or mark what is optional or repeated.

use kasami_core::Problem;
use kasami_core::reading::{Doubt, Edits, Evidence, near_line, unquoted};
use rustc_hash::FxHashSet;

use super::{Change, Page, Repair};
use crate::Style;
use crate::native::names::{is_bar, trim, words};

/// No pair is looked for that is further apart.
pub(super) const LONGEST_GROUP: usize = 400;

/// Linguists put what is optional in round brackets: `VP → V (NP)`. Elsewhere that is possible if
/// they touch a name that they hold, and follow no terminal, as they do in `if (E)`.
pub(super) fn optional_phrases(page: &Page<'_>) -> Option<Repair> {
    let names = &page.layout.names;
    let is_linguistic = ["NP", "VP", "PP", "DP"].into_iter().any(|phrase| names.contains(phrase));
    if page.style == Style::Packed || (page.style == Style::Quoted && !is_linguistic) {
        return None;
    }
    let (mut edits, mut first) = (Edits::default(), None);
    for line in page.layout.right_sides_with("(") {
        let mut open = None;
        for (at, mark) in unquoted(line) {
            if mark == '(' {
                open = Some(at).filter(|_| line[at + 1..].starts_with(char::is_alphabetic));
            } else if let Some(start) = open.take_if(|_| mark == ')')
                && !line[at + 1..].starts_with(['*', '+', '?'])
            {
                let is_among_names = || {
                    let [before, after] =
                        [last_word(&line[..start]), words(near_line(&line[at + 1..])).next()]
                            .map(|word| word.filter(|word| !word.contains(is_bar)));
                    before.or(after).is_some_and(|word| names.contains(word))
                        && !line[..start].ends_with(char::is_alphanumeric)
                };
                if !is_linguistic && !is_among_names() {
                    return None;
                }
                edits.replace(page.place(&line[at..=at]), ")? ");
                first.get_or_insert(page.place(&line[start..=at]));
            }
        }
    }
    let doubt = Doubt::new(Problem::DoubtfulOperator, page.text(), first?, "optional")
        .literally("it stands, brackets and all");
    Some(if is_linguistic {
        Repair::new(doubt, Evidence::Strong, edits)
    } else {
        Repair::new(doubt, Evidence::Even, edits).faint()
    })
}

/// `[a]b`, `a{b}` and `Number → [ Sign ] Digits`.
pub(super) fn options(page: &Page<'_>) -> Option<Repair> {
    let mut pairs = [open_to_doubt(page, '['), open_to_doubt(page, '{')].concat();
    pairs.sort_unstable();
    let &[start, end] = pairs.first()?;
    let meant = if page.text()[start..].starts_with('[') { "optional" } else { "repeated" };
    let doubt = Doubt::new(Problem::DoubtfulOperator, page.text(), start..end + 1, meant)
        .literally("it stands, brackets and all");
    let mut places = pairs.concat();
    places.sort_unstable();
    Some(Repair::of(doubt, Evidence::Even, Change::Operators(places)).faint())
}

/// The offsets of the pairs of one kind, unless one of them shows that they are terminals: it is
/// empty, or an index, or holds its own left side or a whole list.
pub(super) fn open_to_doubt(page: &Page<'_>, opener: char) -> Vec<[usize; 2]> {
    let closer = if opener == '[' { ']' } else { '}' };
    let suspects = page.layout.rules_with(if opener == '[' { "[" } else { "{" });
    if page.style == Style::Quoted || suspects.clone().next().is_none() {
        return Vec::new();
    }
    let has = |text: &str, name: &str| match page.style {
        Style::Packed => text.contains(name),
        _ => words(text).any(|word| word.trim_matches(['[', ']', '{', '}']) == name),
    };
    let rules = page.layout.rules.iter();
    let lists: FxHashSet<&str> = rules
        .filter(|rule| rule.lines.iter().any(|line| has(line, rule.lhs)))
        .map(|rule| rule.lhs)
        .collect();
    let mut pairs = Vec::new();
    for rule in suspects {
        for alternative in rule.lines.iter().flat_map(|line| line.split(is_bar)).map(trim) {
            let mut open = Vec::new();
            for (at, bracket) in alternative.match_indices([opener, closer]) {
                if bracket.starts_with(opener) {
                    open.push(at);
                    continue;
                }
                let Some(start) = open.pop().filter(|start| at - start < LONGEST_GROUP) else {
                    continue;
                };
                let (before, inside) = (&alternative[..start], trim(&alternative[start + 1..at]));
                if before.ends_with(['_', '^'])
                    || (opener == '[' && inside.parse::<f64>().is_ok() && inside.contains('.'))
                {
                    continue;
                }
                let is_whole = start == 0 && at + 1 == alternative.len();
                let is_index = opener == '['
                    && last_word(before).is_some_and(|last| {
                        last == rule.lhs
                            || ["id", "ident", "array", "name"]
                                .iter()
                                .any(|word| last.eq_ignore_ascii_case(word))
                    });
                let is_list =
                    lists.contains(inside) || inside.contains(['*', '+']) && inside.len() > 2;
                let is_packed_whole = page.style == Style::Packed
                    && (is_whole || inside.chars().count() > 2 || inside == "id");
                if inside.is_empty()
                    || is_index
                    || (start == 0 && trim(&alternative[at + 1..]) == rule.lhs)
                    || is_packed_whole
                    || has(inside, rule.lhs) && inside.len() == rule.lhs.len()
                    || matches!(inside.as_bytes(), [_, b'-', _])
                    || (is_list && (is_whole || opener == '{'))
                {
                    return Vec::new();
                }
                pairs.push([start, at].map(|offset| page.place(alternative).start + offset));
            }
        }
    }
    pairs
}

fn last_word(text: &str) -> Option<&str> {
    words(&text[text.ceil_char_boundary(text.len().saturating_sub(LONGEST_GROUP))..]).next_back()
}
