//! `lift`: a unit rule `A → B` goes by putting `B` wherever `A` is used, if that is cheaper than
//! the copy of `B`'s rules that `unit` would give to `A`.
//!
//! It pays where `B` is a large class of words and `A` is seldom used. Only right sides of one or
//! two symbols are rewritten. Trees map one to one, so it keeps ε and the weights.

use kasami_core::analysis::UnitGraph;
use kasami_core::id::{IdLists, IdVec};
use kasami_core::linear::times;
use kasami_core::{Grammar, NonterminalId, Rule, RuleId, Symbol};

use crate::Result;
use crate::rewrite::{Rewrite, Run, weight_of};

/// The savings are estimates, so they must be this many times the cost.
const SAFETY: usize = 2;

pub(crate) fn lift(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    let lifted = choose(grammar);
    if lifted.values().iter().all(Vec::is_empty) {
        return Ok(grammar.clone());
    }
    let choices = |part: Symbol| {
        let units = part.as_nonterminal().into_iter().flat_map(|part| &lifted[part]);
        [(part, 1.0)].into_iter().chain(units.map(|&unit| (unit.rhs()[0], weight_of(unit))))
    };
    let mut is_lifted: IdVec<RuleId, bool> = grammar.rules().map(|_| false).collect();
    lifted.values().iter().flatten().for_each(|unit| is_lifted[unit.id()] = true);

    let mut out = Rewrite::new(grammar, run);
    for rule in grammar.rules().filter(|rule| !is_lifted[rule.id()]) {
        let mut add = |rhs: &[Symbol], factor| {
            out.add(rule.lhs(), rhs, times(weight_of(rule), factor), [rule])
        };
        match *rule.rhs() {
            [only] => choices(only).try_for_each(|(only, factor)| add(&[only], factor))?,
            [first, second] => choices(first).try_for_each(|(first, a)| {
                choices(second).try_for_each(|(second, b)| add(&[first, second], times(a, b)))
            })?,
            _ => add(rule.rhs(), 1.0)?,
        }
    }
    Ok(out.finish())
}

/// The unit rules to lift, by their left sides. The target of one is the left side of none.
fn choose(grammar: &Grammar) -> IdVec<NonterminalId, Vec<Rule<'_>>> {
    let groups = UnitGraph::new(grammar).components();
    let others = grammar.rules().filter(|rule| rule.unit_target().is_none());
    let uses = others.flat_map(|rule| rule.nonterminals().map(move |part| (part, rule)));
    let uses = IdLists::new(grammar.nonterminals().len(), uses);
    let is_needed = |id: NonterminalId| id == grammar.start() || !uses[id].is_empty();
    let copies = copies_after_unit(grammar, &groups, is_needed);

    let mut lifted = grammar.per_nonterminal(Vec::<Rule<'_>>::new());
    let mut rules_after_unit = grammar.per_nonterminal(0usize);
    for group in &groups {
        let &[lhs] = &group[..] else { continue };
        let gain = |rule: Rule<'_>| rule.unit_target().map_or(1, |target| rules_after_unit[target]);
        let total = grammar.rules_of(lhs).map(gain).sum::<usize>().min(grammar.rules().len());
        let cost_in = |user: &Rule<'_>| match user.rhs().len() {
            2 if user.nonterminals().filter(|&part| part == lhs).count() == 1 => {
                let forms: usize = user.nonterminals().map(|part| 1 + lifted[part].len()).product();
                copies[user.lhs()].saturating_mul(forms)
            }
            2 => copies[user.lhs()].saturating_mul(2),
            _ => usize::MAX,
        };
        let cost = uses[lhs].iter().map(cost_in).fold(0, usize::saturating_add);
        let is_worthwhile = |&unit: &Rule<'_>| {
            unit.unit_target().is_some_and(|target| {
                is_needed(target) && lifted[target].is_empty() && gain(unit) / SAFETY > cost
            })
        };
        if lhs != grammar.start() && is_needed(lhs) {
            lifted[lhs] = grammar.rules_of(lhs).filter(is_worthwhile).collect();
        }
        rules_after_unit[lhs] = total;
    }
    lifted
}

/// At most how many nonterminals will hold each nonterminal's rules once the unit rules are gone.
fn copies_after_unit(
    grammar: &Grammar,
    groups: &[Vec<NonterminalId>],
    is_needed: impl Fn(NonterminalId) -> bool,
) -> IdVec<NonterminalId, usize> {
    let mut copies = grammar.per_nonterminal(0usize);
    for group in groups.iter().rev() {
        let holders =
            group.iter().map(|&member| copies[member].saturating_add(is_needed(member).into()));
        let holders = holders.fold(0, usize::saturating_add);
        for target in
            group.iter().flat_map(|&member| grammar.rules_of(member)).filter_map(Rule::unit_target)
        {
            copies[target] = copies[target].saturating_add(holders);
        }
        group.iter().for_each(|&member| copies[member] = holders);
    }
    copies
}
