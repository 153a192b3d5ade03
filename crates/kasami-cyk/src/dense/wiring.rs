//! From the trie of rules to the products, sums and links of a [circuit](super::circuit).
//!
//! A right side is multiplied out from the left, and a beginning is shared by all the rules that
//! have it, whatever their left sides. So `B C` is summed over its splits once, and a link with a
//! rule's weight hands it to every `A` that uses it. A factor is also linked to its product if the
//! other one can be empty.
//!
//! Most of a treebank's right sides share nothing that way. Those of one phrase that end alike are
//! factored instead: `A → α C | β C` takes one product, `(α + β) C`.

use kasami_core::NonterminalId;
use kasami_core::id::IdVec;
use rustc_hash::FxHashMap;

use super::circuit::Label;
use crate::compile::{AtomId, Part, StateId, Trie};

/// Fewer right sides are not worth the rows of a sum.
const LEAST_TO_FACTOR: usize = 3;

/// A symbol, before it is known how many there are of each sort.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Unnumbered {
    Sum(u32),
    Product(u32),
    Atom(AtomId),
}

type Factors = (Unnumbered, Unnumbered);

#[derive(Default)]
pub(super) struct Wiring {
    pub(super) sums: Vec<Option<NonterminalId>>,
    pub(super) products: Vec<Factors>,
    /// From a source to a sum.
    pub(super) links: Vec<(Unnumbered, Unnumbered, Label)>,
    /// The symbol of each state, unless it is among the factored ones.
    pub(super) states: IdVec<StateId, Unnumbered>,
    pub(super) factored: Vec<(StateId, Factors)>,
    shared: FxHashMap<Factors, Unnumbered>,
}

impl Wiring {
    pub(super) fn new(trie: &Trie) -> Self {
        let mut wiring =
            Self { states: IdVec::filled(trie.len(), Unnumbered::Sum(0)), ..Self::default() };
        for (phrase, root) in trie.phrases() {
            wiring.states[root] = wiring.sum(Some(phrase));
        }
        // Leaves come last, when it is known what they could share.
        let (mut leaves, mut uses) = (Vec::new(), FxHashMap::<Factors, usize>::default());
        for state in trie.branches() {
            let place = trie.place(state);
            let is_plain = !trie[state].is_nullable && !trie.place(place.parent).can_be_empty;
            if trie[state].is_leaf() && is_plain {
                *uses.entry(wiring.factors(trie, state)).or_default() += 1;
                leaves.push(state);
            } else {
                wiring.add(trie, state);
            }
        }
        let mut unshared = Vec::new();
        for state in leaves {
            let factors = wiring.factors(trie, state);
            if uses[&factors] > 1 || wiring.shared.contains_key(&factors) {
                wiring.add(trie, state);
            } else {
                unshared.push(((trie.place(state).root, factors.1), state));
            }
        }
        unshared.sort_unstable();
        for alike in unshared.chunk_by(|a, b| a.0 == b.0) {
            let ((root, last), states) = (alike[0].0, alike.iter().map(|&(_, state)| state));
            if alike.len() >= LEAST_TO_FACTOR {
                wiring.factor(trie, root, last, states);
            } else {
                for state in states {
                    wiring.add(trie, state);
                }
            }
        }
        wiring
    }

    fn factors(&self, trie: &Trie, state: StateId) -> Factors {
        let right = match trie[state].part {
            Part::Atom(atom) => Unnumbered::Atom(atom),
            Part::Phrase(root) => self.states[root],
        };
        (self.states[trie.place(state).parent], right)
    }

    fn add(&mut self, trie: &Trie, state: StateId) {
        let (place, factors) = (trie.place(state), self.factors(trie, state));
        self.states[state] = match self.shared.get(&factors) {
            _ if place.parent == place.root => factors.1,
            Some(&known) => known,
            None => {
                let symbol = self.multiply(trie, state, factors);
                self.shared.insert(factors, symbol);
                symbol
            }
        };
        if let Some(rule) = place.rule {
            self.links.push((self.states[state], self.states[place.root], Label::Rule(rule)));
        }
    }

    fn multiply(&mut self, trie: &Trie, state: StateId, (left, right): Factors) -> Unnumbered {
        let (product, parent) = (self.product((left, right)), trie.place(state).parent);
        if !trie[state].is_nullable && !trie.place(parent).can_be_empty {
            return product;
        }
        let sum = self.sum(None);
        self.links.push((product, sum, Label::One));
        if let Part::Phrase(root) = trie[state].part
            && trie[state].is_nullable
        {
            self.links.push((left, sum, Label::EmptyAfter(root)));
        }
        if trie.place(parent).can_be_empty {
            self.links.push((right, sum, Label::EmptyBefore(parent)));
        }
        sum
    }

    fn factor(
        &mut self,
        trie: &Trie,
        root: StateId,
        last: Unnumbered,
        leaves: impl Iterator<Item = StateId>,
    ) {
        let beginnings = self.sum(None);
        for state in leaves {
            let (factors, rule) = (self.factors(trie, state), trie.place(state).rule);
            self.links.push((
                factors.0,
                beginnings,
                Label::Rule(rule.expect("a leaf ends a rule")),
            ));
            self.factored.push((state, factors));
        }
        let product = self.product((beginnings, last));
        self.links.push((product, self.states[root], Label::One));
    }

    fn sum(&mut self, label: Option<NonterminalId>) -> Unnumbered {
        self.sums.push(label);
        Unnumbered::Sum(self.sums.len() as u32 - 1)
    }

    fn product(&mut self, factors: Factors) -> Unnumbered {
        self.products.push(factors);
        Unnumbered::Product(self.products.len() as u32 - 1)
    }
}
