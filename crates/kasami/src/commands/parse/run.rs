//! `--run`: the configurations that an automaton goes through.

use std::borrow::Cow;
use std::io::{self, Write};

use kasami_automata::{Machine, Nfa, Pda};
use kasami_core::{Limit, LimitExceeded, Limits, Split};
use kasami_render::text::visible;
use kasami_syntax::Diagnostic;
use serde::Serialize;

use super::answer::PRINTED_BYTES;
use crate::outcome::Failure;
use crate::words::printable;

/// A line of text shows this much of the rest of the word, and of the stack.
const MOST_SHOWN: usize = 40;

#[derive(Debug)]
pub(super) enum Runner {
    Finite(Nfa),
    Pushdown(Pda),
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub(super) enum Run<'a> {
    /// Every state that it can be in, before the first token and after each.
    Finite(Vec<Vec<Cow<'a, str>>>),
    /// One accepting run.
    Pushdown(Vec<Configuration<'a>>),
}

#[derive(Debug, Serialize)]
pub(super) struct Configuration<'a> {
    state: Cow<'a, str>,
    /// How many tokens have been read.
    read: usize,
    /// Top first.
    stack: Vec<&'a str>,
}

impl Runner {
    pub(super) fn new(machine: Option<Machine>, limits: &Limits) -> Result<Self, Failure> {
        match machine {
            Some(Machine::Finite(nfa)) => Ok(Self::Finite(nfa)),
            Some(Machine::Expression(regex)) => Ok(Self::Finite(regex.to_nfa(limits)?)),
            Some(Machine::Pushdown(pda)) => Ok(Self::Pushdown(pda)),
            _ => Err(Diagnostic::error("`--run` needs an automaton, and this is a grammar")
                .with_hint("try `--derivation leftmost`, or make one with `kasami convert --to nfa` or `--to pda`")
                .into()),
        }
    }

    /// A pushdown automaton has no one run to show for a word that it rejects.
    pub(super) fn run(
        &self,
        tokens: &[&str],
        is_accepted: bool,
        limits: &Limits,
    ) -> Result<Option<Run<'_>>, LimitExceeded> {
        let mut names = 0;
        let mut count = |more: usize| {
            names += 1 + more as u64;
            limits.check(Limit::Memory, 4 * names * PRINTED_BYTES, "printing the run")
        };
        match self {
            Self::Finite(nfa) => {
                let named = nfa.run(tokens).map(|states| {
                    count(states.len())?;
                    Ok(states.into_iter().map(|state| nfa.states().name(state)).collect())
                });
                Ok(Some(Run::Finite(named.collect::<Result<_, LimitExceeded>>()?)))
            }
            Self::Pushdown(_) if !is_accepted => Ok(None),
            Self::Pushdown(pda) => {
                let Some(transitions) = pda.run(tokens, limits)? else { return Ok(None) };
                let (states, name) = (pda.states(), |&symbol| pda.stack_name(symbol));
                let stack = pda.bottom().map(|bottom| pda.stack_name(bottom)).into_iter().collect();
                let mut run =
                    vec![Configuration { state: states.name(states.start()), read: 0, stack }];
                for transition in transitions {
                    let last = &run[run.len() - 1];
                    let below = last.stack[transition.pop.len()..].iter().copied();
                    let stack: Vec<&str> = transition.push.iter().map(name).chain(below).collect();
                    count(stack.len())?;
                    let read = last.read + usize::from(transition.label.is_some());
                    run.push(Configuration { state: states.name(transition.to), read, stack });
                }
                Ok(Some(Run::Pushdown(run)))
            }
        }
    }
}

impl Run<'_> {
    /// Writes a line for each configuration, as textbooks do: `⊢ (q1, bb, AZ)`.
    pub(super) fn write(&self, out: &mut Vec<u8>, tokens: &[&str], split: Split) -> io::Result<()> {
        let rest = |read: usize| spell(&tokens[read..], split != Split::Words);
        let lines: Vec<String> = match self {
            Self::Finite(sets) => (sets.iter().enumerate())
                .map(|(read, states)| {
                    let names: Vec<_> = states.iter().map(|name| printable(name)).collect();
                    match &*names {
                        [] => format!("∅, {}", rest(read)),
                        [only] => format!("{only}, {}", rest(read)),
                        _ => format!("{{{}}}, {}", names.join(", "), rest(read)),
                    }
                })
                .collect(),
            Self::Pushdown(run) => {
                let is_packed =
                    run.iter().flat_map(|it| &it.stack).all(|name| name.chars().count() == 1);
                let line = |it: &Configuration<'_>| {
                    format!(
                        "{}, {}, {}",
                        printable(&it.state),
                        rest(it.read),
                        spell(&it.stack, is_packed)
                    )
                };
                run.iter().map(line).collect()
            }
        };
        let mut numbered = lines.iter().enumerate();
        numbered.try_for_each(|(step, line)| {
            writeln!(out, "{} ({line})", if step == 0 { "\n " } else { "⊢" })
        })
    }
}

fn spell(symbols: &[&str], is_packed: bool) -> String {
    let mut shown: Vec<_> = symbols.iter().take(MOST_SHOWN).map(|symbol| visible(symbol)).collect();
    shown.extend((symbols.len() > MOST_SHOWN).then(|| "…".into()));
    if shown.is_empty() { "ε".to_owned() } else { shown.join(if is_packed { "" } else { " " }) }
}
