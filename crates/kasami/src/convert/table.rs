//! A finite automaton as a transition table.

use std::collections::BTreeSet;

use kasami_automata::{Machine, Nfa, StateId};
use kasami_core::{Limit, Limits, Problem, Terminal};
use kasami_render::Grid;

use super::trace::marks;
use crate::{Document, Format, ReadOptions, Result};

/// A row for each state and a column for each label. It reads back as the same automaton.
pub(super) fn write(nfa: &Nfa, limits: &Limits) -> Result<String> {
    let states = nfa.states();
    let mut labels: Vec<Option<&Terminal>> = nfa.terminals().map(Some).collect();
    labels.sort();
    if nfa.transitions().any(|step| step.label.is_none()) {
        labels.push(None);
    }
    limits.check(Limit::Memory, 128 * (states.count() * labels.len()) as u64, "the table")?;
    let is_deterministic = nfa.is_deterministic();
    let cell = |from: StateId, label: Option<&Terminal>| {
        let moves = nfa.transitions_from(from).filter(|step| step.label == label);
        let targets: Vec<_> = moves.map(|step| states.name(step.to)).collect();
        match &*targets {
            [] => "∅".to_owned(),
            [only] if is_deterministic => only.to_string(),
            _ => format!("{{{}}}", targets.join(",")),
        }
    };
    let heading = |label: &Option<&Terminal>| label.map_or("ε".to_owned(), ToString::to_string);
    let header = ["".to_owned(), "δ".to_owned()].into_iter().chain(labels.iter().map(heading));
    let row = |state| {
        let cells = labels.iter().map(|&label| cell(state, label));
        [marks(states, state), states.name(state).into_owned()].into_iter().chain(cells).collect()
    };
    let mut grid = Grid::new(header.collect(), states.iter().map(row).collect());
    grid.right_aligned = vec![0];
    let text = grid.text();

    let options =
        ReadOptions { format: Some(Format::Automaton), limits: *limits, ..ReadOptions::default() };
    match Document::read("the table", text.as_bytes(), &options).as_ref().map(Document::machine) {
        Ok(Some(Machine::Finite(copy))) if facts(copy) == facts(nfa) => Ok(text),
        _ => {
            let message = "a table has no quotes, and this automaton's states or labels need them";
            Err(Problem::Inexpressible.error(message).into())
        }
    }
}

/// All that an automaton is, whatever the order of its states.
fn facts(nfa: &Nfa) -> impl PartialEq + use<> {
    let name = |state| nfa.states().name(state).into_owned();
    let arrows: BTreeSet<_> = nfa
        .transitions()
        .map(|step| (name(step.from), step.label.cloned(), name(step.to)))
        .collect();
    (
        name(nfa.states().start()),
        nfa.states().accepting().map(name).collect::<BTreeSet<_>>(),
        arrows,
    )
}
