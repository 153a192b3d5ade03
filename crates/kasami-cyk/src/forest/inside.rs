//! The inside algorithm on a packed forest, in any semiring: a node's value is the sum, over its
//! edges, of the product of their factors. It is the reference for [`dense`](crate::dense).

use std::borrow::Cow;

use kasami_core::id::IdVec;
use kasami_core::linear::LinearSystem;
use kasami_core::{Budget, Limit, LimitExceeded, Limits};

use super::packed::{Component, Factor, NodeId, PackedForest};
use crate::compile::Compiled;
use crate::semiring::{Measure, Term};

const STEPS_PER_EDGE: u64 = 16;

impl PackedForest {
    pub(crate) fn inside<M: Measure>(
        &self,
        measure: &M,
        compiled: &Compiled,
        budget: &mut Budget<'_>,
    ) -> Result<IdVec<NodeId, M::Value>, LimitExceeded> {
        let limits = *budget.limits();
        let mut bytes = self.bytes() + self.len() * size_of::<M::Value>();
        limits.check(Limit::Memory, bytes as u64, "the forest")?;
        let mut values = IdVec::filled(self.len(), measure.zero());
        for component in self.components() {
            if component.is_cycle() {
                let terms = self.equations(component, measure, compiled, &values);
                budget.spend(terms.len() as u64 * Budget::STEPS_PER_LOOK_UP)?;
                let solution = solve(component.nodes().len(), terms, measure, &limits)?;
                for (node, value) in component.nodes().zip(solution) {
                    values[node] = value;
                }
                continue;
            }
            for node in component.nodes() {
                let mut sum = measure.zero();
                for edge in self.edges(node) {
                    let [a, b] = edge.map(|factor| factor.value(measure, compiled, &values));
                    measure.add_product(&mut sum, &a, &b);
                }
                let heap_bytes = measure.heap_bytes(&sum, &limits)?;
                budget
                    .spend(self.edges(node).len() as u64 * (STEPS_PER_EDGE + heap_bytes as u64))?;
                bytes += heap_bytes;
                limits.check(Limit::Memory, bytes as u64, "the forest")?;
                values[node] = sum;
            }
        }
        Ok(values)
    }

    /// A term for each edge of a cycle's nodes, in which those nodes are the unknowns.
    fn equations<M: Measure>(
        &self,
        cycle: Component,
        measure: &M,
        compiled: &Compiled,
        values: &IdVec<NodeId, M::Value>,
    ) -> Vec<Term<M::Value>> {
        let mut terms = Vec::new();
        for (unknown, node) in cycle.nodes().enumerate() {
            for edge in self.edges(node) {
                let [a, b] = edge.map(|factor| match cycle.member(factor) {
                    Some(_) => Cow::Owned(measure.one()),
                    None => factor.value(measure, compiled, values),
                });
                let factors = edge.map(|factor| cycle.member(factor));
                terms.push(Term { unknown, coefficient: measure.times(&a, &b), factors });
            }
        }
        terms
    }
}

impl Factor {
    #[inline]
    pub(super) fn value<'v, M: Measure>(
        self,
        measure: &M,
        compiled: &Compiled,
        values: &'v IdVec<NodeId, M::Value>,
    ) -> Cow<'v, M::Value> {
        match self {
            Self::One => Cow::Owned(measure.one()),
            Self::Rule(rule) => Cow::Owned(measure.of_rule(compiled, rule)),
            Self::Node(node) => Cow::Borrowed(&values[node]),
        }
    }
}

/// Over a span that is not empty the equations are linear, as only one part can take all of it.
fn solve<M: Measure>(
    unknowns: usize,
    terms: Vec<Term<M::Value>>,
    measure: &M,
    limits: &Limits,
) -> Result<Vec<M::Value>, LimitExceeded> {
    if terms.iter().any(|term| term.factors().count() > 1) {
        return measure.solve(unknowns, &terms, limits);
    }
    let mut values = vec![measure.zero(); unknowns];
    let mut matrix = vec![Vec::new(); unknowns];
    for term in terms {
        match term.factors().next() {
            Some(column) => matrix[term.unknown].push((column, term.coefficient)),
            None => {
                measure.add_product(&mut values[term.unknown], &term.coefficient, &measure.one())
            }
        }
    }
    let system = LinearSystem::over(measure, |weight| measure.star(weight), &matrix, limits)?;
    system.solve_over(measure, &mut values);
    Ok(values)
}
