//! The outside pass: the inside pass run backwards (Eisner, "Inside-Outside and Forward-Backward
//! Algorithms Are Just Backprop", 2016).
//!
//! Each cell gets the slope of the logarithm of the total along it. That times the cell is how
//! often its symbol is expected over its span, whatever scale the cells have.

use fearless_simd::{Simd, dispatch, f64x8, mask64x8, prelude::*};
use indexmap::IndexMap;
use kasami_core::id::Id;
use kasami_core::{Budget, Limit, LimitExceeded, Limits};
use rustc_hash::FxBuildHasher;

use super::Arrays;
use super::chart::{Buffer, Chart, Diagonal, stride};
use super::circuit::{Label, Product, SymbolId};
use super::program::{Leaves, Program};
use super::rows::{add_products, expectations, settle};
use crate::compile::AtomId;
use crate::forest::{Expectations, Hypergraph, Marginal, Node};
use crate::semiring::{LANES, Probabilistic, Wide};

struct Outside<'a, R: Probabilistic> {
    arrays: Arrays<'a>,
    ring: R,
    program: &'a Program<R::Cell>,
    inside: &'a [Diagonal<R::Cell>],
    found: &'a mut Expectations,
    /// How often the nodes that the arrays leave out are expected.
    leaves: IndexMap<Node, f64, FxBuildHasher>,
    graph: Hypergraph<'a>,
    limits: Limits,
    /// The slopes and the values of one row that may have no place in the chart.
    slopes: Vec<R::Cell>,
    values: Vec<R::Cell>,
    /// One product's splits, each with the offsets of its factors.
    splits: Vec<[usize; 3]>,
    steps: u64,
}

impl Arrays<'_> {
    pub(super) fn outside<R: Probabilistic>(
        self,
        ring: R,
        program: &Program<R::Cell>,
        chart: &Chart<R::Cell>,
        found: &mut Expectations,
        budget: &mut Budget<'_>,
    ) -> Result<(), LimitExceeded> {
        let (limits, inside) = (*budget.limits(), &chart.diagonals[..]);
        let bytes =
            |rows: &Diagonal<R::Cell>| 2 * size_of_val(&*rows.cells) + size_of_val(&*rows.offsets);
        limits.check(Limit::Memory, inside.iter().map(bytes).sum::<usize>() as u64, "the chart")?;
        let mut slopes: Vec<_> =
            inside.iter().map(|rows| Buffer::filled(rows.cells.len(), R::ZERO)).collect();
        let top = inside.len() - 1;
        let root = inside[top].offset(self.circuit.goal).expect("the total is not zero");
        slopes[top][root] = R::reciprocal(inside[top].cells[root]);

        let graph = Hypergraph { places_empty_spans: found.wants_spans(), ..self.leaves() };
        let mut pass = Outside {
            arrays: self,
            ring,
            program,
            inside,
            found,
            leaves: IndexMap::default(),
            graph,
            limits,
            slopes: Vec::new(),
            values: Vec::new(),
            splits: Vec::new(),
            steps: 0,
        };
        while let Some(mut own) = slopes.pop() {
            dispatch!(self.parser.tuning.level, simd => pass.diagonal(simd, &mut own, &mut slopes))?;
            budget.spend(std::mem::take(&mut pass.steps))?;
        }
        let roots = pass.leaves;
        let Leaves { forest, values } =
            Leaves::new(roots.keys().copied(), &Wide::Weights, &graph, budget)?;
        forest.outside(roots, &values, self.compiled, found, budget)
    }
}

impl<R: Probabilistic> Outside<'_, R> {
    /// Finishes the slopes of one diagonal, and hands them down to the shorter ones.
    #[inline(always)]
    fn diagonal<S: Simd>(
        &mut self,
        simd: S,
        own: &mut [R::Cell],
        shorter: &mut [Buffer<R::Cell>],
    ) -> Result<(), LimitExceeded> {
        let (circuit, length) = (self.arrays.circuit, shorter.len() + 1);
        let (rows, width) = (&self.inside[length - 1], self.arrays.letters.len() + 1 - length);
        let stride = stride(width);
        self.close_sums(simd, rows, own, stride);
        for (sum, &phrase) in circuit.sums.iter().enumerate() {
            let symbol = SymbolId::from_index(sum);
            let Some(offset) = rows.offset(symbol) else { continue };
            let values = &rows.cells[offset..][..stride];
            self.count_links(simd, symbol, values, length, own);
            if let Some(nonterminal) = phrase.filter(|_| self.found.wants_spans()) {
                for (start, expected) in expectations::<S, R>(simd, &own[offset..], values) {
                    let marginal = Marginal { nonterminal, start, end: start + length, expected };
                    self.found.add_span(marginal, &self.limits)?;
                }
            }
        }
        for &nth in &rows.products {
            let symbol = circuit.product_symbol(nth as usize);
            if self.gather_slopes(simd, symbol, rows, own, stride) {
                self.product(simd, nth as usize, width, own, shorter);
            }
        }
        for symbol in (circuit.first_atom()..rows.offsets.len()).map(SymbolId::from_index) {
            let Some(values) = rows.row(symbol).map(|row| &row[..stride]) else { continue };
            self.gather_slopes(simd, symbol, rows, own, stride);
            settle(simd, self.ring, &mut self.slopes, values);
            self.count_links(simd, symbol, values, length, own);
            let atom = AtomId::from_index(symbol.index() - circuit.first_atom());
            for (position, expected) in expectations::<S, R>(simd, &self.slopes, values) {
                if let Some(node) =
                    Node::preterminal(self.arrays.compiled.lexicon.symbol(atom), position)
                {
                    self.leaves.insert(node, expected);
                }
            }
        }
        self.steps += circuit.size() as u64;
        Ok(())
    }

    /// The closure, transposed.
    fn close_sums<S: Simd>(
        &self,
        simd: S,
        rows: &Diagonal<R::Cell>,
        own: &mut [R::Cell],
        stride: usize,
    ) {
        simd.vectorize(
            #[inline(always)]
            || {
                let offset = |sum: usize| rows.offset(SymbolId::from_index(sum));
                let zero = R::splat(simd, R::ZERO);
                for step in self.program.closure.iter().rev().filter(|step| step.factor != R::ZERO)
                {
                    let Some((from, to)) = offset(step.target).zip(offset(step.source)) else {
                        continue;
                    };
                    let (own, factor) = (own.as_chunks_mut().0, R::splat(simd, step.factor));
                    for index in 0..stride / LANES {
                        let slope = self.ring.normalized(R::load(simd, &own[from / LANES + index]));
                        let cells = &mut own[to / LANES + index];
                        let old = if from == to { zero } else { R::load(simd, cells) };
                        R::store(R::mul_add(slope, factor, old), cells);
                    }
                }
                for at in (0..self.arrays.circuit.sums.len()).filter_map(offset) {
                    settle(simd, self.ring, &mut own[at..][..stride], &rows.cells[at..]);
                }
            },
        )
    }

    /// Adds up what longer spans and its own links give a product or an atom, and says whether
    /// that is anything.
    fn gather_slopes<S: Simd>(
        &mut self,
        simd: S,
        symbol: SymbolId,
        rows: &Diagonal<R::Cell>,
        own: &[R::Cell],
        stride: usize,
    ) -> bool {
        simd.vectorize(
            #[inline(always)]
            || {
                let circuit = self.arrays.circuit;
                self.slopes.resize(stride, R::ZERO);
                let (offset, mut nonzero) = (rows.offset(symbol), mask64x8::splat(simd, false));
                let own = own.as_chunks().0;
                for (index, cells) in self.slopes.as_chunks_mut().0.iter_mut().enumerate() {
                    let mut slope = match offset {
                        Some(offset) => R::load(simd, &own[offset / LANES + index]),
                        None => R::splat(simd, R::ZERO),
                    };
                    for link in circuit.links(symbol) {
                        if let Some(target) = rows.offset(circuit.targets[link]) {
                            let factor = R::splat(simd, self.program.factors[link]);
                            slope = R::mul_add(
                                R::load(simd, &own[target / LANES + index]),
                                factor,
                                slope,
                            );
                        }
                    }
                    nonzero |= R::nonzero(slope);
                    R::store(slope, cells);
                }
                nonzero.any_true()
            },
        )
    }

    /// Hands the slopes that were gathered down to a product's factors.
    #[inline(always)]
    fn product<S: Simd>(
        &mut self,
        simd: S,
        nth: usize,
        width: usize,
        own: &[R::Cell],
        shorter: &mut [Buffer<R::Cell>],
    ) {
        let (circuit, inside, length) = (self.arrays.circuit, self.inside, shorter.len() + 1);
        let (symbol, Product { left, right }) =
            (circuit.product_symbol(nth), circuit.products[nth]);
        self.splits.clear();
        for split in circuit.splits(circuit.products[nth], length) {
            if let Some(left) = inside[split - 1].offset(left)
                && let Some(right) = inside[length - split - 1].offset(right)
            {
                self.splits.push([split, left, right + split]);
            }
        }

        let mut recomputed = std::mem::take(&mut self.values);
        let values = match inside[length - 1].row(symbol) {
            Some(row) => &row[..stride(width)],
            None => {
                recomputed.clear();
                recomputed.resize(stride(width), R::ZERO);
                for &[split, left, right] in &self.splits {
                    let (lefts, rights) =
                        (&inside[split - 1].cells, &inside[length - split - 1].cells);
                    add_products::<S, R>(simd, &mut recomputed, &lefts[left..], &rights[right..]);
                }
                recomputed[width..].fill(R::ZERO);
                &recomputed
            }
        };
        if settle(simd, self.ring, &mut self.slopes, values) {
            self.count_links(simd, symbol, values, length, own);
            for &[split, left, right] in &self.splits {
                let (before, after) = (split - 1, length - split - 1);
                let (lefts, rights) =
                    (&inside[before].cells[left..], &inside[after].cells[right..]);
                add_products::<S, R>(simd, &mut shorter[before][left..], &self.slopes, rights);
                add_products::<S, R>(simd, &mut shorter[after][right..], &self.slopes, lefts);
            }
        }
        self.steps += (self.splits.len() * stride(width) / 2) as u64;
        self.values = recomputed;
    }

    /// Notes how often each link from a symbol is expected.
    fn count_links<S: Simd>(
        &mut self,
        simd: S,
        source: SymbolId,
        values: &[R::Cell],
        length: usize,
        own: &[R::Cell],
    ) {
        simd.vectorize(
            #[inline(always)]
            || {
                let (circuit, zero) = (self.arrays.circuit, R::splat(simd, R::ZERO));
                for link in circuit.links(source) {
                    let Some(target) = self.inside[length - 1].offset(circuit.targets[link]) else {
                        continue;
                    };
                    let (empty, shift) = match circuit.labels[link] {
                        Label::Rule(_) if !self.found.wants_spans() => (None, 0),
                        Label::One | Label::Rule(_) => continue,
                        Label::EmptyBefore(state) => (Some(state), 0),
                        Label::EmptyAfter(state) => (Some(state), length),
                    };
                    let (factor, mut sum) =
                        (R::splat(simd, self.program.factors[link]), f64x8::splat(simd, 0.0));
                    let pairs = values.as_chunks().0.iter().zip(own[target..].as_chunks().0);
                    for (index, (value, slope)) in pairs.enumerate() {
                        let passed = R::mul_add(R::load(simd, value), factor, zero);
                        let expected = R::plain_product(passed, R::load(simd, slope));
                        sum += expected;
                        let Some(state) = empty else { continue };
                        for (lane, expected) in expected.to_array().into_iter().enumerate() {
                            if expected > 0.0 {
                                let position = index * LANES + lane + shift;
                                *self
                                    .leaves
                                    .entry(self.graph.span(state, position, position))
                                    .or_default() += expected;
                            }
                        }
                    }
                    if let Label::Rule(rule) = circuit.labels[link] {
                        self.found.add_rule(rule, sum.reduce_sum());
                    }
                }
            },
        )
    }
}
