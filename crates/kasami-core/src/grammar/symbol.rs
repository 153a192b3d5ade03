//! What a right side is made of.

use std::borrow::Cow;
use std::fmt;

use crate::{CharClass, define_id};

define_id! {
    /// A nonterminal of one grammar, numbered in the order in which its builder first met them.
    pub struct NonterminalId;
}

define_id! {
    /// A terminal of one grammar, numbered in the order in which its builder first met them.
    pub struct TerminalId;
}

/// One element of a right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// Matches one token.
    Terminal(TerminalId),
    /// Is rewritten by its rules.
    Nonterminal(NonterminalId),
}

impl Symbol {
    /// The terminal, if this is one.
    #[inline]
    pub fn as_terminal(self) -> Option<TerminalId> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::Nonterminal(_) => None,
        }
    }

    /// The nonterminal, if this is one.
    #[inline]
    pub fn as_nonterminal(self) -> Option<NonterminalId> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }
}

impl From<TerminalId> for Symbol {
    fn from(terminal: TerminalId) -> Self {
        Self::Terminal(terminal)
    }
}

impl From<NonterminalId> for Symbol {
    fn from(nonterminal: NonterminalId) -> Self {
        Self::Nonterminal(nonterminal)
    }
}

/// The tokens that a terminal matches.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Terminal {
    /// Exactly this token.
    Token(Box<str>),
    /// Any token that is one character of the class.
    Class(CharClass),
}

impl Terminal {
    /// Whether the terminal matches a token.
    pub fn matches(&self, token: &str) -> bool {
        match self {
            Self::Token(own) => **own == *token,
            Self::Class(class) => only_char(token).is_some_and(|only| class.contains(only)),
        }
    }

    /// The characters that it matches, unless it is a token of several.
    pub fn as_class(&self) -> Option<CharClass> {
        match self {
            Self::Token(token) => only_char(token).map(CharClass::from),
            Self::Class(class) => Some(class.clone()),
        }
    }

    /// The first token that it matches, in dictionary order.
    pub fn first_token(&self) -> Cow<'_, str> {
        match self {
            Self::Token(token) => Cow::Borrowed(token),
            Self::Class(class) => Cow::Owned(class.first().into()),
        }
    }

    /// A token that it matches, for showing to a person: a letter, digit or mark if there is one.
    pub fn example_token(&self) -> Cow<'_, str> {
        let Self::Class(class) = self else { return self.first_token() };
        let readable = ('a'..='z').chain('0'..='9').chain('A'..='Z').chain('!'..='~');
        let mut members = readable.filter(|&character| class.contains(character));
        members.next().map_or_else(|| self.first_token(), |member| Cow::Owned(member.into()))
    }
}

fn only_char(token: &str) -> Option<char> {
    let mut characters = token.chars();
    characters.next().filter(|_| characters.next().is_none())
}

impl From<&str> for Terminal {
    fn from(token: &str) -> Self {
        Self::Token(token.into())
    }
}

impl From<char> for Terminal {
    fn from(character: char) -> Self {
        Self::Token(character.to_string().into())
    }
}

/// A class of one character becomes that token, so that `[a]` and `'a'` are one terminal.
impl From<CharClass> for Terminal {
    fn from(class: CharClass) -> Self {
        if class.count() == 1 { class.first().into() } else { Self::Class(class) }
    }
}

/// Writes a token as it is, and a class in square brackets.
impl fmt::Display for Terminal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(token) => out.write_str(token),
            Self::Class(class) => class.fmt(out),
        }
    }
}
