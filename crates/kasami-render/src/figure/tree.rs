//! A parse tree as every picture of it sees it: labels, parents and children.

use std::borrow::Cow;

use kasami_core::id::{IdLists, IdVec};
use kasami_core::{Grammar, Tree, TreeEvent, define_id};

use super::Role;
use crate::text::visible;

define_id! {
    /// Nodes are numbered in the order of a walk, so each comes after its parent.
    pub(crate) struct NodeId;
}

#[derive(Debug)]
pub(crate) struct LabelledTree<'a> {
    pub(crate) nodes: IdVec<NodeId, Node<'a>>,
    pub(crate) children: IdLists<NodeId, NodeId>,
}

#[derive(Debug)]
pub(crate) struct Node<'a> {
    pub(crate) label: Cow<'a, str>,
    pub(crate) parent: Option<NodeId>,
    pub(crate) depth: usize,
    pub(crate) role: Role,
}

impl<'a> LabelledTree<'a> {
    /// A nonterminal with no children gets the leaf `ε`.
    pub(crate) fn new(grammar: &'a Grammar, tree: &Tree, tokens: &'a [impl AsRef<str>]) -> Self {
        let mut nodes = IdVec::<NodeId, Node<'a>>::default();
        let mut open: Vec<NodeId> = Vec::new();
        for event in tree.walk(grammar) {
            let node =
                |label, role| Node { label, role, parent: open.last().copied(), depth: open.len() };
            match event {
                TreeEvent::Enter { nonterminal, .. } => {
                    let entered = nodes.push(node(visible(grammar.label(nonterminal)), Role::Name));
                    open.push(entered);
                }
                TreeEvent::Token { position, .. } => {
                    nodes.push(node(visible(tokens[position].as_ref()), Role::Token));
                }
                TreeEvent::Leave => {
                    if nodes.ids().next_back() == open.last().copied() {
                        nodes.push(node("ε".into(), Role::Faint));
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

    /// The first node whose children differ, in label or in how many tokens they cover.
    pub(crate) fn parting_from(&self, other: &Self) -> Option<NodeId> {
        let [own, theirs] = [self, other].map(Self::token_counts);
        let differs = |&node: &NodeId| {
            let own = self.children[node].iter().map(|&it| (&self.nodes[it].label, own[it]));
            own.ne(other.children[node].iter().map(|&it| (&other.nodes[it].label, theirs[it])))
        };
        self.nodes.ids().take(other.nodes.len()).find(differs)
    }

    fn token_counts(&self) -> IdVec<NodeId, usize> {
        let mut counts = IdVec::filled(self.nodes.len(), 0);
        for (id, node) in self.nodes.iter().rev() {
            counts[id] += usize::from(node.role == Role::Token);
            node.parent.into_iter().for_each(|parent| counts[parent] += counts[id]);
        }
        counts
    }
}
