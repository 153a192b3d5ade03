//! Warnings that do not depend on the notation.

use crate::{Diagnostic, Grammar, Hint, Problem, Repeat, analysis};

/// Students list their rules in any order, and take `S` for the start all the same. `otherwise`
/// ends the hint.
pub fn unlikely_start(grammar: &Grammar, otherwise: &str) -> Option<Diagnostic> {
    let usual = grammar.nonterminal("S")?;
    let is_above = !analysis::reachable(grammar).contains(usual)
        && analysis::reachable_from(grammar, usual).contains(grammar.start());
    is_above.then(|| {
        Problem::UnlikelyStart
            .warning("the first left side is the start symbol, and never leads to `S`")
            .with_hint(Hint::from("if `S` is meant, pass ").setting("start", "S").text(otherwise))
    })
}

/// Places a warning at the later copy of a rule, and points to the first.
pub fn at_repeat(warning: Diagnostic, grammar: &Grammar, repeat: Repeat) -> Option<Diagnostic> {
    let later = repeat.origin.span()?;
    Some(match grammar.rule(repeat.rule).origin().span() {
        Some(first) if first != later => warning.at(later).also_at(first, "the first is here"),
        _ => warning.at(later),
    })
}
