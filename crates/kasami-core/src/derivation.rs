//! A tree told as a sequence of sentential forms.

use crate::id::IdVec;
use crate::{NonterminalId, TreeEvent, define_id};

/// Which nonterminal each step of a derivation rewrites.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// The first one.
    Leftmost,
    /// The last one.
    Rightmost,
}

/// One element of a sentential form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormItem {
    /// A nonterminal that a later step rewrites.
    Nonterminal(NonterminalId),
    /// The token at this position of the word.
    Token(usize),
}

/// The sentential forms of a tree, made one at a time. See [`Tree::derivation`](crate::Tree).
#[derive(Clone, Debug)]
pub struct Derivation {
    nodes: IdVec<NodeId, Node>,
    /// The form to give next; `None` after the word.
    form: Option<Vec<NodeId>>,
    direction: Direction,
}

define_id! {
    struct NodeId;
}

#[derive(Clone, Debug)]
struct Node {
    item: FormItem,
    children: Vec<NodeId>,
}

impl Derivation {
    /// The derivation of the tree that a [walk](crate::Tree::walk) goes over.
    pub fn new(walk: impl Iterator<Item = TreeEvent>, direction: Direction) -> Self {
        let mut nodes = IdVec::<NodeId, Node>::default();
        let mut open: Vec<NodeId> = Vec::new();
        for event in walk {
            let item = match event {
                TreeEvent::Enter { nonterminal, .. } => FormItem::Nonterminal(nonterminal),
                TreeEvent::Token { position, .. } => FormItem::Token(position),
                TreeEvent::Leave => {
                    open.pop();
                    continue;
                }
            };
            let node = nodes.push(Node { item, children: Vec::new() });
            if let Some(&parent) = open.last() {
                nodes[parent].children.push(node);
            }
            if matches!(item, FormItem::Nonterminal(_)) {
                open.push(node);
            }
        }
        let form = nodes.ids().next().map(|root| vec![root]);
        Self { nodes, form, direction }
    }
}

impl Iterator for Derivation {
    type Item = Vec<FormItem>;

    fn next(&mut self) -> Option<Vec<FormItem>> {
        let mut form = self.form.take()?;
        let items: Vec<FormItem> = form.iter().map(|&node| self.nodes[node].item).collect();
        let is_nonterminal = |item: &FormItem| matches!(item, FormItem::Nonterminal(_));
        let rewritten = match self.direction {
            Direction::Leftmost => items.iter().position(is_nonterminal),
            Direction::Rightmost => items.iter().rposition(is_nonterminal),
        };
        if let Some(at) = rewritten {
            let children = &self.nodes[form[at]].children;
            form.splice(at..=at, children.iter().copied());
            self.form = Some(form);
        }
        Some(items)
    }
}
