//! Rules cut into a first symbol and a tail, so that a rule has one middle state however long it is.

use indexmap::IndexMap;
use kasami_core::id::{Id, IdVec};
use kasami_core::{Grammar, NonterminalId, RuleId, Symbol, Weight, define_id};
use rustc_hash::{FxBuildHasher, FxHashMap};

define_id! {
    /// A nonterminal, at its own index, or a set of tails of right sides.
    pub(super) struct NodeId;
}

/// A grammar in which the rules of a nonterminal share their beginnings, and equal sets of tails
/// are one node. It has the trees and weights of the original.
#[derive(Debug)]
pub(crate) struct Tails {
    pub(super) nodes: IdVec<NodeId, Node>,
    nonterminals: usize,
}

#[derive(Debug)]
pub(super) struct Node {
    /// The first nonterminal to have these tails.
    pub(super) owner: NonterminalId,
    pub(super) edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    /// Absent in an ε-rule.
    pub(super) first: Option<Symbol>,
    pub(super) rest: Rest,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Rest {
    /// The end of this rule, or of one with the same weight.
    End(RuleId),
    Tails(NodeId),
}

define_id! {
    /// A beginning of some right sides of one nonterminal.
    struct PrefixId;
}

/// What can come after a prefix.
#[derive(Default)]
struct Continuations {
    /// Symbols that end a rule; `None` in an ε-rule.
    last: Vec<(Option<Symbol>, RuleId)>,
    longer: IndexMap<Symbol, PrefixId, FxBuildHasher>,
}

impl Tails {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let empty = |owner| Node { owner, edges: Vec::new() };
        let mut nodes: IdVec<NodeId, Node> = grammar.nonterminals().map(empty).collect();
        let mut shared = FxHashMap::default();
        for owner in grammar.nonterminals() {
            let prefixes = prefixes(grammar, owner);
            let mut node_of = IdVec::filled(prefixes.len(), Self::node(owner));
            for (prefix, continuations) in prefixes.iter().rev() {
                let longer = (continuations.longer.iter()).map(|(&first, &next)| Edge {
                    first: Some(first),
                    rest: Rest::Tails(node_of[next]),
                });
                let last = (continuations.last.iter())
                    .map(|&(first, rule)| Edge { first, rest: Rest::End(rule) });
                let edges: Vec<Edge> = longer.chain(last).collect();
                if prefix.index() == 0 {
                    nodes[Self::node(owner)].edges = edges;
                    continue;
                }
                let mut key: Vec<_> = edges.iter().map(|edge| edge.key(grammar)).collect();
                key.sort_unstable();
                node_of[prefix] =
                    *shared.entry(key).or_insert_with(|| nodes.push(Node { owner, edges }));
            }
        }
        Self { nodes, nonterminals: grammar.nonterminals().len() }
    }

    pub(super) fn node(nonterminal: NonterminalId) -> NodeId {
        NodeId::from_index(nonterminal.index())
    }

    /// Whether a node is not a nonterminal. Such a node's tails have lower ids than itself.
    pub(super) fn is_helper(&self, node: NodeId) -> bool {
        node.index() >= self.nonterminals
    }
}

impl Edge {
    fn key(&self, grammar: &Grammar) -> (Option<Symbol>, Option<NodeId>, Option<u64>) {
        match self.rest {
            Rest::Tails(node) => (self.first, Some(node), None),
            Rest::End(rule) => {
                (self.first, None, grammar.rule(rule).weight().map(Weight::get).map(f64::to_bits))
            }
        }
    }
}

/// The trie of a nonterminal's right sides, each prefix before the longer ones.
fn prefixes(grammar: &Grammar, owner: NonterminalId) -> IdVec<PrefixId, Continuations> {
    let mut prefixes: IdVec<PrefixId, _> = IdVec::default();
    let root = prefixes.push(Continuations::default());
    for rule in grammar.rules_of(owner) {
        let mut at = root;
        for &symbol in &rule.rhs()[..rule.rhs().len().saturating_sub(1)] {
            let unused = PrefixId::from_index(prefixes.len());
            at = *prefixes[at].longer.entry(symbol).or_insert(unused);
            if at == unused {
                prefixes.push(Continuations::default());
            }
        }
        prefixes[at].last.push((rule.rhs().last().copied(), rule.id()));
    }
    prefixes
}
