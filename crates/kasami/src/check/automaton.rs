//! What an automaton is like.

use std::collections::HashSet;

use kasami_automata::{Machine, Nfa, Pda, PdaTransition, StateId, States};
use kasami_core::id::{Id, IdLists};
use kasami_core::{Limit, Limits, Terminal};
use kasami_render::text::visible;
use serde::Serialize;

use crate::Document;

/// What a finite or pushdown automaton is like. States are given by name.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AutomatonFacts {
    /// `dfa`, `nfa`, `dpda` or `pda`.
    pub kind: &'static str,
    /// How many states it has.
    pub states: usize,
    /// How many transitions.
    pub transitions: usize,
    /// Whether it never has a choice.
    pub deterministic: bool,
    /// Whether each state of a finite automaton has a move on each token.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub complete: Option<bool>,
    /// Whether a finite automaton is deterministic, reaches all its states, and has no two that
    /// accept the same words. So it may have one trap state, or none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub minimal: Option<bool>,
    /// The states of the minimal automaton, without a trap, unless that is very large.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub minimal_states: Option<usize>,
    /// The states to which no path of arrows leads.
    pub unreachable: Vec<String>,
    /// Why it is not deterministic.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub choice: Option<String>,
    /// Why it is not complete.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap: Option<String>,
    /// Why a deterministic one is not minimal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub surplus: Option<String>,
}

/// A check does not wait for the subset construction to blow up.
const MOST_SUBSETS: u64 = 20_000;

impl AutomatonFacts {
    pub(super) fn of(document: &Document, limits: &Limits) -> Option<Self> {
        match document.machine()? {
            Machine::Finite(nfa) => Some(Self::of_finite(nfa, limits)),
            Machine::Pushdown(pda) => Some(Self::of_pushdown(pda)),
            _ => None,
        }
    }

    fn of_finite(nfa: &Nfa, limits: &Limits) -> Self {
        let (states, alphabet) = (nfa.states(), nfa.alphabet());
        let name = |state| visible(&states.name(state)).into_owned();
        let token = |letter| visible(&alphabet.terminal(letter).to_string()).into_owned();
        let (mut choice, mut gap) = (None, None);
        for state in states.iter() {
            let mut read = HashSet::new();
            for step in nfa.transitions_from(state) {
                let Some(label) = step.label else {
                    choice.get_or_insert_with(|| format!("{} has an ε-move", name(state)));
                    continue;
                };
                for letter in alphabet.letters_in(label).into_iter().filter(|&id| !read.insert(id))
                {
                    choice.get_or_insert_with(|| {
                        format!("{} has two moves on `{}`", name(state), token(letter))
                    });
                }
            }
            if gap.is_none()
                && let Some(letter) = alphabet.letters().find(|id| !read.contains(id))
            {
                gap = Some(format!("{} has no move on `{}`", name(state), token(letter)));
            }
        }
        let arrows = nfa.transitions().map(|step| (step.from, step.to));
        let unreachable = unreachable(states, arrows);
        // One that is deterministic keeps its states, so no limit may leave its verdict open.
        let limits = if choice.is_none() {
            limits.with(Limit::Steps, u64::MAX).with(Limit::Memory, u64::MAX)
        } else {
            *limits
        };
        let most = MOST_SUBSETS + states.count() as u64;
        let dfa = nfa.determinise(&limits.with(Limit::States, most)).ok();
        let surplus = match (&choice, unreachable.first(), &dfa) {
            (None, Some(state), _) => Some(format!("no word leads to {}", visible(state))),
            (None, None, Some(dfa)) => dfa.equivalent_pair().map(|[first, second]| {
                format!("{} and {} accept the same words", name(first), name(second))
            }),
            _ => None,
        };
        Self {
            kind: if choice.is_none() { "dfa" } else { "nfa" },
            states: states.count(),
            transitions: nfa.transitions().count(),
            deterministic: choice.is_none(),
            complete: Some(gap.is_none()),
            minimal: if choice.is_some() || surplus.is_some() {
                Some(false)
            } else {
                dfa.as_ref().map(|_| true)
            },
            minimal_states: dfa.map(|dfa| dfa.minimise().states().count()),
            unreachable,
            choice,
            gap,
            surplus,
        }
    }

    fn of_pushdown(pda: &Pda) -> Self {
        let mut transitions: Vec<PdaTransition<'_>> = pda.transitions().collect();
        transitions.sort_by_key(|step| (step.from, step.pop));
        let choice = transitions.iter().enumerate().find_map(|(at, first)| {
            // Sorted, the moves that pop at least what this one pops come right after it.
            let later = transitions[at + 1..].iter();
            let mut rivals = later
                .take_while(|other| other.from == first.from && other.pop.starts_with(first.pop));
            let second = rivals
                .find(|other| first.label.zip(other.label).is_none_or(|(a, b)| overlap(a, b)))?;
            let reading = match first.label.or(second.label) {
                Some(label) => format!("`{}`", visible(&label.to_string())),
                None => "ε".to_owned(),
            };
            let top = second
                .pop
                .first()
                .map(|&top| format!(" with {} on top", visible(pda.stack_name(top))));
            Some(format!(
                "{} has two moves on {reading}{}",
                visible(&pda.states().name(first.from)),
                top.unwrap_or_default()
            ))
        });
        Self {
            kind: if choice.is_none() { "dpda" } else { "pda" },
            states: pda.states().count(),
            transitions: transitions.len(),
            deterministic: choice.is_none(),
            complete: None,
            minimal: None,
            minimal_states: None,
            unreachable: unreachable(
                pda.states(),
                transitions.iter().map(|step| (step.from, step.to)),
            ),
            choice,
            gap: None,
            surplus: None,
        }
    }
}

fn overlap(first: &Terminal, second: &Terminal) -> bool {
    match (first.as_class(), second.as_class()) {
        (Some(own), Some(other)) => own.difference(&other).is_none_or(|rest| rest != own),
        _ => first == second,
    }
}

fn unreachable(states: &States, arrows: impl Iterator<Item = (StateId, StateId)>) -> Vec<String> {
    let targets = IdLists::new(states.count(), arrows);
    let (mut is_reached, mut pending) = (vec![false; states.count()], vec![states.start()]);
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_reached[state.index()], true) {
            pending.extend(&targets[state]);
        }
    }
    states
        .iter()
        .filter(|state| !is_reached[state.index()])
        .map(|state| states.name(state).into())
        .collect()
}
