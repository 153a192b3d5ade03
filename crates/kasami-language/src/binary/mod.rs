//! The form in which every search sees its grammars: binary, with no ε and no cycle of unit rules.
//!
//! It is Lange and Leiß's binary normal form, with the ε-rules folded into units.
//! It is linear in the size of the grammars, and it remembers what was removed, so that trees can
//! still be counted. Two grammars that are compared share one binary form.

mod binarise;
mod layers;
mod lengths;
mod reduce;

use std::cmp::Reverse;
use std::ops::{Range, RangeInclusive};

use kasami_core::id::IdVec;
use kasami_core::{Budget, Grammar, define_id};

pub(crate) use layers::Layers;
pub(crate) use lengths::Use;

use crate::classes::{ClassId, TokenClasses};
use crate::multiplicity::Multiplicity;
use crate::{Result, Word};
use binarise::Binarised;

define_id! {
    /// A node comes after those that it includes by a [unit](Term::Unit).
    pub(crate) struct NodeId;
}

define_id! {
    pub(crate) struct MultiplicityId;
}

#[derive(Debug)]
pub(crate) struct BinaryForm {
    pub(crate) nodes: IdVec<NodeId, Node>,
    /// One for each grammar.
    pub(crate) roots: Vec<Root>,
    pub(crate) classes: TokenClasses,
    pub(crate) multiplicities: IdVec<MultiplicityId, Multiplicity>,
    /// The order of a [level](Self::level).
    deepest_first: Vec<NodeId>,
}

/// The words, other than ε, of a nonterminal, a terminal or the tail of a rule. There is at least
/// one, and it is part of some word of a root. Lengths stop growing at `u64::MAX`.
#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) terms: Vec<Term>,
    /// It derives itself, so each of its words has infinitely many trees.
    pub(crate) is_cyclic: bool,
    pub(crate) shortest: u64,
    pub(crate) longest: u64,
    /// The term that gives a shortest word.
    pub(crate) shortest_term: Term,
    /// The fewest tokens that stand around it in a word of a root.
    pub(crate) context: u64,
    /// The first step towards a root in that context.
    pub(crate) parent: Option<Use>,
}

/// One way for a node to derive words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    Token(ClassId),
    Pair(NodeId, NodeId),
    /// The words of another node, and the number of trees of whatever vanishes beside it.
    Unit(NodeId, MultiplicityId),
}

/// The language of a grammar.
#[derive(Debug)]
pub(crate) struct Root {
    /// Missing if there is no word but perhaps ε.
    pub(crate) node: Option<NodeId>,
    /// The trees of ε.
    pub(crate) empty: Multiplicity,
}

impl BinaryForm {
    pub(crate) fn new(grammars: &[&Grammar], budget: &mut Budget<'_>) -> Result<Self> {
        let Binarised { terms, roots, classes, multiplicities } = Binarised::new(grammars, budget)?;
        let (bodies, renamed) = reduce::reduce(terms, &multiplicities);
        let roots: Vec<Root> =
            (roots.into_iter()).map(|(node, empty)| Root { node: renamed[node], empty }).collect();
        let nodes = lengths::measure(bodies, roots.iter().filter_map(|root| root.node));
        let mut deepest_first: Vec<NodeId> = nodes.ids().collect();
        deepest_first.sort_by_key(|&node| Reverse(nodes[node].context));
        Ok(Self { nodes, roots, classes, multiplicities, deepest_first })
    }

    /// From the shortest word other than ε of any root to the longest. Empty if there is none.
    pub(crate) fn lengths(&self) -> RangeInclusive<u64> {
        self.lengths_of(&self.roots)
    }

    pub(crate) fn lengths_of(&self, roots: &[Root]) -> RangeInclusive<u64> {
        let roots = || roots.iter().filter_map(|root| Some(&self.nodes[root.node?]));
        let shortest = roots().map(|node| node.shortest).min().unwrap_or(1);
        shortest..=roots().map(|node| node.longest).max().unwrap_or(0)
    }

    /// Each node with the length that it has, in its shortest context, in a word of `total` tokens.
    /// A node comes after the parts of it that no earlier level holds.
    pub(crate) fn level(&self, total: u64) -> impl Iterator<Item = (NodeId, u64)> {
        self.deepest_first.iter().filter_map(move |&id| {
            let node = &self.nodes[id];
            let length = total.checked_sub(node.context)?;
            (node.shortest..=node.longest).contains(&length).then_some((id, length))
        })
    }

    /// The lengths that the left of a pair may have, if both together have `length`.
    pub(crate) fn cuts(&self, left: NodeId, right: NodeId, length: u64) -> Range<u64> {
        let (left, right) = (&self.nodes[left], &self.nodes[right]);
        let most = left.longest.min(length.saturating_sub(right.shortest));
        left.shortest.max(length.saturating_sub(right.longest))..most + 1
    }

    /// Every term, with its node.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (NodeId, Term)> {
        self.nodes.iter().flat_map(|(id, node)| node.terms.iter().map(move |&term| (id, term)))
    }

    /// Every pair: its node, and its two halves.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (NodeId, NodeId, NodeId)> {
        self.terms().filter_map(|(node, term)| match term {
            Term::Pair(left, right) => Some((node, left, right)),
            Term::Token(_) | Term::Unit(..) => None,
        })
    }

    /// Puts a word of a node in the node's shortest context.
    pub(crate) fn in_context(
        &self,
        node: NodeId,
        word: Vec<ClassId>,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<ClassId>> {
        let steps =
            std::iter::successors(self.nodes[node].parent, |it| self.nodes[it.parent].parent);
        let path: Vec<Use> =
            steps.map(|step| budget.spend(10).map(|()| step)).collect::<Result<_>>()?;
        let mut whole = Vec::new();
        for before in path.iter().rev().filter_map(|step| step.before) {
            self.spell_shortest(before, &mut whole, budget)?;
        }
        whole.extend(word);
        for after in path.iter().filter_map(|step| step.after) {
            self.spell_shortest(after, &mut whole, budget)?;
        }
        Ok(whole)
    }

    /// A readable word with tokens of these classes.
    pub(crate) fn spell(&self, word: &[ClassId], budget: &mut Budget<'_>) -> Result<Word> {
        budget.keep::<[String; 2]>(word.len() as u64)?;
        Ok(self.classes.tokens(word).map(String::from).collect())
    }

    pub(crate) fn spell_shortest(
        &self,
        node: NodeId,
        word: &mut Vec<ClassId>,
        budget: &mut Budget<'_>,
    ) -> Result<()> {
        budget.spend(self.nodes[node].shortest.saturating_mul(STEPS_PER_SPELT_TOKEN))?;
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            budget.spend(10)?;
            match self.nodes[node].shortest_term {
                Term::Token(class) => word.push(class),
                Term::Pair(left, right) => pending.extend([right, left]),
                Term::Unit(child, _) => pending.push(child),
            }
        }
        Ok(())
    }
}

const STEPS_PER_SPELT_TOKEN: u64 = 40;

impl Term {
    pub(crate) fn children(self) -> impl Iterator<Item = NodeId> {
        let children = match self {
            Self::Token(_) => [None, None],
            Self::Pair(left, right) => [Some(left), Some(right)],
            Self::Unit(child, _) => [Some(child), None],
        };
        children.into_iter().flatten()
    }
}
