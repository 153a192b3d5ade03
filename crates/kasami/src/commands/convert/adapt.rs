//! Rewriting a grammar until another notation can hold it.

use kasami_core::{Grammar, GrammarBuilder, Limits};
use kasami_syntax::{Diagnostic, Target, WriteError, Written};
use kasami_transform::Pass;

use crate::diagnostics;
use crate::outcome::Failure;

/// Writes a grammar, first rewriting away what the target refuses, where a pass can.
pub(super) fn write_adapted(
    mut grammar: Grammar,
    target: Target,
    limits: &Limits,
) -> Result<Written, Failure> {
    let mut attempt = kasami_syntax::write(&grammar, target);
    if let Err(refusal @ WriteError::Undefined(_)) = &attempt {
        diagnostics::show(&Diagnostic::note(format!(
            "rules that derive no word are left out: {refusal}"
        )));
        grammar = Pass::Generating.apply(&grammar, limits)?.into_grammar();
        attempt = kasami_syntax::write(&grammar, target);
    }
    if let Err(refusal @ WriteError::LeftRecursive(_)) = &attempt {
        diagnostics::show(&Diagnostic::note(format!("left recursion is removed: {refusal}")));
        // Trimming first keeps the pass from leaving a nonterminal that has no rules.
        let generating = Pass::Generating.apply(&grammar, limits)?;
        let rewritten = Pass::LeftRecursion.apply(generating.grammar(), limits)?;
        attempt = kasami_syntax::write(&hide_helpers(rewritten.grammar(), &grammar), target);
    }
    attempt.map_err(|refusal| match refusal {
        WriteError::Inexpressible(error) => error.into(),
        WriteError::Weighted(_) => Diagnostic::error(refusal.to_string())
            .with_hint("pass `--drop-weights` to leave them out")
            .into(),
        _ => Failure::invalid(refusal.to_string()),
    })
}

/// Hides the nonterminals that a pass added, so that they are written as repetitions.
fn hide_helpers(rewritten: &Grammar, original: &Grammar) -> Grammar {
    let mut builder = GrammarBuilder::with_symbols_of(rewritten);
    rewritten
        .nonterminals()
        .skip(original.nonterminals().len())
        .for_each(|added| builder.hide(added));
    rewritten.rules().for_each(|rule| builder.keep(rule));
    builder.build(rewritten.start())
}

pub(super) fn without_weights(grammar: &Grammar) -> Grammar {
    let mut builder = GrammarBuilder::with_symbols_of(grammar);
    for rule in grammar.rules() {
        builder.rule(rule.lhs(), rule.rhs().iter().copied());
    }
    builder.build(grammar.start())
}
