//! Parsing one token at a time.

use std::error::Error;
use std::fmt;

use kasami_core::{Limit, LimitExceeded, Limits};

use crate::Expected;
use crate::compile::{Compiled, KindId};
use crate::sparse::{Item, Mark, NoLog, Stack};

/// The beginning of a word, to which tokens are pushed one at a time: what completion and
/// constrained generation need. It only ever holds tokens that some word of the language begins
/// with. Made by [`Parser::prefix`](crate::Parser::prefix).
///
/// ```
/// use kasami_cyk::Parser;
/// let grammar = kasami_syntax::read("S -> (S)S | ε", &Default::default())?.grammar;
/// let parser = Parser::new(&grammar);
/// let mut prefix = parser.prefix();
///
/// prefix.push("(")?;
/// assert_eq!(prefix.expected().terminals().len(), 2);
/// prefix.push(")")?;
/// assert!(prefix.is_complete());
/// assert!(prefix.push(")").is_err());
///
/// prefix.truncate(1);
/// assert!(!prefix.is_complete());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Prefix<'p> {
    compiled: &'p Compiled,
    limits: Limits,
    stack: Stack,
    /// How things stood before each token.
    checkpoints: Vec<Checkpoint>,
    /// The scanned items of all checkpoints, end to end.
    saved: Vec<Item>,
}

#[derive(Clone, Copy, Debug)]
struct Checkpoint {
    mark: Mark,
    first_saved: usize,
}

/// Why a token was not pushed. The [`Prefix`] is as it was.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PushError {
    /// No word of the language goes on with the token.
    Unexpected,
    /// The prefix has outgrown the memory limit.
    Limit(LimitExceeded),
}

impl<'p> Prefix<'p> {
    pub(crate) fn new(compiled: &'p Compiled, limits: Limits) -> Self {
        let stack = Stack::new(&compiled.trie);
        Self { compiled, limits, stack, checkpoints: Vec::new(), saved: Vec::new() }
    }

    /// Appends a token.
    ///
    /// # Errors
    ///
    /// If the token cannot come next, or memory has run out.
    pub fn push(&mut self, token: &str) -> Result<(), PushError> {
        let history = size_of_val(self.checkpoints.as_slice()) + size_of_val(self.saved.as_slice());
        let bytes = (self.stack.bytes() + history) as u64;
        self.limits.check(Limit::Memory, bytes, "the chart").map_err(PushError::Limit)?;

        let Compiled { trie, lexicon, .. } = self.compiled;
        let lookahead = self.compiled.lookahead(lexicon.kind(lexicon.letter_of(token)));
        let position = self.len();
        if !self.stack.complete(trie, lookahead, &mut NoLog) {
            return Err(PushError::Unexpected);
        }
        self.checkpoints
            .push(Checkpoint { mark: self.stack.mark(), first_saved: self.saved.len() });
        self.saved.extend(&self.stack.scanned);
        self.stack.predict(trie, lookahead, position);
        Ok(())
    }

    /// Keeps only the first `len` tokens. This costs no more than pushing one token did.
    pub fn truncate(&mut self, len: usize) {
        let Some(&Checkpoint { mark, first_saved }) = self.checkpoints.get(len) else { return };
        let next = self.checkpoints.get(len + 1);
        self.saved.truncate(next.map_or(self.saved.len(), |next| next.first_saved));
        self.stack.scanned.clear();
        self.stack.scanned.extend(self.saved.drain(first_saved..));
        self.stack.unwind(mark);
        self.checkpoints.truncate(len);
    }

    /// What can come next.
    pub fn expected(&mut self) -> Expected {
        self.stack.expected(self.compiled)
    }

    /// Whether the tokens are a word of the language.
    pub fn is_complete(&mut self) -> bool {
        let lookahead = self.compiled.lookahead(KindId::END);
        self.stack.complete(&self.compiled.trie, lookahead, &mut NoLog)
    }

    /// How many tokens there are.
    pub fn len(&self) -> usize {
        self.checkpoints.len()
    }

    /// Whether there are no tokens.
    pub fn is_empty(&self) -> bool {
        self.checkpoints.is_empty()
    }
}

impl fmt::Display for PushError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unexpected => out.write_str("no word of the language goes on with this token"),
            Self::Limit(exceeded) => exceeded.fmt(out),
        }
    }
}

impl Error for PushError {}
