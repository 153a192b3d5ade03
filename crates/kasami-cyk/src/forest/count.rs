//! The exact number of trees.

use std::fmt;

use num_bigint::BigUint;

/// How many trees a word has.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// Exactly this many.
    Finite(BigUint),
    /// Some nonterminal of a tree derives itself, and can do so any number of times.
    Infinite,
}

/// Writes the number in decimal, or `infinite`.
impl fmt::Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(out),
            Self::Infinite => out.pad("infinite"),
        }
    }
}
