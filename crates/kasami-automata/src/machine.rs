//! Whatever describes a language and is not a grammar.

use kasami_core::{Grammar, Limit, LimitExceeded, Limits};

use crate::{Nfa, Pda, Regex};

/// An automaton or a regular expression, as a file may hold one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Machine {
    /// A finite automaton, deterministic or not.
    Finite(Nfa),
    /// A pushdown automaton.
    Pushdown(Pda),
    /// A regular expression.
    Expression(Regex),
}

impl Machine {
    /// A grammar for the same language, which is right-linear unless the machine has a stack.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn to_grammar(&self, limits: &Limits) -> Result<Grammar, LimitExceeded> {
        match self {
            Self::Finite(nfa) => Ok(nfa.to_grammar()),
            Self::Pushdown(pda) => pda.to_grammar(limits),
            Self::Expression(regex) => {
                let nfa = regex.to_nfa(limits)?;
                // Nobody wrote these ε-moves, so they go, unless that squares a long expression.
                let modest = 16 * nfa.transitions().count() as u64 + 1_000;
                let limits = limits.with(Limit::Rules, modest).with(Limit::Steps, 256 * modest);
                Ok(nfa.without_empty_moves(&limits).unwrap_or(nfa).to_grammar())
            }
        }
    }
}
