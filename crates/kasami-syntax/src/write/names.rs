//! Names that another notation accepts, and keeps apart.

use kasami_core::id::IdVec;
use kasami_core::{Grammar, NonterminalId, Problem};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Diagnostic;
use crate::diagnostic::Code;

/// What a notation asks of its names.
pub(super) struct Spelling {
    /// Whether a character may start a name.
    pub(super) starts: fn(char) -> bool,
    /// Whether a character may come later.
    pub(super) continues: fn(char) -> bool,
    /// What replaces any other character, and comes before a number that sets names apart.
    pub(super) joiner: char,
    /// Names with equal keys are one name to some reader.
    pub(super) key: fn(&str) -> String,
}

/// Hands out names that are all different.
pub(super) struct Namer {
    spelling: Spelling,
    taken: FxHashSet<String>,
    last_number: FxHashMap<String, usize>,
}

impl Namer {
    pub(super) fn new(spelling: Spelling) -> Self {
        Self { spelling, taken: FxHashSet::default(), last_number: FxHashMap::default() }
    }

    /// Takes a name as it is, if it is free.
    pub(super) fn take(&mut self, name: &str) -> bool {
        self.taken.insert((self.spelling.key)(name))
    }

    /// A name for each nonterminal. Those that `fixed` names have been [taken](Self::take) for them.
    pub(super) fn name_all(
        &mut self,
        grammar: &Grammar,
        fixed: impl Fn(NonterminalId) -> Option<String>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> IdVec<NonterminalId, String> {
        // A name that needs no change has the first claim to itself.
        let mut unchanged = |id| {
            Some(grammar.name(id).to_owned())
                .filter(|name| self.legal(name) == *name && self.take(name))
        };
        let kept: Vec<Option<String>> =
            grammar.nonterminals().map(|id| fixed(id).or_else(|| unchanged(id))).collect();
        let names: IdVec<_, _> = (grammar.nonterminals().zip(kept))
            .map(|(id, kept)| kept.unwrap_or_else(|| self.fresh(grammar.name(id))))
            .collect();

        let mut renamed = grammar
            .used_nonterminals()
            .filter(|&id| !grammar.is_hidden(id) && names[id] != grammar.name(id));
        if let Some(first) = renamed.next() {
            let others = match renamed.count() {
                0 => String::new(),
                count => format!(", and {count} more are renamed"),
            };
            diagnostics.push(Problem::Renamed.note(format!(
                "{} is written as {}{others}",
                Code(grammar.name(first)),
                Code(&names[first])
            )));
        }
        names
    }

    /// A free name that is like a wish.
    pub(super) fn fresh(&mut self, wish: &str) -> String {
        let stem = self.legal(wish);
        let mut name = stem.clone();
        while !self.take(&name) {
            let number = self.last_number.entry((self.spelling.key)(&stem)).or_default();
            *number += 1;
            name = format!("{stem}{}{number}", self.spelling.joiner);
        }
        name
    }

    fn legal(&self, name: &str) -> String {
        let Spelling { starts, continues, joiner, .. } = self.spelling;
        let spelt_out = name.replace('\'', &format!("{joiner}prime"));
        let parts: Vec<&str> =
            spelt_out.split(|next| !continues(next)).filter(|part| !part.is_empty()).collect();
        let joined = parts.join(&joiner.to_string());
        if joined.starts_with(starts) { joined } else { format!("n{joined}") }
    }
}
