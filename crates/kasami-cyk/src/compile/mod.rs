//! What is worked out once per grammar, in time and space linear in its size.

mod cache;
mod cycles;
mod lexicon;
mod lookahead;
mod matches;
mod token_classes;
mod trie;

use std::sync::OnceLock;

use kasami_core::analysis::NonterminalSet;
use kasami_core::id::IdVec;
use kasami_core::{Grammar, Rule, RuleId, Weight};

pub(crate) use cycles::Cycles;
pub(crate) use lexicon::{AtomId, Lexicon, TokenClassId};
pub(crate) use lookahead::{Lookahead, Lookaheads};
pub(crate) use trie::{Part, StateId, Trie};

use crate::dense;
use crate::tiles::Binary;

/// A grammar in the forms that the engines read.
#[derive(Debug)]
pub(crate) struct Compiled {
    pub(crate) lexicon: Lexicon,
    pub(crate) trie: Trie,
    pub(crate) lookaheads: Lookaheads,
    pub(crate) weights: IdVec<RuleId, f64>,
    pub(crate) log_weights: IdVec<RuleId, f64>,
    pub(crate) dense: dense::Prepared,
    binary: OnceLock<Binary>,
    cycles: OnceLock<Cycles>,
}

impl Compiled {
    /// Compiles the rules whose nonterminals are all in `scope`. Each of those must derive some
    /// word: that is why whatever the engines predict can really come next.
    pub(crate) fn new(grammar: &Grammar, scope: &NonterminalSet) -> Self {
        let rules: Vec<Rule<'_>> =
            grammar.rules().filter(|&rule| scope.contains_rule(rule)).collect();
        let lexicon = Lexicon::new(grammar, &rules);
        let trie = Trie::new(grammar, &rules, &lexicon);
        let weights: IdVec<RuleId, f64> =
            grammar.rules().map(|rule| rule.weight().map_or(1.0, Weight::get)).collect();
        Self {
            lookaheads: Lookaheads::new(&trie, &lexicon),
            log_weights: weights.values().iter().map(|weight| weight.ln()).collect(),
            weights,
            dense: dense::Prepared::default(),
            lexicon,
            trie,
            binary: OnceLock::new(),
            cycles: OnceLock::new(),
        }
    }

    /// What each state can do when a token of some class comes next.
    #[inline]
    pub(crate) fn lookahead(&self, class: TokenClassId) -> Lookahead<'_> {
        self.lookaheads.of(class, &self.trie, &self.lexicon)
    }

    pub(crate) fn binary(&self) -> &Binary {
        self.binary.get_or_init(|| Binary::new(&self.trie, self.lexicon.atom_count()))
    }

    pub(crate) fn cycles(&self) -> &Cycles {
        self.cycles.get_or_init(|| Cycles::new(&self.trie))
    }
}

/// The strongly connected components of a graph, each after all those that it reaches.
pub(crate) fn components(
    len: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> impl Iterator<Item = Vec<usize>> {
    let mut graph = petgraph::graph::DiGraph::<(), ()>::with_capacity(len, 0);
    let nodes: Vec<_> = (0..len).map(|_| graph.add_node(())).collect();
    graph.extend_with_edges(edges.into_iter().map(|(from, to)| (nodes[from], nodes[to])));
    let components = petgraph::algo::kosaraju_scc(&graph).into_iter();
    components.map(|members| members.into_iter().map(|node| node.index()).collect())
}
