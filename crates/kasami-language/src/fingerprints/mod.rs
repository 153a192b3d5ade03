//! Comparing all the words of a length at once, in cubic time.
//!
//! Give each class of token a variable at each position. The sum over a grammar's trees of one length
//! of the products of their tokens' variables is a polynomial with a monomial for each word. Two
//! such polynomials that differ agree at a random point with a chance of at most the length divided
//! by the modulus, by the lemma of Schwartz and Zippel.
//!
//! That holds only for a prime and a point that the grammars' author could not know: a word with
//! just as many trees as the prime would vanish. Yet the same question must get the same answer. So
//! both are drawn from a hash of the grammars, as Fiat and Shamir draw a challenge.
//!
//! Trees that differ only in how they derive ε or go round a cycle count as one.

mod field;
mod inside;
mod outside;

use kasami_core::Budget;
use kasami_core::id::{Id, IdVec};
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use sha2::{Digest, Sha256};

use crate::Result;
use crate::binary::{BinaryForm, Root, Term};
use crate::classes::ClassId;
use field::Field;
use inside::Inside;

/// The percentage of the budget that goes into reaching a length. The rest is for finding the word.
const SHARE: u64 = 60;

/// A shortest word other than ε, of at most `max_length` tokens, that has different numbers of trees
/// in the two grammars of a binary form.
pub(crate) fn first_difference(
    form: &BinaryForm,
    max_length: u64,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<ClassId>>> {
    let mut random = ChaCha8Rng::from_seed(digest(form));
    let field = Field::random(&mut random);
    let mut inside = Inside::new(form, field);
    let differing = budget.share(SHARE, |budget| {
        // No sum of a root is anything but zero until its shortest word.
        budget.afford(form.lengths().start().saturating_pow(2))?;
        for length in (1..).take_while(|&length| length as u64 <= max_length) {
            let values = (0..form.classes.len()).map(|_| field.random_residue(&mut random));
            inside.push(&IdVec::from_iter(values), budget)?;
            let sum = |root: &Root| root.node.map(|node| inside.ending_at(node, length)[0]);
            let [first, second] = [0, 1].map(|root| sum(&form.roots[root]).unwrap_or_default());
            if first != second {
                return Ok(Some(length));
            }
            budget.reach(length as u64 + 1);
        }
        Result::Ok(None)
    })?;
    differing.map(|length| outside::telling_word(form, &inside, length, budget)).transpose()
}

/// A hash of all that the sums depend on.
fn digest(form: &BinaryForm) -> [u8; 32] {
    let mut hash = Sha256::new();
    let mut add = |numbers: [usize; 4]| {
        for number in numbers {
            hash.update((number as u32).to_le_bytes());
        }
    };
    for (node, term) in form.terms() {
        add(match term {
            Term::Token(class) => [0, node.index(), class.index(), 0],
            Term::Unit(child, _) => [1, node.index(), child.index(), 0],
            Term::Pair(left, right) => [2, node.index(), left.index(), right.index()],
        });
    }
    for root in &form.roots {
        add([3, root.node.map_or(0, |node| 1 + node.index()), 0, 0]);
    }
    hash.finalize().into()
}
