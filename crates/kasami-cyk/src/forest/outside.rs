//! The outside pass on a packed forest: how often each node and rule is expected in a tree.
//!
//! A node hands its expected number on to its edges, in the shares that they have of its inside
//! value. Those are plain numbers of modest size, however small the weights are.

use std::error::Error;
use std::fmt;

use kasami_core::id::{Id, IdVec};
use kasami_core::linear::{LinearSystem, times};
use kasami_core::{Budget, Limit, LimitExceeded, Limits, NonterminalId, RuleId};

use super::Node;
use super::packed::{Factor, NodeId, PackedForest};
use crate::compile::Compiled;
use crate::semiring::{Semiring, Wide, WideFloat};

/// How many nodes with one label and span a tree is expected to have, if trees are drawn by their
/// weights. Unless a cycle can repeat the node, that is the probability that the tree has it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Marginal {
    /// The label.
    pub nonterminal: NonterminalId,
    /// The first token, counting from 0.
    pub start: usize,
    /// The token after the last. It equals `start` for a node that derives the empty word.
    pub end: usize,
    /// The expected number.
    pub expected: f64,
}

/// Why a word's trees have no expectations.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExpectationError {
    /// Every tree weighs 0.
    Weightless,
    /// The trees' weights, or their sizes, have an infinite sum.
    Divergent,
    /// The work would pass a limit.
    Limit(LimitExceeded),
}

/// What an outside pass is asked for, and what it has found.
#[derive(Debug)]
pub(crate) enum Expectations {
    Rules(IdVec<RuleId, f64>),
    Spans(Vec<Marginal>),
}

impl Expectations {
    #[inline]
    pub(crate) fn add_rule(&mut self, rule: RuleId, expected: f64) {
        if let Self::Rules(rules) = self {
            rules[rule] += expected;
        }
    }

    #[inline]
    pub(crate) fn add_span(
        &mut self,
        marginal: Marginal,
        limits: &Limits,
    ) -> Result<(), LimitExceeded> {
        if let Self::Spans(spans) = self
            && marginal.expected > 0.0
        {
            spans.push(marginal);
            limits.check(Limit::Memory, size_of_val(spans.as_slice()) as u64, "the marginals")?;
        }
        Ok(())
    }

    /// Fails unless they mean something, given the total weight that they were found with.
    pub(crate) fn check(&self, total: WideFloat) -> Result<(), ExpectationError> {
        let is_finite = match self {
            Self::Rules(rules) => rules.values().iter().all(|number| number.is_finite()),
            Self::Spans(spans) => spans.iter().all(|span| span.expected.is_finite()),
        };
        match total {
            _ if total.is_zero() => Err(ExpectationError::Weightless),
            _ if total.is_infinite() || !is_finite => Err(ExpectationError::Divergent),
            _ => Ok(()),
        }
    }

    pub(crate) fn wants_spans(&self) -> bool {
        matches!(self, Self::Spans(_))
    }
}

impl PackedForest {
    /// Hands down how often the roots are expected. `inside` is in [`Wide::Weights`].
    pub(crate) fn outside(
        &self,
        roots: impl IntoIterator<Item = (Node, f64)>,
        inside: &IdVec<NodeId, WideFloat>,
        compiled: &Compiled,
        found: &mut Expectations,
        budget: &mut Budget<'_>,
    ) -> Result<(), LimitExceeded> {
        let limits = *budget.limits();
        let share = |node: NodeId, edge: &[Factor; 2]| {
            let [a, b] = edge.map(|factor| factor.value(&Wide::Weights, compiled, inside));
            Wide::Weights.times(&a, &b).share_of(inside[node])
        };
        let mut expected = IdVec::filled(self.len(), 0.0);
        for (root, number) in roots {
            expected[self.id(root)] += number;
        }
        for component in self.components().rev() {
            if component.is_cycle() {
                let mut matrix = vec![Vec::new(); component.nodes().len()];
                for (parent, node) in component.nodes().enumerate() {
                    for edge in self.edges(node) {
                        for child in edge.iter().filter_map(|&factor| component.member(factor)) {
                            matrix[child].push((parent, share(node, edge)));
                        }
                    }
                }
                let first = component.nodes().next().map_or(0, NodeId::index);
                let members = &mut expected.values_mut()[first..][..matrix.len()];
                LinearSystem::new(&matrix, &limits)?.solve(members);
            }
            for node in component.nodes() {
                budget.spend(self.edges(node).len() as u64 * Budget::STEPS_PER_LOOK_UP)?;
                for edge in self.edges(node) {
                    let number = times(expected[node], share(node, edge));
                    for &factor in edge {
                        match factor {
                            Factor::Rule(rule) => found.add_rule(rule, number),
                            Factor::Node(child) if component.member(factor).is_none() => {
                                expected[child] += number;
                            }
                            _ => {}
                        }
                    }
                }
            }
        }
        if found.wants_spans() {
            for (node, id) in self.nodes() {
                if let Some((nonterminal, start, end)) = node.label(&compiled.trie) {
                    let expected = expected[id];
                    found.add_span(Marginal { nonterminal, start, end, expected }, &limits)?;
                }
            }
        }
        Ok(())
    }
}

impl From<LimitExceeded> for ExpectationError {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::Limit(exceeded)
    }
}

impl fmt::Display for ExpectationError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Weightless => out.write_str("nothing is expected, because every tree weighs 0"),
            Self::Divergent => out.write_str(
                "expected numbers are infinite, because the ways round a cycle weigh 1 or more",
            ),
            Self::Limit(exceeded) => exceeded.fmt(out),
        }
    }
}

impl Error for ExpectationError {}
