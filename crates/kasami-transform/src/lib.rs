//! Rewrites context-free grammars without changing their language, or the weight of any word.
//!
//! ```
//! use kasami_transform::kasami_core::{Limits, analysis::Form};
//! use kasami_transform::{Pass, Pipeline};
//!
//! let grammar = kasami_syntax::read("S -> aSb | ε", &Default::default())?.grammar;
//! let outcome = Pipeline::compact().run(&grammar, &Limits::default())?;
//! assert!(Form::Cnf.holds(outcome.grammar()));
//!
//! let wrong = Pipeline::new([Pass::Start, Pass::Unit, Pass::Del, Pass::Bin, Pass::Term]);
//! assert_eq!(
//!     wrong.obstacles_to_cnf()[0].to_string(),
//!     "`del` makes unit rules, so `unit` must come after it",
//! );
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Rewrite a grammar once | [`Pass::apply`] |
//! | Reach a normal form, or run passes in any order | [`Pipeline`] |
//! | See what each pass did, and why | [`Pipeline::trace`] |
//! | Find the order that suits a grammar | [`Comparison`] |
//! | Make a new language from old ones | [`closure`] |
//!
//! A pass only adds symbols, so an id of its input means the same in its output.

pub mod closure;
mod comparison;
mod names;
mod outcome;
mod pass;
mod passes;
mod pipeline;
mod promises;
mod rewrite;
pub mod trace;

pub use comparison::{Comparison, Trial};
pub use kasami_core;
pub use outcome::{Note, Outcome};
pub use pass::Pass;
pub use pipeline::{Pipeline, UnknownPass};
pub use promises::{Obstacle, Property};

type Result<T> = std::result::Result<T, kasami_core::LimitExceeded>;

/// A map that iterates in the order of insertion, so that hashes never reach the output.
type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
