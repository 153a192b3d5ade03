//! How many words two languages agree and differ on, by length.

use kasami_core::id::{Id, IdVec};
use kasami_core::{Budget, Grammar, Limits};
use kasami_lr::Plain;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::binary::{BinaryForm, Term};
use crate::classes::ClassId;
use crate::sets::{Repeats, SetId, Sets};
use crate::{Result, Word};

/// How the words of one length fall between two languages.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The number of tokens.
    pub length: u64,
    /// The words that both have.
    pub both: BigUint,
    /// The words that only the first has, and those that only the second has.
    pub only: [BigUint; 2],
    /// The words that neither has, made of tokens that occur in the first language.
    pub neither: BigUint,
    /// The words of the second that have any other token.
    pub foreign: BigUint,
    /// Some of the words that [`only`](Self::only) counts. Of tokens that both grammars treat
    /// alike, one stands for all.
    pub examples: [Vec<Word>; 2],
}

/// The [`Tally`] of length 0, 1, 2 and so on, from the exact sets of words. It ends only with the
/// error of a limit.
#[derive(Debug)]
pub struct Tallies {
    form: BinaryForm,
    sets: Sets,
    budget: Budget<'static>,
    /// Whether a class occurs in the first language.
    is_familiar: IdVec<ClassId, bool>,
    sizes: IdVec<SetId, Size>,
    common: FxHashMap<[SetId; 2], BigUint>,
    next_length: Option<u64>,
    wanted: [usize; 2],
}

#[derive(Clone, Debug, Default)]
struct Size {
    all: BigUint,
    /// The words made of familiar tokens.
    familiar: BigUint,
}

impl Tallies {
    /// Prepares to count. The tallies together hold up to `examples` words for each side.
    ///
    /// # Errors
    ///
    /// If a limit leaves no room to begin.
    pub fn new(grammars: [&Grammar; 2], examples: usize, limits: &Limits) -> Result<Self> {
        let mut budget = Budget::new("counting the words that differ", limits);
        let [first, second] = grammars.map(|grammar| Plain::rules_for(grammar, limits));
        let form = BinaryForm::new(&[&*first?, &*second?], &mut budget)?;
        Ok(Self {
            sets: Sets::new(&form, Repeats::Merge, &mut budget)?,
            is_familiar: classes_of_first(&form),
            form,
            budget,
            sizes: IdVec::default(),
            common: FxHashMap::default(),
            next_length: Some(0),
            wanted: [examples; 2],
        })
    }

    fn tally(&mut self, length: u64) -> Result<Tally> {
        self.budget.spend(1000 + length.saturating_mul(length))?;
        self.sets.reach(&self.form, length, &mut self.budget)?;
        self.measure_new_sets()?;
        let words = [0, 1].map(|root| self.sets.of(&self.form.roots[root], length));
        let mut both = BigUint::ZERO;
        if let [Some(first), Some(second)] = words {
            self.intersect([first, second])?;
            both.clone_from(&self.common[&[first, second]]);
        }
        let [first, second] =
            words.map(|set| set.map(|set| self.sizes[set].clone()).unwrap_or_default());
        let familiar = self.is_familiar.iter().filter(|&(_, &is_familiar)| is_familiar);
        let tokens: u64 = familiar.map(|(class, _)| self.form.classes.get(class).size()).sum();
        let every_word = BigUint::from(tokens).pow(length as u32);
        Ok(Tally {
            length,
            neither: every_word + &both - &first.all - &second.familiar,
            foreign: &second.all - second.familiar,
            only: [first.all - &both, second.all - &both],
            both,
            examples: [self.examples(words, 0)?, self.examples(words, 1)?],
        })
    }

    fn measure_new_sets(&mut self) -> Result<()> {
        for set in (self.sizes.len()..self.sets.store.len()).map(SetId::from_index) {
            let edges = self.sets.store.edges(set);
            let ends_here = BigUint::from(edges.is_empty());
            let mut size = Size { all: ends_here.clone(), familiar: ends_here };
            for &(class, rest) in edges {
                let tokens = self.form.classes.get(class).size();
                size.all += &self.sizes[rest].all * tokens;
                if self.is_familiar[class] {
                    size.familiar += &self.sizes[rest].familiar * tokens;
                }
            }
            pay_for(&size.all, 2 * edges.len(), &mut self.budget)?;
            self.sizes.push(size);
        }
        Ok(())
    }

    /// Counts the common words of a pair of sets, and of each pair that a prefix leads to.
    fn intersect(&mut self, pair: [SetId; 2]) -> Result<()> {
        let store = &self.sets.store;
        let mut pending = vec![pair];
        while let Some(&[first, second]) = pending.last() {
            let (waiting, mut count) = (pending.len(), BigUint::ZERO);
            if first == second {
                count.clone_from(&self.sizes[first].all);
            } else {
                for &(class, rest) in store.edges(first) {
                    let Some(other) = store.after(second, class) else { continue };
                    match self.common.get(&[rest, other]) {
                        Some(known) => count += known * self.form.classes.get(class).size(),
                        None => pending.push([rest, other]),
                    }
                }
            }
            pay_for(&count, store.edges(first).len(), &mut self.budget)?;
            if pending.len() == waiting {
                self.common.insert([first, second], count);
                pending.pop();
            }
        }
        Ok(())
    }

    /// The first words that only one side has. Equal sets have equal ids, and the counts tell
    /// which other branches hold such a word, so the walk never turns back empty-handed.
    fn examples(&mut self, words: [Option<SetId>; 2], side: usize) -> Result<Vec<Word>> {
        let store = &self.sets.store;
        let (mut found, mut prefix) = (Vec::new(), Vec::new());
        let mut pending = vec![(0, None, words)];
        while found.len() < self.wanted[side]
            && let Some((kept, class, rests)) = pending.pop()
        {
            let Some(own) = rests[side] else { continue };
            if let [Some(first), Some(second)] = rests
                && (first == second || self.common[&[first, second]] == self.sizes[own].all)
            {
                continue;
            }
            prefix.truncate(kept);
            prefix.extend(class);
            let edges = store.edges(own);
            self.budget.look_up(edges.len())?;
            if edges.is_empty() {
                found.push(self.form.spell(&prefix, &mut self.budget)?);
            }
            for &(class, _) in edges.iter().rev() {
                pending.push((
                    prefix.len(),
                    Some(class),
                    rests.map(|set| store.after(set?, class)),
                ));
            }
        }
        self.wanted[side] -= found.len();
        Ok(found)
    }
}

impl Iterator for Tallies {
    type Item = Result<Tally>;

    fn next(&mut self) -> Option<Self::Item> {
        let length = self.next_length?;
        let tally = self.tally(length);
        self.next_length = tally.is_ok().then_some(length + 1);
        Some(tally)
    }
}

fn pay_for(count: &BigUint, terms: usize, budget: &mut Budget<'_>) -> Result<()> {
    let limbs = count.bits().div_ceil(64);
    budget.spend((30 + limbs) * terms as u64)?;
    budget.keep::<u64>(6 + 2 * limbs)
}

fn classes_of_first(form: &BinaryForm) -> IdVec<ClassId, bool> {
    let mut occurs = IdVec::filled(form.classes.len(), false);
    let mut is_seen = IdVec::filled(form.nodes.len(), false);
    let mut pending = Vec::from_iter(form.roots[0].node);
    while let Some(node) = pending.pop() {
        if std::mem::replace(&mut is_seen[node], true) {
            continue;
        }
        for &term in &form.nodes[node].terms {
            match term {
                Term::Token(class) => occurs[class] = true,
                _ => pending.extend(term.children()),
            }
        }
    }
    occurs
}
