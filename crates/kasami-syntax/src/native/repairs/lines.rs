//! Repairs that make each rule one line, with a left side, an arrow and nothing else round it.

use kasami_core::Problem;
use kasami_core::reading::spellings::{ARROWS, BULLETS, WEAK_ARROWS};
use kasami_core::reading::{Doubt, Edits, Evidence, unquoted};

use super::{Page, Repair, bracket_depth};
use crate::Style;
use crate::native::headers::is_heading;
use crate::native::layout::{RuleText, find_arrow, leading_name};
use crate::native::names::{is_bar, is_blank, is_packed_name, prefix_while, trim, words};

/// `S = aSb`, `S : aSb`, and the `S à aSb` that a lost font leaves.
pub(super) fn weak_arrows(page: &Page<'_>) -> Option<Repair> {
    let mut edits = Edits::default();
    for line in page.lines().filter(|line| find_arrow(line).is_none()) {
        let hyphenated =
            prefix_while(line, |next| next.is_alphanumeric() || matches!(next, '-' | '_'));
        let name =
            std::cmp::max_by_key(leading_name(line), hyphenated.trim_end_matches('-'), |it| {
                it.len()
            });
        // In `SàaSb` the arrow looks like a letter.
        let name = name.split(['à', 'è', 'Æ']).next().unwrap_or(name);
        let after = trim(&line[name.len()..]);
        let Some(arrow) = WEAK_ARROWS.iter().find(|arrow| after.starts_with(**arrow)) else {
            continue;
        };
        let rhs = trim(&after[arrow.len()..]);
        let is_rule =
            page.layout.rules.is_empty() || (is_packed_name(name) && rhs.contains(is_bar));
        let is_definition =
            rhs.contains(',') && rhs.starts_with(['{', '(']) && !rhs.contains(is_bar);
        if !name.is_empty() && is_rule && !is_definition && !is_heading(line) {
            edits.replace(page.place(&after[..arrow.len()]), " → ");
        }
    }
    page.repair(edits, Problem::Reinterpreted, "an arrow", Evidence::Strong)
}

/// Markdown's `**S**`, and backticks round a whole rule.
pub(super) fn markdown(page: &Page<'_>) -> Option<Repair> {
    let mut edits = Edits::default();
    let rules = &page.layout.rules;
    if rules
        .iter()
        .any(|rule| rule.lhs.len() > 4 && rule.lhs.starts_with("**") && rule.lhs.ends_with("**"))
    {
        for (at, stars) in page.text().match_indices("**") {
            edits.replace(at..at + stars.len(), "");
        }
    }
    for rule in
        rules.iter().filter(|rule| rule.lhs.starts_with('`') && rule.lhs.matches('`').count() == 1)
    {
        if let Some(line) = rule.lines.last().filter(|line| line.ends_with('`')) {
            edits.replace(page.place(&rule.lhs[..1]), "");
            edits.replace(page.place(&line[line.len() - 1..]), "");
        }
    }
    page.repair(edits, Problem::Reinterpreted, "Markdown", Evidence::Strong)
}

/// Bullets, and labels such as `(a)`, `R1:`, `Rule 1` and `Consider the grammar:`.
pub(super) fn labels(page: &Page<'_>) -> Option<Repair> {
    let mut edits = Edits::default();
    let rules = &page.layout.rules;
    let is_listed =
        |test: fn(&str) -> bool| rules.iter().all(|rule| words(rule.lhs).next().is_some_and(test));
    let are_numbered = !rules.is_empty() && is_listed(is_number);
    let are_dashed = is_listed(|first| matches!(first, "-" | "*" | "+" | ">" | "o" | "—"));
    let is_plain = |lhs: &str| {
        lhs.starts_with('`') || lhs.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    };
    for RuleText { lhs, .. } in rules.iter().filter(|rule| !is_plain(rule.lhs)) {
        let is_label_end =
            |next: char| is_blank(next) || BULLETS.contains(next) || ".):]".contains(next);
        let angled = lhs.find(['<', '⟨']).filter(|_| page.is_bnf).map(|at| &lhs[at..]);
        let name = angled.or(lhs.rsplit(is_label_end).next()).unwrap_or(lhs);
        let label = trim(&lhs[..lhs.len() - name.len()]);
        // Treebanks have names such as `S|<VP-.>`, and people such as `expr.list`.
        let is_apart = lhs.contains(is_blank) || is_packed_name(name);
        let is_label = label.ends_with(|last| BULLETS.contains(last))
            || (is_apart
                && label.ends_with(['.', ')', ':', ']'])
                && label.contains(char::is_alphanumeric))
            || matches!(Vec::from_iter(words(label))[..], [word, number] if word.len() > 2 && is_number(number))
            || ((are_numbered || are_dashed)
                && words(label).count() == 1
                && words(lhs).count() == 2);
        if is_label && !name.is_empty() {
            edits.replace(page.place(label), "");
        }
    }
    // Some books give each alternative a line and a number.
    if are_numbered {
        for line in page.lines() {
            if let Some((number, _)) = line.split_once(is_bar).filter(|it| is_number(trim(it.0))) {
                edits.replace(page.place(number), "");
            }
        }
    }
    page.repair(edits, Problem::Reinterpreted, "a label, and skipped", Evidence::Strong)
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|digit| digit.is_ascii_digit())
}

/// `S → XY, X → p`, and the same with a full stop, `and`, `or` or only white space between.
pub(super) fn several_rules(page: &Page<'_>) -> Option<Repair> {
    let (mut edits, mut first) = (Edits::default(), None);
    for rule in page.layout.rules_with(">→⟶=⇒") {
        let is_plain = |arrow: &str| !arrow.contains(['=', '⇒']);
        for &line in rule.lines.iter().filter(|line| line.contains(['>', '→', '⟶', '=', '⇒']))
        {
            let mut from = 0;
            for (at, _) in unquoted(line) {
                let arrow = ARROWS.iter().find(|arrow| line[at..].starts_with(**arrow));
                let Some(&arrow) = arrow.filter(|&&arrow| {
                    at >= from && (arrow == rule.arrow || (is_plain(arrow) && is_plain(rule.arrow)))
                }) else {
                    continue;
                };
                let before = line[from..at].trim_end_matches(is_blank);
                from = at + arrow.len();
                if let Some(gap) = gap_before_rule(before, arrow == rule.arrow) {
                    edits.replace(page.place(gap), "\n");
                    first.get_or_insert(page.place(gap).end..page.place(line).start + from);
                }
            }
        }
    }
    let doubt =
        Doubt::new(Problem::Reinterpreted, page.text(), first?, "the start of another rule");
    Some(Repair::new(doubt.literally("terminals"), Evidence::Strong, edits))
}

/// What separates a right side from the left side that ends a text.
fn gap_before_rule(text: &str, may_be_blank: bool) -> Option<&str> {
    let is_gap = |next: char| is_blank(next) || matches!(next, ',' | ';' | '.');
    let name = text.rsplit(is_gap).next()?;
    let head = &text[..text.len() - name.len()];
    let rhs = head.trim_end_matches(is_blank);
    let rhs = rhs.strip_suffix(" and").or_else(|| rhs.strip_suffix(" or")).unwrap_or(rhs);
    let (rhs, has_mark) = rhs.strip_suffix([',', ';', '.']).map_or((rhs, false), |rhs| (rhs, true));
    let is_finished =
        !trim(rhs).is_empty() && !trim(rhs).ends_with(is_bar) && bracket_depth(rhs) == 0;
    let is_name = !name.is_empty() && leading_name(name) == name;
    (is_name && (has_mark || (may_be_blank && is_finished))).then(|| &head[rhs.len()..])
}

/// A line that begins with its arrow goes on with the rule above.
pub(super) fn missing_left_sides(page: &Page<'_>) -> Option<Repair> {
    let mut edits = Edits::default();
    for rule in page.layout.rules.iter().skip(1).filter(|rule| rule.lhs.is_empty()) {
        edits.replace(page.place(rule.arrow), "|");
    }
    page.repair(edits, Problem::Reinterpreted, "`|`, since it has no left side", Evidence::Strong)
}

/// The commas and full stops that close rules in running text, and in Grammophone.
pub(super) fn end_marks(page: &Page<'_>) -> Option<Repair> {
    let rules = &page.layout.rules;
    let mark = |rule: &RuleText<'_>| {
        let line = rule.lines.last().filter(|line| !line.ends_with(".."))?;
        let rhs = line.strip_suffix([',', '.', ';'])?;
        Some(page.place(&line[rhs.len()..]))
    };
    let (last, others) = rules.split_last()?;
    let marks: Vec<_> = rules.iter().filter_map(mark).collect();
    let written = &page.text()[marks.first()?.clone()];
    let uses: usize = page
        .layout
        .right_sides()
        .map(|line| unquoted(line).filter(|&(_, next)| written.starts_with(next)).count())
        .sum();
    let is_only_at_ends = uses <= marks.len();
    let are_others_closed = others.iter().all(|rule| mark(rule).is_some());
    let is_alone =
        last.lines.last().is_some_and(|line| line.rsplit(is_bar).next().map(trim) == Some(written));
    let sure_if_packed =
        if page.style == Style::Packed { Evidence::Strong } else { Evidence::Even };
    let evidence = match (are_others_closed, mark(last).is_some()) {
        _ if page.layout.names.contains(written) || page.layout.headers.is_terminal(written) => {
            return None;
        }
        _ if marks.iter().all(|mark| &page.text()[mark.clone()] == ";") => return None,
        (true, true) if others.is_empty() && last.lines == [written] => Evidence::None,
        (true, true) if !others.is_empty() || is_only_at_ends => Evidence::Strong,
        (true, false) if written == "," && is_only_at_ends => sure_if_packed,
        (false, true) if marks.len() == 1 && is_only_at_ends && !is_alone => sure_if_packed,
        _ if marks.len() > 1 && is_only_at_ends && 2 * marks.len() > rules.len() => Evidence::Even,
        _ => Evidence::None,
    };
    let mut edits = Edits::default();
    for mark in marks {
        let before = page.text()[..mark.start].trim_end_matches(is_blank);
        let is_empty = ARROWS.iter().any(|arrow| before.ends_with(arrow));
        // `T -> ,` gives a comma a name.
        if evidence == Evidence::Strong || !is_empty {
            edits.replace(mark, if is_empty { " ε" } else { "" });
        }
    }
    let repair = page.repair(edits, Problem::DoubtfulLayout, "the end of the rule", evidence)?;
    // Grammophone's files cannot be told from printed ones in which every line ends in ` .`.
    let is_grammophone = (page.style, written) == (Style::Spaced, ".")
        && !others.is_empty()
        && page.layout.right_sides().all(|line| words(line).next_back() == Some("."));
    Some(Repair { overrules_printing: is_grammophone, ..repair })
}
