//! Limits on work whose final size is not known in advance.

use kasami_core::{Limit, LimitExceeded, Limits};

/// A look-up in a large table takes about this many of the [steps](Limit::Steps) of a search.
const STEPS_PER_LOOK_UP: usize = 64;

/// Checks an amount that is still growing, so that the error does not claim to know its end.
#[inline]
pub(crate) fn check_growing(
    limits: &Limits,
    limit: Limit,
    so_far: usize,
    task: &str,
) -> Result<(), LimitExceeded> {
    if so_far as u64 <= limits.get(limit) { Ok(()) } else { limits.check(limit, u64::MAX, task) }
}

/// Bounds the time of a construction that can work long without keeping much.
#[inline]
pub(crate) fn check_steps(
    limits: &Limits,
    look_ups: usize,
    task: &str,
) -> Result<(), LimitExceeded> {
    check_growing(limits, Limit::Steps, look_ups.saturating_mul(STEPS_PER_LOOK_UP), task)
}
