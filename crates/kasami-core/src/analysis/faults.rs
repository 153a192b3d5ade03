//! What a grammar's author should hear about its nonterminals.

use super::{UnitGraph, generating, left_recursive_groups, undefined, useless};
use crate::{Grammar, NonterminalId};

/// The nonterminals that are at fault in some way. Those that a reader made for
/// [shorthand](Grammar::is_shorthand) are left out; those that the author hid are not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Faults {
    /// Those that are used, and have no rules.
    pub undefined: Vec<NonterminalId>,
    /// Those in the tree of no word: the next two together.
    pub useless: Vec<NonterminalId>,
    /// The useless ones that derive no word, the undefined among them.
    pub unproductive: Vec<NonterminalId>,
    /// The useless ones that derive a word, but are in no tree of the start symbol.
    pub unreachable: Vec<NonterminalId>,
    /// The groups that derive each other by unit rules. Shorthand is kept here, since a cycle
    /// may consist of nothing else.
    pub unit_cycles: Vec<Vec<NonterminalId>>,
    /// Those that derive a form which begins with themselves.
    pub left_recursive: Vec<NonterminalId>,
}

impl Faults {
    /// Finds the faults of a grammar.
    pub fn of(grammar: &Grammar) -> Self {
        let written = |mut nonterminals: Vec<NonterminalId>| {
            nonterminals.retain(|&nonterminal| !grammar.is_shorthand(nonterminal));
            nonterminals
        };
        let useless = written(useless(grammar));
        let generating = generating(grammar);
        let (unreachable, unproductive) =
            useless.iter().partition(|&&nonterminal| generating.contains(nonterminal));
        Self {
            undefined: written(undefined(grammar)),
            useless,
            unproductive,
            unreachable,
            unit_cycles: UnitGraph::new(grammar).cycles(),
            left_recursive: written(left_recursive_groups(grammar).concat()),
        }
    }
}
