//! Comparing the exact sets of words, one length after another.

use kasami_core::Budget;
use rustc_hash::FxHashSet;

use super::claim::Claim;
use crate::Result;
use crate::binary::BinaryForm;
use crate::classes::ClassId;
use crate::sets::{Repeats, SetId, Sets, Store};

/// The words that can follow some prefix in each language.
type Rests = [Option<SetId>; 2];

/// A shortest witness of at most `max_length` tokens.
pub(super) fn first_witness(
    claim: Claim,
    form: &BinaryForm,
    max_length: u64,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<ClassId>>> {
    let mut sets = Sets::new(form, Repeats::Merge, budget)?;
    let mut visited = FxHashSet::default();
    for length in *claim.lengths(form).start()..=max_length {
        sets.reach(form, length, budget)?;
        let words = [0, 1].map(|root| sets.of(&form.roots[root], length));
        if let Some(witness) = search(claim, &sets.store, words, &mut visited, budget)? {
            return Ok(Some(witness));
        }
        budget.reach(length + 1);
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
) -> Result<Option<Vec<ClassId>>> {
    let (mut prefix, mut pending) = (Vec::new(), vec![(0, None, words)]);
    while let Some((kept, class, rests)) = pending.pop() {
        prefix.truncate(kept);
        prefix.extend(class);
        match rests {
            [Some(first), Some(second)] if first != second => {
                budget.spend(30)?;
                if visited.insert(rests) {
                    let edges = [first, second].map(|set| store.edges(set));
                    budget.keep::<[Rests; 2]>(1)?;
                    let mut classes: Vec<_> = edges.concat().iter().map(|edge| edge.0).collect();
                    classes.sort_unstable();
                    classes.dedup();
                    pending.extend(classes.into_iter().rev().map(|class| {
                        (
                            prefix.len(),
                            Some(class),
                            [first, second].map(|it| store.after(it, class)),
                        )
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
