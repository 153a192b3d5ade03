//! Shortest derivations and shortest contexts, for a grammar in any form.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::id::{Id, IdLists, IdVec};

/// One way to derive a node: some tokens, and a word of each part.
#[derive(Debug)]
pub struct Production<Node, Parts> {
    /// What it derives.
    pub node: Node,
    /// How many tokens it adds itself.
    pub tokens: u64,
    /// The nodes that it needs, with repeats.
    pub parts: Parts,
}

/// Each node that derives a word, with the length of its shortest and the index of the production
/// that gives it. A node comes after the parts of that production, and ties go to the earlier
/// production. Lengths stop growing at `u64::MAX`.
///
/// This is Knuth's generalisation of Dijkstra's algorithm: a production waits until all its parts
/// are settled, and the shortest that is ready settles its node.
pub fn shortest_derivations<Node: Id, Parts: Iterator<Item = Node>>(
    node_count: usize,
    productions: impl Iterator<Item = Production<Node, Parts>>,
) -> Vec<(Node, u64, usize)> {
    struct Waiting<Node> {
        node: Node,
        length: u64,
        missing: usize,
    }
    let (mut waiting, mut uses, mut ready) = (Vec::new(), Vec::new(), BinaryHeap::new());
    for (index, Production { node, tokens, parts }) in productions.enumerate() {
        let known_uses = uses.len();
        uses.extend(parts.map(|part| (part, index)));
        let missing = uses.len() - known_uses;
        if missing == 0 {
            ready.push(Reverse((tokens, index)));
        }
        waiting.push(Waiting { node, length: tokens, missing });
    }
    let uses = IdLists::new(node_count, uses);

    let mut is_settled = IdVec::<Node, bool>::filled(node_count, false);
    let mut settled = Vec::new();
    while let Some(Reverse((length, index))) = ready.pop() {
        let node = waiting[index].node;
        if std::mem::replace(&mut is_settled[node], true) {
            continue;
        }
        settled.push((node, length, index));
        for &user in &uses[node] {
            let production = &mut waiting[user];
            production.length = production.length.saturating_add(length);
            production.missing -= 1;
            if production.missing == 0 {
                ready.push(Reverse((production.length, user)));
            }
        }
    }
    settled
}

/// For each node below some roots, the fewest tokens that stand around it, and its place in its
/// parent on that path. `below` gives each place in a node, with its child and the tokens beside
/// it. This is Dijkstra's algorithm.
pub fn shortest_contexts<Node: Id, Place: Ord, Below: Iterator<Item = (Place, Node, u64)>>(
    node_count: usize,
    roots: impl IntoIterator<Item = Node>,
    below: impl Fn(Node) -> Below,
) -> IdVec<Node, Option<(u64, Option<Place>)>> {
    let mut contexts: IdVec<Node, _> = (0..node_count).map(|_| None).collect();
    let mut frontier: BinaryHeap<_> =
        roots.into_iter().map(|root| Reverse((0u64, root, None))).collect();
    while let Some(Reverse((length, node, place))) = frontier.pop() {
        if contexts[node].is_some() {
            continue;
        }
        contexts[node] = Some((length, place));
        for (place, child, beside) in below(node) {
            frontier.push(Reverse((length.saturating_add(beside), child, Some(place))));
        }
    }
    contexts
}
