//! The inside algorithm over lengths: the number of trees of each node and length, in a semiring.

use std::ops::Range;

use kasami_core::Budget;
use kasami_core::id::IdVec;

use crate::Result;
use crate::binary::{BinaryForm, Layers, MultiplicityId, NodeId, Term};
use crate::multiplicity::Multiplicity;

/// A way to hold a number of trees.
pub(crate) trait Semiring: Sized {
    /// The least that [`add_product`](Self::add_product) costs.
    const STEPS: u64;

    fn of(count: u64) -> Self;
    fn of_multiplicity(count: &Multiplicity) -> Self;
    fn add_product(&mut self, left: &Self, right: &Self);
    /// Finishes the sum for a node.
    fn settle(self, is_cyclic: bool) -> Self;

    /// How many machine words it keeps on the heap.
    fn limbs(&self) -> u64 {
        0
    }
}

#[derive(Debug)]
pub(crate) struct InsideTable<N> {
    layers: Layers<N>,
    /// The binary form's [multiplicities](BinaryForm::multiplicities).
    multiplicities: IdVec<MultiplicityId, N>,
    one: N,
}

impl<N: Semiring> InsideTable<N> {
    /// Refuses at once if it is plain that the budget will not last up to `max_length`.
    pub(crate) fn new(form: &BinaryForm, max_length: u64, budget: &Budget<'_>) -> Result<Self> {
        budget.afford(least_products(form, max_length).saturating_mul(N::STEPS))?;
        let multiplicities = form.multiplicities.values().iter().map(N::of_multiplicity).collect();
        Ok(Self { layers: Layers::new(form), multiplicities, one: N::of(1) })
    }

    /// Counts all that can be part of a word of up to `total` tokens.
    pub(crate) fn reach(
        &mut self,
        form: &BinaryForm,
        total: u64,
        budget: &mut Budget<'_>,
    ) -> Result<()> {
        while let Some(level) = self.layers.next_level(total.min(*form.lengths().end())) {
            budget.spend(2 * form.nodes.len() as u64)?;
            for (node, length) in form.level(level) {
                let mut sum = N::of(0);
                for &term in &form.nodes[node].terms {
                    budget.spend(N::STEPS)?;
                    self.add_term(&mut sum, form, term, length, budget)?;
                }
                budget.keep::<N>(1)?;
                budget.keep::<u64>(sum.limbs())?;
                self.layers.push(node, sum.settle(form.nodes[node].is_cyclic));
            }
        }
        Ok(())
    }

    fn add_term(
        &self,
        sum: &mut N,
        form: &BinaryForm,
        term: Term,
        length: u64,
        budget: &mut Budget<'_>,
    ) -> Result<()> {
        for cut in cuts(form, term, length) {
            let size;
            let factors = match term {
                Term::Token(class) => {
                    size = N::of(form.classes.get(class).size());
                    Some((&size, &self.one))
                }
                _ => self.factors(term, length, cut),
            };
            let limbs = factors.map_or(0, |(left, right)| left.limbs() * right.limbs());
            budget.spend(N::STEPS + limbs)?;
            factors.into_iter().for_each(|(left, right)| sum.add_product(left, right));
        }
        Ok(())
    }

    /// The two numbers whose product counts the trees of a pair or a unit at one of its [`cuts`].
    #[inline]
    pub(crate) fn factors(&self, term: Term, length: u64, cut: u64) -> Option<(&N, &N)> {
        match term {
            Term::Token(_) => None,
            Term::Pair(left, right) => self.get(left, cut).zip(self.get(right, length - cut)),
            Term::Unit(child, beside) => {
                Some((self.get(child, length)?, &self.multiplicities[beside]))
            }
        }
    }

    #[inline]
    pub(crate) fn get(&self, node: NodeId, length: u64) -> Option<&N> {
        self.layers.get(node, length)
    }
}

/// How many of `length` tokens the first part of a term may take.
pub(crate) fn cuts(form: &BinaryForm, term: Term, length: u64) -> Range<u64> {
    match term {
        Term::Token(_) => length..2,
        Term::Pair(left, right) => form.cuts(left, right, length),
        Term::Unit(..) => length..length + 1,
    }
}

/// A lower bound: the products of the terms whose two halves both grow without end, and one for
/// each other value.
fn least_products(form: &BinaryForm, max_length: u64) -> u64 {
    let mut products = 0u64;
    for node in form.nodes.values() {
        let longest = max_length.saturating_sub(node.context).min(node.longest);
        products = products.saturating_add(longest.saturating_sub(node.shortest));
        for &term in &node.terms {
            let Term::Pair(left, right) = term else { continue };
            let [left, right] = [left, right].map(|half| &form.nodes[half]);
            if left.longest.min(right.longest) >= longest {
                let slack = longest.saturating_sub(left.shortest.saturating_add(right.shortest));
                products = products.saturating_add((slack / 2).saturating_mul(slack));
            }
        }
    }
    products
}

impl Semiring for Multiplicity {
    const STEPS: u64 = 30;

    fn of(count: u64) -> Self {
        Self::of(count)
    }

    fn of_multiplicity(count: &Multiplicity) -> Self {
        count.clone()
    }

    fn add_product(&mut self, left: &Self, right: &Self) {
        self.add_product(left, right);
    }

    fn settle(self, is_cyclic: bool) -> Self {
        if is_cyclic && !self.is_zero() { Self::Infinite } else { self }
    }

    fn limbs(&self) -> u64 {
        self.bits().div_ceil(64)
    }
}

/// Whether there is any tree.
impl Semiring for bool {
    const STEPS: u64 = 3;

    fn of(count: u64) -> Self {
        count > 0
    }

    fn of_multiplicity(count: &Multiplicity) -> Self {
        !count.is_zero()
    }

    fn add_product(&mut self, left: &Self, right: &Self) {
        *self |= left & right;
    }

    fn settle(self, _: bool) -> Self {
        self
    }
}
