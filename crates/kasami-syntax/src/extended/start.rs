//! A lint for the start symbol, in notations that cannot name one.

use std::cmp::Reverse;

use kasami_core::{Grammar, Hint, NonterminalId, Problem, Span, analysis};

use crate::Diagnostic;
use crate::diagnostic::Code;

/// Ranking a candidate walks the grammar, so only this many are ranked.
const MOST_RANKED: usize = 64;
const MOST_LISTED: usize = 4;

/// A note, if the first rule was taken and does not reach all the others. A rule that went into
/// the class of a difference is in use, though the grammar no longer refers to it.
pub(super) fn lint(
    grammar: &Grammar,
    first_rule: Span,
    is_in_difference: impl Fn(&str) -> bool,
) -> Option<Diagnostic> {
    let reached = analysis::reachable(grammar);
    let is_written = |&id: &NonterminalId| {
        !grammar.is_hidden(id)
            && grammar.rules_of(id).len() > 0
            && !is_in_difference(grammar.name(id))
    };
    let missed =
        grammar.nonterminals().filter(is_written).filter(|&id| !reached.contains(id)).count();
    if missed == 0 {
        return None;
    }

    // A likely start is the first of a group of recursive rules that no other rule uses.
    let groups = analysis::DependencyGraph::new(grammar).components();
    let mut group_of = grammar.per_nonterminal(0);
    for (index, group) in groups.iter().enumerate() {
        group.iter().for_each(|&member| group_of[member] = index);
    }
    let mut is_used = vec![false; groups.len()];
    for rule in grammar.rules() {
        for part in rule.nonterminals().filter(|&part| group_of[part] != group_of[rule.lhs()]) {
            is_used[group_of[part]] = true;
        }
    }
    let unused = groups.iter().zip(is_used).filter(|&(_, is_used)| !is_used);
    let mut likely: Vec<_> =
        unused.filter_map(|(group, _)| group.iter().copied().find(is_written)).collect();
    likely.retain(|&id| id != grammar.start());
    likely.sort_unstable();
    likely.truncate(MOST_RANKED);
    likely.sort_by_cached_key(|&id| Reverse(analysis::reachable_from(grammar, id).iter().count()));

    let names: Vec<String> =
        likely.iter().take(MOST_LISTED).map(|&id| Code(grammar.name(id)).to_string()).collect();
    let (start, rules) =
        (Code(grammar.name(grammar.start())), if missed == 1 { "rule" } else { "rules" });
    let message = format!(
        "the first rule, {start}, is taken as the start, and leaves {missed} {rules} unused"
    );
    let hint = Hint::from("to choose another, pass ")
        .option("start")
        .text(format!("; the likely ones are {}", names.join(", ")));
    Some(Problem::UnlikelyStart.note(message).at(first_rule).with_hint(hint))
}
