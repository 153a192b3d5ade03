//! The shortest and longest word of each node, and its shortest context.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kasami_core::id::{Id, IdLists, IdVec};

use super::tidy::Body;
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

/// Knuth's generalisation of Dijkstra's algorithm.
pub(super) fn shortest_terms<'a>(
    nodes: impl ExactSizeIterator<Item = &'a [Term]>,
) -> IdVec<NodeId, Option<(u64, Term)>> {
    let mut found = IdVec::filled(nodes.len(), None);
    let mut agenda = Agenda::new(nodes);
    let mut ready: BinaryHeap<_> = agenda.leaves().map(|at| Reverse((1, at))).collect();
    while let Some(Reverse((length, at))) = ready.pop() {
        let (node, term) = agenda.terms[at];
        if found[node].is_none() {
            found[node] = Some((length, term));
            agenda.settle(node, |at, term| {
                let lengths = term.children().filter_map(|child| found[child]);
                ready.push(Reverse((lengths.map(|it| it.0).fold(0, u64::saturating_add), at)));
            });
        }
    }
    found
}

/// Every cycle adds a token, so a node that waits for one has no longest word.
fn longest_lengths<'a>(
    nodes: impl ExactSizeIterator<Item = &'a [Term]> + Clone,
) -> IdVec<NodeId, u64> {
    let mut longest = IdVec::filled(nodes.len(), 1);
    let mut waiting: IdVec<NodeId, usize> = nodes.clone().map(<[_]>::len).collect();
    let mut agenda = Agenda::new(nodes);
    let mut ready: Vec<usize> = agenda.leaves().collect();
    while let Some(at) = ready.pop() {
        let (node, term) = agenda.terms[at];
        let length = term.children().map(|child| longest[child]).fold(0, u64::saturating_add);
        longest[node] = length.max(longest[node]);
        waiting[node] -= 1;
        if waiting[node] == 0 {
            agenda.settle(node, |at, _| ready.push(at));
        }
    }
    longest
        .iter()
        .map(|(node, &length)| if waiting[node] > 0 { u64::MAX } else { length })
        .collect()
}

fn find_contexts(nodes: &mut IdVec<NodeId, Node>, roots: impl Iterator<Item = NodeId>) {
    let mut is_settled = IdVec::filled(nodes.len(), false);
    let mut frontier: BinaryHeap<_> = roots.map(|root| Reverse((0u64, root, None))).collect();
    while let Some(Reverse((context, node, parent))) = frontier.pop() {
        if std::mem::replace(&mut is_settled[node], true) {
            continue;
        }
        (nodes[node].context, nodes[node].parent) = (context, parent);
        for (child, place) in nodes[node].terms.iter().flat_map(|&term| Use::all_in(node, term)) {
            let beside = place.before.or(place.after).map_or(0, |it| nodes[it].shortest);
            frontier.push(Reverse((context.saturating_add(beside), child, Some(place))));
        }
    }
}

/// Terms that wait for their children.
struct Agenda {
    terms: Vec<(NodeId, Term)>,
    missing: Vec<usize>,
    uses: IdLists<NodeId, usize>,
}

impl Agenda {
    fn new<'a>(nodes: impl ExactSizeIterator<Item = &'a [Term]>) -> Self {
        let count = nodes.len();
        let terms: Vec<(NodeId, Term)> = (NodeId::up_to(count).zip(nodes))
            .flat_map(|(node, terms)| terms.iter().map(move |&term| (node, term)))
            .collect();
        let uses = (terms.iter().enumerate())
            .flat_map(|(at, (_, term))| term.children().map(move |child| (child, at)));
        let missing = terms.iter().map(|(_, term)| term.children().count()).collect();
        Self { uses: IdLists::new(count, uses), missing, terms }
    }

    fn leaves(&self) -> impl Iterator<Item = usize> {
        (0..self.terms.len()).filter(|&at| self.missing[at] == 0)
    }

    /// Announces each term that was waiting for nothing but this node.
    fn settle(&mut self, node: NodeId, mut announce: impl FnMut(usize, Term)) {
        for &at in &self.uses[node] {
            self.missing[at] -= 1;
            if self.missing[at] == 0 {
                announce(at, self.terms[at].1);
            }
        }
    }
}
