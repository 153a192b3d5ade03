//! The lines that begin with `%`.

use std::ops::Range;

use kasami_core::{Code, Diagnostic, Problem, Split};

use rustc_hash::FxHashMap;

use super::line::Item;
use crate::Acceptance;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Dfa,
    Nfa,
    Pda,
}

#[derive(Default)]
pub(super) struct Directives<'t> {
    pub(super) kind: Option<Kind>,
    pub(super) start: Option<Item<'t>>,
    pub(super) bottom: Option<Item<'t>>,
    pub(super) acceptance: Option<Acceptance>,
    pub(super) split: Option<Split>,
    pub(super) accepting: Vec<Item<'t>>,
    pub(super) states: Vec<Item<'t>>,
    pub(super) alphabet: Vec<Item<'t>>,
    /// A header such as `Σ = {a, b}` lists every letter, where `%alphabet` only adds some.
    pub(super) has_whole_alphabet: bool,
    /// The states that have a row in a table.
    pub(super) rows: Vec<Item<'t>>,
    /// Where each thing is first said.
    firsts: FxHashMap<&'t str, Range<usize>>,
}

impl<'t> Directives<'t> {
    pub(super) fn add(
        &mut self,
        name: &'t str,
        place: Range<usize>,
        mut items: Vec<Item<'t>>,
    ) -> Result<(), Diagnostic> {
        let error = |problem: &str| {
            Problem::Directive.error(format!("{} {problem}", Code(name))).at(place.clone())
        };
        let only = items.first().map(|item| item.text).filter(|_| items.len() == 1);
        let is_repeated = match name {
            "%dfa" | "%nfa" | "%pda" if !items.is_empty() => {
                return Err(error("takes nothing after it"));
            }
            "%dfa" => self.kind.replace(Kind::Dfa).is_some(),
            "%nfa" => self.kind.replace(Kind::Nfa).is_some(),
            "%pda" => self.kind.replace(Kind::Pda).is_some(),
            "%start" | "%stack" if only.is_none() => return Err(error("takes one name")),
            "%start" => std::mem::replace(&mut self.start, items.pop()).is_some(),
            "%stack" => std::mem::replace(&mut self.bottom, items.pop()).is_some(),
            "%accept-by" => {
                let chosen = Acceptance::ALL.iter().find(|it| Some(it.name()) == only);
                let chosen = chosen.ok_or_else(|| error("takes `final-state` or `empty-stack`"))?;
                self.acceptance.replace(*chosen).is_some()
            }
            "%split" => match only {
                Some("chars") => self.split.replace(Split::Chars).is_some(),
                Some("words") => self.split.replace(Split::Words).is_some(),
                _ => return Err(error("takes `chars` or `words`")),
            },
            _ => {
                let list = match name {
                    "%accept" | "%final" => &mut self.accepting,
                    "%states" => &mut self.states,
                    "%alphabet" => &mut self.alphabet,
                    _ => return Err(error("is not a directive").with_hint(ALL)),
                };
                list.append(&mut items);
                false
            }
        };
        let key = if matches!(name, "%dfa" | "%nfa") { "%pda" } else { name };
        let first = self.firsts.entry(key).or_insert(place.clone());
        if !is_repeated {
            return Ok(());
        }
        let error = Problem::Redefined
            .error(format!("{} says again what an earlier line said", Code(name)));
        Err(error.at(place).also_at(first.clone(), "that line is here"))
    }
}

const ALL: &str = "there are `%dfa`, `%nfa`, `%pda`, `%start`, `%accept`, `%states`, `%alphabet`, \
                   `%split`, `%stack` and `%accept-by`";
