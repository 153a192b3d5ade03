//! `proper`: no useless symbol, no unit rule, and no ε-rule but that of a start symbol which is on
//! no right side.
//!
//! The result is at most quadratic, since rules with many nullable symbols are split first. Other
//! rules keep their shape. Keeps ε and the weights.

use kasami_core::{Grammar, analysis};

use super::pairing::Pairing;
use super::{del, start, trim, unit};
use crate::Result;
use crate::rewrite::{Rewrite, Run, start_recurs};

/// The most nullable symbols that a rule may have and stay whole: `del` makes 8 rules of it.
const MAX_NULLABLE: usize = 3;

pub(crate) fn proper(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    run.chain(
        grammar,
        &[trim::trim, free_start, split_optional, del::del, unit::for_needed, trim::trim],
    )
}

pub(super) fn is_proper(grammar: &Grammar) -> bool {
    let start_may_vanish = !start_recurs(grammar);
    analysis::useless(grammar).is_empty()
        && grammar.rules().all(|rule| match rule.rhs() {
            [] => rule.lhs() == grammar.start() && start_may_vanish,
            _ => rule.unit_target().is_none(),
        })
}

fn free_start(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    if analysis::nullable(grammar).contains(grammar.start()) {
        return start::if_recurring(grammar, run);
    }
    Ok(grammar.clone())
}

fn split_optional(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    let nullable = analysis::nullable(grammar);
    let mut out = Rewrite::new(grammar, run);
    let mut pairing = Pairing::default();
    for rule in grammar.rules() {
        if rule.nonterminals().filter(|&part| nullable.contains(part)).count() > MAX_NULLABLE {
            pairing.defer(rule.lhs(), rule.into());
        } else {
            out.keep(rule)?;
        }
    }
    pairing.finish(&mut out)?;
    Ok(out.finish())
}
