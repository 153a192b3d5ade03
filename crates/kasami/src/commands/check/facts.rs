//! What `check` finds out. This is also its JSON.

use std::borrow::Cow;

use kasami_core::analysis::{self, Form, UnitGraph};
use kasami_core::{Grammar, Limit, Limits, NonterminalId, Split};
use kasami_syntax::Style;
use serde::Serialize;

use super::lr::Lr;
use super::requirement::Unmet;
use super::rounds::Rounds;
use super::sets::Sets;
use crate::input::Input;

/// Room for a pumping word of about a thousand tokens. A grammar of 60 rules can have none
/// shorter than 2^60, and nobody would read it.
const PUMPING_BYTES: u64 = 4096;

#[derive(Serialize)]
pub(super) struct Facts<'g> {
    pub(super) start: &'g str,
    pub(super) nonterminals: usize,
    pub(super) terminals: usize,
    pub(super) rules: usize,
    pub(super) size: usize,
    pub(super) empty: bool,
    pub(super) finite: bool,
    pub(super) nullable: Vec<&'g str>,
    pub(super) useless: Vec<&'g str>,
    pub(super) undefined: Vec<&'g str>,
    pub(super) forms: Vec<&'static str>,
    /// The useless nonterminals that derive no word.
    pub(super) unproductive: Vec<&'g str>,
    /// The useless nonterminals that derive a word, but are in no tree of the start symbol.
    pub(super) unreachable: Vec<&'g str>,
    pub(super) unit_cycles: Vec<Vec<&'g str>>,
    pub(super) left_recursive: Vec<&'g str>,
    /// Missing if the language is finite, or the word is too long to show.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) pumping: Option<Pumping<'g>>,
    pub(super) format: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) style: Option<&'static str>,
    pub(super) split: &'static str,
    pub(super) weighted: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) rounds: Option<Rounds<'g>>,
    #[serde(flatten)]
    pub(super) sets: Option<Sets<'g>>,
    #[serde(flatten)]
    pub(super) lr: Option<Lr>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) unmet: Vec<Unmet>,
}

/// `u vⁱ x yⁱ z` is in the language for every i.
#[derive(Serialize)]
pub(super) struct Pumping<'g> {
    pub(super) nonterminal: &'g str,
    pub(super) u: Vec<Cow<'g, str>>,
    pub(super) v: Vec<Cow<'g, str>>,
    pub(super) x: Vec<Cow<'g, str>>,
    pub(super) y: Vec<Cow<'g, str>>,
    pub(super) z: Vec<Cow<'g, str>>,
}

impl<'g> Facts<'g> {
    pub(super) fn of(input: &'g Input) -> Self {
        let grammar = &input.grammar;
        let size = grammar.size();
        let useless = analysis::useless(grammar);
        let generating = analysis::generating(grammar);
        let (unreachable, unproductive): (Vec<_>, Vec<_>) =
            useless.iter().partition(|&&id| generating.contains(id));
        Self {
            start: grammar.name(grammar.start()),
            nonterminals: size.nonterminals,
            terminals: size.terminals,
            rules: size.rules,
            size: size.symbols,
            empty: !generating.contains(grammar.start()),
            finite: analysis::is_finite(grammar),
            nullable: names(grammar, analysis::nullable(grammar).iter()),
            useless: names(grammar, useless),
            undefined: names(grammar, analysis::undefined(grammar)),
            forms: Form::ALL
                .iter()
                .filter(|form| form.holds(grammar))
                .map(|form| form.name())
                .collect(),
            unproductive: names(grammar, unproductive),
            unreachable: names(grammar, unreachable),
            unit_cycles: (UnitGraph::new(grammar).cycles().into_iter())
                .map(|cycle| cycle.into_iter().map(|id| grammar.name(id)).collect())
                .collect(),
            left_recursive: names(grammar, analysis::left_recursive_groups(grammar).concat()),
            pumping: Pumping::of(grammar),
            format: input.format.name(),
            style: input.style.map(Style::name),
            split: if grammar.split() == Split::Words { "words" } else { "chars" },
            weighted: grammar.is_weighted(),
            rounds: None,
            sets: None,
            lr: None,
            unmet: Vec::new(),
        }
    }
}

impl<'g> Pumping<'g> {
    fn of(grammar: &'g Grammar) -> Option<Self> {
        let limits = Limits::default().with(Limit::Memory, PUMPING_BYTES);
        let word = analysis::pumping_word(grammar, &limits).ok()??;
        let [u, v, x, y, z] = word
            .parts
            .map(|part| part.iter().map(|&id| grammar.terminal(id).example_token()).collect());
        Some(Self { nonterminal: grammar.name(word.nonterminal), u, v, x, y, z })
    }
}

/// The names that the user wrote, which those of helpers for `x*` are not.
pub(super) fn names(grammar: &Grammar, ids: impl IntoIterator<Item = NonterminalId>) -> Vec<&str> {
    ids.into_iter().filter(|&id| !grammar.is_hidden(id)).map(|id| grammar.name(id)).collect()
}
