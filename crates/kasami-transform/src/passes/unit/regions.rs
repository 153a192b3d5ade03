//! Which nonterminals need a list of the rules that they inherit.
//!
//! Only *roots* do. Every other nonterminal is reached through one root alone, which walks over it,
//! so a long chain that nothing else uses costs its length and not the square of it.

use kasami_core::id::IdVec;
use kasami_core::{Grammar, NonterminalId, Rule};

use super::Flags;

/// The unit graph, cut into the parts that one nonterminal alone leads into.
pub(super) struct Regions {
    pub(super) is_root: Flags,
    /// For each root the rest of its region, each member after all those that lead to it.
    pub(super) walked_by: IdVec<NonterminalId, Vec<NonterminalId>>,
}

impl Regions {
    /// `components` are those of the unit graph, each after all that it leads to.
    pub(super) fn new(
        grammar: &Grammar,
        components: &[Vec<NonterminalId>],
        is_wanted: &Flags,
    ) -> Self {
        let mut is_root = is_wanted.clone();
        let mut walked_by = grammar.per_nonterminal(Vec::new());
        let mut walkers = grammar.per_nonterminal(None);
        for component in components.iter().rev() {
            if component.iter().all(|&member| !is_root[member] && walkers[member].is_none()) {
                continue;
            }
            let is_cycle = is_cycle(grammar, component);
            for &member in component {
                if is_cycle && walkers[member].is_some() {
                    is_root[member] = true;
                }
                let walker = walkers[member].filter(|_| !is_root[member]).unwrap_or(member);
                if walker != member {
                    walked_by[walker].push(member);
                }
                let targets = grammar.rules_of(member).filter_map(Rule::unit_target);
                for target in targets.filter(|target| component.binary_search(target).is_err()) {
                    let first_walker = *walkers[target].get_or_insert(walker);
                    if first_walker != walker {
                        is_root[target] = true;
                    }
                }
            }
        }
        Self { is_root, walked_by }
    }
}

pub(super) fn is_cycle(grammar: &Grammar, component: &[NonterminalId]) -> bool {
    let [only] = *component else { return true };
    grammar.rules_of(only).any(|rule| rule.unit_target() == Some(only))
}
