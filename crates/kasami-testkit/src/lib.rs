//! Random grammars and brute-force answers for Kasami's tests.
//!
//! The answers are computed from the definitions, as slowly as that takes. They use nothing of
//! `kasami-core` but the rules of a grammar, so that they share no mistake with the product.

mod random;
mod shorthand;
mod trees;
mod words;

pub use random::{
    arbitrary_grammar, arbitrary_grammar_with_precedence, arbitrary_weighted_grammar, seeded,
};
pub use shorthand::{grammar, word};
pub use trees::{Forest, is_tree_of};
pub use words::{Word, all_words, all_words_for, best_weights, language, languages, weights};

#[cfg(doctest)]
#[doc = include_str!("../../../docs/for-embedders.md")]
struct Guide;
