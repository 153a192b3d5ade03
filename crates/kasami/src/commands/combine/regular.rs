//! The operations that need a regular language.

use std::path::Path;

use kasami_automata::{Dfa, FromGrammarError, Machine, Operation};
use kasami_core::{Grammar, Limits, Split, Terminal};
use kasami_syntax::Diagnostic;

use crate::diagnostics;
use crate::input::{Input, name_of};
use crate::outcome::Failure;

#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
    pub(super) input: &'a Input,
    pub(super) path: &'a Path,
}

pub(super) fn intersect(
    a: Operand<'_>,
    b: Operand<'_>,
    limits: &Limits,
) -> Result<Grammar, Failure> {
    warn_of_splits(a, b);
    // The operand that is not made an automaton keeps its trees, so a grammar should be that one.
    let (kept, cutting) =
        if a.is_finite_machine() && !b.is_finite_machine() { (b, a) } else { (a, b) };
    let (kept, dfa) = match cutting.to_dfa(limits) {
        Ok(dfa) => (kept, dfa),
        Err(error @ FromGrammarError::Limit(_)) if cutting.is_finite_machine() => {
            return Err(cutting.explain(error));
        }
        Err(first) => match (kept.to_dfa(limits), first) {
            (Ok(dfa), _) => (cutting, dfa),
            (Err(FromGrammarError::Limit(exceeded)), _)
            | (_, FromGrammarError::Limit(exceeded)) => {
                return Err(exceeded.into());
            }
            (Err(second), first) => {
                return Err(refuse(
                    "intersection",
                    "one of the two",
                    [(kept, second), (cutting, first)],
                ));
            }
        },
    };
    if kept.is_finite_machine() {
        return kept.product(Operation::Intersection, &dfa, limits);
    }
    Ok(kasami_automata::intersect(&kept.input.grammar, &dfa, limits)?)
}

pub(super) fn minus(a: Operand<'_>, b: Operand<'_>, limits: &Limits) -> Result<Grammar, Failure> {
    warn_of_splits(a, b);
    let dfa = b.to_dfa(limits).map_err(|error| refuse("difference", "the second", [(b, error)]))?;
    if a.is_finite_machine() {
        return a.product(Operation::Difference, &dfa, limits);
    }
    Ok(kasami_automata::subtract(&a.input.grammar, &dfa, limits)?)
}

pub(super) fn complement(
    a: Operand<'_>,
    tokens: &str,
    limits: &Limits,
) -> Result<Grammar, Failure> {
    let dfa =
        a.to_dfa(limits).map_err(|error| refuse("complement", "the language", [(a, error)]))?;
    let tokens: Vec<Terminal> =
        dfa.split().tokens(tokens, dfa.alphabet()).map(|it| it.text.into()).collect();
    Ok(dfa.widen(&tokens, limits)?.complement(limits)?.minimise().to_nfa().to_grammar())
}

impl Operand<'_> {
    fn is_finite_machine(self) -> bool {
        matches!(self.input.machine, Some(Machine::Finite(_) | Machine::Expression(_)))
    }

    fn to_dfa(self, limits: &Limits) -> Result<Dfa, FromGrammarError> {
        Ok(self.input.to_nfa(limits)?.determinise(limits)?.minimise())
    }

    fn explain(self, error: FromGrammarError) -> Failure {
        self.input.explain_no_nfa(self.path, error)
    }

    fn product(
        self,
        operation: Operation,
        other: &Dfa,
        limits: &Limits,
    ) -> Result<Grammar, Failure> {
        let own = self.to_dfa(limits).map_err(|error| self.explain(error))?;
        Ok(own.product(operation, other, limits)?.minimise().to_nfa().to_grammar())
    }
}

/// Shows what is in the way in each operand, and says why that ends the operation.
fn refuse<const N: usize>(
    result: &str,
    needed: &str,
    obstacles: [(Operand<'_>, FromGrammarError); N],
) -> Failure {
    for (operand, obstacle) in obstacles {
        match operand.explain(obstacle) {
            Failure::Invalid(error) => diagnostics::show(&Diagnostic::note(error.message())),
            other => return other,
        }
    }
    let message = format!(
        "context-free languages are not closed under {result}, so {needed} must be regular"
    );
    let hint = "give an automaton, an expression, or a grammar that is left-linear or right-linear; \
                `kasami overlap` and `kasami equiv` compare any two grammars up to a length";
    Diagnostic::error(message).with_hint(hint).into()
}

/// A token such as `id` is not the characters `i` and `d`.
fn warn_of_splits(a: Operand<'_>, b: Operand<'_>) {
    for (long, short) in [(a, b), (b, a)] {
        let grammar = &long.input.grammar;
        let token = grammar
            .used_terminals()
            .map(|id| grammar.terminal(id))
            .find(|it| it.as_class().is_none());
        if let Some(token) = token.filter(|_| short.input.grammar.split() == Split::Chars) {
            let (long, short) = (name_of(long.path), name_of(short.path));
            let warning =
                format!("{long} has tokens such as `{token}`, but {short} reads single characters");
            diagnostics::show(
                &Diagnostic::warning(warning)
                    .with_hint("pass `--split chars` or `--split words` to make them agree"),
            );
        }
    }
}
