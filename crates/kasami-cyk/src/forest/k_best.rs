//! Trees in the order of their weights, each made when it is asked for.
//!
//! A tree is the list of its *sidetracks* (Eppstein, 1998): the steps of its walk at which it takes
//! another edge than the best. Each costs a known amount, so a tree's weight is known before it is
//! built. Every tree follows from exactly one that is no lighter: either it has one more sidetrack,
//! the cheapest at some later step, or its last sidetrack is the next dearer one at the same step.
//! Cycles need no special care.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kasami_core::id::IdVec;
use kasami_core::{Budget, Limit, LimitExceeded, Tree, define_id};
use rustc_hash::FxHashMap;

use super::best::{BestEdges, Scores};
use super::{BestTreeError, Edge, Forest, Hypergraph, Node, Rank, trees};
use crate::semiring::Viterbi;

/// The trees of a word, all different, heaviest first. Made by [`Forest::best_trees`].
#[derive(Debug)]
pub struct BestTrees<'f> {
    forest: Forest<'f>,
    stage: Stage,
}

#[derive(Debug)]
enum Stage {
    Fresh,
    Searching(Box<Search>),
    Ended,
}

define_id! {
    /// A tree, named by its last sidetrack.
    struct SidetrackId;
}

#[derive(Clone, Copy, Debug)]
struct Sidetrack {
    earlier: Option<SidetrackId>,
    step: usize,
    /// Which alternative it takes, among those of the node at that step.
    nth: usize,
    /// Of the whole tree: how far its logarithm is below the best one.
    cost: f64,
}

#[derive(Debug)]
struct Search {
    scores: Scores,
    best_edges: BestEdges,
    /// The edges of a node other than its best, with their costs, cheapest first.
    alternatives: FxHashMap<Node, Vec<(f64, Rank)>>,
    alternative_count: usize,
    sidetracks: IdVec<SidetrackId, Sidetrack>,
    /// By the bits of the cost, which order as it does, and then by age.
    queue: BinaryHeap<Reverse<(u64, SidetrackId)>>,
    /// The tree that was given last, and the nodes of its walk.
    last: Option<SidetrackId>,
    walk: Vec<Node>,
}

impl<'f> BestTrees<'f> {
    pub(super) fn new(forest: Forest<'f>) -> Self {
        Self { forest, stage: Stage::Fresh }
    }

    /// The trees that are still to come, with no borrow of the forest or the parser.
    pub fn into_owned(self) -> BestTrees<'static> {
        BestTrees { forest: self.forest.into_owned(), stage: self.stage }
    }

    fn advance(&mut self) -> Result<Option<Tree>, BestTreeError> {
        let mut search = match std::mem::replace(&mut self.stage, Stage::Ended) {
            Stage::Ended => return Ok(None),
            Stage::Fresh => Box::new(Search::new(self.forest.scores()?)),
            Stage::Searching(search) => search,
        };
        let record = search.scores.record();
        let graph = self.forest.graph_or(record.as_ref())?;
        if !search.walk.is_empty() {
            search.queue_successors(&graph)?;
            let Some(Reverse((_, next))) = search.queue.pop() else { return Ok(None) };
            search.last = Some(next);
        }
        let tree = search.build(&graph)?;
        self.stage = Stage::Searching(search);
        Ok(Some(self.forest.parser.written_tree(tree)))
    }
}

impl Iterator for BestTrees<'_> {
    type Item = Result<Tree, BestTreeError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

impl Search {
    fn new(scores: Scores) -> Self {
        let (best_edges, alternatives, sidetracks, queue, walk) = Default::default();
        let (alternative_count, last) = (0, None);
        Self { scores, best_edges, alternatives, alternative_count, sidetracks, queue, last, walk }
    }

    fn build(&mut self, graph: &Hypergraph<'_>) -> Result<Tree, LimitExceeded> {
        let ids = std::iter::successors(self.last, |&id| self.sidetracks[id].earlier);
        let mut ahead: Vec<Sidetrack> = ids.map(|id| self.sidetracks[id]).collect();
        self.walk.clear();
        trees::build(graph, |node| {
            let sidetrack = ahead.pop_if(|sidetrack| sidetrack.step == self.walk.len());
            self.walk.push(node);
            match sidetrack {
                None => self.best_edges.remembered(graph, &self.scores, node),
                Some(Sidetrack { nth, .. }) => {
                    let rank = self.alternatives[&node][nth].1;
                    graph.edge_from(node, rank).expect("the edge was weighed")
                }
            }
        })
    }

    fn queue_successors(&mut self, graph: &Hypergraph<'_>) -> Result<(), LimitExceeded> {
        let mut budget = Budget::open_ended("the search for the best trees", graph.limits);
        let mut first_free = 0;
        if let Some(last) = self.last {
            let Sidetrack { earlier, step, nth, .. } = self.sidetracks[last];
            self.offer(graph, earlier, step, nth + 1, &mut budget)?;
            first_free = step + 1;
        }
        for step in first_free..self.walk.len() {
            self.offer(graph, self.last, step, 0, &mut budget)?;
        }
        Ok(())
    }

    /// Queues the tree that takes the `nth` alternative at a step of the walk, if there is one.
    fn offer(
        &mut self,
        graph: &Hypergraph<'_>,
        earlier: Option<SidetrackId>,
        step: usize,
        nth: usize,
        budget: &mut Budget<'_>,
    ) -> Result<(), LimitExceeded> {
        let node = self.walk[step];
        if !self.alternatives.contains_key(&node) {
            let alternatives = self.alternatives_of(graph, node);
            budget.spend((alternatives.len() as u64 + 1) * Budget::STEPS_PER_LOOK_UP)?;
            self.alternative_count += alternatives.len();
            self.alternatives.insert(node, alternatives);
        }
        if let Some(&(own_cost, _)) = self.alternatives[&node].get(nth) {
            let cost = earlier.map_or(0.0, |earlier| self.sidetracks[earlier].cost) + own_cost;
            let id = self.sidetracks.push(Sidetrack { earlier, step, nth, cost });
            self.queue.push(Reverse((cost.to_bits(), id)));
        }
        let bytes = self.sidetracks.len() * size_of::<(Sidetrack, u64, SidetrackId)>()
            + self.alternative_count * size_of::<(f64, Rank)>()
            + self.alternatives.capacity() * size_of::<(Node, Vec<()>, Node, Edge)>();
        graph.limits.check(Limit::Memory, bytes as u64, "the search for the best trees")
    }

    fn alternatives_of(&mut self, graph: &Hypergraph<'_>, node: Node) -> Vec<(f64, Rank)> {
        /// Costs are rounded to multiples of this, so that equal ones stay equal.
        const GRAIN: f64 = 1.0 / (1u64 << 36) as f64;
        let taken = self.best_edges.remembered(graph, &self.scores, node).rank;
        let best = self.scores.of_node(graph, node);
        let mut alternatives = Vec::new();
        for edge in graph.edges(node).filter(|edge| edge.rank != taken) {
            let cost = best - self.scores.of_edge(graph, edge);
            let is_dearer = cost > Viterbi::tolerance(best);
            let cost = if is_dearer { (cost / GRAIN).round() * GRAIN } else { 0.0 };
            alternatives.push((cost, edge.rank));
        }
        alternatives.sort_by(|a, b| a.0.total_cmp(&b.0));
        alternatives
    }
}
