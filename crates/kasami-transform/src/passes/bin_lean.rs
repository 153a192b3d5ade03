//! `bin-lean`: short right sides, with as few rules as a greedy search finds.
//!
//! 1. A nonterminal that only one unit rule uses is folded into its user, so that their rules are
//!    factored together.
//! 2. The long rules of a nonterminal that share a first or a last symbol become one rule and one
//!    helper, the largest such family first. Few rules are then left for `unit` to copy.
//! 3. The long rules that remain are cut into pairs that they share.
//!
//! The result is linear in the input. Keeps ε and the weights, and adds no ε-rule or unit rule.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use kasami_core::id::IdVec;
use kasami_core::linear::times;
use kasami_core::{Grammar, NonterminalId, Symbol};

use super::Remainder;
use super::pairing::Pairing;
use crate::rewrite::{Rewrite, Run, left_sides};
use crate::{OrderedMap, Result};

pub(crate) fn split(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    let is_folded = used_by_one_unit_rule(grammar);
    let mut out = Rewrite::new(grammar, run);
    let mut pairing = Pairing::default();
    for owner in left_sides(grammar).filter(|&owner| !is_folded[owner]) {
        let mut pending = VecDeque::from([(owner, unfold(grammar, owner, &is_folded))]);
        while let Some((lhs, remainders)) = pending.pop_front() {
            let (long, short): (Vec<_>, Vec<_>) =
                remainders.into_iter().partition(|rest| rest.symbols.len() > 2);
            for rest in short {
                out.add(lhs, rest.symbols, rest.weight, [rest.rule])?;
            }
            for (end, mut family) in families(&long) {
                if let [only] = family[..] {
                    pairing.defer(lhs, only);
                    continue;
                }
                let helper = out.helper_of(owner);
                let sources = family.iter().map(|rest| rest.rule);
                out.add(lhs, &end.beside(helper.into()), 1.0, sources)?;
                family.iter_mut().for_each(|rest| rest.symbols = end.cut_from(rest.symbols));
                pending.push_back((helper, family));
            }
        }
    }
    pairing.finish(&mut out)?;
    Ok(out.finish())
}

fn used_by_one_unit_rule(grammar: &Grammar) -> IdVec<NonterminalId, bool> {
    let mut uses = grammar.per_nonterminal(0usize);
    uses[grammar.start()] += 1;
    grammar.rules().flat_map(|rule| rule.nonterminals()).for_each(|part| uses[part] += 1);
    let mut is_folded = grammar.per_nonterminal(false);
    for target in grammar.rules().filter_map(|rule| rule.unit_target()) {
        is_folded[target] = uses[target] == 1;
    }
    is_folded
}

/// The right sides of a nonterminal, and of those that are folded into it.
fn unfold<'g>(
    grammar: &'g Grammar,
    owner: NonterminalId,
    is_folded: &IdVec<NonterminalId, bool>,
) -> Vec<Remainder<'g>> {
    let mut remainders = Vec::new();
    let mut pending = VecDeque::from([(owner, 1.0)]);
    while let Some((lhs, factor)) = pending.pop_front() {
        for whole in grammar.rules_of(lhs).map(Remainder::from) {
            let weight = times(factor, whole.weight);
            match whole.rule.unit_target().filter(|&target| is_folded[target]) {
                Some(target) => pending.push_back((target, weight)),
                None => remainders.push(Remainder { weight, ..whole }),
            }
        }
    }
    remainders
}

/// A symbol at one end of a right side.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum End {
    First(Symbol),
    Last(Symbol),
}

impl End {
    fn both_of(symbols: &[Symbol]) -> [Self; 2] {
        [Self::First(symbols[0]), Self::Last(symbols[symbols.len() - 1])]
    }

    fn cut_from(self, symbols: &[Symbol]) -> &[Symbol] {
        match self {
            Self::First(_) => &symbols[1..],
            Self::Last(_) => &symbols[..symbols.len() - 1],
        }
    }

    fn beside(self, rest: Symbol) -> [Symbol; 2] {
        match self {
            Self::First(first) => [first, rest],
            Self::Last(last) => [rest, last],
        }
    }
}

/// Shares out right sides among few ends: a vertex cover of the graph in which each right side
/// joins its two ends.
fn families<'g>(remainders: &[Remainder<'g>]) -> Vec<(End, Vec<Remainder<'g>>)> {
    let mut members = OrderedMap::<End, Vec<usize>>::default();
    for (at, rest) in remainders.iter().enumerate() {
        End::both_of(rest.symbols)
            .into_iter()
            .for_each(|end| members.entry(end).or_default().push(at));
    }
    let mut sizes: Vec<usize> = members.values().map(Vec::len).collect();
    let mut largest: BinaryHeap<_> =
        sizes.iter().enumerate().map(|(end, &size)| (size, Reverse(end))).collect();
    let mut is_taken = vec![false; remainders.len()];
    let mut families = Vec::new();
    while let Some((size, Reverse(index))) = largest.pop().filter(|&(size, _)| size > 0) {
        if size != sizes[index] {
            largest.push((sizes[index], Reverse(index)));
            continue;
        }
        let Some((&end, candidates)) = members.get_index(index) else { continue };
        let free = candidates.iter().filter(|&&at| !std::mem::replace(&mut is_taken[at], true));
        let family: Vec<Remainder<'g>> = free.map(|&at| remainders[at]).collect();
        let ends = family.iter().flat_map(|rest| End::both_of(rest.symbols));
        ends.filter_map(|end| members.get_index_of(&end)).for_each(|end| sizes[end] -= 1);
        families.push((end, family));
    }
    families
}
