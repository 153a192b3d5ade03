//! The configurations that an automaton goes through.

use kasami_automata::{Machine, Nfa, Pda};
use kasami_core::{Limit, LimitExceeded, Limits, Problem};
use serde::Serialize;

use super::answer::PRINTED_BYTES;
use crate::{Document, Result};

/// An automaton's run on a word. States and stack symbols are given by name.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Run {
    /// Every state that it can be in, before the first token and after each.
    Finite(Vec<Vec<String>>),
    /// One accepting run, or for a rejected word one that reads as much as any does.
    Pushdown(Vec<Configuration>),
}

/// A moment in the run of a pushdown automaton.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Configuration {
    /// The state.
    pub state: String,
    /// How many tokens have been read.
    pub read: usize,
    /// The stack, top first.
    pub stack: Vec<String>,
}

#[derive(Debug)]
pub(super) enum Runner {
    Finite(Nfa),
    Pushdown(Pda),
}

impl Runner {
    pub(super) fn new(document: &Document, limits: &Limits) -> Result<Self> {
        match document.machine() {
            Some(Machine::Pushdown(pda)) => Ok(Self::Pushdown(pda.clone())),
            Some(_) => Ok(Self::Finite(document.to_nfa(limits)?)),
            None => {
                Err(Problem::Usage.error("a run needs an automaton, and this is a grammar").into())
            }
        }
    }

    pub(super) fn run(
        &self,
        tokens: &[&str],
        is_accepted: bool,
        limits: &Limits,
    ) -> Result<Run, LimitExceeded> {
        let mut names = 0;
        let mut count = |more: usize| {
            names += 1 + more as u64;
            limits.check(Limit::Memory, 4 * names * PRINTED_BYTES, "printing the run")
        };
        match self {
            Self::Finite(nfa) => {
                let mut run = Vec::new();
                for states in nfa.run(tokens) {
                    count(states.len())?;
                    run.push(states.iter().map(|&state| nfa.states().name(state).into()).collect());
                }
                Ok(Run::Finite(run))
            }
            Self::Pushdown(pda) => {
                let accepting = if is_accepted { pda.run(tokens, limits)? } else { None };
                let transitions = accepting.map_or_else(|| pda.furthest_run(tokens, limits), Ok)?;
                let states = pda.states();
                let name = |&symbol: &_| pda.stack_name(symbol).to_owned();
                let stack = pda.bottom().iter().map(name).collect();
                let state = states.name(states.start()).into();
                let mut run = vec![Configuration { state, read: 0, stack }];
                for transition in transitions {
                    let last = &run[run.len() - 1];
                    let below = last.stack[transition.pop.len()..].iter().cloned();
                    let stack: Vec<String> =
                        transition.push.iter().map(name).chain(below).collect();
                    count(stack.len())?;
                    let read = last.read + usize::from(transition.label.is_some());
                    run.push(Configuration {
                        state: states.name(transition.to).into(),
                        read,
                        stack,
                    });
                }
                Ok(Run::Pushdown(run))
            }
        }
    }
}
