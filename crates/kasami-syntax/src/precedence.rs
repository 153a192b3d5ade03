//! What Yacc and the native notation share in declaring precedence.

use std::borrow::Cow;

use kasami_core::{Associativity, Level, Precedence, Problem, RuleDraft, Span};
use rustc_hash::FxHashMap;

use crate::Diagnostic;
use crate::diagnostic::Code;

/// One line such as `%left '+' '-'`.
pub(crate) type Declaration<'t> = (Associativity, Vec<(Cow<'t, str>, Span)>);

/// What stands among a rule's symbols and is none.
#[derive(Clone, Debug)]
pub(crate) enum Mark<'t> {
    /// A mid-rule action.
    Action,
    /// `%prec` and its token.
    PrecedenceOf(Cow<'t, str>),
}

/// The associativity that a directive declares. It is given without its `%`.
pub(crate) fn associativity(directive: &str) -> Option<Associativity> {
    Associativity::ALL.into_iter().find(|each| each.name() == directive)
}

/// Adds the levels. A token that is declared again keeps its first level.
pub(crate) fn declare(
    precedence: &mut Precedence,
    declarations: &[Declaration<'_>],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut firsts = FxHashMap::default();
    for (associativity, declared) in declarations {
        let mut tokens = Vec::new();
        for (token, span) in declared {
            let first = *firsts.entry(token).or_insert(*span);
            if first == *span {
                tokens.push(token.to_string());
                continue;
            }
            let warning = Problem::Redefined
                .warning(format!("{} has a precedence already, which it keeps", Code(token)));
            diagnostics.push(
                warning
                    .at(*span)
                    .also_at(first, "the first is here")
                    .with_hint("remove one of them"),
            );
        }
        if !tokens.is_empty() {
            precedence.levels.push(Level::new(*associativity, tokens));
        }
    }
}

/// Gives a rule its marks, each of which comes after so many symbols.
pub(crate) fn mark(mut rule: RuleDraft<'_>, marks: &[(usize, &Mark<'_>)]) {
    for &(position, mark) in marks {
        rule = match mark {
            Mark::Action => rule.action_at(position),
            Mark::PrecedenceOf(token) => rule.precedence_of(token),
        };
    }
}
