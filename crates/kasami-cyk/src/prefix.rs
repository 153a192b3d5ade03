//! Parsing one token at a time.

use std::borrow::Cow;
use std::error::Error;
use std::fmt;

use kasami_core::{LetterId, Limit, LimitExceeded, TerminalId};

use crate::compile::TokenClassId;
use crate::sparse::{Item, Mark, NoLog, Stack};
use crate::{Expected, Parser};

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
    parser: Cow<'p, Parser>,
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
    pub(crate) fn new(parser: Cow<'p, Parser>) -> Self {
        let stack = Stack::new(&parser.compiled.trie);
        Self { parser, stack, checkpoints: Vec::new(), saved: Vec::new() }
    }

    /// The same prefix with its own handle on the parser, so that it can outlive a borrow.
    pub fn into_owned(self) -> Prefix<'static> {
        let Self { parser, stack, checkpoints, saved } = self;
        Prefix { parser: Cow::Owned(parser.into_owned()), stack, checkpoints, saved }
    }

    /// The parser that it came from.
    pub fn parser(&self) -> &Parser {
        &self.parser
    }

    /// Appends a token.
    ///
    /// # Errors
    ///
    /// If the token cannot come next, or memory has run out.
    pub fn push(&mut self, token: &str) -> Result<(), PushError> {
        self.push_letter(self.parser.compiled.lexicon.letter_of(token))
    }

    /// Appends the token of a terminal, as [`Terminals`](crate::Terminals) reads it.
    ///
    /// # Errors
    ///
    /// As for [`push`](Self::push).
    pub fn push_terminal(&mut self, terminal: TerminalId) -> Result<(), PushError> {
        self.push_letter(self.parser.compiled.lexicon.letter_of_terminal(terminal))
    }

    fn push_letter(&mut self, letter: LetterId) -> Result<(), PushError> {
        let Parser { compiled, limits, .. } = &*self.parser;
        self.parser.check_compiled().map_err(PushError::Limit)?;
        let letter = self.parser.read_as(letter);
        let history = size_of_val(self.checkpoints.as_slice()) + size_of_val(self.saved.as_slice());
        let bytes = (self.stack.bytes() + history) as u64;
        limits.check(Limit::Memory, bytes, "the chart").map_err(PushError::Limit)?;

        let (trie, lookahead) =
            (&compiled.trie, compiled.lookahead(compiled.lexicon.class_of(letter)));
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
        self.stack.expected(&self.parser.compiled)
    }

    /// Whether the tokens are a word of the language.
    pub fn is_complete(&mut self) -> bool {
        let compiled = &self.parser.compiled;
        self.stack.complete(&compiled.trie, compiled.lookahead(TokenClassId::END), &mut NoLog)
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
