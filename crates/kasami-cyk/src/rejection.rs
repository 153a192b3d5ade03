//! Why a word is not in the language.

use std::error::Error;
use std::fmt;

use kasami_core::TerminalId;
use kasami_core::id::IdVec;

use crate::compile::{AtomId, Compiled, Part, StateId};

/// The first token of a word at which no continuation exists. Every engine gives the same one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    pub(crate) position: usize,
    pub(crate) expected: Expected,
}

impl Rejection {
    /// Which token is wrong, counting from 0; the length of the word if it ends too soon.
    pub fn position(&self) -> usize {
        self.position
    }

    /// What could have come there.
    pub fn expected(&self) -> &Expected {
        &self.expected
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the word leaves the language at position {}", self.position)
    }
}

impl Error for Rejection {}

/// What can come after some tokens in a word of the language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expected {
    pub(crate) terminals: Vec<TerminalId>,
    pub(crate) can_end: bool,
}

impl Expected {
    /// What can follow the states of the items that wait for a token.
    pub(crate) fn after(compiled: &Compiled, mut pending: Vec<StateId>) -> Self {
        let trie = &compiled.trie;
        let can_end = pending.contains(&StateId::ACCEPT);
        let mut is_seen = IdVec::<StateId, _>::filled(trie.len(), false);
        let mut is_next = IdVec::<AtomId, _>::filled(compiled.lexicon.atom_count(), false);
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut is_seen[state], true) {
                continue;
            }
            for child in trie[state].children() {
                match trie[child].part {
                    Part::Atom(atom) => is_next[atom] = true,
                    Part::Phrase(root) if !is_seen[root] => pending.push(root),
                    Part::Phrase(_) => {}
                }
                if trie[child].is_nullable {
                    pending.push(child);
                }
            }
        }
        let atoms = is_next.ids().filter(|&atom| is_next[atom]);
        Self { terminals: compiled.lexicon.terminals_of(atoms), can_end }
    }

    /// The terminals that can match the next token, in the grammar's order.
    pub fn terminals(&self) -> &[TerminalId] {
        &self.terminals
    }

    /// Whether the tokens are a whole word as they are.
    pub fn can_end(&self) -> bool {
        self.can_end
    }
}
