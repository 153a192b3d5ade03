//! Graphs whose nodes are nonterminals and whose edges are rules.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;

use super::nullable;
use crate::id::Id;
use crate::{Grammar, NonterminalId, Rule, RuleId};

/// Node `i` is nonterminal `i`.
type RuleGraph = DiGraph<NonterminalId, RuleId>;

/// The graph with an edge from `A` to `B` for each unit rule `A → B`.
#[derive(Clone, Debug)]
pub struct UnitGraph(RuleGraph);

impl UnitGraph {
    /// The graph of a grammar's unit rules.
    pub fn new(grammar: &Grammar) -> Self {
        Self(graph_of(grammar, Rule::unit_target))
    }

    /// The petgraph graph. Its node at index `i` is the nonterminal at index `i`.
    pub fn graph(&self) -> &DiGraph<NonterminalId, RuleId> {
        &self.0
    }

    /// The strongly connected components, each after all those that it reaches.
    pub fn components(&self) -> Vec<Vec<NonterminalId>> {
        components(&self.0)
    }

    /// The largest groups of nonterminals that lie on cycles through each other. `A → A` makes a
    /// group of one.
    pub fn cycles(&self) -> Vec<Vec<NonterminalId>> {
        cycles(&self.0)
    }

    /// Each `B` of a unit pair (`from`, `B`): `from` itself, then the rest, nearest first.
    pub fn reached_from(&self, from: NonterminalId) -> Vec<NonterminalId> {
        let mut reached = vec![from];
        let mut seen = FxHashSet::from_iter([from]);
        let mut visited = 0;
        while let Some(&source) = reached.get(visited) {
            let first_new = reached.len();
            let targets = self.0.neighbors(node(source)).map(|target| self.0[target]);
            reached.extend(targets.filter(|&target| seen.insert(target)));
            // petgraph lists the newest edge first.
            reached[first_new..].reverse();
            visited += 1;
        }
        reached
    }

    /// Every (`A`, `B`) such that `A` derives `B` by zero or more unit rules. There can be
    /// quadratically many, so they are made as they are asked for.
    pub fn pairs(&self) -> impl Iterator<Item = (NonterminalId, NonterminalId)> {
        let sources = self.0.node_weights().copied();
        sources.flat_map(|from| self.reached_from(from).into_iter().map(move |to| (from, to)))
    }
}

/// The graph with an edge from `A` to `B` for each occurrence of `B` in a rule of `A`.
#[derive(Clone, Debug)]
pub struct DependencyGraph(RuleGraph);

impl DependencyGraph {
    /// The graph of all of a grammar's rules.
    pub fn new(grammar: &Grammar) -> Self {
        Self(graph_of(grammar, Rule::nonterminals))
    }

    /// The petgraph graph. Its node at index `i` is the nonterminal at index `i`.
    pub fn graph(&self) -> &DiGraph<NonterminalId, RuleId> {
        &self.0
    }

    /// The groups of mutually recursive nonterminals, each after all those that it depends on.
    /// A nonterminal that is not recursive is a group of its own.
    pub fn components(&self) -> Vec<Vec<NonterminalId>> {
        components(&self.0)
    }
}

/// The groups of nonterminals that derive forms beginning with each other, and so with themselves:
/// direct and indirect left recursion, and the kind that hides behind nullable symbols.
pub fn left_recursive_groups(grammar: &Grammar) -> Vec<Vec<NonterminalId>> {
    let nullable = nullable(grammar);
    cycles(&graph_of(grammar, |rule| {
        let vanishing = rule.rhs().iter().take_while(|&&part| nullable.contains_symbol(part));
        rule.rhs().iter().take(vanishing.count() + 1).filter_map(|part| part.as_nonterminal())
    }))
}

pub(super) fn graph_of<'g, Targets: IntoIterator<Item = NonterminalId>>(
    grammar: &'g Grammar,
    targets: impl Fn(Rule<'g>) -> Targets,
) -> RuleGraph {
    let mut graph = RuleGraph::new();
    for nonterminal in grammar.nonterminals() {
        graph.add_node(nonterminal);
    }
    for rule in grammar.rules() {
        for target in targets(rule) {
            graph.add_edge(node(rule.lhs()), node(target), rule.id());
        }
    }
    graph
}

fn node(nonterminal: NonterminalId) -> NodeIndex {
    NodeIndex::new(nonterminal.index())
}

pub(super) fn components(graph: &RuleGraph) -> Vec<Vec<NonterminalId>> {
    // Unlike petgraph's Tarjan, its Kosaraju does not recurse.
    let sorted = |nodes: Vec<NodeIndex>| {
        let mut members: Vec<NonterminalId> = nodes.into_iter().map(|node| graph[node]).collect();
        members.sort_unstable();
        members
    };
    kosaraju_scc(graph).into_iter().map(sorted).collect()
}

fn cycles(graph: &RuleGraph) -> Vec<Vec<NonterminalId>> {
    let mut groups = components(graph);
    groups.retain(|group| group.len() > 1 || graph.contains_edge(node(group[0]), node(group[0])));
    groups.sort_unstable();
    groups
}
