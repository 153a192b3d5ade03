//! `unit` and `unit-lean`: removing unit rules.
//!
//! 1. Find the unit pairs: each (A, B) for which A ⇒* B by unit rules alone, (A, A) among them.
//! 2. For each unit pair (A, B), and each rule `B → α` that is no unit rule, add `A → α`.
//!
//! The result is at most quadratic, and is counted before it is made. A copy weighs what its
//! original does, times the sum over all the paths of unit rules to it. Keeps ε.

mod closure;
mod regions;

use kasami_core::Grammar;
use kasami_core::NonterminalId;
use kasami_core::id::IdVec;

use crate::Result;
use crate::rewrite::{Rewrite, Run, left_sides};
use closure::{Inherited, inherited_rules};

type Flags = IdVec<NonterminalId, bool>;

pub(crate) fn for_all(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    remove_units(grammar, &grammar.per_nonterminal(true), run)
}

/// Leaves out the nonterminals that only unit rules use, since nothing will use them afterwards.
pub(crate) fn for_needed(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    let mut is_needed = grammar.per_nonterminal(false);
    is_needed[grammar.start()] = true;
    for rule in grammar.rules().filter(|rule| rule.unit_target().is_none()) {
        for part in rule.nonterminals() {
            is_needed[part] = true;
        }
    }
    remove_units(grammar, &is_needed, run)
}

fn remove_units(grammar: &Grammar, is_wanted: &Flags, run: &mut Run) -> Result<Grammar> {
    // For each A, the rules `B → α` of its unit pairs (A, B).
    let inherited = inherited_rules(grammar, is_wanted, run)?;
    let mut out = Rewrite::new(grammar, run);
    for lhs in left_sides(grammar).filter(|&lhs| is_wanted[lhs]) {
        for &Inherited { rule, through, weight } in &inherited[lhs] {
            let sources = [Some(rule), through].into_iter().flatten().map(|id| grammar.rule(id));
            out.add(lhs, grammar.rule(rule).rhs(), weight, sources)?;
        }
    }
    Ok(out.finish())
}
