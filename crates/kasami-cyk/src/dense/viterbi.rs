//! A full chart of best weights, which also says what derives what.

use kasami_core::RuleId;
use kasami_core::id::Id;

use super::chart::Chart;
use super::circuit;
use super::circuit::{Beginning, Circuit, Need, Product, SymbolId};
use super::program::Leaves;
use crate::compile::{Compiled, Part, StateId};
use crate::forest::Node;

const NO_TREE: f64 = f64::NEG_INFINITY;

#[derive(Debug)]
pub(crate) struct ViterbiChart {
    chart: Chart<f64>,
    tokens: Leaves<f64>,
}

impl ViterbiChart {
    pub(super) fn new(chart: Chart<f64>, tokens: Leaves<f64>) -> Self {
        Self { chart, tokens }
    }

    pub(crate) fn accepts(&self, compiled: &Compiled) -> bool {
        let circuit = circuit(compiled);
        self.weight(circuit, Beginning::Symbol(circuit.goal), 0, self.chart.diagonals.len())
            > NO_TREE
    }

    /// The logarithm of the weight of a node's best tree.
    #[inline]
    pub(crate) fn value(&self, compiled: &Compiled, node: Node) -> f64 {
        match node {
            Node::Preterminal { .. } => self.tokens.value(node),
            Node::Span { .. } if node.is_empty_span() => {
                compiled.dense.viterbi.get().expect("a chart is made by a program").1.value(node)
            }
            Node::Span { state, start, end } => {
                let circuit = circuit(compiled);
                self.weight(circuit, circuit.states[state], start.index(), end.index())
            }
        }
    }

    /// The first rule of a phrase, from `earliest` on, that derives a span.
    pub(crate) fn ending(
        &self,
        compiled: &Compiled,
        root: StateId,
        (start, end): (usize, usize),
        earliest: RuleId,
    ) -> Option<(RuleId, StateId)> {
        let (circuit, endings) = (circuit(compiled), compiled.trie.endings(root));
        let later = &endings[endings.partition_point(|&(rule, _)| rule < earliest)..];
        let derives =
            |state| state != root && self.derives(circuit, circuit.states[state], (start, end));
        later.iter().copied().find(|&(_, state)| derives(state))
    }

    /// The last position, up to `latest`, where the last part of a state can begin. That part is a
    /// phrase, and not the first.
    pub(crate) fn split(
        &self,
        compiled: &Compiled,
        state: StateId,
        (start, end): (usize, usize),
        latest: usize,
    ) -> Option<usize> {
        let (circuit, trie) = (circuit(compiled), &compiled.trie);
        let parent = trie.place(state).parent;
        let Part::Phrase(phrase) = trie[state].part else { unreachable!("an atom has one split") };
        let [Beginning::Symbol(left), Beginning::Symbol(right)] =
            [parent, phrase].map(|part| circuit.states[part])
        else {
            unreachable!("only a whole right side is factored")
        };
        let has = |symbol, start, end| self.stored(symbol, start, end) > NO_TREE;
        if latest == end && trie[state].is_nullable && has(left, start, end) {
            return Some(end);
        }
        let mut inner = (start + 1..=latest.min(end - 1)).rev();
        let inner = inner.find(|&split| has(left, start, split) && has(right, split, end));
        inner.or((trie.place(parent).can_be_empty && has(right, start, end)).then_some(start))
    }

    #[inline]
    fn stored(&self, symbol: SymbolId, start: usize, end: usize) -> f64 {
        self.chart.cell(symbol, start, end).unwrap_or(NO_TREE)
    }

    fn weight(&self, circuit: &Circuit, beginning: Beginning, start: usize, end: usize) -> f64 {
        let mut best = NO_TREE;
        self.any_way(circuit, beginning, (start, end), |weight| {
            best = best.max(weight);
            false
        });
        best
    }

    fn derives(&self, circuit: &Circuit, beginning: Beginning, span: (usize, usize)) -> bool {
        self.any_way(circuit, beginning, span, |weight| weight > NO_TREE)
    }

    /// A quick test that only ever rules out short spans.
    #[inline]
    fn may_have_row(&self, symbol: SymbolId, length: usize) -> bool {
        length > 64 || self.chart.short_lengths[symbol] >> (length - 1) & 1 == 1
    }

    /// Tries the weights of which a beginning's is the greatest. If its rows were not kept, those
    /// come from its factors.
    #[inline]
    fn any_way(
        &self,
        circuit: &Circuit,
        mut beginning: Beginning,
        (start, mut end): (usize, usize),
        mut is_enough: impl FnMut(f64) -> bool,
    ) -> bool {
        let mut last_atoms = 0.0;
        while end > start && last_atoms > NO_TREE {
            let Product { left, right } = match beginning {
                Beginning::Factored(product) => product,
                Beginning::Symbol(symbol) if !self.may_have_row(symbol, end - start) => break,
                Beginning::Symbol(symbol) => match circuit.as_product(symbol) {
                    Some(product) if circuit.needs[symbol] != Need::Always => product,
                    _ => return is_enough(self.stored(symbol, start, end) + last_atoms),
                },
            };
            if !circuit.is_atom(right) {
                let mut splits =
                    (start + 1..end).filter(|split| self.may_have_row(left, split - start));
                return splits.any(|split| {
                    let before = self.stored(left, start, split);
                    before > NO_TREE
                        && is_enough(before + self.stored(right, split, end) + last_atoms)
                });
            }
            last_atoms += self.stored(right, end - 1, end);
            (beginning, end) = (Beginning::Symbol(left), end - 1);
        }
        false
    }
}
