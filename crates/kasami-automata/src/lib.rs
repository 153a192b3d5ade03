//! Finite and pushdown automata and regular expressions, to and from context-free grammars.
//!
//! ```
//! use kasami_automata::{Nfa, Operation};
//! use kasami_core::Limits;
//! use kasami_testkit::grammar;
//!
//! let limits = Limits::default();
//! let even = Nfa::from_grammar(&grammar("S -> aaS | ε"), &limits)?.determinise(&limits)?;
//! let any = Nfa::from_grammar(&grammar("S -> Sa | ε"), &limits)?.determinise(&limits)?;
//!
//! assert_eq!(even.minimise().states().count(), 2);
//! assert_eq!(even.witness(Operation::Difference, &any, &limits)?, None);
//! assert_eq!(any.witness(Operation::Difference, &even, &limits)?, Some(vec!["a".to_owned()]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod dfa;
mod nfa;
mod states;

use kasami_core::{Limit, LimitExceeded, Limits};

pub use dfa::{Dfa, Operation};
pub use nfa::{FromGrammarError, Nfa, NfaBuilder, NotLinear, Transition};
pub use states::{StateId, States};

/// Gives each distinct value the next index.
type Interner<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;

/// Checks an amount that is still growing, so that the error does not claim to know its end.
fn check_growing(
    limits: &Limits,
    limit: Limit,
    so_far: usize,
    task: &str,
) -> Result<(), LimitExceeded> {
    if so_far as u64 <= limits.get(limit) { Ok(()) } else { limits.check(limit, u64::MAX, task) }
}
