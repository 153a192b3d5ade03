//! The grammar as the arithmetic that makes one diagonal, with no weights yet.
//!
//! A right side is multiplied out from the left, and a beginning is shared by all the rules that
//! have it, whatever their left sides. So `B C` is summed over its splits once, and then handed to
//! every `A` that uses it. All else happens within one span, along *links*: a rule links its right
//! side to its left side, and a factor is linked to its product if the other can be empty.

use std::ops::Range;

use kasami_core::id::{Id, IdVec};
use kasami_core::{NonterminalId, RuleId, define_id};
use rustc_hash::FxHashMap;

use crate::compile::{AtomId, Compiled, Part, StateId, components};

define_id! {
    /// Something that has rows. The sums come first, then the products, and then the atoms.
    pub(super) struct SymbolId;
}

#[derive(Debug)]
pub(super) struct Circuit {
    /// The label of each symbol that links lead to: a phrase, or a beginning with an empty part.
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
    pub(super) symbols: IdVec<StateId, SymbolId>,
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

/// A symbol, before it is known how many there are of each sort.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unnumbered {
    Sum(u32),
    Product(u32),
    Atom(AtomId),
}

impl Circuit {
    pub(super) fn new(compiled: &Compiled) -> Self {
        let trie = &compiled.trie;
        let mut sums = Vec::new();
        let mut symbols = IdVec::filled(trie.len(), Unnumbered::Sum(0));
        for (phrase, root) in trie.phrases() {
            symbols[root] = Unnumbered::Sum(sums.len() as u32);
            sums.push(Some(phrase));
        }
        let (mut products, mut links) = (Vec::new(), Vec::new());
        let mut shared = FxHashMap::default();
        for state in trie.branches() {
            let place = trie.place(state);
            let left = symbols[place.parent];
            let (right, empty_right) = match trie[state].part {
                Part::Atom(atom) => (Unnumbered::Atom(atom), None),
                Part::Phrase(root) => (symbols[root], trie[state].is_nullable.then_some(root)),
            };
            let multiply = || {
                let product = Unnumbered::Product(products.len() as u32);
                products.push((left, right));
                let empty_left = trie.place(place.parent).can_be_empty.then_some(place.parent);
                if empty_left.is_none() && empty_right.is_none() {
                    return product;
                }
                let sum = Unnumbered::Sum(sums.len() as u32);
                sums.push(None);
                links.push((product, sum, Label::One));
                links.extend(empty_right.map(|empty| (left, sum, Label::EmptyAfter(empty))));
                links.extend(empty_left.map(|empty| (right, sum, Label::EmptyBefore(empty))));
                sum
            };
            symbols[state] = match place.parent == place.root {
                true => right,
                false => *shared.entry((left, right)).or_insert_with(multiply),
            };
            if let Some(rule) = place.rule {
                links.push((symbols[state], symbols[place.root], Label::Rule(rule)));
            }
        }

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
            goal: number(symbols[StateId::ACCEPT]),
            symbols: symbols.into_values().into_iter().map(number).collect(),
        };
        circuit.find_needs();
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
