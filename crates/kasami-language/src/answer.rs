//! What a search finds out.

use kasami_core::LimitExceeded;

use crate::LrClass;

/// The result of a [`Search`](crate::Search) for a witness of type `W`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer<W> {
    /// Whether there is a witness.
    pub verdict: Verdict<W>,
    /// What found the witness or the proof, or checked the greatest length.
    pub method: Method,
    /// How far the search was complete. That is the length of a witness that is known to be
    /// shortest; otherwise no witness has this many tokens or fewer. It is `u64::MAX` after a proof.
    pub checked_length: u64,
    /// The limit that ended the search before it found a witness or reached the length that was
    /// [asked for](crate::Search::up_to).
    pub shortfall: Option<LimitExceeded>,
}

/// Whether there is a witness.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict<W> {
    /// There is none, of any length.
    Proved,
    /// There is none up to [`Answer::checked_length`].
    NoneFound,
    /// There is one, and the parser has confirmed it.
    Found {
        /// The word, and what is wrong with it.
        witness: W,
        /// Whether it is known that no witness is shorter.
        is_shortest: bool,
    },
}

/// A way to look for a witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The useful rules are the same, up to the names of nonterminals.
    Renaming,
    /// Finite automata decide the question.
    Automata,
    /// One grammar derives each rule of the other, as after an edit that adds a short cut.
    Derivations,
    /// The grammar is in an LR class.
    Lr(LrClass),
    /// Sums over all the trees of each length, modulo a prime that is drawn for the two
    /// grammars. If those have `s` symbols, the chance that the sums hide a difference at some
    /// length up to `n` is less than `n s / 2⁵²`.
    Fingerprints,
    /// The exact sets of words of each length.
    WordSets,
    /// Random words that cover every rule.
    Sampling,
    /// Two LALR(1) parsers that part at a conflict.
    Conflicts,
}

impl<W> Answer<W> {
    /// The witness, if one was found.
    pub fn witness(&self) -> Option<&W> {
        match &self.verdict {
            Verdict::Found { witness, .. } => Some(witness),
            Verdict::Proved | Verdict::NoneFound => None,
        }
    }

    /// The same answer with another kind of witness.
    pub fn map<V>(self, change: impl FnOnce(W) -> V) -> Answer<V> {
        let Self { verdict, method, checked_length, shortfall } = self;
        let verdict = match verdict {
            Verdict::Proved => Verdict::Proved,
            Verdict::NoneFound => Verdict::NoneFound,
            Verdict::Found { witness, is_shortest } => {
                Verdict::Found { witness: change(witness), is_shortest }
            }
        };
        Answer { verdict, method, checked_length, shortfall }
    }

    pub(crate) fn proved(method: Method) -> Self {
        Self { verdict: Verdict::Proved, method, checked_length: u64::MAX, shortfall: None }
    }

    pub(crate) fn none_up_to(checked_length: u64, method: Method) -> Self {
        Self { verdict: Verdict::NoneFound, method, checked_length, shortfall: None }
    }

    /// A witness of some length, when none is shorter than `cleared`.
    pub(crate) fn found(witness: W, length: usize, cleared: u64, method: Method) -> Self {
        let is_shortest = length as u64 <= cleared;
        let checked_length = if is_shortest { length as u64 } else { cleared.saturating_sub(1) };
        let verdict = Verdict::Found { witness, is_shortest };
        Self { verdict, method, checked_length, shortfall: None }
    }
}

impl Method {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Renaming => "renaming",
            Self::Automata => "automata",
            Self::Derivations => "derivations",
            Self::Lr(class) => class.name(),
            Self::Fingerprints => "fingerprints",
            Self::WordSets => "word-sets",
            Self::Sampling => "sampling",
            Self::Conflicts => "conflicts",
        }
    }
}
