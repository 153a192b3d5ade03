//! On which side each nonterminal recurs.

use std::error::Error;
use std::fmt;

use kasami_core::analysis::{DependencyGraph, Form};
use kasami_core::id::IdVec;
use kasami_core::{Grammar, NonterminalId, Rule, RuleId, Symbol};

/// The end of its rules at which a nonterminal leads back to itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Left,
    Right,
}

/// Some mutually recursive nonterminals are neither all left-linear nor all right-linear in each
/// other. The language may be regular all the same: that is undecidable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NotLinear {
    rules: Vec<RuleId>,
    message: String,
}

impl NotLinear {
    /// The rules in the way, in order. There is at least one.
    pub fn rules(&self) -> &[RuleId] {
        &self.rules
    }
}

impl fmt::Display for NotLinear {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl Error for NotLinear {}

/// A side for each nonterminal, judging by the rules that count.
pub(super) fn sides(
    grammar: &Grammar,
    counts: &IdVec<RuleId, bool>,
) -> Result<IdVec<NonterminalId, Side>, NotLinear> {
    let counted = grammar.restricted_to(grammar.rules().filter(|rule| counts[rule.id()]));
    let groups = DependencyGraph::new(&counted).components();
    let mut group_of = grammar.per_nonterminal(0);
    for (index, group) in groups.iter().enumerate() {
        group.iter().for_each(|&member| group_of[member] = index);
    }

    // Where either side would do, that of the whole grammar lets the most states be shared.
    let is_left = Form::LeftLinear.holds(&counted) && !Form::RightLinear.holds(&counted);
    let mut sides = grammar.per_nonterminal(if is_left { Side::Left } else { Side::Right });
    let mut obstacles = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        let is_member = |it: &Symbol| it.as_nonterminal().is_some_and(|it| group_of[it] == index);
        let (mut left, mut right, mut inside) = (Vec::new(), Vec::new(), Vec::new());
        let rules = group.iter().flat_map(|&member| grammar.rules_of(member));
        for rule in rules.filter(|rule| counts[rule.id()]) {
            let rhs = rule.rhs();
            let after_first = rhs.iter().skip(1).any(is_member);
            let before_last = rhs.iter().rev().skip(1).any(is_member);
            match (before_last, after_first) {
                (true, true) => inside.push(rule),
                (true, false) => left.push(rule),
                (false, true) => right.push(rule),
                (false, false) => {}
            }
        }
        match (&*left, &*right, &*inside) {
            ([], [], []) => {}
            ([_, ..], [], []) => group.iter().for_each(|&member| sides[member] = Side::Left),
            ([], [_, ..], []) => group.iter().for_each(|&member| sides[member] = Side::Right),
            (&[left, ..], &[right, ..], []) => obstacles.push(Obstacle::BothSides { left, right }),
            _ => obstacles.extend(inside.into_iter().map(Obstacle::Inside)),
        }
    }
    if obstacles.is_empty() { Ok(sides) } else { Err(explain(obstacles)) }
}

enum Obstacle<'g> {
    Inside(Rule<'g>),
    BothSides { left: Rule<'g>, right: Rule<'g> },
}

impl Obstacle<'_> {
    fn rules(&self) -> [RuleId; 2] {
        match self {
            Self::Inside(rule) => [rule.id(); 2],
            Self::BothSides { left, right } => [left.id(), right.id()],
        }
    }
}

fn explain(mut obstacles: Vec<Obstacle<'_>>) -> NotLinear {
    const MOST_NAMED: usize = 3;
    obstacles.sort_by_key(Obstacle::rules);
    let quote = |rule: &Rule<'_>| {
        let text = rule.to_string();
        let shown = &text[..text.floor_char_boundary(100)];
        format!("`{shown}{}`", if shown.len() < text.len() { "…" } else { "" })
    };
    let mut clauses: Vec<String> = (obstacles.iter().take(MOST_NAMED))
        .map(|obstacle| match obstacle {
            Obstacle::Inside(rule) => {
                format!("{} is neither left-linear nor right-linear", quote(rule))
            }
            Obstacle::BothSides { left, right } => {
                format!("{} recurs on the left but {} on the right", quote(left), quote(right))
            }
        })
        .collect();
    if obstacles.len() > MOST_NAMED {
        clauses.push(format!("and {} more", obstacles.len() - MOST_NAMED));
    }
    let mut rules: Vec<RuleId> = obstacles.iter().flat_map(Obstacle::rules).collect();
    rules.sort_unstable();
    rules.dedup();
    NotLinear { rules, message: clauses.join("; ") }
}
