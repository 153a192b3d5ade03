//! Summing over a word's trees in whichever way is cheaper: on its packed forest, or in arrays.
//!
//! The forest is written out until it has cost a small part of what the arrays would. So a long
//! word with few trees stays linear, and a very ambiguous one wastes little.

use std::sync::Arc;

use kasami_core::{Budget, Limit, LimitExceeded};

use super::best::Scores;
use super::packed::PackedForest;
use super::{BestTreeError, Count, Expectations, Forest, Hypergraph, Record};
use crate::Engine;
use crate::dense::{self, Arrays, Measured};
use crate::semiring::{Natural, Viterbi, Wide, WideFloat};

/// An edge takes some 100 ns, and arrays are usually several times faster than their estimate.
const STEPS_OF_ARRAYS_PER_EDGE: u64 = 1024;

impl Forest<'_> {
    pub(super) fn scores(&self) -> Result<Scores, BestTreeError> {
        let scores = match self.record()? {
            Record::Viterbi(chart) => Scores::Dense(Arc::clone(chart)),
            _ => self.sum(
                false,
                |forest, graph, budget| {
                    let values = forest.inside(&Viterbi, graph.compiled, budget)?;
                    Ok(Scores::Packed(Arc::clone(forest), values))
                },
                |arrays, budget| Ok(Scores::Dense(Arc::new(arrays.viterbi(budget)?))),
            )?,
        };
        let graph = self.graph()?;
        if Viterbi::is_unbounded(scores.of_node(&graph, graph.root())) {
            return Err(BestTreeError::Unbounded);
        }
        Ok(scores)
    }

    pub(super) fn total(&self) -> Result<WideFloat, LimitExceeded> {
        self.sum(
            false,
            |forest, graph, budget| {
                Ok(forest.inside(&Wide::Weights, graph.compiled, budget)?[forest.id(graph.root())])
            },
            |arrays, budget| arrays.total(Wide::Weights, budget),
        )
    }

    pub(super) fn number_of_trees(&self) -> Result<Count, LimitExceeded> {
        let on_forest = |forest: &PackedForest, graph: &Hypergraph<'_>, budget: &mut Budget<'_>| {
            if forest.components().any(|component| component.is_cycle()) {
                return Ok(Count::Infinite);
            }
            let numbers = forest.inside(&Natural, graph.compiled, budget)?;
            Ok(Count::Finite(numbers[forest.id(graph.root())].clone().into()))
        };
        let in_arrays = |arrays: Arrays<'_>, budget: &mut Budget<'_>| {
            let bits = match arrays.measure_count(budget)? {
                Measured::Exactly(count) => return Ok(count),
                Measured::AtMostBits(bits) => bits,
            };
            // Arrays take a pass for about every 20 bits, so the forest deserves another chance.
            if self.parser.engine == Engine::Auto {
                let (graph, most) =
                    (self.graph()?, self.edges_worth_arrays().saturating_mul(bits / 20));
                let forest = PackedForest::within(in_32_bits(most), [graph.root()], &graph, budget);
                match forest.and_then(|forest| {
                    forest.map(|forest| on_forest(&forest, &graph, budget)).transpose()
                }) {
                    Ok(Some(count)) => return Ok(count),
                    Err(exceeded) if exceeded.limit() != Limit::Memory => return Err(exceeded),
                    _ => {}
                }
            }
            arrays.count(bits, budget)
        };
        self.sum(false, |forest, graph, budget| on_forest(forest, graph, budget), in_arrays)
    }

    /// The total, and what `empty` asks for. That stays empty if the total is zero or infinite.
    pub(crate) fn expectations(
        &self,
        empty: impl Fn() -> Expectations,
    ) -> Result<(WideFloat, Expectations), LimitExceeded> {
        self.sum(
            empty().wants_spans(),
            |forest, graph, budget| {
                let inside = forest.inside(&Wide::Weights, graph.compiled, budget)?;
                let (total, mut found) = (inside[forest.id(graph.root())], empty());
                forest.outside(
                    [(graph.root(), 1.0)],
                    &inside,
                    graph.compiled,
                    &mut found,
                    budget,
                )?;
                Ok((total, found))
            },
            |arrays, budget| {
                let mut found = empty();
                Ok((arrays.expectations(&mut found, budget)?, found))
            },
        )
    }

    fn sum<T>(
        &self,
        places_empty_spans: bool,
        on_forest: impl Fn(
            &Arc<PackedForest>,
            &Hypergraph<'_>,
            &mut Budget<'_>,
        ) -> Result<T, LimitExceeded>,
        in_arrays: impl Fn(Arrays<'_>, &mut Budget<'_>) -> Result<T, LimitExceeded>,
    ) -> Result<T, LimitExceeded> {
        let graph = Hypergraph { places_empty_spans, ..self.graph()? };
        let mut budget = Budget::open_ended("the forest", graph.limits);
        let is_memory = |exceeded: &LimitExceeded| exceeded.limit() == Limit::Memory;
        let most_edges = self.most_edges()?;
        let forest_error = match self.packed(most_edges, &graph, &mut budget) {
            Ok(Some(forest)) => return on_forest(&forest, &graph, &mut budget),
            Ok(None) => None,
            Err(exceeded) if is_memory(&exceeded) && most_edges < usize::MAX => Some(exceeded),
            Err(exceeded) => return Err(exceeded),
        };
        let arrays_error = match in_arrays(Arrays::new(&self.parser, graph.letters), &mut budget) {
            Err(exceeded) if is_memory(&exceeded) => exceeded,
            answer => return answer,
        };
        // A chart that moved to tiles is too full for its forest to be worth another try.
        if let (Engine::Auto, Record::Tiles(_)) = (self.parser.engine, self.record()?) {
            return Err(arrays_error);
        }
        if let Some(exceeded) = forest_error {
            return Err(exceeded);
        }
        let forest = PackedForest::under([graph.root()], &graph, &mut budget)?;
        on_forest(&Arc::new(forest), &graph, &mut budget)
    }

    /// The size of forest beyond which arrays are better.
    fn most_edges(&self) -> Result<usize, LimitExceeded> {
        let tokens = self.parsed.letters.len();
        Ok(match (self.parser.engine, self.record()?) {
            (Engine::Sparse | Engine::Textbook, _) => usize::MAX,
            _ if tokens == 0 => usize::MAX,
            (Engine::Tiles, _) | (_, Record::Viterbi(_)) => 0,
            (Engine::Auto, Record::Sparse(_)) => {
                in_32_bits(self.edges_worth_arrays() + 32 * tokens as u64)
            }
            // Such a chart is unlikely to have a small forest, so less is spent on finding out.
            (Engine::Auto, Record::Tiles(_)) => in_32_bits(
                (self.edges_worth_arrays() / 8).min(128 * tokens as u64) + 8 * tokens as u64,
            ),
        })
    }

    fn edges_worth_arrays(&self) -> u64 {
        dense::estimate_steps(&self.parser.compiled, self.parsed.letters.len())
            / STEPS_OF_ARRAYS_PER_EDGE
    }

    fn packed(
        &self,
        most_edges: usize,
        graph: &Hypergraph<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Arc<PackedForest>>, LimitExceeded> {
        if most_edges == 0 {
            return Ok(None);
        }
        let mut pack =
            || Ok(PackedForest::within(most_edges, [graph.root()], graph, budget)?.map(Arc::new));
        if graph.places_empty_spans { pack() } else { self.parsed.packed.get_or_init(pack).clone() }
    }
}

fn in_32_bits(edges: u64) -> usize {
    edges.min(u64::from(u32::MAX) - 1) as usize
}
