//! The circuit run over all words at once: what each symbol's trees weigh in all, for each length
//! or for all lengths together. That is enough to draw a word from the top down.

use kasami_core::id::{Id, IdLists, IdVec};
use kasami_core::{Budget, LimitExceeded};

use super::circuit::{Product, SymbolId};
use super::program::{Leaves, Program};
use super::{Arrays, circuit};
use crate::compile::{AtomId, Compiled, StateId};
use crate::semiring::{Measure, Semiring, Term, Wide, WideFloat};

const RING: Wide = Wide::Weights;
const STEPS_PER_PRODUCT: u64 = 8;
const STEPS_PER_ATOM: u64 = 256;

type Totals = IdVec<SymbolId, WideFloat>;

/// The weights of the words of one length, or of any.
#[derive(Debug)]
pub(crate) struct WordWeights {
    /// By length, from 1; or just one, for all lengths from 1 on.
    totals: Vec<Totals>,
    length: Option<usize>,
    /// For each sum, the source and the factor of each link to it.
    sources: IdLists<SymbolId, (SymbolId, WideFloat)>,
    empty: WideFloat,
    total: WideFloat,
}

impl Arrays<'_> {
    /// Its own word does not matter.
    pub(crate) fn word_weights(
        self,
        length: Option<usize>,
        of_atom: impl Fn(AtomId) -> WideFloat,
        budget: &mut Budget<'_>,
    ) -> Result<WordWeights, LimitExceeded> {
        let (circuit, (program, _)) = (self.circuit, self.program(&RING, budget)?);
        let links = SymbolId::up_to(circuit.len())
            .flat_map(|source| circuit.links(source).map(move |link| (source, link)));
        let sources =
            links.map(|(source, link)| (circuit.targets[link], (source, program.factors[link])));
        let sources = IdLists::new(circuit.sums.len(), sources);
        let mut atoms = Totals::filled(circuit.len(), WideFloat::ZERO);
        for atom in AtomId::up_to(self.compiled.lexicon.atom_count()) {
            atoms[circuit.atom(atom)] = of_atom(atom);
        }
        let totals = match length {
            Some(length) => self.totals_by_length(length, atoms, &program, budget)?,
            None => vec![self.totals_of_any_length(&atoms, &sources, budget)?],
        };
        let mut empty = WideFloat::ZERO;
        if length.unwrap_or(0) == 0 && self.compiled.trie[StateId::ACCEPT].is_nullable {
            let root = self.leaves().span(StateId::ACCEPT, 0, 0);
            empty = Leaves::new([root], &RING, &self.leaves(), budget)?.value(root);
        }
        let mut total = totals.last().map_or(WideFloat::ZERO, |totals| totals[circuit.goal]);
        RING.add_product(&mut total, &empty, &RING.one());
        Ok(WordWeights { totals, length, sources, empty, total })
    }

    fn totals_by_length(
        self,
        length: usize,
        atoms: Totals,
        program: &Program<WideFloat>,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Totals>, LimitExceeded> {
        let (circuit, lengths) = (self.circuit, length as u64);
        let splits =
            lengths.saturating_mul(lengths / 2).saturating_mul(circuit.cubic_products.len() as u64);
        budget.afford(splits.saturating_mul(STEPS_PER_PRODUCT))?;
        budget.keep::<WideFloat>(lengths.saturating_mul(circuit.len() as u64))?;
        let (mut shorter, mut totals) = (Vec::<Totals>::new(), atoms);
        for length in 1..=length {
            budget.spend(
                (circuit.size() + length * circuit.cubic_products.len()) as u64 * STEPS_PER_PRODUCT,
            )?;
            for (nth, &product) in circuit.products.iter().enumerate() {
                let total = &mut totals[circuit.product_symbol(nth)];
                for split in circuit.splits(product, length) {
                    RING.add_product(
                        total,
                        &shorter[split - 1][product.left],
                        &shorter[length - split - 1][product.right],
                    );
                }
            }
            for source in SymbolId::up_to(circuit.len()).skip(circuit.sums.len()) {
                let total = totals[source];
                for link in circuit.links(source) {
                    RING.add_product(
                        &mut totals[circuit.targets[link]],
                        &program.factors[link],
                        &total,
                    );
                }
            }
            for step in &program.closure {
                step.apply(&RING, totals.values_mut());
            }
            shorter.push(std::mem::replace(
                &mut totals,
                Totals::filled(circuit.len(), WideFloat::ZERO),
            ));
        }
        Ok(shorter)
    }

    /// The partition function: the least solution of the circuit's equations.
    fn totals_of_any_length(
        self,
        atoms: &Totals,
        sources: &IdLists<SymbolId, (SymbolId, WideFloat)>,
        budget: &Budget<'_>,
    ) -> Result<Totals, LimitExceeded> {
        let circuit = self.circuit;
        let term = |symbol: SymbolId, coefficient, factors: [Option<SymbolId>; 2]| Term {
            unknown: symbol.index(),
            coefficient,
            factors: factors.map(|factor| factor.map(SymbolId::index)),
        };
        let mut terms = Vec::new();
        for symbol in SymbolId::up_to(circuit.len()).rev() {
            if circuit.is_atom(symbol) {
                terms.push(term(symbol, atoms[symbol], [None, None]));
            } else if let Some(Product { left, right }) = circuit.as_product(symbol) {
                terms.push(term(symbol, RING.one(), [Some(left), Some(right)]));
            } else {
                let links = sources[symbol].iter();
                terms.extend(
                    links.map(|&(source, factor)| term(symbol, factor, [Some(source), None])),
                );
            }
        }
        Ok(RING.solve(circuit.len(), &terms, budget.limits())?.into())
    }
}

impl WordWeights {
    pub(crate) fn total(&self) -> WideFloat {
        self.total
    }

    /// The atoms of a word, drawn by its weight. `random` gives numbers in `0..1`. The total must
    /// be finite, and not zero.
    pub(crate) fn draw(
        &self,
        compiled: &Compiled,
        random: &mut impl FnMut() -> f64,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<AtomId>, LimitExceeded> {
        let (circuit, mut atoms) = (circuit(compiled), Vec::new());
        if random() < self.empty.share_of(self.total) {
            return Ok(atoms);
        }
        // Where any length will do, all lengths are written as 1.
        let total = |symbol, length: usize| self.totals[length - 1][symbol];
        let mut pending = vec![(circuit.goal, self.length.unwrap_or(1))];
        while let Some((symbol, length)) = pending.pop() {
            budget.spend(Budget::STEPS_PER_LOOK_UP)?;
            if let Some(atom) = circuit.as_atom(symbol) {
                budget.spend(STEPS_PER_ATOM)?;
                budget.keep::<[String; 2]>(1)?;
                atoms.push(atom);
                continue;
            }
            let whole = total(symbol, length);
            match circuit.as_product(symbol) {
                Some(Product { left, right }) if self.length.is_none() => {
                    budget.keep::<(SymbolId, usize)>(1)?;
                    pending.extend([(right, 1), (left, 1)]);
                }
                Some(product @ Product { left, right }) => {
                    // Most trees are lopsided, so trying both ends first makes a word cost n log n.
                    let (mut splits, mut is_late) = (circuit.splits(product, length), true);
                    let splits = std::iter::from_fn(|| {
                        is_late = !is_late;
                        if is_late { splits.next_back() } else { splits.next() }
                    });
                    let weigh = |split| {
                        (split, RING.times(&total(left, split), &total(right, length - split)))
                    };
                    let split = choose(splits.map(weigh), whole, random());
                    pending.extend([(right, length - split), (left, split)]);
                }
                None => {
                    let weigh =
                        |&(source, factor)| (source, RING.times(&factor, &total(source, length)));
                    pending.push((
                        choose(self.sources[symbol].iter().map(weigh), whole, random()),
                        length,
                    ));
                }
            }
        }
        Ok(atoms)
    }
}

/// The option in whose share of their sum a point in `0..1` lies.
pub(crate) fn choose<T>(
    options: impl Iterator<Item = (T, WideFloat)>,
    sum: WideFloat,
    mut point: f64,
) -> T {
    let mut chosen = None;
    for (option, weight) in options.filter(|(_, weight)| !weight.is_zero()) {
        chosen = Some(option);
        point -= weight.share_of(sum);
        if point < 0.0 {
            break;
        }
    }
    chosen.expect("a sum that is not zero has a term that is not")
}
