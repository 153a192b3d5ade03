//! Questions about the whole language of a context-free grammar.
//!
//! Equivalence and ambiguity are undecidable. So a [`Search`] gives a shortest witness if it
//! reaches one, a proof if one is cheap, and otherwise the length up to which there is no witness.
//!
//! ```
//! use kasami_language::kasami_core::Limits;
//! use kasami_language::{Search, Words};
//!
//! let grammar = |text| kasami_syntax::read(text, &Default::default()).unwrap().grammar;
//! let sums = grammar("E -> E+E | a");
//! let mut words = Words::new(&sums, 5, &Limits::default())?;
//! assert_eq!(words.nth(1).unwrap()?, ["a", "+", "a"]);
//!
//! let answer = Search::new().ambiguity(&sums)?;
//! assert_eq!(answer.witness().unwrap().word.concat(), "a+a+a");
//!
//! let answer = Search::new().difference(&sums, &grammar("E -> a+a+E | a"))?;
//! assert_eq!(answer.witness().unwrap().word.concat(), "a+a");
//! # Ok::<(), kasami_core::LimitExceeded>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | List the words, shortest first | [`Words`] |
//! | Count words or trees by length | [`WordCounts`], [`TreeCounts`] |
//! | Draw random words | [`Samples`] |
//! | Compare two languages | [`Search::difference`], [`Search::excess`], [`Search::overlap`] |
//! | Count the words on which two languages differ | [`Tallies`] |
//! | Find a word with two trees, or each ambiguity | [`Search::ambiguity`], [`Search::ambiguities`] |
//! | Tell LR(0), SLR(1), LALR(1) and LR(1) apart | [`LrClass`] |
//! | Find how much lookahead a top-down parser needs | [`least_ll_k`] |
//!
//! A grammar's [precedence](kasami_core::Precedence) counts everywhere.
//!
//! Work is counted and not timed, so the same question always gets the same answer.
//! [`Limit::Steps`](kasami_core::Limit::Steps) bounds it.

mod ambiguity;
mod answer;
mod binary;
mod classes;
mod comparison;
mod counts;
mod covering;
mod fingerprints;
mod inside;
mod ll;
mod lr;
mod multiplicity;
mod sample;
mod search;
mod sets;
mod tally;
mod words;

pub use ambiguity::{Ambiguities, Ambiguity, Fork};
pub use answer::{Answer, Method, Verdict};
pub use comparison::{Difference, Side};
pub use counts::{TreeCounts, WordCounts};
pub use kasami_core;
pub use ll::least_ll_k;
pub use lr::{LrClass, LrConflict};
pub use sample::Samples;
pub use search::{Progress, Search};
pub use tally::{Tallies, Tally};
pub use words::Words;

/// A word, as its tokens.
pub type Word = Vec<String>;

type Result<T> = std::result::Result<T, kasami_core::LimitExceeded>;
