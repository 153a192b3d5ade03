//! What can be learnt from a grammar's rules alone.
//!
//! Each analysis takes time linear in the size of the grammar, times a logarithm where it looks
//! for something shortest, and none of them recurses.

mod forms;
mod graphs;
mod pumping;
mod sets;
mod shortest;

pub use forms::Form;
pub use graphs::{DependencyGraph, UnitGraph, left_recursive_groups};
pub use pumping::{PumpingWord, is_finite, pumping_word};
pub use sets::{
    NonterminalSet, generating, is_empty, nullable, reachable, undefined, useful, useless,
};
pub use shortest::ShortestWords;
