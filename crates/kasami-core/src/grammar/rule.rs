//! One rule of a grammar.

use std::fmt;

use crate::{Grammar, NonterminalId, Origin, Symbol, Terminal, define_id};

define_id! {
    /// A rule of one grammar, numbered in the grammar's order.
    pub struct RuleId;
}

/// A rule, borrowed from its grammar.
#[derive(Clone, Copy)]
pub struct Rule<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) id: RuleId,
}

impl<'g> Rule<'g> {
    /// Its place in the grammar.
    #[inline]
    pub fn id(self) -> RuleId {
        self.id
    }

    /// The left side.
    #[inline]
    pub fn lhs(self) -> NonterminalId {
        self.grammar.rules.records[self.id].lhs
    }

    /// The right side, which is empty in an ε-rule.
    #[inline]
    pub fn rhs(self) -> &'g [Symbol] {
        self.grammar.rules.rhs(self.id)
    }

    /// The nonterminals of the right side, in order and with repeats.
    pub fn nonterminals(self) -> impl DoubleEndedIterator<Item = NonterminalId> + use<'g> {
        self.rhs().iter().filter_map(|symbol| symbol.as_nonterminal())
    }

    /// `B`, if this is a unit rule `A → B`.
    pub fn unit_target(self) -> Option<NonterminalId> {
        match *self.rhs() {
            [only] => only.as_nonterminal(),
            _ => None,
        }
    }

    /// The weight. Either every rule of a grammar has one or none does.
    #[inline]
    pub fn weight(self) -> Option<Weight> {
        self.grammar.is_weighted.then(|| self.grammar.rules.records[self.id].weight)
    }

    /// Where the rule came from.
    pub fn origin(self) -> &'g Origin {
        &self.grammar.rules.records[self.id].origin
    }
}

/// Writes `S -> 'a' S`, for messages. `kasami-syntax` has the printer whose output reads back.
impl fmt::Display for Rule<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} ->", self.grammar.name(self.lhs()))?;
        if self.rhs().is_empty() {
            out.write_str(" ε")?;
        }
        self.rhs().iter().try_for_each(|&symbol| match symbol {
            Symbol::Nonterminal(nonterminal) => write!(out, " {}", self.grammar.name(nonterminal)),
            Symbol::Terminal(terminal) => match self.grammar.terminal(terminal) {
                Terminal::Token(token) => write!(out, " '{}'", token.escape_debug()),
                Terminal::Class(class) => write!(out, " {class}"),
            },
        })
    }
}

impl fmt::Debug for Rule<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{self}")?;
        self.weight().map_or(Ok(()), |weight| write!(out, " [{}]", weight.get()))
    }
}

/// The weight of a rule: a finite number that is not negative, often a probability.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Weight(f64);

impl Weight {
    /// What a rule weighs in a weighted grammar if it was given no weight.
    pub const ONE: Self = Self(1.0);

    /// A weight, unless the number is negative, infinite or NaN.
    pub fn new(value: f64) -> Option<Self> {
        (value.is_finite() && value >= 0.0).then_some(Self(value.abs()))
    }

    /// The number.
    #[inline]
    pub fn get(self) -> f64 {
        self.0
    }

    pub(super) fn saturating_add(self, other: Self) -> Self {
        Self((self.0 + other.0).min(f64::MAX))
    }
}

/// A weight is never NaN.
impl Eq for Weight {}
