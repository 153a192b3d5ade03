//! Comparing all the words of a length at once, in cubic time.
//!
//! Give each kind of token a variable at each position. The sum over a grammar's trees of one length
//! of the products of their tokens' variables is a polynomial with a monomial for each word. Two
//! such polynomials that differ agree at a random point with a chance of at most the length divided
//! by the modulus, by the lemma of Schwartz and Zippel.
//!
//! Trees that differ only in how they derive ε or go round a cycle count as one.

mod inside;
mod outside;
mod residue;

use kasami_core::id::IdVec;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use crate::Result;
use crate::budget::Budget;
use crate::kinds::KindId;
use crate::network::{Network, Root};
use inside::Inside;
use residue::Residue;

/// The percentage of the budget that goes into reaching a length. The rest is for finding the word.
const SHARE: u64 = 60;

/// A shortest word other than ε, of at most `max_length` tokens, that has different numbers of trees
/// in the two grammars of a network.
pub(crate) fn first_difference(
    network: &Network,
    max_length: u64,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<KindId>>> {
    let mut inside = Inside::new(network);
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let differing = budget.share(SHARE, |budget| {
        // No sum of a root is anything but zero until its shortest word.
        budget.afford(network.lengths().start().saturating_pow(2))?;
        for length in (1..).take_while(|&length| length as u64 <= max_length) {
            let values = (0..network.kinds.len()).map(|_| Residue::random(&mut random));
            inside.push(&IdVec::from_iter(values), budget)?;
            let sum = |root: &Root| root.node.map(|node| inside.ending_at(node, length)[0]);
            let [first, second] = [0, 1].map(|it| sum(&network.roots[it]).unwrap_or_default());
            if first != second {
                return Ok(Some(length));
            }
            budget.clear_below(length as u64 + 1);
        }
        Result::Ok(None)
    })?;
    differing.map(|length| outside::telling_word(network, &inside, length, budget)).transpose()
}
