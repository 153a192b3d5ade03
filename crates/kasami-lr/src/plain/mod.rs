//! Writing precedence into plain rules.
//!
//! A tree fixes the run of an LR parser, so precedence keeps the trees whose runs take only actions
//! that the table still has. These are the trees of a grammar, made in three steps:
//!
//! 1. [`variants`]: a nonterminal gets a variant for each state where it can lose a tree. A rule that
//!    would need an overruled shift is left out, and one whose reduction was overruled notes the
//!    tokens that may not follow it.
//! 2. [`restrictions`]: variants are split by the tokens that follow them, and begin them, until
//!    no note is needed.
//! 3. [`ladder`]: a variant with all the rules of another refers to it by a unit rule.
//!
//! Equal variants are merged after the first two. For an operator grammar, what is left is the
//! textbook's ladder of a nonterminal for each level.
//!
//! ANTLR's precedence needs no automaton, and is left to [`order`].

mod ladder;
mod order;
mod restrictions;
mod variants;
mod work;

use std::borrow::Cow;

use kasami_core::id::IdVec;
use kasami_core::{Budget, Grammar, LimitExceeded, Limits, NonterminalId, RuleId, Tree};

use crate::{Automaton, Method, Result};

/// A grammar with no precedence whose trees are, one for one and with the same weights, those that
/// the precedence of another keeps. Symbols keep their ids.
#[derive(Clone, Debug)]
pub struct Plain {
    grammar: Grammar,
    written_rules: IdVec<RuleId, Option<RuleId>>,
    written_nonterminals: IdVec<NonterminalId, Option<NonterminalId>>,
}

impl Plain {
    /// Whether a grammar declares anything that plain rules would have to say.
    pub fn is_needed(grammar: &Grammar) -> bool {
        grammar.precedence().chooses() || !grammar.order().is_empty()
    }

    /// Writes a grammar's precedence into its rules. Only useful rules are kept.
    ///
    /// # Errors
    ///
    /// If the LALR(1) automaton or the rules would pass a limit.
    pub fn new(grammar: &Grammar, limits: &Limits) -> std::result::Result<Self, LimitExceeded> {
        Self::within(grammar, &mut Budget::open_ended("applying the precedence", limits))
    }

    /// Rules with a grammar's words and trees: its own, unless its precedence chooses.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn rules_for<'g>(
        grammar: &'g Grammar,
        limits: &Limits,
    ) -> std::result::Result<Cow<'g, Grammar>, LimitExceeded> {
        if !Self::is_needed(grammar) {
            return Ok(Cow::Borrowed(grammar));
        }
        Ok(Cow::Owned(Self::new(grammar, limits)?.into_grammar()))
    }

    /// Rules with the same words and no [order](Grammar::order), with every tree that they allow.
    ///
    /// # Errors
    ///
    /// If they would pass a limit.
    pub fn unordered(
        grammar: &Grammar,
        limits: &Limits,
    ) -> std::result::Result<Grammar, LimitExceeded> {
        let unranked = grammar.clone().with_order(grammar.order().ignored());
        Ok(order::apply(&unranked, limits)?.grammar)
    }

    /// Like [`new`](Self::new), as a part of a larger task.
    #[doc(hidden)]
    pub fn within(grammar: &Grammar, budget: &mut Budget<'_>) -> Result<Self> {
        if !grammar.order().is_empty() {
            return order::apply(grammar, budget.limits());
        }
        Self::of_automaton(grammar, &Automaton::within(grammar, Method::Lalr1, budget)?, budget)
    }

    /// Like [`within`](Self::within), given the grammar's LALR(1) automaton.
    #[doc(hidden)]
    pub fn of_automaton(
        grammar: &Grammar,
        automaton: &Automaton,
        budget: &mut Budget<'_>,
    ) -> Result<Self> {
        let mut sets = work::Sets::new(&automaton.items);
        let restricted = variants::by_state(automaton, &mut sets, budget)?.merged(budget)?;
        let plain = restrictions::remove(&restricted, &automaton.items, &mut sets, budget)?;
        ladder::finish(grammar, &automaton.items, plain.trimmed().merged(budget)?, &sets, budget)
    }

    /// The plain rules.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The plain rules, without the way back.
    pub fn into_grammar(self) -> Grammar {
        self.grammar
    }

    /// The written rule that a plain one is a copy of. A rule that has none only groups symbols.
    pub fn written_rule(&self, rule: RuleId) -> Option<RuleId> {
        self.written_rules[rule]
    }

    /// The written nonterminal that a plain one is a variant of, unless it only groups symbols.
    pub fn written_nonterminal(&self, nonterminal: NonterminalId) -> Option<NonterminalId> {
        self.written_nonterminals[nonterminal]
    }

    /// The tree in the written rules that a plain tree stands for.
    pub fn written_tree(&self, tree: &Tree) -> Tree {
        let rules = tree.rules().iter().filter_map(|&rule| self.written_rules[rule]);
        Tree::from_leftmost(rules.collect())
    }
}
