//! Automata as text that reads back.

use std::fmt::{self, Display, Formatter};

use indexmap::IndexMap;
use kasami_core::{Split, Terminal};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::line::quoted;
use crate::{Interner, Nfa, Pda, StackSymbolId, StateId, States};

/// Lists go on to another line after this many items.
const MOST_IN_A_LINE: usize = 16;

/// Writes the text format, with a line for each pair of states that has transitions.
impl Display for Nfa {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let states = self.states();
        writeln!(out, "{}", if self.is_deterministic() { "%dfa" } else { "%nfa" })?;
        write_split(out, self.split(), self.terminals())?;
        let alphabet = self.alphabet();
        let used: FxHashSet<&Terminal> = self.transitions().filter_map(|it| it.label).collect();
        let read: FxHashSet<_> = used.iter().flat_map(|it| alphabet.letters_in(it)).collect();
        if read.len() < alphabet.len() {
            write_list(out, "%alphabet", self.terminals().map(|it| label(Some(it))))?;
        }
        write_states(out, states, self.transitions().map(|it| (it.from, it.to)))?;
        for from in states.iter() {
            let mut labels = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
            for transition in self.transitions_from(from) {
                labels.entry(transition.to).or_default().push(label(transition.label));
            }
            for (to, labels) in labels {
                for some in labels.chunks(MOST_IN_A_LINE) {
                    writeln!(
                        out,
                        "{} {} -> {}",
                        name(states, from),
                        some.join(", "),
                        name(states, to)
                    )?;
                }
            }
        }
        Ok(())
    }
}

/// Writes the text format, with a line for each transition.
impl Display for Pda {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let states = self.states();
        let stack = |symbols: &[StackSymbolId]| {
            let names: Vec<_> = symbols.iter().map(|&it| quoted(self.stack_name(it))).collect();
            if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
        };
        writeln!(out, "%pda")?;
        write_split(out, self.split(), self.terminals())?;
        write_states(out, states, self.transitions().map(|it| (it.from, it.to)))?;
        writeln!(out, "%accept-by {}", self.acceptance())?;
        if let Some(bottom) = self.bottom() {
            writeln!(out, "%stack {}", stack(&[bottom]))?;
        }
        self.transitions().try_for_each(|it| {
            let (from, to) = (name(states, it.from), name(states, it.to));
            writeln!(out, "{from} {} {} -> {to} {}", label(it.label), stack(it.pop), stack(it.push))
        })
    }
}

fn write_split<'a>(
    out: &mut Formatter<'_>,
    split: Split,
    terminals: impl Iterator<Item = &'a Terminal>,
) -> fmt::Result {
    match split {
        _ if split == Split::infer(terminals) => Ok(()),
        Split::Words => writeln!(out, "%split words"),
        _ => writeln!(out, "%split chars"),
    }
}

/// Lists all the states only if some of them would otherwise be lost or draw a warning.
fn write_states(
    out: &mut Formatter<'_>,
    states: &States,
    arrows: impl Iterator<Item = (StateId, StateId)>,
) -> fmt::Result {
    let shown: Interner<_> = arrows.flat_map(<[_; 2]>::from).chain([states.start()]).collect();
    if shown.len() < states.count() {
        write_list(out, "%states", states.iter().map(|state| name(states, state)))?;
    }
    writeln!(out, "%start {}", name(states, states.start()))?;
    write_list(out, "%accept", states.accepting().map(|state| name(states, state)))
}

fn write_list(
    out: &mut Formatter<'_>,
    directive: &str,
    items: impl Iterator<Item = String>,
) -> fmt::Result {
    let items: Vec<String> = items.collect();
    items
        .chunks(MOST_IN_A_LINE)
        .try_for_each(|some| writeln!(out, "{directive} {}", some.join(" ")))
}

fn name(states: &States, state: StateId) -> String {
    quoted(&states.name(state)).into_owned()
}

fn label(label: Option<&Terminal>) -> String {
    match label {
        None => "ε".to_owned(),
        Some(Terminal::Token(token)) => quoted(token).into_owned(),
        Some(Terminal::Class(class)) => class.to_string(),
    }
}
