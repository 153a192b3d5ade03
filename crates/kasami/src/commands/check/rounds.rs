//! What `--rounds` adds.

use std::fmt;

use kasami_core::Grammar;
use kasami_core::analysis::{self, NonterminalSet};
use serde::Serialize;

use super::facts::names;

/// For each analysis, its basis and then what each step of the induction adds.
#[derive(Serialize)]
pub(super) struct Rounds<'g> {
    nullable: Vec<Vec<&'g str>>,
    generating: Vec<Vec<&'g str>>,
    reachable: Vec<Vec<&'g str>>,
}

impl<'g> Rounds<'g> {
    pub(super) fn of(grammar: &'g Grammar) -> Self {
        let rounds = |set: NonterminalSet| {
            let named = set.rounds().map(|round| names(grammar, round.iter().copied()));
            named.filter(|round| !round.is_empty()).collect()
        };
        Self {
            nullable: rounds(analysis::nullable(grammar)),
            generating: rounds(analysis::generating(grammar)),
            reachable: rounds(analysis::reachable(grammar)),
        }
    }
}

impl fmt::Display for Rounds<'_> {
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
