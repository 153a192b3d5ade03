//! The heaviest tree, read off the Viterbi values of a forest's nodes with no back-pointers.
//!
//! An edge is *tight* if it attains its node's value. The trees made of tight edges are just the
//! heaviest ones, and the first of those is taken.

use std::collections::VecDeque;
use std::error::Error;
use std::fmt;
use std::sync::Arc;

use kasami_core::LimitExceeded;
use kasami_core::id::IdVec;
use rustc_hash::FxHashMap;

use super::packed::{NodeId, PackedForest};
use super::trees::find_way_out;
use super::{Edge, Hypergraph, Node, Record};
use crate::dense::ViterbiChart;
use crate::semiring::{Measure, Viterbi};

/// Why there is no best tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BestTreeError {
    /// A cycle of rules weighs more than 1, so going round it again always gives a better tree.
    Unbounded,
    /// The search would pass a limit.
    Limit(LimitExceeded),
}

/// The logarithm of the best weight of every node under the root.
#[derive(Debug)]
pub(super) enum Scores {
    Packed(Arc<PackedForest>, IdVec<NodeId, f64>),
    Dense(Arc<ViterbiChart>),
}

impl Scores {
    /// The chart that has the scores, where edges are best looked up too.
    pub(super) fn record(&self) -> Option<Record> {
        match self {
            Self::Packed(..) => None,
            Self::Dense(chart) => Some(Record::Viterbi(Arc::clone(chart))),
        }
    }

    #[inline]
    pub(super) fn of_node(&self, graph: &Hypergraph<'_>, node: Node) -> f64 {
        match self {
            Self::Packed(forest, values) => values[forest.id(node)],
            Self::Dense(chart) => chart.value(graph.compiled, node),
        }
    }

    #[inline]
    pub(super) fn of_edge(&self, graph: &Hypergraph<'_>, edge: Edge) -> f64 {
        let own = edge.rule.map_or(0.0, |rule| Viterbi.of_rule(graph.compiled, rule));
        edge.parts.into_iter().flatten().fold(own, |sum, part| sum + self.of_node(graph, part))
    }

    fn tight_edges(
        &self,
        graph: &Hypergraph<'_>,
        node: Node,
        slack: f64,
    ) -> impl Iterator<Item = Edge> {
        let best = self.of_node(graph, node);
        let least = best - slack * Viterbi::tolerance(best);
        graph.edges(node).filter(move |&edge| self.of_edge(graph, edge) >= least)
    }
}

/// A tight edge for each node, such that following them never goes round a cycle.
#[derive(Debug, Default)]
pub(super) struct BestEdges {
    /// Those on cycles, and any others that were worth remembering.
    known: FxHashMap<Node, Edge>,
}

impl BestEdges {
    /// For a node that will be asked about again.
    pub(super) fn remembered(
        &mut self,
        graph: &Hypergraph<'_>,
        scores: &Scores,
        node: Node,
    ) -> Edge {
        if let Some(&edge) = self.known.get(&node) {
            return edge;
        }
        let edge = self.of(graph, scores, node);
        self.known.insert(node, edge);
        edge
    }

    pub(super) fn of(&mut self, graph: &Hypergraph<'_>, scores: &Scores, node: Node) -> Edge {
        // A value was summed in another order than its edges are. On a very long cycle, that can
        // add up to more than the tolerance.
        let mut slacks = std::iter::successors(Some(1.0), |slack| Some(slack * 16.0)).take(16);
        let edge = slacks.find_map(|slack| {
            let tight_edges = |node| scores.tight_edges(graph, node, slack);
            if graph.cycle_through(node).is_empty() {
                return tight_edges(node).next();
            }
            if !self.known.contains_key(&node) {
                if node.is_empty_span() {
                    self.ground_cycle(graph, node, tight_edges);
                } else {
                    find_way_out(graph, node, tight_edges, &mut self.known);
                }
            }
            self.known.get(&node).copied()
        });
        edge.expect("some edge attains a node's value")
    }

    /// Over the empty span both parts of an edge may be on the cycle. An edge is taken once all of
    /// those have theirs.
    fn ground_cycle<Edges: Iterator<Item = Edge>>(
        &mut self,
        graph: &Hypergraph<'_>,
        node: Node,
        edges_of: impl Fn(Node) -> Edges,
    ) {
        let cycle = graph.cycle_through(node);
        let mut pending: VecDeque<(Node, Edge)> = (cycle.members())
            .flat_map(|member| edges_of(member).map(move |edge| (member, edge)))
            .collect();
        let mut waiting = FxHashMap::<Node, Vec<(Node, Edge)>>::default();
        while let Some((member, edge)) = pending.pop_front() {
            let is_open =
                |part: &Node| cycle.member(*part).is_some() && !self.known.contains_key(part);
            match edge.parts.into_iter().flatten().find(is_open) {
                Some(part) => waiting.entry(part).or_default().push((member, edge)),
                None => {
                    self.known.entry(member).or_insert(edge);
                    pending.extend(waiting.remove(&member).unwrap_or_default());
                }
            }
        }
    }
}

impl From<LimitExceeded> for BestTreeError {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::Limit(exceeded)
    }
}

impl fmt::Display for BestTreeError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unbounded => {
                out.write_str("no tree is best, because a cycle of rules weighs more than 1")
            }
            Self::Limit(exceeded) => exceeded.fmt(out),
        }
    }
}

impl Error for BestTreeError {}
