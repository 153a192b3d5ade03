//! Reading trees out of a forest.

use std::collections::VecDeque;

use kasami_core::id::Id;
use kasami_core::{Budget, Limit, LimitExceeded, RuleId, Tree};
use rustc_hash::FxHashMap;

use super::{Edge, Forest, Hypergraph, Node, Rank};

const STEPS_PER_NODE: u64 = 16;

/// The trees of a word, all different. Made by [`Forest::trees`].
///
/// A tree is a sequence of choices, one for each node in the order of a walk. The next tree takes
/// the next edge at the last node that has one, and the first edge at every node after it.
#[derive(Debug)]
pub struct Trees<'f> {
    forest: Forest<'f>,
    first_edges: FirstEdges,
    /// The steps of the next tree's walk that do not take the first way; `None` after the last.
    detours: Option<Vec<(usize, Edge)>>,
}

impl<'f> Trees<'f> {
    pub(super) fn new(forest: Forest<'f>) -> Self {
        Self { forest, first_edges: FirstEdges::default(), detours: Some(Vec::new()) }
    }

    /// The trees that are still to come, with no borrow of the forest or the parser.
    pub fn into_owned(self) -> Trees<'static> {
        let Self { forest, first_edges, detours } = self;
        Trees { forest: forest.into_owned(), first_edges, detours }
    }
}

impl Iterator for Trees<'_> {
    type Item = Result<Tree, LimitExceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut detours = self.detours.take()?;
        let graph = match self.forest.graph() {
            Ok(graph) => graph,
            Err(exceeded) => return Some(Err(exceeded)),
        };
        let mut ahead = detours.iter().peekable();
        let (mut step, mut last_fork) = (0, None);
        let tree = build(&graph, |node| {
            let first = self.first_edges.of(&graph, node);
            let detour = ahead.next_if(|&&(at, _)| at == step).map(|&(_, edge)| edge);
            // After the first edge come the others by rank.
            let least = detour.map_or(Rank::FIRST, |taken| taken.rank.next());
            let next = match graph.edge_from(node, least) {
                Some(edge) if edge.rank == first.rank => graph.edge_from(node, edge.rank.next()),
                other => other,
            };
            last_fork = next.map(|edge| (step, edge)).or(last_fork);
            step += 1;
            detour.unwrap_or(first)
        });
        if let (Ok(_), Some((step, edge))) = (&tree, last_fork) {
            detours.retain(|&(at, _)| at < step);
            detours.push((step, edge));
            self.detours = Some(detours);
        }
        Some(tree.map(|tree| self.forest.parser.written_tree(tree)))
    }
}

pub(super) fn first(graph: &Hypergraph<'_>) -> Result<Tree, LimitExceeded> {
    let mut first_edges = FirstEdges::default();
    build(graph, |node| first_edges.of(graph, node))
}

/// The tree that takes the chosen edge at each node.
#[inline(always)]
pub(super) fn build(
    graph: &Hypergraph<'_>,
    mut choose: impl FnMut(Node) -> Edge,
) -> Result<Tree, LimitExceeded> {
    let mut budget = Budget::open_ended("the tree", graph.limits);
    let mut rules = Vec::new();
    let mut pending = Vec::new();
    let mut next = Some(graph.root());
    while let Some(node) = next {
        budget.spend(STEPS_PER_NODE)?;
        let edge = choose(node);
        if let Some(rule) = edge.rule {
            let size = (rules.len() as u64).saturating_add(least_size(graph, node));
            let bytes = size.saturating_mul(size_of::<RuleId>() as u64);
            graph.limits.check(Limit::Memory, bytes, "the tree")?;
            rules.push(rule);
        }
        next = match edge.parts {
            [Some(left), Some(right)] => {
                pending.push(right);
                Some(left)
            }
            [left, right] => left.or(right).or_else(|| pending.pop()),
        };
    }
    Ok(Tree::from_leftmost(rules))
}

/// The trees of the empty word can be exponentially large, which is best found out beforehand.
#[inline(always)]
fn least_size(graph: &Hypergraph<'_>, node: Node) -> u64 {
    match node {
        Node::Span { state, start, end } if start == end => {
            graph.compiled.trie.empty_tree(state).map_or(1, |tree| tree.size)
        }
        _ => 1,
    }
}

/// An edge for each node, such that following them never goes round a cycle.
#[derive(Debug, Default)]
struct FirstEdges {
    ways_out: FxHashMap<Node, Edge>,
}

impl FirstEdges {
    #[inline(always)]
    fn of(&mut self, graph: &Hypergraph<'_>, node: Node) -> Edge {
        let least = match node {
            Node::Span { state, start, end } if start == end => {
                let tree = graph.compiled.trie.empty_tree(state);
                tree.map_or(Rank::FIRST, |tree| Rank::from_index(tree.rule.index()))
            }
            _ if graph.cycle_through(node).is_empty() => Rank::FIRST,
            _ => return self.way_out(graph, node),
        };
        graph.edge_from(node, least).expect("every node of a forest has a way")
    }

    #[cold]
    fn way_out(&mut self, graph: &Hypergraph<'_>, from: Node) -> Edge {
        find_way_out(graph, from, |node| graph.edges(node), &mut self.ways_out);
        self.ways_out[&from]
    }
}

/// Notes the edges of a shortest path out of a node's cycle, if the given edges make one. The span
/// is not empty, so at most one part of an edge is on the cycle.
pub(super) fn find_way_out<Edges: Iterator<Item = Edge>>(
    graph: &Hypergraph<'_>,
    from: Node,
    edges_of: impl Fn(Node) -> Edges,
    ways_out: &mut FxHashMap<Node, Edge>,
) {
    let cycle = graph.cycle_through(from);
    let mut reached_by = FxHashMap::from_iter([(from, None)]);
    let mut pending = VecDeque::from([from]);
    let mut step = 'search: loop {
        let Some(node) = pending.pop_front() else { return };
        if let Some(&known) = ways_out.get(&node) {
            break Some((node, known));
        }
        for edge in edges_of(node) {
            let mut parts = edge.parts.into_iter().flatten();
            let Some(inner) = parts.find(|&part| cycle.member(part).is_some()) else {
                break 'search Some((node, edge));
            };
            reached_by.entry(inner).or_insert_with(|| {
                pending.push_back(inner);
                Some((node, edge))
            });
        }
    };
    while let Some((node, edge)) = step {
        ways_out.insert(node, edge);
        step = reached_by[&node];
    }
}
