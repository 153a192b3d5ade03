//! The product of a grammar and a finite automaton, after Bar-Hillel, Perles and Shamir.
//!
//! The *triple* (`A`, `p`, `q`) derives the words of `A` that lead from `p` to `q`. Only useful
//! triples are made: a [`Search`] finds those that the start symbol asks for and that derive a
//! word, and [`Search::add_rules`] keeps those on the way to an accepting state. Intersection, the
//! grammar of a pushdown automaton and its runs are all this one construction.

mod rules;
mod search;
mod tails;

pub(crate) use rules::Naming;
pub(crate) use search::Search;
pub(crate) use tails::Tails;
