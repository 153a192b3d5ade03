//! `start` and `start-lean`: a start symbol that is on no right side.
//!
//! Adds one nonterminal and one unit rule of weight 1. Keeps ε.

use kasami_core::Grammar;

use crate::Result;
use crate::rewrite::{Rewrite, Run, start_recurs};

pub(crate) fn always(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    let mut out = Rewrite::new(grammar, run);
    let name = out.names.marked(grammar.start(), '0');
    let start = out.nonterminal(&name);
    out.add(start, &[grammar.start().into()], 1.0, [])?;
    grammar.rules().try_for_each(|rule| out.keep(rule))?;
    Ok(out.finish_at(start))
}

pub(crate) fn if_recurring(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    if start_recurs(grammar) { always(grammar, run) } else { Ok(grammar.clone()) }
}
