//! Comparing the exact sets of words, one length after another.

use rustc_hash::FxHashSet;

use super::claim::Claim;
use crate::Result;
use crate::budget::Budget;
use crate::kinds::KindId;
use crate::network::Network;
use crate::sets::{Repeats, SetId, Sets, Store};

/// The words that can follow some prefix in each language.
type Rests = [Option<SetId>; 2];

/// A shortest witness of at most `max_length` tokens.
pub(super) fn first_witness(
    claim: Claim,
    network: &Network,
    max_length: u64,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<KindId>>> {
    let mut sets = Sets::new(network, Repeats::Merge, budget)?;
    let mut visited = FxHashSet::default();
    for length in *claim.lengths(network).start()..=max_length {
        sets.reach(network, length, budget)?;
        let words = [0, 1].map(|root| sets.of(&network.roots[root], length));
        if let Some(witness) = search(claim, &sets.store, words, &mut visited, budget)? {
            return Ok(Some(witness));
        }
        budget.clear_below(length + 1);
    }
    Ok(None)
}

/// Walks two sets together, depth first. No witness follows a pair that was visited before.
fn search(
    claim: Claim,
    store: &Store,
    words: Rests,
    visited: &mut FxHashSet<Rests>,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<KindId>>> {
    let (mut prefix, mut pending) = (Vec::new(), vec![(0, None, words)]);
    while let Some((kept, kind, rests)) = pending.pop() {
        prefix.truncate(kept);
        prefix.extend(kind);
        match rests {
            [Some(first), Some(second)] if first != second => {
                budget.spend(30)?;
                if visited.insert(rests) {
                    let edges = [first, second].map(|set| store.edges(set));
                    budget.keep::<[Rests; 2]>(1)?;
                    let mut kinds: Vec<_> = edges.concat().iter().map(|edge| edge.0).collect();
                    kinds.sort_unstable();
                    kinds.dedup();
                    pending.extend(kinds.into_iter().rev().map(|kind| {
                        (prefix.len(), Some(kind), [first, second].map(|it| store.after(it, kind)))
                    }));
                }
            }
            // From here on, all the words are in the same languages.
            [Some(set), _] | [_, Some(set)]
                if claim.is_refuted_by(rests.map(|it| it.is_some())) =>
            {
                prefix.extend(store.first_word(set));
                return Ok(Some(prefix));
            }
            _ => {}
        }
    }
    Ok(None)
}
