//! EBNF's brackets and stars, among rules that are otherwise plain.

use kasami_core::Problem;
use kasami_core::reading::{Doubt, Evidence, near_line, unquoted};

use super::brackets::{LONGEST_GROUP, open_to_doubt};
use super::{Change, Page, Repair};
use crate::Style;
use crate::native::layout::RuleText;
use crate::native::names::{is_bar, is_blank, is_prime, trim, words};
use crate::native::style::alternatives;

pub(super) fn groups(page: &Page<'_>) -> Option<Repair> {
    let suspects = page.layout.rules_with("([{*+?");
    suspects.clone().next()?;
    let is_plain = |name: &str| {
        name.chars().all(|next| next.is_alphanumeric() || is_prime(next) || "_-{}".contains(next))
    };
    if !page.layout.rules.iter().all(|rule| is_plain(rule.lhs) && rule.weight.is_none()) {
        return None;
    }
    // These directives are Kasami's own, and so is a file that has them.
    let headers = &page.layout.headers;
    if !headers.hidden.is_empty() || headers.unknown.is_some() || headers.annotation_mark.is_some()
    {
        return None;
    }
    let begins_with_star = |alternative| trim(alternative).starts_with('*');
    let is_arithmetic = page.layout.right_sides().any(|line| line.contains(['+', '∪']))
        || alternatives(&page.layout).any(begins_with_star);
    let mut search = Search { page, is_arithmetic, marks: Vec::new() };
    for rule in suspects {
        search.rule(rule);
    }
    search.marks.sort_unstable();
    let evidence = search
        .marks
        .iter()
        .map(|&(_, evidence)| evidence)
        .max()
        .filter(|&most| most > Evidence::None)?;
    let &(first, _) = search.marks.iter().find(|mark| mark.1 == evidence)?;
    let meant = if page.text()[first..].starts_with(['(', '[', '{']) {
        "a bracket of EBNF"
    } else {
        "an operator of EBNF"
    };
    let doubt = Doubt::new(Problem::DoubtfulOperator, page.text(), first..first + 1, meant);
    let mut places: Vec<usize> = search.marks.into_iter().map(|(at, _)| at).collect();
    // Whoever writes some of EBNF means its options too, and with one of those its braces.
    let has_brackets = places.iter().any(|&at| page.text()[at..].starts_with(['[', '{']));
    places.extend(open_to_doubt(page, '[').concat());
    if has_brackets {
        places.extend(open_to_doubt(page, '{').concat());
    }
    places.sort_unstable();
    places.dedup();
    Some(Repair::of(doubt, evidence, Change::Operators(places)))
}

/// Whether what follows a `[` begins neither with a space nor with a whole terminal in quotes.
fn is_class(inside: &str) -> bool {
    let Some(quote) = inside.chars().next().filter(|first| "'\"".contains(*first)) else {
        return !inside.starts_with(' ');
    };
    let terminal = near_line(&inside[1..]).split_once(quote).map(|(terminal, _)| terminal);
    terminal.is_none_or(|terminal| terminal != "]" && terminal.contains(']'))
}

struct Search<'a, 't> {
    page: &'a Page<'t>,
    /// The grammar may be one of expressions, in which `*` is a terminal.
    is_arithmetic: bool,
    /// The marks that are operators if any is, and what says so of each.
    marks: Vec<(usize, Evidence)>,
}

impl Search<'_, '_> {
    fn rule(&mut self, rule: &RuleText<'_>) {
        let (text, is_quoted) = (self.page.text(), self.page.style == Style::Quoted);
        // Each open bracket, and whether a bar lies directly inside it.
        let mut open: Vec<(usize, bool)> = Vec::new();
        for line in &rule.lines {
            let (offset, mut class_end) = (self.page.place(line).start, 0);
            for (inner, mark) in unquoted(line) {
                let at = offset + inner;
                match mark {
                    _ if inner < class_end => {}
                    '#' if is_quoted => break,
                    '[' if is_quoted && is_class(&line[inner + 1..]) => {
                        class_end =
                            line[inner..].find(']').map_or(line.len(), |end| inner + end + 1);
                    }
                    '{' if text[..at].ends_with('_') => {}
                    '(' | '[' | '{' => open.push((at, false)),
                    ')' | ']' | '}' => {
                        let opener = match mark {
                            ')' => '(',
                            ']' => '[',
                            _ => '{',
                        };
                        if let Some((start, has_bar)) =
                            open.pop_if(|(start, _)| text[*start..].starts_with(opener))
                        {
                            self.pair(rule, start, at, has_bar);
                        }
                    }
                    '*' | '+' | '?' if inner > 0 && !line[..inner].ends_with(')') => {
                        self.postfix(rule, &line[..inner], at)
                    }
                    _ if is_bar(mark)
                        && let Some((_, has_bar)) = open.last_mut() =>
                    {
                        *has_bar = true
                    }
                    _ => {}
                }
            }
        }
    }

    fn pair(&mut self, rule: &RuleText<'_>, start: usize, end: usize, has_bar: bool) {
        let (text, style) = (self.page.text(), self.page.style);
        let inside = trim(&text[start + 1..end]);
        if inside.is_empty()
            || inside.starts_with(is_bar)
            || inside.ends_with(is_bar)
            || inside.len() > LONGEST_GROUP
        {
            return;
        }
        let is_round = text[start..].starts_with('(');
        let is_repeated = self.is_postfix(end + 1);
        let is_recursive = words(inside).any(|word| word == rule.lhs)
            || (style == Style::Packed && inside.contains(rule.lhs));
        // As in `term { + term }`, `digit { digit }` and `stmt [ else stmt ]`.
        let echoes = words(inside).next_back()
            == words(&text[text.floor_char_boundary(start.saturating_sub(LONGEST_GROUP))..start])
                .next_back()
            && (words(inside).nth(1).is_some()
                || (text[start..].starts_with('{')
                    && self.page.layout.names.contains(inside)
                    && !is_recursive));
        let evidence = match style {
            _ if has_bar => Evidence::Strong,
            Style::Quoted if is_repeated || (!is_round && inside.contains(['\'', '"'])) => {
                Evidence::Strong
            }
            Style::Quoted if is_round => Evidence::None,
            Style::Packed if is_repeated && is_round && !inside.contains(char::is_uppercase) => {
                Evidence::Even
            }
            Style::Packed
                if is_repeated && is_round && !is_recursive && self.ends_alternative(end + 2) =>
            {
                Evidence::Even
            }
            Style::Spaced
                if is_repeated
                    && is_round
                    && (!is_recursive || text[end + 1..].starts_with('?')) =>
            {
                Evidence::Strong
            }
            _ if !is_round && echoes => Evidence::Strong,
            _ if !is_round && self.echoes_packed(start, inside) => Evidence::Even,
            _ => return,
        };
        self.marks.extend([(start, evidence), (end, evidence)]);
        if is_repeated && is_round {
            self.marks.push((end + 1, evidence));
        }
    }

    /// As in `T{+T}`.
    fn echoes_packed(&self, start: usize, inside: &str) -> bool {
        let before = self.page.text()[..start].trim_end_matches(is_blank).chars().next_back();
        before.is_some_and(|name| name.is_uppercase() && inside.ends_with(name) && inside.len() > 1)
    }

    fn postfix(&mut self, rule: &RuleText<'_>, before: &str, at: usize) {
        let is_operand =
            |last: char| last.is_alphanumeric() || is_prime(last) || "\"]".contains(last);
        if !before.ends_with(is_operand) || !self.is_postfix(at) {
            return;
        }
        let is_star = self.page.text()[at..].starts_with('*');
        let operand = before
            .rsplit(|next: char| !next.is_alphanumeric() && next != '_')
            .next()
            .unwrap_or_default();
        // As in `List → Item List?`, and unlike `Type → Type?`.
        let earlier = before[..before.len() - operand.len()].trim_end_matches(is_blank);
        let is_optional_tail =
            self.page.text()[at..].starts_with('?') && earlier.ends_with(|last| !is_bar(last));
        let evidence = match self.page.style {
            Style::Quoted => Evidence::Strong,
            Style::Spaced if operand == rule.lhs && !is_optional_tail => return,
            Style::Spaced if self.page.layout.names.contains(operand) => Evidence::Strong,
            Style::Spaced if is_star => Evidence::Even,
            Style::Packed if before.ends_with(rule.lhs) => return,
            Style::Packed
                if is_star
                    && !self.is_arithmetic
                    && (self.ends_alternative(at + 1) || !before.ends_with(char::is_uppercase)) =>
            {
                Evidence::Even
            }
            Style::Packed if !is_star && self.is_last_letter(before, at) => Evidence::Even,
            _ => Evidence::None,
        };
        self.marks.push((at, evidence));
    }

    /// As in `A → a+`, and unlike the postfix sum `SS+`.
    fn is_last_letter(&self, before: &str, at: usize) -> bool {
        before.ends_with(|last: char| last.is_lowercase() || last.is_ascii_digit())
            && self.ends_alternative(at + 1)
    }

    /// Whether `*`, `+` or `?` stands here, and not between two operands.
    fn is_postfix(&self, at: usize) -> bool {
        let rest = &self.page.text()[at..];
        let Some(after) = rest.strip_prefix(['*', '+', '?']) else { return false };
        let is_apart = after
            .chars()
            .next()
            .is_none_or(|next| is_blank(next) || is_bar(next) || ")]};".contains(next));
        is_apart || (self.page.style == Style::Packed && rest.starts_with('*'))
    }

    fn ends_alternative(&self, at: usize) -> bool {
        let rest = self.page.text()[at..].trim_start_matches([' ', '\t']);
        rest.chars().next().is_none_or(|next| is_bar(next) || matches!(next, '\n' | '\r'))
    }
}
