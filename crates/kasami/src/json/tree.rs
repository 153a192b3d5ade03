//! Trees as JSON: `["S", ["A", "a"], "b"]`.

use kasami_core::{ParseTree, TreeEvent};
use serde::ser::Error as _;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

/// Serde would recurse, so a tree of any depth is written by a loop and handed over as raw JSON.
pub(crate) struct TreeJson<'a>(pub(crate) &'a ParseTree);

impl TreeJson<'_> {
    fn raw(&self) -> serde_json::Result<Box<RawValue>> {
        let (grammar, tokens) = (self.0.grammar(), self.0.tokens());
        let mut json = Vec::new();
        for event in self.0.flat().walk(grammar) {
            let (opening, label): (&[u8], _) = match event {
                TreeEvent::Enter { nonterminal, .. } if json.is_empty() => {
                    (b"[", grammar.label(nonterminal))
                }
                TreeEvent::Enter { nonterminal, .. } => (b",[", grammar.label(nonterminal)),
                TreeEvent::Token { position, .. } => (b",", tokens.get(position)),
                TreeEvent::Leave => {
                    json.push(b']');
                    continue;
                }
            };
            json.extend_from_slice(opening);
            serde_json::to_writer(&mut json, label)?;
        }
        RawValue::from_string(String::from_utf8(json).map_err(serde_json::Error::custom)?)
    }
}

impl Serialize for TreeJson<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.raw().map_err(S::Error::custom)?.serialize(out)
    }
}

/// Serialises a list of trees.
pub(crate) fn each<S: Serializer>(trees: &[ParseTree], out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(trees.iter().map(TreeJson))
}
