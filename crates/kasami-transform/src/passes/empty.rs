//! `drop-empty` and `saturate`: the passes that take ε out of the language.
//!
//! No ε-rule remains. Every other word stays, with its weight.

use kasami_core::{Grammar, analysis};

use super::{del, unit};
use crate::rewrite::{Rewrite, Run};
use crate::{Note, Result};

pub(crate) fn drop_empty(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    let nullable = analysis::nullable(grammar);
    let is_needed =
        grammar.rules().flat_map(|rule| rule.nonterminals()).any(|part| nullable.contains(part));
    if run.follows_del || !is_needed {
        return remove_empty_rules(grammar, run);
    }
    run.precedes_drop_empty = true;
    run.chain(grammar, &[del::del, remove_empty_rules])
}

/// Closing under "`A → αBβ`, `B → ε` give `A → αβ`" is what `del` does, and closing under
/// "`A → B`, `B → γ` give `A → γ`" is what `unit` does. The second makes no new work for the first.
pub(crate) fn saturate(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    run.precedes_drop_empty = true;
    run.chain(grammar, &[del::del, remove_empty_rules, unit::for_all])
}

fn remove_empty_rules(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    if analysis::nullable(grammar).contains(grammar.start()) {
        run.notes.push(Note::EmptyWordLost { by: run.name });
    }
    let mut out = Rewrite::new(grammar, run);
    grammar.rules().filter(|rule| !rule.rhs().is_empty()).try_for_each(|rule| out.keep(rule))?;
    Ok(out.finish())
}
