//! Random words of a given length.

mod magnitude;

use kasami_core::{Budget, Grammar, LimitExceeded, Limits};
use kasami_lr::Plain;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::Word;
use crate::binary::{BinaryForm, NodeId, Term};
use crate::inside::{InsideTable, Semiring, cuts};
use magnitude::Magnitude;

/// Random words of one length, without end; or none, if the language has no word of that length.
///
/// Every tree is as likely as any other, up to rounding. So words are uniform if the grammar is
/// unambiguous, and otherwise a word is drawn in proportion to its trees. A class counts once for
/// each of its characters. Weights are ignored, and so are the extra trees that a cycle makes.
///
/// ```
/// use kasami_core::Limits;
/// let grammar = kasami_syntax::read("S -> (S)S | ε", &Default::default())?.grammar;
/// let mut samples = kasami_language::Samples::new(&grammar, 40, 7, &Limits::default())?;
/// assert_eq!(samples.next().unwrap().len(), 40);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Samples {
    form: BinaryForm,
    inside: InsideTable<Magnitude>,
    length: u64,
    random: ChaCha8Rng,
}

impl Samples {
    /// Counts the trees, in time quadratic in `length`. The same seed gives the same words.
    ///
    /// # Errors
    ///
    /// If counting takes too many steps or too much memory.
    pub fn new(
        grammar: &Grammar,
        length: u64,
        seed: u64,
        limits: &Limits,
    ) -> Result<Self, LimitExceeded> {
        let budget = &mut Budget::new("sampling words of this length", limits);
        let form = BinaryForm::new(&[&*Plain::rules_for(grammar, limits)?], budget)?;
        let reached = if form.lengths().contains(&length) { length } else { 0 };
        budget.keep::<[String; 3]>(reached)?;
        let mut inside = InsideTable::new(&form, reached, budget)?;
        inside.reach(&form, reached, budget)?;
        Ok(Self { form, inside, length, random: ChaCha8Rng::seed_from_u64(seed) })
    }

    /// The term and the cut in whose share of a node's trees a point between 0 and 1 lies.
    fn choose(&self, node: NodeId, length: u64, mut point: f64) -> Option<(Term, u64)> {
        let all = *self.inside.get(node, length)?;
        let terms = &self.form.nodes[node].terms;
        let mut chosen = None;
        // Most trees are lopsided, so trying cuts from both ends makes a sample cost n log n.
        for inset in 0.. {
            let mut is_exhausted = true;
            for &term in terms {
                let cuts = cuts(&self.form, term, length);
                let mut inner = cuts.start.saturating_add(inset)..cuts.end.saturating_sub(inset);
                for cut in [inner.next(), inner.next_back()].into_iter().flatten() {
                    is_exhausted = false;
                    let Some(trees) = self.trees(term, length, cut) else { continue };
                    chosen = Some((term, cut));
                    point -= trees.share_of(all);
                    if point < 0.0 {
                        return chosen;
                    }
                }
            }
            if is_exhausted {
                break;
            }
        }
        chosen
    }

    fn trees(&self, term: Term, length: u64, cut: u64) -> Option<Magnitude> {
        if let Term::Token(class) = term {
            return Some(Magnitude::of(self.form.classes.get(class).size()));
        }
        let (left, right) = self.inside.factors(term, length, cut)?;
        Some(left.times(*right)).filter(|trees| !trees.is_zero())
    }
}

impl Iterator for Samples {
    type Item = Word;

    fn next(&mut self) -> Option<Word> {
        let root = &self.form.roots[0];
        if self.length == 0 {
            return (!root.empty.is_zero()).then(Word::new);
        }
        let (mut word, mut pending) = (Word::new(), vec![(root.node?, self.length)]);
        while let Some((node, length)) = pending.pop() {
            let point = self.random.random();
            match self.choose(node, length, point)? {
                (Term::Token(class), _) => {
                    let class = self.form.classes.get(class);
                    word.push(class.token(self.random.random_range(0..class.size())));
                }
                (Term::Pair(left, right), cut) => {
                    pending.extend([(right, length - cut), (left, cut)]);
                }
                (Term::Unit(child, _), _) => pending.push((child, length)),
            }
        }
        Some(word)
    }
}
