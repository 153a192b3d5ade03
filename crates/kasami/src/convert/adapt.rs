//! Rewriting a grammar until another notation can hold it.

use kasami_core::{Diagnostic, Grammar, GrammarBuilder, Limits, Problem};
use kasami_syntax::{Target, WriteError};
use kasami_transform::Pass;

use crate::Result;

/// Writes a grammar, first rewriting away what the target refuses, where a pass can.
pub(super) fn write_adapted(
    grammar: &Grammar,
    target: Target,
    limits: &Limits,
    notes: &mut Vec<Diagnostic>,
) -> Result<String> {
    let mut attempt = kasami_syntax::write(grammar, target);
    let generating = || Pass::Generating.apply(grammar, limits);
    if let Err(refusal @ WriteError::Undefined(_)) = &attempt {
        let message = format!("rules that derive no word are left out: {refusal}");
        notes.push(Problem::Lossy.note(message));
        attempt = kasami_syntax::write(generating()?.grammar(), target);
    }
    if let Err(refusal @ WriteError::LeftRecursive(_)) = &attempt {
        notes.push(Problem::Lossy.note(format!("left recursion is removed: {refusal}")));
        // Trimming first keeps the pass from leaving a nonterminal that has no rules.
        let rewritten = Pass::LeftRecursion.apply(generating()?.grammar(), limits)?;
        attempt = kasami_syntax::write(&hide_helpers(rewritten.grammar(), grammar), target);
    }
    let written = attempt?;
    notes.extend(written.diagnostics);
    Ok(written.text)
}

/// Hides the nonterminals that a pass added, so that they are written as repetitions.
fn hide_helpers(rewritten: &Grammar, original: &Grammar) -> Grammar {
    let mut builder = GrammarBuilder::with_symbols_of(rewritten);
    for added in rewritten.nonterminals().skip(original.nonterminals().len()) {
        builder.hide(added);
    }
    for rule in rewritten.rules() {
        builder.keep(rule);
    }
    builder.build(rewritten.start())
}
