//! Which vertices are joined, and which of each two goes on the left.

use std::collections::{BTreeMap, VecDeque};

use kasami_core::id::{IdLists, IdVec};

use crate::figure::{Graph, VertexId};

/// The one or two arrows between two different vertices. They share a route, so they never cross.
pub(super) struct Link<'a> {
    /// From left to right.
    pub(super) ends: [VertexId; 2],
    pub(super) forward: Option<&'a [String]>,
    pub(super) backward: Option<&'a [String]>,
}

pub(super) fn of(graph: &Graph) -> Vec<Link<'_>> {
    let ranks = ranks(graph);
    let mut links = BTreeMap::new();
    for (&(from, to), label) in graph.arrows.iter().filter(|((from, to), _)| from != to) {
        let ends = if ranks[from] < ranks[to] { [from, to] } else { [to, from] };
        let link = links.entry(ends).or_insert(Link { ends, forward: None, backward: None });
        *(if ends[0] == from { &mut link.forward } else { &mut link.backward }) = Some(&label[..]);
    }
    links.into_values().collect()
}

/// The order in which a breadth-first walk meets the vertices, from the start or else from the
/// vertices that no arrow enters.
fn ranks(graph: &Graph) -> IdVec<VertexId, Option<usize>> {
    let count = graph.vertices.len();
    let targets = IdLists::new(count, graph.arrows.keys().copied());
    let is_source = |&vertex: &VertexId| graph.arrows.keys().all(|&(_, to)| to != vertex);
    let sources = graph.vertices.ids().filter(is_source);
    let mut ranks = IdVec::filled(count, None);
    let mut met = 0;
    for root in graph.start.into_iter().chain(sources).chain(graph.vertices.ids()) {
        let mut waiting = VecDeque::from([root]);
        while let Some(vertex) = waiting.pop_front() {
            if ranks[vertex].is_none() {
                (ranks[vertex], met) = (Some(met), met + 1);
                waiting.extend(&targets[vertex]);
            }
        }
    }
    ranks
}
