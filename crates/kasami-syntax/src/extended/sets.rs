//! Which nodes are sets of characters. A difference of those is one class.

use kasami_core::CharClass;
use rustc_hash::FxHashMap;

use super::{Node, NodeId, Tree};

#[derive(Clone)]
pub(super) enum Set {
    /// It matches one character of the class; with `None`, it matches nothing.
    Of(Option<CharClass>),
    /// It can match more or less than one character, or is defined by itself.
    Not,
}

/// Remembers the nodes that it has been asked about.
#[derive(Default)]
pub(super) struct Sets(FxHashMap<NodeId, Set>);

impl Sets {
    pub(super) fn of(
        &mut self,
        root: NodeId,
        tree: &Tree<'_>,
        bodies: &FxHashMap<&str, Vec<NodeId>>,
    ) -> Set {
        let parts = |node| match &tree[node] {
            Node::Name(name) => bodies.get(&**name).cloned(),
            Node::Choice(alternatives) => Some(alternatives.clone()),
            &Node::Difference(whole, except) => Some(vec![whole, except]),
            _ => None,
        };
        let mut pending = vec![(root, false)];
        while let Some((node, are_parts_known)) = pending.pop() {
            if are_parts_known {
                let set = self.combine(&tree[node], parts(node));
                self.0.insert(node, set.map_or(Set::Not, Set::Of));
            } else if let std::collections::hash_map::Entry::Vacant(entry) = self.0.entry(node) {
                // This is what a cycle finds when it comes back.
                entry.insert(Set::Not);
                pending.push((node, true));
                pending.extend(parts(node).into_iter().flatten().map(|part| (part, false)));
            }
        }
        self.0[&root].clone()
    }

    /// Whether some difference is made from a node.
    pub(super) fn has_seen(&self, node: NodeId) -> bool {
        self.0.contains_key(&node)
    }

    fn combine(&self, node: &Node<'_>, parts: Option<Vec<NodeId>>) -> Option<Option<CharClass>> {
        let known = |part: &NodeId| match &self.0[part] {
            Set::Of(class) => Some(class.as_ref()),
            Set::Not => None,
        };
        match node {
            Node::Class(class) => Some(Some(class.clone())),
            Node::Text(text) => text.parse::<char>().ok().map(|only| Some(only.into())),
            Node::Difference(whole, except) => Some(match (known(whole)?, known(except)?) {
                (Some(whole), Some(except)) => whole.difference(except),
                (whole, _) => whole.cloned(),
            }),
            _ => {
                let classes: Vec<_> = parts?.iter().map(known).collect::<Option<_>>()?;
                Some(CharClass::new(classes.into_iter().flatten().flat_map(CharClass::ranges)))
            }
        }
    }
}
