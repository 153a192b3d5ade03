//! Writing brackets.

use kasami_core::{Grammar, Tree, TreeEvent};

/// A tree as one line of a treebank, such as `(S (NP she) (VP runs))`, with no line end.
///
/// A bracket in a label or a token becomes `-LRB-` or `-RRB-`, and white space becomes `_`.
///
/// # Panics
///
/// If the tree has more leaves than there are tokens.
pub fn brackets(grammar: &Grammar, tree: &Tree, tokens: &[&str]) -> String {
    let mut line = String::new();
    for event in tree.walk(grammar) {
        let (opening, text) = match event {
            TreeEvent::Enter { nonterminal, .. } if line.is_empty() => {
                ("(", grammar.label(nonterminal))
            }
            TreeEvent::Enter { nonterminal, .. } => (" (", grammar.label(nonterminal)),
            TreeEvent::Token { position, .. } => (" ", tokens[position]),
            TreeEvent::Leave => (")", ""),
        };
        line.push_str(opening);
        for character in text.chars() {
            match character {
                '(' => line.push_str("-LRB-"),
                ')' => line.push_str("-RRB-"),
                _ if character.is_whitespace() => line.push('_'),
                _ => line.push(character),
            }
        }
    }
    line
}
