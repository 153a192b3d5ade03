//! JFLAP's files, in and out: grammars, finite and pushdown automata, and regular expressions.
//!
//! ```
//! use kasami_jflap::{Content, Manner, read, write};
//!
//! let file = "<structure><type>grammar</type>
//!     <production><left>S</left><right>aSb|λ</right></production></structure>";
//! let (content, notes) = read(file, Manner::AsMeant, &Default::default())?;
//! let Content::Grammar(grammar) = &content else { panic!() };
//! assert_eq!(grammar.rules().len(), 2);
//! assert_eq!(notes[0].message(), "`|` is taken to separate alternatives");
//!
//! let (text, _notes) = write(&content, &Default::default())?;
//! assert!(text.contains("<right>aSb</right>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`read()`] takes the `.jff` files of JFLAP 4 to 7 and the `.jflap` files of JFLAP 8.
//! [`write()`] makes `.jff` files.

mod read;
mod write;

use kasami_automata::Machine;
use kasami_core::{Grammar, LimitExceeded, Limits};

pub use read::{Manner, is_jflap, read};
pub use write::{WriteError, write};
pub use {kasami_automata, kasami_core};

/// What a JFLAP file holds.
#[derive(Clone, Debug)]
pub enum Content {
    /// A context-free grammar.
    Grammar(Grammar),
    /// An automaton or a regular expression.
    Machine(Machine),
}

impl Content {
    /// A grammar for the language.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn to_grammar(&self, limits: &Limits) -> Result<Grammar, LimitExceeded> {
        match self {
            Self::Grammar(grammar) => Ok(grammar.clone()),
            Self::Machine(machine) => machine.to_grammar(limits),
        }
    }
}

/// The comment with which a written file asks to be read [strictly](Manner::Strict).
const LITERAL_MARK: &str = "Kasami: every character stands for itself.";
