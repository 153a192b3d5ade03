//! One rule that comes or goes.

use kasami_core::analysis::{self, NonterminalSet};
use kasami_core::{Grammar, NonterminalId, Rule, Symbol};

use crate::Pass::{self, *};
use crate::rewrite::index_of;

/// A rule that was added, removed or passed over, and why.
#[derive(Clone, Debug)]
pub struct Change {
    pub(super) kind: ChangeKind,
    pub(super) rule: Sides,
    pub(super) reason: &'static str,
    pub(super) sources: Vec<Sides>,
}

/// What happened to a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChangeKind {
    /// It is new.
    Added,
    /// It is gone.
    Removed,
    /// A step would have added it, but must not.
    Skipped,
}

/// The two sides of a rule, which need not be in any grammar.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sides {
    pub(super) lhs: NonterminalId,
    pub(super) rhs: Box<[Symbol]>,
}

impl Change {
    /// What happened.
    pub fn kind(&self) -> ChangeKind {
        self.kind
    }

    /// The rule that it happened to.
    pub fn rule(&self) -> &Sides {
        &self.rule
    }

    /// Why, as a phrase that the [sources](Self::sources) complete if there are any.
    pub fn reason(&self) -> &'static str {
        self.reason
    }

    /// The rules that an added rule was made from.
    pub fn sources(&self) -> &[Sides] {
        &self.sources
    }
}

impl Sides {
    /// The left side.
    pub fn lhs(&self) -> NonterminalId {
        self.lhs
    }

    /// The right side.
    pub fn rhs(&self) -> &[Symbol] {
        &self.rhs
    }
}

impl From<Rule<'_>> for Sides {
    fn from(rule: Rule<'_>) -> Self {
        Self { lhs: rule.lhs(), rhs: rule.rhs().into() }
    }
}

pub(super) fn between(pass: Pass, before: &Grammar, after: &Grammar) -> Vec<Change> {
    let (old, new) = (index_of(before), index_of(after));
    let generating = analysis::generating(before);
    let removed = before.rules().filter(|rule| !new.contains_key(&(rule.lhs(), rule.rhs())));
    let removed = removed.map(|rule| Change {
        kind: ChangeKind::Removed,
        rule: rule.into(),
        reason: why_removed(pass, rule, after, &generating),
        sources: Vec::new(),
    });
    let added = after.rules().filter(|rule| !old.contains_key(&(rule.lhs(), rule.rhs())));
    let added = added.map(|rule| {
        let sources = rule.origin().sources().map(|source| before.rule(source));
        // Quoting a very long rule beside each of its pieces would take quadratic space.
        let sources: Vec<Sides> =
            sources.filter(|source| source.rhs().len() <= 64).map(Sides::from).collect();
        let reason = why_added(pass, !sources.is_empty());
        Change { kind: ChangeKind::Added, rule: rule.into(), reason, sources }
    });
    removed.chain(added).collect()
}

fn why_removed(
    pass: Pass,
    rule: Rule<'_>,
    after: &Grammar,
    generating: &NonterminalSet,
) -> &'static str {
    let derives_nothing = rule.nonterminals().any(|part| !generating.contains(part));
    let lhs_is_gone = after.rules_of(rule.lhs()).len() == 0;
    match pass {
        Generating | Trim | Proper if derives_nothing => "derives no word",
        Reachable | Trim => "cannot be reached",
        Merge | MergeInner if lhs_is_gone => "another nonterminal has the same rules",
        Merge | MergeInner => "uses a nonterminal that was merged",
        Term => "has a terminal beside another symbol",
        LeftFactor => "begins like another rule",
        LeftRecursion => "rewritten to remove left recursion",
        Greibach => "rewritten for Greibach form",
        BinLean if lhs_is_gone => "folded into the one unit rule that used it",
        _ if rule.rhs().is_empty() => "an ε-rule",
        _ if rule.unit_target().is_some() => "a unit rule",
        Bin | BinShared | BinLean => "longer than two symbols",
        UnitLean => "only unit rules used it",
        _ => "no longer needed",
    }
}

fn why_added(pass: Pass, has_sources: bool) -> &'static str {
    match pass {
        Start | StartLean => "the new start symbol",
        _ if !has_sources => "a helper's rule",
        Bin | BinShared | BinLean | LeftFactor => "a piece of",
        Del | DropEmpty => "nullable symbols left out of",
        Unit | UnitLean => "copied through unit rules, from",
        Lift => "a unit rule's target put into",
        Term => "a terminal set apart in",
        Merge | MergeInner => "renamed from",
        _ => "made from",
    }
}
