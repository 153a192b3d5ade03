//! Rules on the page, a line for each nonterminal.

use std::collections::{HashMap, HashSet};

use kasami_core::{Grammar, NonterminalId, Symbol};
use kasami_syntax::Printer;
use kasami_transform::trace::{Change, ChangeKind};
use maud::{Markup, html};

use super::{counted, scrollable};

/// Browsers slow down long before readers stop scrolling.
const MOST_RULES: usize = 6_000;
const MOST_RULES_OF_A_STEP: usize = 400;
const MOST_SYMBOLS: usize = 60;

struct Alternative<'a> {
    lhs: NonterminalId,
    rhs: &'a [Symbol],
    weight: Option<f64>,
    change: Option<ChangeKind>,
}

pub(super) fn whole(grammar: &Grammar, printer: &Printer<'_>) -> Markup {
    lines(alternatives(grammar).collect(), MOST_RULES, printer)
}

/// The grammar after some changes, with what they removed struck out. Of a large grammar, only
/// the changes are listed.
pub(super) fn changed(grammar: &Grammar, changes: &[Change], printer: &Printer<'_>) -> Markup {
    let of_kind = |kind| changes.iter().filter(move |it| it.kind() == kind).map(Change::rule);
    let added: HashSet<_> =
        of_kind(ChangeKind::Added).map(|rule| (rule.lhs(), rule.rhs())).collect();
    let mut all: Vec<Alternative<'_>> = alternatives(grammar)
        .map(|it| Alternative {
            change: added.contains(&(it.lhs, it.rhs)).then_some(ChangeKind::Added),
            ..it
        })
        .chain(of_kind(ChangeKind::Removed).map(|rule| Alternative {
            lhs: rule.lhs(),
            rhs: rule.rhs(),
            weight: None,
            change: Some(ChangeKind::Removed),
        }))
        .collect();
    let is_large = all.len() > MOST_RULES_OF_A_STEP && !changes.is_empty();
    all.retain(|it| !is_large || it.change.is_some());
    html! {
        @if is_large { p.quiet { "Rules that did not change are not shown." } }
        (lines(all, MOST_RULES_OF_A_STEP, printer))
    }
}

/// The start symbol's rules come first.
fn alternatives(grammar: &Grammar) -> impl Iterator<Item = Alternative<'_>> {
    let others = grammar.rules().filter(|rule| rule.lhs() != grammar.start());
    grammar.rules_of(grammar.start()).chain(others).map(|rule| Alternative {
        lhs: rule.lhs(),
        rhs: rule.rhs(),
        weight: rule.weight().map(|weight| weight.get()),
        change: None,
    })
}

fn lines(mut all: Vec<Alternative<'_>>, most: usize, printer: &Printer<'_>) -> Markup {
    let mut ranks = HashMap::new();
    all.iter().enumerate().for_each(|(rank, it)| _ = ranks.entry(it.lhs).or_insert(rank));
    all.sort_by_key(|it| ranks[&it.lhs]);
    let (shown, hidden) = all.split_at(all.len().min(most));
    let rules = html! {
        dl.rules {
            @for line in shown.chunk_by(|a, b| a.lhs == b.lhs) {
                dt { (printer.symbol(line[0].lhs)) }
                dd {
                    @for (index, alternative) in line.iter().enumerate() {
                        span.quiet { (if index == 0 { "→ " } else { " | " }) }
                        (marked(alternative, printer))
                    }
                }
            }
        }
    };
    html! {
        @if shown.is_empty() { p.quiet { "No rules." } } @else { (scrollable("Rules", rules)) }
        @if !hidden.is_empty() { p.quiet { "And " (counted(hidden.len(), "more rule")) "." } }
    }
}

fn marked(alternative: &Alternative<'_>, printer: &Printer<'_>) -> Markup {
    let weight = alternative.weight.map(|weight| format!(" [{}]", weight as f32));
    let text = symbols(alternative.rhs, printer) + &weight.unwrap_or_default();
    html! {
        @match alternative.change {
            Some(ChangeKind::Added) => ins { (text) },
            Some(_) => del { (text) },
            None => (text),
        }
    }
}

pub(super) fn rule(lhs: NonterminalId, rhs: &[Symbol], printer: &Printer<'_>) -> String {
    format!("{} → {}", printer.symbol(lhs), symbols(rhs, printer))
}

fn symbols(rhs: &[Symbol], printer: &Printer<'_>) -> String {
    let (shown, hidden) = rhs.split_at(rhs.len().min(MOST_SYMBOLS));
    format!("{}{}", printer.symbols(shown), if hidden.is_empty() { "" } else { " …" })
}
