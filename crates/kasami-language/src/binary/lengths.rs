//! The shortest and longest word of each node, and its shortest context.

use kasami_core::analysis::knuth::{Production, shortest_contexts, shortest_derivations};
use kasami_core::id::{Id, IdLists, IdVec};

use super::reduce::Body;
use super::{Node, NodeId, Term};

/// A place where a node occurs, and what stands beside it there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Use {
    pub(crate) parent: NodeId,
    pub(crate) before: Option<NodeId>,
    pub(crate) after: Option<NodeId>,
}

impl Use {
    /// The children of a term, each with its place.
    pub(crate) fn all_in(parent: NodeId, term: Term) -> impl Iterator<Item = (NodeId, Self)> {
        let place = |before, after| Self { parent, before, after };
        let uses = match term {
            Term::Token(_) => [None, None],
            Term::Unit(child, _) => [Some((child, place(None, None))), None],
            Term::Pair(left, right) => {
                [Some((left, place(None, Some(right)))), Some((right, place(Some(left), None)))]
            }
        };
        uses.into_iter().flatten()
    }
}

pub(super) fn measure(
    bodies: IdVec<NodeId, Body>,
    roots: impl Iterator<Item = NodeId>,
) -> IdVec<NodeId, Node> {
    let terms = || bodies.values().iter().map(|body| &body.terms[..]);
    let (shortest, longest) = (shortest_terms(terms()), longest_lengths(terms()));
    let node = |(id, Body { terms, is_cyclic }): (NodeId, Body)| {
        let (shortest, shortest_term) = shortest[id].expect("every node has a word");
        let (longest, context) = (longest[id], u64::MAX);
        Node { terms, is_cyclic, shortest, longest, shortest_term, context, parent: None }
    };
    let mut nodes = bodies.ids().zip(bodies.into_values()).map(node).collect();
    find_contexts(&mut nodes, roots);
    nodes
}

/// Each node's shortest length, and the term that gives it.
pub(super) fn shortest_terms<'a>(
    nodes: impl ExactSizeIterator<Item = &'a [Term]>,
) -> IdVec<NodeId, Option<(u64, Term)>> {
    let mut found = IdVec::filled(nodes.len(), None);
    let terms = with_their_nodes(nodes);
    let productions = terms.iter().map(|&(node, term)| Production {
        node,
        tokens: matches!(term, Term::Token(_)).into(),
        parts: term.children(),
    });
    for (node, length, index) in shortest_derivations(found.len(), productions) {
        found[node] = Some((length, terms[index].1));
    }
    found
}

/// Visits the nodes in topological order. Every cycle adds a token, so a node that waits for one
/// has no longest word.
fn longest_lengths<'a>(nodes: impl ExactSizeIterator<Item = &'a [Term]>) -> IdVec<NodeId, u64> {
    let nodes: IdVec<NodeId, &[Term]> = nodes.collect();
    let children = |node: NodeId| nodes[node].iter().flat_map(|term| term.children());
    let uses = nodes.ids().flat_map(|node| children(node).map(move |child| (child, node)));
    let parents = IdLists::new(nodes.len(), uses);
    let mut missing: IdVec<NodeId, usize> =
        nodes.ids().map(|node| children(node).count()).collect();
    let mut ready: Vec<NodeId> = nodes.ids().filter(|&node| missing[node] == 0).collect();
    let mut longest = IdVec::filled(nodes.len(), u64::MAX);
    while let Some(node) = ready.pop() {
        let length =
            |term: &Term| term.children().map(|child| longest[child]).fold(0, u64::saturating_add);
        longest[node] = nodes[node].iter().map(length).fold(1, u64::max);
        for &parent in &parents[node] {
            missing[parent] -= 1;
            if missing[parent] == 0 {
                ready.push(parent);
            }
        }
    }
    longest
}

fn find_contexts(nodes: &mut IdVec<NodeId, Node>, roots: impl Iterator<Item = NodeId>) {
    let below = |node: NodeId| {
        let uses = nodes[node].terms.iter().flat_map(move |&term| Use::all_in(node, term));
        uses.map(|(child, place)| {
            let beside = place.before.or(place.after).map_or(0, |other| nodes[other].shortest);
            (place, child, beside)
        })
    };
    for (node, context) in shortest_contexts(nodes.len(), roots, below).iter() {
        if let Some(context) = *context {
            (nodes[node].context, nodes[node].parent) = context;
        }
    }
}

fn with_their_nodes<'a>(nodes: impl ExactSizeIterator<Item = &'a [Term]>) -> Vec<(NodeId, Term)> {
    let numbered = NodeId::up_to(nodes.len()).zip(nodes);
    numbered.flat_map(|(node, terms)| terms.iter().map(move |&term| (node, term))).collect()
}
