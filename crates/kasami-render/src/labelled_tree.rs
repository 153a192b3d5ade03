//! A parse tree as every picture of it sees it: labels, parents and children.

use std::borrow::Cow;

use kasami_core::id::{IdLists, IdVec};
use kasami_core::{Grammar, Tree, TreeEvent, define_id};

use crate::text::visible;

define_id! {
    /// Nodes are numbered in the order of a walk, so each comes after its parent.
    pub(crate) struct NodeId;
}

pub(crate) struct LabelledTree<'a> {
    pub(crate) nodes: IdVec<NodeId, Node<'a>>,
    pub(crate) children: IdLists<NodeId, NodeId>,
}

pub(crate) struct Node<'a> {
    pub(crate) label: Cow<'a, str>,
    pub(crate) parent: Option<NodeId>,
    pub(crate) depth: usize,
}

impl<'a> LabelledTree<'a> {
    /// A nonterminal with no children gets the leaf `ε`.
    pub(crate) fn new(grammar: &'a Grammar, tree: &Tree, tokens: &'a [impl AsRef<str>]) -> Self {
        let mut nodes = IdVec::<NodeId, Node<'a>>::default();
        let mut open: Vec<NodeId> = Vec::new();
        for event in tree.walk(grammar) {
            let node = |label| Node { label, parent: open.last().copied(), depth: open.len() };
            match event {
                TreeEvent::Enter { nonterminal, .. } => {
                    let entered = nodes.push(node(visible(grammar.name(nonterminal))));
                    open.push(entered);
                }
                TreeEvent::Token { position, .. } => {
                    nodes.push(node(visible(tokens[position].as_ref())));
                }
                TreeEvent::Leave => {
                    if nodes.ids().next_back() == open.last().copied() {
                        nodes.push(node("ε".into()));
                    }
                    open.pop();
                }
            }
        }
        let edges = nodes.iter().filter_map(|(child, node)| Some((node.parent?, child)));
        Self { children: IdLists::new(nodes.len(), edges), nodes }
    }

    /// The depth of the deepest leaf.
    pub(crate) fn height(&self) -> usize {
        self.nodes.values().iter().map(|node| node.depth).max().unwrap_or(0)
    }
}
