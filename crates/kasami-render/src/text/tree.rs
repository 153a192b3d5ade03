//! Parse trees in a terminal.

use kasami_core::{Grammar, Tree, TreeEvent};

use super::{Canvas, visible};
use crate::figure::{Columns, LabelledTree, half};

/// The widest that a tree is drawn from the top down.
const MOST_COLUMNS: usize = 100;
/// An outline indents every line by its depth, which makes a deep one quadratic.
const MOST_OUTLINE_DEPTH: usize = 40;
/// Nobody reads a larger tree line by line.
const MOST_OUTLINE_RULES: usize = 10_000;

/// Draws the tree of a word from the top down if that fits in 100 columns, and otherwise as an
/// outline. One that is too large for either is written on one line: `(S a (S) b)`.
///
/// # Panics
///
/// If the tree has more leaves than there are tokens.
pub fn tree(grammar: &Grammar, tree: &Tree, tokens: &[impl AsRef<str>]) -> String {
    if tree.rules().len() <= MOST_OUTLINE_RULES {
        let labelled = LabelledTree::new(grammar, tree, tokens);
        if let Some(picture) = top_down(&labelled) {
            return picture;
        }
        if labelled.height() <= MOST_OUTLINE_DEPTH {
            return outline(&labelled);
        }
    }
    bracketed(grammar, tree, tokens)
}

fn top_down(tree: &LabelledTree<'_>) -> Option<String> {
    let columns = Columns::new(tree);
    if columns.width > MOST_COLUMNS {
        return None;
    }
    let mut canvas = Canvas::default();
    for (id, node) in tree.nodes.iter() {
        let anchor = columns.anchors[id];
        canvas.put(2 * node.depth, anchor - half(&node.label), &node.label);
        let below: Vec<usize> = tree.children[id].iter().map(|&it| columns.anchors[it]).collect();
        if let Some(&first) = below.first() {
            canvas.put(2 * node.depth + 1, first, &fork(anchor, &below));
        }
    }
    Some(canvas.finish())
}

/// The edges from one column down to some others, starting at the first of those.
fn fork(above: usize, below: &[usize]) -> String {
    let (first, last) = (below[0], below[below.len() - 1]);
    let piece = |column| match (column == above, below.contains(&column)) {
        _ if first == last => '│',
        _ if column == first => '┌',
        _ if column == last => '┐',
        (true, true) => '┼',
        (true, false) => '┴',
        (false, true) => '┬',
        (false, false) => '─',
    };
    (first..=last).map(piece).collect()
}

fn outline(tree: &LabelledTree<'_>) -> String {
    let mut picture = String::new();
    let mut rails: Vec<&str> = Vec::new();
    for (id, node) in tree.nodes.iter() {
        if let Some(parent) = node.parent {
            let is_last = tree.children[parent].last() == Some(&id);
            rails.truncate(node.depth - 1);
            picture.extend(rails.iter().copied().chain([if is_last {
                "└─ "
            } else {
                "├─ "
            }]));
            rails.push(if is_last { "   " } else { "│  " });
        }
        picture.extend([&*node.label, "\n"]);
    }
    picture
}

fn bracketed(grammar: &Grammar, tree: &Tree, tokens: &[impl AsRef<str>]) -> String {
    let mut line = String::new();
    for event in tree.walk(grammar) {
        match event {
            TreeEvent::Enter { nonterminal, .. } => {
                line.push_str(if line.is_empty() { "(" } else { " (" });
                line.push_str(grammar.label(nonterminal));
            }
            TreeEvent::Token { position, .. } => match tokens[position].as_ref() {
                token if token.contains(['(', ')']) => line.extend([" '", &visible(token), "'"]),
                token => line.extend([" ", &visible(token)]),
            },
            TreeEvent::Leave => line.push(')'),
        }
    }
    line + "\n"
}
