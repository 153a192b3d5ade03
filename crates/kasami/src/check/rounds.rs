//! The inductions that find the nullable, generating and reachable nonterminals.

use std::fmt;

use kasami_core::Grammar;
use kasami_core::analysis::{self, NonterminalSet};
use serde::Serialize;

use super::shown_names;

/// For each analysis, its basis and then what each step of the induction adds.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Rounds {
    /// The nonterminals that derive the empty word.
    pub nullable: Vec<Vec<String>>,
    /// Those that derive some word.
    pub generating: Vec<Vec<String>>,
    /// Those that the start symbol reaches.
    pub reachable: Vec<Vec<String>>,
}

impl Rounds {
    pub(super) fn of(grammar: &Grammar) -> Self {
        let rounds = |set: NonterminalSet| {
            let named = set.rounds().map(|round| shown_names(grammar, round.iter().copied()));
            named.filter(|round| !round.is_empty()).collect()
        };
        Self {
            nullable: rounds(analysis::nullable(grammar)),
            generating: rounds(analysis::generating(grammar)),
            reachable: rounds(analysis::reachable(grammar)),
        }
    }
}

impl fmt::Display for Rounds {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { nullable, generating, reachable } = self;
        for (name, rounds) in
            [("nullable", nullable), ("generating", generating), ("reachable", reachable)]
        {
            let basis = rounds.first().map_or("none".to_owned(), |basis| basis.join(", "));
            writeln!(out, "{name:<16}basis: {basis}")?;
            for (step, round) in rounds.iter().enumerate().skip(1) {
                writeln!(out, "{:16}step {step}: {}", "", round.join(", "))?;
            }
        }
        Ok(())
    }
}
