//! `generating`, `reachable` and `trim`: rules that no word needs are removed.
//!
//! Nothing is added, and every tree of every word stays as it was.

use kasami_core::Grammar;
use kasami_core::analysis::{self, NonterminalSet};

use crate::Result;
use crate::rewrite::Run;

pub(crate) fn generating(grammar: &Grammar, _: &mut Run) -> Result<Grammar> {
    Ok(restricted(grammar, &analysis::generating(grammar)))
}

pub(crate) fn reachable(grammar: &Grammar, _: &mut Run) -> Result<Grammar> {
    Ok(restricted(grammar, &analysis::reachable(grammar)))
}

pub(crate) fn trim(grammar: &Grammar, _: &mut Run) -> Result<Grammar> {
    Ok(restricted(grammar, &analysis::useful(grammar)))
}

pub(crate) fn restricted(grammar: &Grammar, kept: &NonterminalSet) -> Grammar {
    if grammar.used_nonterminals().all(|used| kept.contains(used)) {
        return grammar.clone();
    }
    grammar.restricted_to(grammar.rules().filter(|&rule| kept.contains_rule(rule)))
}
