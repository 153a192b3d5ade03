//! The grammar as the arithmetic that makes one diagonal, with no weights yet.
//!
//! A *product* sums over the splits of a span. All else happens within one span, along *links*
//! that lead to *sums*. [`wiring`](super::wiring) says how rules become those.

use std::ops::Range;

use kasami_core::id::{Id, IdVec};
use kasami_core::{NonterminalId, RuleId, define_id};

use super::wiring::{Unnumbered, Wiring};
use crate::compile::{AtomId, Compiled, StateId, components};

define_id! {
    /// Something that has rows. The sums come first, then the products, and then the atoms.
    pub(super) struct SymbolId;
}

#[derive(Debug)]
pub(super) struct Circuit {
    /// The label of each symbol that links lead to: a phrase, or a helper with none.
    pub(super) sums: Vec<Option<NonterminalId>>,
    pub(super) products: Vec<Product>,
    /// Those with no atom for a factor, which alone have many splits.
    pub(super) cubic_products: Vec<usize>,
    pub(super) needs: IdVec<SymbolId, Need>,
    /// The links, sorted by source, and where those of each source begin.
    pub(super) targets: Vec<SymbolId>,
    pub(super) labels: Vec<Label>,
    bounds: Vec<u32>,
    /// Groups of sums that are linked to each other, each before all that it is linked to.
    pub(super) components: Vec<Vec<usize>>,
    pub(super) states: IdVec<StateId, Beginning>,
    pub(super) goal: SymbolId,
}

/// The sum over the splits of a span into two that are not empty.
#[derive(Clone, Copy, Debug)]
pub(super) struct Product {
    pub(super) left: SymbolId,
    pub(super) right: SymbolId,
}

/// For how long a symbol's row is needed as a factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    Never,
    /// Only atoms follow it.
    NextDiagonal,
    Always,
}

/// What a link multiplies by.
#[derive(Clone, Copy, Debug)]
pub(super) enum Label {
    One,
    Rule(RuleId),
    /// The weight with which a state derives the empty word, before the span or after it.
    EmptyBefore(StateId),
    EmptyAfter(StateId),
}

/// What stands for a state of the trie.
#[derive(Clone, Copy, Debug)]
pub(super) enum Beginning {
    Symbol(SymbolId),
    /// A whole right side that is only ever multiplied out together with others.
    Factored(Product),
}

impl Circuit {
    pub(super) fn new(compiled: &Compiled) -> Self {
        let Wiring { sums, products, links, states, factored, .. } = Wiring::new(&compiled.trie);
        let (first_product, first_atom) = (sums.len(), sums.len() + products.len());
        let number = |symbol| match symbol {
            Unnumbered::Sum(nth) => SymbolId(nth),
            Unnumbered::Product(nth) => SymbolId::from_index(first_product + nth as usize),
            Unnumbered::Atom(atom) => SymbolId::from_index(first_atom + atom.index()),
        };
        let product = |(left, right)| Product { left: number(left), right: number(right) };
        let mut circuit = Self {
            sums,
            products: products.into_iter().map(product).collect(),
            cubic_products: Vec::new(),
            needs: IdVec::filled(first_atom + compiled.lexicon.atom_count(), Need::Always),
            targets: Vec::new(),
            labels: Vec::new(),
            bounds: Vec::new(),
            components: Vec::new(),
            goal: number(states[StateId::ACCEPT]),
            states: states
                .values()
                .iter()
                .map(|&symbol| Beginning::Symbol(number(symbol)))
                .collect(),
        };
        circuit.find_needs();
        for (state, factors) in factored {
            let product = product(factors);
            circuit.states[state] = Beginning::Factored(product);
            // Trees are read from the right side as it was written.
            if !circuit.is_atom(product.right) {
                circuit.needs[product.left] = Need::Always;
            }
        }
        circuit.link(links.iter().map(|&(from, to, label)| (number(from), number(to), label)));
        circuit
    }

    fn find_needs(&mut self) {
        let products = self.sums.len()..self.first_atom();
        self.needs.values_mut()[products].fill(Need::Never);
        for (nth, &Product { left, right }) in self.products.iter().enumerate() {
            let need = if self.is_atom(right) { Need::NextDiagonal } else { Need::Always };
            self.needs[left] = self.needs[left].max(need);
            if !self.is_atom(left) && !self.is_atom(right) {
                self.cubic_products.push(nth);
            }
        }
    }

    /// A counting sort by source.
    fn link(
        &mut self,
        links: impl DoubleEndedIterator<Item = (SymbolId, SymbolId, Label)> + Clone,
    ) {
        self.bounds = vec![0; self.len() + 1];
        for (source, ..) in links.clone() {
            self.bounds[source.index()] += 1;
        }
        for source in 0..self.len() {
            self.bounds[source + 1] += self.bounds[source];
        }
        let count = self.bounds[self.len()] as usize;
        (self.targets, self.labels) = (vec![self.goal; count], vec![Label::One; count]);
        for (source, target, label) in links.rev() {
            self.bounds[source.index()] -= 1;
            let at = self.bounds[source.index()] as usize;
            (self.targets[at], self.labels[at]) = (target, label);
        }
        let backwards = SymbolId::up_to(self.sums.len()).flat_map(|source| {
            let targets = self.targets[self.links(source)].iter();
            targets.map(move |target| (target.index(), source.index()))
        });
        self.components = components(self.sums.len(), backwards).collect();
    }

    pub(super) fn len(&self) -> usize {
        self.needs.len()
    }

    /// How many operations a diagonal takes at most, besides its splits.
    pub(super) fn size(&self) -> usize {
        self.len() + self.targets.len()
    }

    /// Where the links from a symbol are in `targets` and `labels`.
    #[inline(always)]
    pub(super) fn links(&self, source: SymbolId) -> Range<usize> {
        self.bounds[source.index()] as usize..self.bounds[source.index() + 1] as usize
    }

    #[inline(always)]
    pub(super) fn first_atom(&self) -> usize {
        self.sums.len() + self.products.len()
    }

    #[inline(always)]
    pub(super) fn is_atom(&self, symbol: SymbolId) -> bool {
        symbol.index() >= self.first_atom()
    }

    pub(super) fn atom(&self, atom: AtomId) -> SymbolId {
        SymbolId::from_index(self.first_atom() + atom.index())
    }

    #[inline(always)]
    pub(super) fn product_symbol(&self, nth: usize) -> SymbolId {
        SymbolId((self.sums.len() + nth) as u32)
    }

    pub(super) fn as_atom(&self, symbol: SymbolId) -> Option<AtomId> {
        symbol.index().checked_sub(self.first_atom()).map(AtomId::from_index)
    }

    /// The lengths that a product's left factor can have, given that an atom is one token.
    #[inline]
    pub(super) fn splits(&self, Product { left, right }: Product, length: usize) -> Range<usize> {
        let first = if self.is_atom(right) { length.max(2) - 1 } else { 1 };
        first..if self.is_atom(left) { length.min(2) } else { length }
    }

    #[inline]
    pub(super) fn as_product(&self, symbol: SymbolId) -> Option<Product> {
        self.products.get(symbol.index().checked_sub(self.sums.len())?).copied()
    }
}
