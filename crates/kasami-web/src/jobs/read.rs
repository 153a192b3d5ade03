//! From a file to an editor's text, and from that to what it holds.

use kasami::kasami_automata::Machine;
use kasami::kasami_core::Split;
use kasami::kasami_syntax::Style;
use kasami::{Limits, Result, Source};
use serde::Deserialize;
use serde_json::json;

use crate::input::Input;
use crate::reply::Reply;

#[derive(Deserialize)]
pub(super) struct Decode {
    name: String,
    bytes: Vec<u8>,
}

impl Decode {
    pub(super) fn run(self, limits: Limits) -> Result<Reply> {
        let (source, guess) = Source::decode(&self.name, &self.bytes, None, &limits)?;
        Ok(Reply::showing(json!(source.text)).noting(guess.as_slice(), &source.text))
    }
}

#[derive(Deserialize)]
pub(super) struct Read {
    input: Input,
}

impl Read {
    pub(super) fn run(self, limits: Limits) -> Result<Reply> {
        let document = self.input.read(limits)?;
        let grammar = document.grammar();
        // ANTLR's `EOF` is a nonterminal only to us.
        let is_end = |id| grammar.order().end.as_deref() == Some(grammar.name(id));
        let written = grammar.nonterminals().filter(|&id| !grammar.is_shorthand(id) && !is_end(id));
        let shown = json!({
            "kind": match document.machine() {
                None => "grammar",
                Some(Machine::Finite(_)) => "finite",
                Some(Machine::Pushdown(_)) => "pushdown",
                Some(_) => "expression",
            },
            "format": document.format().name(),
            "style": document.style().map(Style::name),
            "spaced": grammar.split() == Split::Words,
            "lexer": grammar.lexer().is_some(),
            "start": grammar.name(grammar.start()),
            "rules": grammar.size().rules,
            "nonterminals": Vec::from_iter(written.map(|id| grammar.name(id))),
            "terminals": Vec::from_iter(grammar.used_terminals().map(|id| grammar.terminal(id).to_string())),
        });
        Ok(Reply::showing(shown).noting(document.diagnostics(), &document.source().text))
    }
}
