//! The list of passes.

use std::fmt;

use kasami_core::{Grammar, LimitExceeded, Limits};

use crate::rewrite::Run;
use crate::{Outcome, Pipeline, passes};

/// One rewriting of a grammar.
///
/// Every pass accepts any grammar. It keeps the language and each word's total weight, or its
/// [`Outcome`] has a note that says what was lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pass {
    /// Adds a new start symbol with one unit rule.
    Start,
    /// Splits long right sides into pairs, with new helpers for every rule. Linear.
    Bin,
    /// Like [`Bin`](Self::Bin), with one helper for each distinct tail.
    BinShared,
    /// Adds each rule with every subset of its nullable occurrences left out, and keeps no `A → A`
    /// and no ε-rule but `start → ε`. Exponential in the length of a rule.
    Del,
    /// Gives each nonterminal the other rules of all that it reaches by unit rules, and drops the
    /// unit rules. Quadratic.
    Unit,
    /// Replaces each terminal in a right side of two or more symbols by its one new nonterminal.
    Term,
    /// Removes what derives no word.
    Generating,
    /// Removes what the start symbol cannot reach.
    Reachable,
    /// [`Generating`](Self::Generating), then [`Reachable`](Self::Reachable).
    Trim,
    /// Closes the rules under ε-rules and unit rules, then drops both kinds. Loses ε. Exponential.
    Saturate,
    /// Removes `start → ε`, first running [`Del`](Self::Del) if other words rest on ε-rules.
    /// Loses ε.
    DropEmpty,
    /// Makes one of the nonterminals that have the same rules up to renaming, recursive ones too.
    Merge,
    /// Removes direct, indirect and hidden left recursion. Polynomial.
    LeftRecursion,
    /// Pulls out common prefixes until no two rules of a nonterminal begin alike. Linear.
    LeftFactor,
    /// [`Start`](Self::Start), only if the start symbol is on a right side.
    StartLean,
    /// Splits long right sides into as few pairs as it quickly can.
    BinLean,
    /// Removes a unit rule `A → B` by putting `B` wherever `A` is used, where that makes fewer
    /// rules than [`Unit`](Self::Unit) would.
    Lift,
    /// [`Unit`](Self::Unit), making no rules for a nonterminal that only unit rules use.
    UnitLean,
    /// [`Merge`](Self::Merge), leaving the start symbol alone so that a normal form survives.
    MergeInner,
    /// Removes useless symbols, unit rules, and ε-rules but for that of a start symbol on no right
    /// side. Splits only the rules with many nullable symbols. Quadratic.
    Proper,
    /// Makes Greibach form by the left-corner construction, first running
    /// [`Proper`](Self::Proper) if there is need. Polynomial.
    Greibach,
    /// Writes the grammar's [precedence](kasami_core::Precedence) into plain rules. Every other
    /// pass drops it, so this one goes first.
    Precedence,
}

impl Pass {
    /// Every pass.
    pub const ALL: &[Self] = &[
        Self::Start,
        Self::Bin,
        Self::BinShared,
        Self::Del,
        Self::Unit,
        Self::Term,
        Self::Generating,
        Self::Reachable,
        Self::Trim,
        Self::Saturate,
        Self::DropEmpty,
        Self::Merge,
        Self::LeftRecursion,
        Self::LeftFactor,
        Self::StartLean,
        Self::BinLean,
        Self::Lift,
        Self::UnitLean,
        Self::MergeInner,
        Self::Proper,
        Self::Greibach,
        Self::Precedence,
    ];

    /// Runs this pass alone.
    ///
    /// # Errors
    ///
    /// If the result would have too many rules, or take too much memory.
    pub fn apply(self, grammar: &Grammar, limits: &Limits) -> Result<Outcome, LimitExceeded> {
        Pipeline::new([self]).run(grammar, limits)
    }

    /// The name used on the command line and in JSON.
    pub fn name(self) -> &'static str {
        self.entry().0
    }

    /// What the pass does, in a few words.
    pub fn summary(self) -> &'static str {
        self.entry().1
    }

    pub(crate) fn rewrite(self, grammar: &Grammar, run: &mut Run) -> crate::Result<Grammar> {
        self.entry().2(grammar, run)
    }

    fn entry(self) -> (&'static str, &'static str, passes::Function) {
        use passes::*;
        match self {
            Self::Start => ("start", "add a new start symbol", start::always),
            Self::Bin => ("bin", "split long right sides", bin::unshared),
            Self::BinShared => ("bin-shared", "split long right sides, sharing tails", bin::shared),
            Self::Del => ("del", "remove ε-rules", del::del),
            Self::Unit => ("unit", "remove unit rules", unit::for_all),
            Self::Term => ("term", "give terminals rules of their own", term::term),
            Self::Generating => ("generating", "remove what derives no word", trim::generating),
            Self::Reachable => ("reachable", "remove what cannot be reached", trim::reachable),
            Self::Trim => ("trim", "remove useless symbols", trim::trim),
            Self::Saturate => ("saturate", "remove all ε-rules and unit rules", empty::saturate),
            Self::DropEmpty => ("drop-empty", "take ε out of the language", empty::drop_empty),
            Self::Merge => ("merge", "merge nonterminals with the same rules", merge::all),
            Self::LeftRecursion => {
                ("left-recursion", "remove left recursion", left_recursion::remove)
            }
            Self::LeftFactor => ("left-factor", "pull out common prefixes", left_factor::factor),
            Self::StartLean => {
                ("start-lean", "add a new start symbol if the old one recurs", start::if_recurring)
            }
            Self::BinLean => ("bin-lean", "split long right sides into few pairs", bin_lean::split),
            Self::Lift => ("lift", "move costly unit rules into their users", lift::lift),
            Self::UnitLean => {
                ("unit-lean", "remove unit rules and what only they use", unit::for_needed)
            }
            Self::MergeInner => {
                ("merge-inner", "merge equal nonterminals, but not the start", merge::all_but_start)
            }
            Self::Proper => {
                ("proper", "remove ε-rules, unit rules and useless symbols", proper::proper)
            }
            Self::Greibach => ("greibach", "begin every rule with a terminal", greibach::greibach),
            Self::Precedence => {
                ("precedence", "write precedence into plain rules", precedence::apply)
            }
        }
    }
}

impl fmt::Display for Pass {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}
