//! The notations, and telling them apart.

use std::fmt;

/// A way of writing grammars that [`read`](crate::read) understands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// What textbooks print and NLTK reads, in one of three [styles](crate::Style).
    Native,
}

impl Notation {
    /// Every notation.
    pub const ALL: &[Self] = &[Self::Native];

    /// The name used on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Native => "cfg",
        }
    }

    /// A rule, for hints.
    pub(crate) fn example(self) -> &'static str {
        match self {
            Self::Native => "S -> a S b | ε",
        }
    }

    /// The notation of a text, given the extension of its file if it has one.
    pub fn detect(_extension: Option<&str>, _text: &str) -> Self {
        Self::Native
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}
