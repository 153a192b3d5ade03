//! Proving that more lookahead tells a conflict's actions apart.
//!
//! The two parsers guess their stacks apart and forget all but the tops, so there are finitely many
//! pairs, and they can do all that real ones can. If even these never join, no real ones do.

use kasami_core::Budget;
use rustc_hash::FxHashSet;

use super::Cause;
use super::pair::{Guessing, Pair};
use super::paths::Paths;
use super::unify::STEPS_PER_PAIR;
use crate::{Conflict, Result};

const KEPT_STATES: usize = 8;

/// Pairs that are still going after this many tokens are taken to go round a loop.
const MOST_LOOKAHEAD: usize = 12;

pub(super) fn suffices(
    conflict: &Conflict,
    paths: &Paths<'_>,
    budget: &mut Budget<'_>,
) -> Result<Option<Cause>> {
    let mut level = Pair::parting_at(conflict, paths);
    let mut seen_between_tokens = FxHashSet::default();
    for tokens in 1.. {
        let (mut seen, mut pending) = (FxHashSet::default(), std::mem::take(&mut level));
        while let Some(pair) = pending.pop() {
            let (mut made, mut has_joined) = (0, false);
            pair.for_each_next(paths, Guessing::Apart, |_, mut next| {
                next.truncate(if next.is_between_tokens() { KEPT_STATES } else { paths.deepest });
                made += 1;
                has_joined |= next.has_joined();
                if seen.insert(next.clone()) {
                    if next.is_between_tokens() { level.push(next) } else { pending.push(next) }
                }
            });
            budget.spend(made * STEPS_PER_PAIR)?;
            if has_joined {
                return Ok(None);
            }
        }
        if level.is_empty() {
            return Ok(Some(Cause::Lookahead(Some(tokens))));
        }
        let known = seen_between_tokens.len();
        seen_between_tokens.extend(level.iter().cloned());
        if tokens >= MOST_LOOKAHEAD && seen_between_tokens.len() == known {
            break;
        }
    }
    Ok(Some(Cause::Lookahead(None)))
}
