//! Normal and linear forms.

use std::fmt;

use crate::Symbol::{Nonterminal, Terminal};
use crate::{Grammar, Rule, Symbol};

/// A shape that every rule of a grammar may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// `A → B C` with the start symbol on no right side, `A → a`, and `start → ε`.
    Cnf,
    /// Only `A → B C` and `A → a`, with the start symbol anywhere.
    CnfClassic,
    /// `A → a B…`, and `start → ε` if the start symbol is on no right side.
    Gnf,
    /// At most one nonterminal on each right side.
    Linear,
    /// `A → w B` and `A → w`, where `w` is any run of terminals.
    RightLinear,
    /// `A → B w` and `A → w`, where `w` is any run of terminals.
    LeftLinear,
    /// Only `A → a B` and `A → ε`.
    StronglyRightLinear,
    /// Only `A → B a` and `A → ε`.
    StronglyLeftLinear,
}

impl Form {
    /// Every form.
    pub const ALL: &[Self] = &[
        Self::Cnf,
        Self::CnfClassic,
        Self::Gnf,
        Self::Linear,
        Self::RightLinear,
        Self::LeftLinear,
        Self::StronglyRightLinear,
        Self::StronglyLeftLinear,
    ];

    /// The name used on the command line and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cnf => "cnf",
            Self::CnfClassic => "cnf-classic",
            Self::Gnf => "gnf",
            Self::Linear => "linear",
            Self::RightLinear => "right-linear",
            Self::LeftLinear => "left-linear",
            Self::StronglyRightLinear => "strongly-right-linear",
            Self::StronglyLeftLinear => "strongly-left-linear",
        }
    }

    /// Whether a grammar is in this form.
    pub fn holds(self, grammar: &Grammar) -> bool {
        self.violations(grammar).next().is_none()
    }

    /// The rules that keep a grammar from being in this form.
    pub fn violations(self, grammar: &Grammar) -> impl Iterator<Item = Rule<'_>> {
        let start = Symbol::from(grammar.start());
        let start_recurs = grammar.rules().any(|rule| rule.rhs().contains(&start));
        grammar.rules().filter(move |&rule| !self.allows(rule, start, start_recurs))
    }

    /// Why one of its [violations](Self::violations) is one, as a clause.
    pub fn objection(self, grammar: &Grammar, rule: Rule<'_>) -> &'static str {
        let is_of_start = rule.lhs() == grammar.start();
        match (self, rule.rhs()) {
            (Self::CnfClassic, []) => "it is an ε-rule",
            (Self::Gnf, []) if is_of_start => {
                "the start symbol has an ε-rule, and is on a right side"
            }
            (Self::Cnf | Self::Gnf, []) => "only the start symbol may have an ε-rule",
            (Self::Cnf | Self::CnfClassic, [_]) => "it is a unit rule",
            (Self::Cnf | Self::CnfClassic, [_, _, _, ..]) => "it has more than two symbols",
            (Self::Cnf, [Nonterminal(_), Nonterminal(_)]) => "the start symbol is on a right side",
            (Self::Cnf | Self::CnfClassic, _) => "a terminal is beside another symbol",
            (Self::Gnf, [Nonterminal(_), ..]) => "it does not begin with a terminal",
            (Self::Gnf, _) => "it has a terminal after its first symbol",
            (Self::Linear, _) => "it has more than one nonterminal",
            (Self::RightLinear, _) => "it has a nonterminal before its last symbol",
            (Self::LeftLinear, _) => "it has a nonterminal after its first symbol",
            (Self::StronglyRightLinear, _) => "it is not one terminal and then one nonterminal",
            (Self::StronglyLeftLinear, _) => "it is not one nonterminal and then one terminal",
        }
    }

    fn allows(self, rule: Rule<'_>, start: Symbol, start_recurs: bool) -> bool {
        let is_start = start == rule.lhs().into();
        let terminals = |run: &[Symbol]| run.iter().all(|part| matches!(part, Terminal(_)));
        match (self, rule.rhs()) {
            (Self::Cnf, []) => is_start,
            (Self::Cnf, pair @ [Nonterminal(_), Nonterminal(_)]) => !pair.contains(&start),
            (Self::Cnf | Self::CnfClassic, [Terminal(_)]) => true,
            (Self::CnfClassic, [Nonterminal(_), Nonterminal(_)]) => true,
            (Self::Gnf, []) => is_start && !start_recurs,
            (Self::Gnf, [Terminal(_), rest @ ..]) => rule.nonterminals().count() == rest.len(),
            (Self::Linear, _) => rule.nonterminals().count() <= 1,
            (Self::RightLinear, [run @ .., _]) | (Self::LeftLinear, [_, run @ ..]) => {
                terminals(run)
            }
            (Self::RightLinear | Self::LeftLinear, []) => true,
            (Self::StronglyRightLinear, [] | [Terminal(_), Nonterminal(_)]) => true,
            (Self::StronglyLeftLinear, [] | [Nonterminal(_), Terminal(_)]) => true,
            _ => false,
        }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}
