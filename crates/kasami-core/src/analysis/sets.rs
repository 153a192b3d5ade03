//! Nullable, generating, reachable and useful nonterminals.

use crate::id::{IdLists, IdVec};
use crate::{Grammar, NonterminalId, Rule, RuleId, Symbol};

/// A set of nonterminals that was found by induction, and remembers how.
#[derive(Clone, Debug)]
pub struct NonterminalSet {
    findings: IdVec<NonterminalId, Option<Finding>>,
    /// The members in the order of finding. It is the worklist too.
    found: Vec<NonterminalId>,
}

#[derive(Clone, Copy, Debug)]
struct Finding {
    round: usize,
    reason: Option<RuleId>,
}

impl NonterminalSet {
    /// Whether a nonterminal is a member.
    #[inline]
    pub fn contains(&self, nonterminal: NonterminalId) -> bool {
        self.findings[nonterminal].is_some()
    }

    /// Whether a symbol is a nonterminal and a member.
    #[inline]
    pub fn contains_symbol(&self, symbol: Symbol) -> bool {
        symbol.as_nonterminal().is_some_and(|nonterminal| self.contains(nonterminal))
    }

    /// Whether every nonterminal on both sides of a rule is a member.
    #[inline]
    pub fn contains_rule(&self, rule: Rule<'_>) -> bool {
        self.contains(rule.lhs()) && rule.nonterminals().all(|part| self.contains(part))
    }

    /// The members, in the grammar's order.
    pub fn iter(&self) -> impl Iterator<Item = NonterminalId> {
        self.findings.ids().filter(|&nonterminal| self.contains(nonterminal))
    }

    /// The basis of the induction, and then the members that each step adds.
    pub fn rounds(&self) -> impl Iterator<Item = &[NonterminalId]> {
        self.found.chunk_by(|&a, &b| self.round(a) == self.round(b))
    }

    /// The rule that made a nonterminal a member. It rests only on members of earlier rounds.
    pub fn reason(&self, nonterminal: NonterminalId) -> Option<RuleId> {
        self.findings[nonterminal]?.reason
    }

    fn empty(grammar: &Grammar) -> Self {
        Self { findings: grammar.per_nonterminal(None), found: Vec::new() }
    }

    fn round(&self, member: NonterminalId) -> usize {
        self.findings[member].map_or(0, |finding| finding.round)
    }

    fn insert(&mut self, nonterminal: NonterminalId, round: usize, reason: Option<RuleId>) {
        if !self.contains(nonterminal) {
            self.findings[nonterminal] = Some(Finding { round, reason });
            self.found.push(nonterminal);
        }
    }

    /// Visits each member once, those that `visit` adds included, with the round that comes next.
    fn close(&mut self, mut visit: impl FnMut(&mut Self, NonterminalId, usize)) {
        let mut visited = 0;
        while let Some(&member) = self.found.get(visited) {
            visit(self, member, self.round(member) + 1);
            visited += 1;
        }
    }
}

/// The nonterminals that derive the empty word.
pub fn nullable(grammar: &Grammar) -> NonterminalSet {
    deriving_by(grammar, |rule| rule.nonterminals().count() == rule.rhs().len())
}

/// The nonterminals that derive some word.
pub fn generating(grammar: &Grammar) -> NonterminalSet {
    deriving_by(grammar, |_| true)
}

/// The nonterminals in some sentential form of the start symbol.
pub fn reachable(grammar: &Grammar) -> NonterminalSet {
    reachable_from(grammar, grammar.start())
}

/// The nonterminals in some sentential form of one nonterminal.
pub fn reachable_from(grammar: &Grammar, root: NonterminalId) -> NonterminalSet {
    reached_by(grammar, root, |_| true)
}

/// The nonterminals in the tree of some word of the language.
pub fn useful(grammar: &Grammar) -> NonterminalSet {
    let generating = generating(grammar);
    if !generating.contains(grammar.start()) {
        return NonterminalSet::empty(grammar);
    }
    reached_by(grammar, grammar.start(), |rule| {
        rule.nonterminals().all(|part| generating.contains(part))
    })
}

/// The rules in the tree of some word of the language, in order.
pub fn useful_rules(grammar: &Grammar) -> impl Iterator<Item = Rule<'_>> {
    let useful = useful(grammar);
    grammar.rules().filter(move |&rule| useful.contains_rule(rule))
}

/// The nonterminals that occur in a rule but are not [useful].
pub fn useless(grammar: &Grammar) -> Vec<NonterminalId> {
    let useful = useful(grammar);
    grammar.used_nonterminals().filter(|&nonterminal| !useful.contains(nonterminal)).collect()
}

/// The nonterminals that occur on a right side but have no rules.
pub fn undefined(grammar: &Grammar) -> Vec<NonterminalId> {
    grammar.used_nonterminals().filter(|&used| grammar.rules_of(used).len() == 0).collect()
}

/// Whether the language has no word at all.
pub fn is_empty(grammar: &Grammar) -> bool {
    !generating(grammar).contains(grammar.start())
}

/// The rules in which each nonterminal occurs, once for each occurrence.
pub(super) fn occurrences<'g>(
    grammar: &Grammar,
    rules: impl Iterator<Item = Rule<'g>>,
) -> IdLists<NonterminalId, RuleId> {
    let pairs = rules.flat_map(|rule| rule.nonterminals().map(move |part| (part, rule.id())));
    IdLists::new(grammar.nonterminals().len(), pairs)
}

/// The nonterminals that have a whole derivation made of the allowed rules.
fn deriving_by(grammar: &Grammar, allows: impl Fn(Rule<'_>) -> bool) -> NonterminalSet {
    let allowed = || grammar.rules().filter(|&rule| allows(rule));
    let occurrences = occurrences(grammar, allowed());
    let mut missing: IdVec<RuleId, usize> =
        grammar.rules().map(|rule| rule.nonterminals().count()).collect();

    let mut set = NonterminalSet::empty(grammar);
    for rule in allowed().filter(|rule| missing[rule.id()] == 0) {
        set.insert(rule.lhs(), 0, Some(rule.id()));
    }
    set.close(|set, member, round| {
        for &rule in &occurrences[member] {
            missing[rule] -= 1;
            if missing[rule] == 0 {
                set.insert(grammar.rule(rule).lhs(), round, Some(rule));
            }
        }
    });
    set
}

/// The nonterminals that a root reaches through the allowed rules.
fn reached_by(
    grammar: &Grammar,
    root: NonterminalId,
    allows: impl Fn(Rule<'_>) -> bool,
) -> NonterminalSet {
    let mut set = NonterminalSet::empty(grammar);
    set.insert(root, 0, None);
    set.close(|set, member, round| {
        for rule in grammar.rules_of(member).filter(|&rule| allows(rule)) {
            rule.nonterminals().for_each(|part| set.insert(part, round, Some(rule.id())));
        }
    });
    set
}
