//! The operations that need a regular language.

use kasami_automata::{Dfa, Machine, Operation};
use kasami_core::{Diagnostic, Grammar, Hint, Limits, Problem, Split, Terminal};

use crate::spelling::long_token;
use crate::{Document, Error, Result};

pub(super) fn intersect(first: &Document, second: &Document, limits: &Limits) -> Result<Grammar> {
    // The operand that is not made an automaton keeps its trees, so a grammar should be that one.
    let swaps = is_finite_machine(first) && !is_finite_machine(second);
    let (kept, cutting) = if swaps { (second, first) } else { (first, second) };
    let (kept, dfa) = match minimal_dfa(cutting, limits) {
        Ok(dfa) => (kept, dfa),
        Err(error) if is_finite_machine(cutting) => return Err(error),
        Err(error) => match minimal_dfa(kept, limits) {
            Ok(dfa) => (cutting, dfa),
            Err(other) => return Err(refuse("intersection", "one of the two", [other, error])),
        },
    };
    if is_finite_machine(kept) {
        return product(kept, Operation::Intersection, &dfa, limits);
    }
    Ok(kasami_automata::intersect(kept.grammar(), &dfa, limits)?)
}

pub(super) fn minus(first: &Document, second: &Document, limits: &Limits) -> Result<Grammar> {
    let dfa =
        minimal_dfa(second, limits).map_err(|error| refuse("difference", "the second", [error]))?;
    if is_finite_machine(first) {
        return product(first, Operation::Difference, &dfa, limits);
    }
    Ok(kasami_automata::subtract(first.grammar(), &dfa, limits)?)
}

pub(super) fn complement(document: &Document, tokens: &str, limits: &Limits) -> Result<Grammar> {
    let dfa = minimal_dfa(document, limits)
        .map_err(|error| refuse("complement", "the language", [error]))?;
    let tokens: Vec<Terminal> =
        dfa.split().tokens(tokens, dfa.alphabet()).map(|token| token.text.into()).collect();
    Ok(dfa.widen(&tokens, limits)?.complement(limits)?.minimise().to_nfa().to_grammar())
}

/// A token such as `id` is not the characters `i` and `d`.
pub(super) fn split_warnings(first: &Document, second: &Document) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (long, short) in [(first, second), (second, first)] {
        if let Some(token) = long_token(long.grammar())
            && short.grammar().split() == Split::Chars
        {
            let (long, short) = (long.name(), short.name());
            let message =
                format!("{long} has tokens such as `{token}`, but {short} reads single characters");
            let hint = Hint::from("pass ").setting("split", "chars").text(" or ");
            let hint = hint.setting("split", "words").text(" to make them agree");
            warnings.push(Problem::TokenMismatch.warning(message).with_hint(hint));
        }
    }
    warnings
}

fn is_finite_machine(document: &Document) -> bool {
    matches!(document.machine(), Some(Machine::Finite(_) | Machine::Expression(_)))
}

fn minimal_dfa(document: &Document, limits: &Limits) -> Result<Dfa> {
    Ok(document.to_nfa(limits)?.determinise(limits)?.minimise())
}

fn product(own: &Document, operation: Operation, other: &Dfa, limits: &Limits) -> Result<Grammar> {
    let product = minimal_dfa(own, limits)?.product(operation, other, limits)?;
    Ok(product.minimise().to_nfa().to_grammar())
}

/// Notes what is in the way in each operand, and says why that ends the operation.
fn refuse<const N: usize>(result: &str, needed: &str, obstacles: [Error; N]) -> Error {
    if let Some(limit) = obstacles.iter().find(|obstacle| obstacle.limit().is_some()) {
        return limit.clone();
    }
    let message = format!(
        "context-free languages are not closed under {result}, so {needed} must be regular"
    );
    let hint = "give an automaton, an expression, or a grammar that is left-linear or right-linear";
    let notes = obstacles.map(|obstacle| Problem::NotRegular.note(obstacle.to_string()));
    Error::from(Problem::NotRegular.error(message).with_hint(hint)).after(notes)
}
