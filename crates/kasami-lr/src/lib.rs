//! The one LR construction: items, tables, conflicts, and precedence as Bison has it.
//!
//! ```
//! use kasami_lr::kasami_core::{Associativity, GrammarBuilder, Level, Limits};
//! use kasami_lr::{Automaton, Method};
//!
//! // E -> E '+' E | 'a'
//! let mut builder = GrammarBuilder::new();
//! let e = builder.nonterminal("E");
//! let (plus, a) = (builder.token("+"), builder.token("a"));
//! builder.rule(e, [e.into(), plus.into(), e.into()]);
//! builder.rule(e, [a.into()]);
//!
//! let limits = Limits::default();
//! let automaton = Automaton::new(&builder.clone().build(e), Method::Lalr1, &limits)?;
//! assert_eq!(automaton.conflict_counts().shift_reduce, 1);
//!
//! builder.precedence().levels.push(Level::new(Associativity::Left, vec!["+".into()]));
//! let automaton = Automaton::new(&builder.build(e), Method::Lalr1, &limits)?;
//! assert_eq!(automaton.conflicts().count(), 0);
//! # Ok::<(), kasami_lr::kasami_core::LimitExceeded>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Get item sets, a table and its conflicts | [`Automaton`] |
//! | Find the narrowest class that holds a grammar | [`classify`] |
//! | Learn whether a conflict is an ambiguity | [`explain`] |
//! | Write precedence into plain rules | [`Plain`] |

mod augmented;
mod automaton;
mod classes;
mod explain;
mod items;
mod plain;

pub use augmented::Augmented;
pub use automaton::{Action, Automaton, Column, Conflict, Item, Label, Method, StateId};
#[doc(hidden)]
pub use classes::classify_within;
pub use classes::{Classification, classify};
pub use explain::{Cause, Explanation, explain};
pub use kasami_core;
pub use plain::Plain;

type Result<T> = std::result::Result<T, kasami_core::LimitExceeded>;

/// Gives each distinct value the next index.
type Interner<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
