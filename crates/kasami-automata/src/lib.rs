//! Finite and pushdown automata and regular expressions, to and from context-free grammars.
//!
//! ```
//! use kasami_automata::{Operation, Regex, Syntax};
//! use kasami_automata::kasami_core::Limits;
//!
//! let limits = Limits::default();
//! let dfa = |text| -> Result<_, Box<dyn std::error::Error>> {
//!     let (regex, _notes) = Regex::read(text, Syntax::Textbook, &limits)?;
//!     Ok(regex.to_nfa(&limits)?.determinise(&limits)?.minimise())
//! };
//! let (any, sorted) = (dfa("(a + b)*")?, dfa("a*b*")?);
//!
//! assert_eq!(sorted.witness(Operation::Difference, &any, &limits)?, None);
//! assert_eq!(any.witness(Operation::Difference, &sorted, &limits)?.unwrap(), ["b", "a"]);
//! assert_eq!(sorted.to_nfa().to_grammar().size().rules, 5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | From | To |
//! |---|---|
//! | A grammar | [`Nfa::from_grammar`], [`Pda::from_grammar`], [`intersect`], [`subtract`] |
//! | [`Nfa`] | [`Nfa::determinise`], [`Nfa::to_grammar`], [`Nfa::to_regex`] |
//! | [`Dfa`] | [`Dfa::minimise`], [`Dfa::complement`], [`Dfa::product`], [`Dfa::to_nfa`] |
//! | [`Regex`] | [`Regex::to_nfa`], [`Regex::write`] |
//! | [`Pda`] | [`Pda::to_grammar`] |
//! | Text | [`read`], [`Regex::read`]; an [`Nfa`] or a [`Pda`] displays as text that reads back |

mod dfa;
mod intersection;
mod labels;
mod machine;
mod nfa;
mod pda;
mod positions;
mod regex;
mod restriction;
mod states;
pub mod steps;
mod text;
mod triples;

pub use dfa::{Dfa, Operation, Rounds};
pub use intersection::{intersect, subtract};
pub use kasami_core;
pub use machine::Machine;
pub use nfa::{FromGrammarError, Nfa, NfaBuilder, NotLinear, Transition};
pub use pda::{Acceptance, Pda, PdaBuilder, PdaTransition, StackSymbolId};
pub use positions::Position;
pub use regex::{Regex, Syntax, WriteError};
#[doc(hidden)]
pub use restriction::restrict;
pub use states::{StateId, States};
pub use text::{ReadOptions, is_automaton, read};

/// Files that hold an expression, for the crate `kasami`.
#[doc(hidden)]
pub mod expression {
    pub use crate::regex::course::{is_likely, read, syntax};
}

/// Gives each distinct value the next index.
type Interner<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
