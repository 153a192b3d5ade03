//! The grammar as products of two matrices and copies of one.

use kasami_core::define_id;
use kasami_core::id::{Id, IdLists, IdVec};
use rustc_hash::FxHashMap;

use crate::compile::{AtomId, Part, StateId, Trie};

define_id! {
    /// Something that has a matrix: an atom, a phrase, or the beginning of some right sides.
    pub(crate) struct NodeId;
}

impl From<AtomId> for NodeId {
    /// The atoms are the first nodes.
    #[inline(always)]
    fn from(atom: AtomId) -> Self {
        Self::from_index(atom.index())
    }
}

/// `target → left right`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Product {
    pub(crate) target: NodeId,
    pub(crate) left: NodeId,
    pub(crate) right: NodeId,
}

/// Binary and unit rules for the words that are not empty (Lange and Leiß's 2NF). Unlike Chomsky's
/// form it is linear in the size of the grammar, because unit rules stay.
#[derive(Debug)]
pub(crate) struct Binary {
    atoms: usize,
    /// A leaf of the trie has no node: its product goes straight to its phrase.
    nodes: IdVec<StateId, Option<NodeId>>,
    pub(crate) products_by_left: IdLists<NodeId, Product>,
    pub(crate) products_by_target: IdLists<NodeId, Product>,
    /// The nodes that derive whatever a node derives, and the reverse.
    pub(crate) unit_targets: IdLists<NodeId, NodeId>,
    pub(crate) unit_sources: IdLists<NodeId, NodeId>,
    /// For a node `A`, some `B` that is no atom and has `A → B A`.
    pub(crate) absorbed: IdVec<NodeId, Option<NodeId>>,
    len: usize,
}

impl Binary {
    pub(crate) fn new(trie: &Trie, atoms: usize) -> Self {
        let mut len = atoms;
        let mut new_node = || {
            len += 1;
            NodeId::from_index(len - 1)
        };
        let mut nodes: IdVec<StateId, _> =
            trie.ids().map(|state| trie.is_root(state).then(&mut new_node)).collect();
        let mut products = Vec::new();
        let mut units = Vec::new();
        let mut shared = FxHashMap::default();
        for state in trie.branches() {
            let place = trie.place(state);
            let [phrase, left] = [place.root, place.parent].map(|above| node_in(&nodes, above));
            let right = part_in(&nodes, trie[state].part);
            let mut multiply = |target| {
                products.push(Product { target, left, right });
                units.extend(trie[state].is_nullable.then_some((left, target)));
                units.extend(trie.place(place.parent).can_be_empty.then_some((right, target)));
                target
            };
            nodes[state] = if place.parent == place.root {
                Some(right)
            } else if trie[state].is_leaf() {
                multiply(phrase);
                None
            } else {
                Some(*shared.entry((left, right)).or_insert_with(|| multiply(new_node())))
            };
            units.extend(place.rule.and(nodes[state]).map(|whole| (whole, phrase)));
        }
        units.retain(|(source, target)| source != target);
        units.sort_unstable();
        units.dedup();
        let mut absorbed = IdVec::filled(len, None);
        for &Product { target, left, right } in &products {
            if target == right && left.index() >= atoms {
                absorbed[target].get_or_insert(left);
            }
        }
        Self {
            atoms,
            nodes,
            products_by_left: IdLists::new(len, products.iter().map(|&rule| (rule.left, rule))),
            products_by_target: IdLists::new(len, products.iter().map(|&rule| (rule.target, rule))),
            unit_sources: IdLists::new(len, units.iter().map(|&(source, target)| (target, source))),
            unit_targets: IdLists::new(len, units),
            absorbed,
            len,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn as_atom(&self, node: NodeId) -> Option<AtomId> {
        (node.index() < self.atoms).then(|| AtomId::from_index(node.index()))
    }

    /// The node of a root, or of a state that has children.
    #[inline]
    pub(crate) fn node(&self, state: StateId) -> NodeId {
        node_in(&self.nodes, state)
    }

    #[inline]
    pub(crate) fn part(&self, part: Part) -> NodeId {
        part_in(&self.nodes, part)
    }

    /// The node of the start symbol.
    pub(crate) fn goal(&self) -> NodeId {
        self.node(StateId::ACCEPT)
    }
}

fn node_in(nodes: &IdVec<StateId, Option<NodeId>>, state: StateId) -> NodeId {
    nodes[state].expect("only leaves lack a node")
}

fn part_in(nodes: &IdVec<StateId, Option<NodeId>>, part: Part) -> NodeId {
    match part {
        Part::Atom(atom) => atom.into(),
        Part::Phrase(root) => node_in(nodes, root),
    }
}
