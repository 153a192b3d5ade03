//! Reading trees out of a forest.

use std::collections::VecDeque;

use kasami_core::id::Id;
use kasami_core::{Budget, Limit, LimitExceeded, RuleId, Tree};
use rustc_hash::FxHashMap;

use super::{Forest, Node, Nodes, Rank, Way};

const STEPS_PER_NODE: u64 = 16;

/// The trees of a word, all different. Made by [`Forest::trees`].
///
/// A tree is a sequence of choices, one for each node in the order of a walk. The next tree takes
/// the next way at the last node that has one, and the first way at every node after it.
#[derive(Debug)]
pub struct Trees<'f> {
    forest: Forest<'f>,
    first_ways: FirstWays,
    /// The steps of the next tree's walk that do not take the first way; `None` after the last.
    detours: Option<Vec<(usize, Way)>>,
}

impl<'f> Trees<'f> {
    pub(super) fn new(forest: Forest<'f>) -> Self {
        Self { forest, first_ways: FirstWays::default(), detours: Some(Vec::new()) }
    }

    /// The trees that are still to come, with no borrow of the forest or the parser.
    pub fn into_owned(self) -> Trees<'static> {
        let Self { forest, first_ways, detours } = self;
        Trees { forest: forest.into_owned(), first_ways, detours }
    }
}

impl Iterator for Trees<'_> {
    type Item = Result<Tree, LimitExceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut detours = self.detours.take()?;
        let nodes = match self.forest.nodes() {
            Ok(nodes) => nodes,
            Err(exceeded) => return Some(Err(exceeded)),
        };
        let mut ahead = detours.iter().peekable();
        let (mut step, mut last_fork) = (0, None);
        let tree = build(&nodes, |node| {
            let first = self.first_ways.of(&nodes, node);
            let detour = ahead.next_if(|&&(at, _)| at == step).map(|&(_, way)| way);
            // After the first way come the others by rank.
            let least = detour.map_or(Rank::FIRST, |taken| taken.rank.next());
            let next = match nodes.way_from(node, least) {
                Some(way) if way.rank == first.rank => nodes.way_from(node, way.rank.next()),
                other => other,
            };
            last_fork = next.map(|way| (step, way)).or(last_fork);
            step += 1;
            detour.unwrap_or(first)
        });
        if let (Ok(_), Some((step, way))) = (&tree, last_fork) {
            detours.retain(|&(at, _)| at < step);
            detours.push((step, way));
            self.detours = Some(detours);
        }
        Some(tree)
    }
}

pub(super) fn first(forest: &Nodes<'_>) -> Result<Tree, LimitExceeded> {
    let mut first_ways = FirstWays::default();
    build(forest, |node| first_ways.of(forest, node))
}

/// The tree that takes the chosen way at each node.
#[inline(always)]
pub(super) fn build(
    forest: &Nodes<'_>,
    mut choose: impl FnMut(Node) -> Way,
) -> Result<Tree, LimitExceeded> {
    let mut budget = Budget::open_ended("the tree", forest.limits);
    let mut rules = Vec::new();
    let mut pending = Vec::new();
    let mut next = Some(forest.root());
    while let Some(node) = next {
        budget.spend(STEPS_PER_NODE)?;
        let way = choose(node);
        if let Some(rule) = way.rule {
            let size = (rules.len() as u64).saturating_add(least_size(forest, node));
            let bytes = size.saturating_mul(size_of::<RuleId>() as u64);
            forest.limits.check(Limit::Memory, bytes, "the tree")?;
            rules.push(rule);
        }
        next = match way.parts {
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
fn least_size(forest: &Nodes<'_>, node: Node) -> u64 {
    match node {
        Node::Span { state, start, end } if start == end => {
            forest.compiled.trie.empty_tree(state).map_or(1, |tree| tree.size)
        }
        _ => 1,
    }
}

/// A way for each node, such that following them never goes round a cycle.
#[derive(Debug, Default)]
struct FirstWays {
    ways_out: FxHashMap<Node, Way>,
}

impl FirstWays {
    #[inline(always)]
    fn of(&mut self, forest: &Nodes<'_>, node: Node) -> Way {
        let least = match node {
            Node::Span { state, start, end } if start == end => {
                let tree = forest.compiled.trie.empty_tree(state);
                tree.map_or(Rank::FIRST, |tree| Rank::from_index(tree.rule.index()))
            }
            _ if forest.cycle_through(node).is_empty() => Rank::FIRST,
            _ => return self.way_out(forest, node),
        };
        forest.way_from(node, least).expect("every node of a forest has a way")
    }

    /// The first step of a shortest path that leaves the node's cycle. The span is not empty, so
    /// at most one part of a way is on the cycle.
    #[cold]
    fn way_out(&mut self, forest: &Nodes<'_>, from: Node) -> Way {
        let cycle = forest.cycle_through(from);
        let mut reached_by = FxHashMap::from_iter([(from, None)]);
        let mut pending = VecDeque::from([from]);
        let mut step = 'search: loop {
            let node = pending.pop_front().expect("every cycle of a forest has a way out");
            if let Some(&known) = self.ways_out.get(&node) {
                break Some((node, known));
            }
            for way in forest.ways(node) {
                let mut parts = way.parts.into_iter().flatten();
                let Some(inner) = parts.find(|&part| cycle.member(part).is_some()) else {
                    break 'search Some((node, way));
                };
                reached_by.entry(inner).or_insert_with(|| {
                    pending.push_back(inner);
                    Some((node, way))
                });
            }
        };
        while let Some((node, way)) = step {
            self.ways_out.insert(node, way);
            step = reached_by[&node];
        }
        self.ways_out[&from]
    }
}
