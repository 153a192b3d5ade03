//! Trees as JSON: `["S", ["A", "a"], "b"]`.

use std::io::{self, Write};

use kasami_core::{Grammar, Tree, TreeEvent};

/// Writes a tree of any depth. Serde would recurse.
pub(crate) fn write(
    out: &mut impl Write,
    grammar: &Grammar,
    tree: &Tree,
    tokens: &[impl AsRef<str>],
) -> io::Result<()> {
    for (index, event) in tree.walk(grammar).enumerate() {
        let (opening, label): (&[u8], _) = match event {
            TreeEvent::Enter { nonterminal, .. } if index == 0 => (b"[", grammar.name(nonterminal)),
            TreeEvent::Enter { nonterminal, .. } => (b",[", grammar.name(nonterminal)),
            TreeEvent::Token { position, .. } => (b",", tokens[position].as_ref()),
            TreeEvent::Leave => {
                out.write_all(b"]")?;
                continue;
            }
        };
        out.write_all(opening)?;
        serde_json::to_writer(&mut *out, label)?;
    }
    Ok(())
}
