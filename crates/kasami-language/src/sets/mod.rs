//! The exact set of words of each node and length.
//!
//! A set is an automaton, so it is often far smaller than a list: the balanced words of 200
//! brackets take 5,000 states.

mod interner;
mod store;

use std::ops::ControlFlow;

pub(crate) use store::{Repeats, SetId, Store};

use kasami_core::Budget;

use crate::Result;
use crate::binary::{BinaryForm, Layers, NodeId, Root, Term};
use crate::classes::ClassId;
use store::Product;

#[derive(Debug)]
pub(crate) struct Sets {
    pub(crate) store: Store,
    layers: Layers<Option<SetId>>,
    repeats: Repeats,
}

/// A word that a node derives in two ways.
pub(crate) struct Repeat {
    pub(crate) node: NodeId,
    pub(crate) word: Vec<ClassId>,
}

impl Sets {
    pub(crate) fn new(
        form: &BinaryForm,
        repeats: Repeats,
        budget: &mut Budget<'_>,
    ) -> Result<Self> {
        Ok(Self { store: Store::new(repeats, budget)?, layers: Layers::new(form), repeats })
    }

    /// Finds all that can be part of a word of up to `total` tokens. After an error or a repeat,
    /// the sets cannot be used.
    pub(crate) fn reach(
        &mut self,
        form: &BinaryForm,
        total: u64,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Repeat>> {
        if total >= *form.lengths().start() {
            // A word needs a state for each token.
            budget.afford(total.saturating_mul(100))?;
        }
        while let Some(level) = self.layers.next_level(total) {
            budget.spend(20 + 2 * form.nodes.len() as u64)?;
            for (node, length) in form.level(level) {
                let products = self.products(form, node, length, budget)?;
                let mut set = None;
                if !products.is_empty() {
                    match self.store.union(&products, budget)? {
                        ControlFlow::Continue(union) => set = Some(union),
                        ControlFlow::Break(word) => return Ok(Some(Repeat { node, word })),
                    }
                }
                budget.keep::<Option<SetId>>(1)?;
                self.layers.push(node, set);
            }
        }
        Ok(None)
    }

    /// The words of a grammar that have a length that has been reached.
    pub(crate) fn of(&self, root: &Root, length: u64) -> Option<SetId> {
        match length {
            0 => (!root.empty.is_zero()).then(Store::epsilon),
            _ => self.get(root.node?, length),
        }
    }

    fn get(&self, node: NodeId, length: u64) -> Option<SetId> {
        *self.layers.get(node, length)?
    }

    /// Where repeats are reported, a product whose words have several trees is listed twice.
    fn products(
        &mut self,
        form: &BinaryForm,
        node: NodeId,
        length: u64,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Product>> {
        let (node, reports) = (&form.nodes[node], self.repeats == Repeats::Report);
        let mut products = Vec::new();
        budget.spend(40 + 5 * node.terms.len() as u64)?;
        for &term in &node.terms {
            match term {
                Term::Token(class) if length == 1 => {
                    products.push(Product::of(self.store.token(class, budget)?));
                }
                Term::Token(_) => {}
                Term::Pair(left, right) => {
                    for cut in form.cuts(left, right, length) {
                        budget.spend(5)?;
                        let halves = self.get(left, cut).zip(self.get(right, length - cut));
                        products.extend(halves.map(|(head, tail)| Product::new(head, tail)));
                    }
                }
                Term::Unit(child, beside) => {
                    let product = self.get(child, length).map(Product::of);
                    products.extend(product);
                    products.extend(
                        product.filter(|_| reports && form.multiplicities[beside].is_several()),
                    );
                }
            }
        }
        products.extend(products.first().copied().filter(|_| reports && node.is_cyclic));
        budget.spend(10 * products.len() as u64)?;
        Ok(products)
    }
}
