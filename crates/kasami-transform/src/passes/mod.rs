//! The passes, a module each.

pub(crate) mod bin;
pub(crate) mod bin_lean;
pub(crate) mod del;
pub(crate) mod empty;
pub(crate) mod greibach;
pub(crate) mod left_factor;
pub(crate) mod left_recursion;
pub(crate) mod lift;
pub(crate) mod merge;
mod pairing;
pub(crate) mod precedence;
pub(crate) mod proper;
pub(crate) mod start;
pub(crate) mod term;
pub(crate) mod trim;
pub(crate) mod unit;

use kasami_core::{Grammar, Rule, Symbol};

use crate::rewrite::{Run, weight_of};

pub(crate) type Function = fn(&Grammar, &mut Run) -> crate::Result<Grammar>;

/// What is left of a right side once some of its ends have been factored out.
#[derive(Clone, Copy)]
struct Remainder<'g> {
    symbols: &'g [Symbol],
    weight: f64,
    rule: Rule<'g>,
}

impl<'g> From<Rule<'g>> for Remainder<'g> {
    fn from(rule: Rule<'g>) -> Self {
        Self { symbols: rule.rhs(), weight: weight_of(rule), rule }
    }
}
