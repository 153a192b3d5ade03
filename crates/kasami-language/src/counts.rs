//! How many words and trees there are of each length.

use std::ops::RangeInclusive;

use kasami_core::id::{Id, IdVec};
use kasami_core::{Budget, Grammar, Limits};
use kasami_cyk::Count;
use kasami_lr::Plain;
use num_bigint::BigUint;

use crate::binary::BinaryForm;
use crate::inside::InsideTable;
use crate::multiplicity::Multiplicity;
use crate::sets::{Repeats, SetId, Sets, Store};
use crate::{Result, lr};

/// What it costs to hand a count out and print it, besides its digits.
const STEPS_PER_COUNT: u64 = 1000;

/// The number of trees of all the words of length 0, 1, 2 and so on. A class counts once for each
/// of its characters. If a limit is reached, the error is the last item.
#[derive(Debug)]
pub struct TreeCounts {
    counter: Counter,
    inside: InsideTable<Multiplicity>,
}

/// The number of distinct words of length 0, 1, 2 and so on. If a limit is reached, the error is
/// the last item.
///
/// For an LR(1) grammar these are its [`TreeCounts`], which take polynomial time. Otherwise the
/// words of each length are made into an automaton, which can be exponentially large.
#[derive(Debug)]
pub struct WordCounts {
    counter: Counter,
    source: Source,
}

#[derive(Debug)]
enum Source {
    Trees(InsideTable<Multiplicity>),
    Sets { sets: Box<Sets>, sizes: IdVec<SetId, BigUint> },
}

#[derive(Debug)]
struct Counter {
    form: BinaryForm,
    budget: Budget<'static>,
    lengths: Option<RangeInclusive<u64>>,
}

impl TreeCounts {
    /// The counts up to `max_length`.
    ///
    /// # Errors
    ///
    /// If it is plain from the start that they would pass a limit.
    pub fn new(grammar: &Grammar, max_length: u64, limits: &Limits) -> Result<Self> {
        let counter = Counter::new(grammar, max_length, Budget::new("counting trees", limits))?;
        Ok(Self { inside: InsideTable::new(&counter.form, max_length, &counter.budget)?, counter })
    }
}

impl Iterator for TreeCounts {
    type Item = Result<Count>;

    fn next(&mut self) -> Option<Self::Item> {
        self.counter.next(|form, length, budget| trees(&mut self.inside, form, length, budget))
    }
}

impl WordCounts {
    /// The counts up to `max_length`.
    ///
    /// # Errors
    ///
    /// If it is plain from the start that they would pass a limit.
    pub fn new(grammar: &Grammar, max_length: u64, limits: &Limits) -> Result<Self> {
        let mut counter = Counter::new(grammar, max_length, Budget::new("counting words", limits))?;
        let Counter { form, budget, .. } = &mut counter;
        let source = match budget.share(10, |budget| lr::classify(grammar, budget)) {
            Ok(Ok(_)) => Source::Trees(InsideTable::new(form, max_length, budget)?),
            _ => Source::Sets {
                sets: Box::new(Sets::new(form, Repeats::Merge, budget)?),
                sizes: IdVec::default(),
            },
        };
        Ok(Self { counter, source })
    }
}

impl Iterator for WordCounts {
    type Item = Result<BigUint>;

    fn next(&mut self) -> Option<Self::Item> {
        self.counter.next(|form, length, budget| match &mut self.source {
            Source::Trees(inside) => match trees(inside, form, length, budget)? {
                Count::Finite(count) => Ok(count),
                Count::Infinite => unreachable!("an LR(1) grammar has no cycle"),
            },
            Source::Sets { sets, sizes } => {
                sets.reach(form, length, budget)?;
                measure_new_sets(&sets.store, sizes, form, budget)?;
                let words = sets.of(&form.roots[0], length);
                Ok(words.map_or(BigUint::ZERO, |words| sizes[words].clone()))
            }
        })
    }
}

impl Counter {
    fn new(grammar: &Grammar, max_length: u64, mut budget: Budget<'static>) -> Result<Self> {
        budget.spend(max_length.saturating_mul(STEPS_PER_COUNT))?;
        let form = BinaryForm::new(&[&*Plain::rules_for(grammar, budget.limits())?], &mut budget)?;
        Ok(Self { form, budget, lengths: Some(0..=max_length) })
    }

    fn next<T>(
        &mut self,
        count: impl FnOnce(&BinaryForm, u64, &mut Budget<'_>) -> Result<T>,
    ) -> Option<Result<T>> {
        let counted = count(&self.form, self.lengths.as_mut()?.next()?, &mut self.budget);
        self.lengths.take_if(|_| counted.is_err());
        Some(counted)
    }
}

fn trees(
    inside: &mut InsideTable<Multiplicity>,
    form: &BinaryForm,
    length: u64,
    budget: &mut Budget<'_>,
) -> Result<Count> {
    inside.reach(form, length, budget)?;
    let root = &form.roots[0];
    let trees = match length {
        0 => Some(&root.empty),
        _ => root.node.and_then(|node| inside.get(node, length)),
    };
    match trees.cloned().unwrap_or(Multiplicity::ZERO) {
        Multiplicity::Exactly(count) => {
            // Writing it in decimal is nearly quadratic.
            budget.spend((count.bits() / 32).saturating_pow(2))?;
            Ok(Count::Finite(count))
        }
        Multiplicity::Infinite => Ok(Count::Infinite),
        Multiplicity::Vast => Err(budget.exhausted()),
    }
}

fn measure_new_sets(
    store: &Store,
    sizes: &mut IdVec<SetId, BigUint>,
    form: &BinaryForm,
    budget: &mut Budget<'_>,
) -> Result<()> {
    for set in (sizes.len()..store.len()).map(SetId::from_index) {
        let edges = store.edges(set);
        let parts =
            edges.iter().map(|&(class, rest)| &sizes[rest] * form.classes.get(class).size());
        let size = if edges.is_empty() { BigUint::from(1u8) } else { parts.sum() };
        let limbs = size.bits().div_ceil(64);
        budget.spend((30 + limbs) * edges.len() as u64)?;
        budget.keep::<u64>(4 + limbs)?;
        sizes.push(size);
    }
    Ok(())
}
