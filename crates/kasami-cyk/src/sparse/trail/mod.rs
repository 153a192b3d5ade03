//! The tree of a long word, from the steps that the [memo](super::memo) took.
//!
//! Where no item came true in two ways, each has one way back, and it is the same every time that
//! its step is taken. Following those from the last token to the first meets the rules of the tree
//! in reverse, with no chart.

mod tracker;

use std::ops::Range;

use kasami_core::id::{Id, IdVec};
use kasami_core::{
    Budget, LetterId, Limit, LimitExceeded, Limits, RuleId, Symbol, Tree, define_id,
};

use super::Stack;
use super::memo::{self, StepId};
use crate::compile::{Compiled, TokenClassId};
use crate::tuning::Tuning;
use tracker::Tracker;

const STEPS_PER_TOKEN: u64 = 32;

define_id! {
    struct MoveId;
}

/// The way back from an item of some step.
#[derive(Clone, Debug)]
enum Move {
    Stop,
    /// Its last part is the token before. It is the `nth` item that the step before scanned.
    Unscan {
        symbol: Symbol,
        nth: u32,
    },
    /// Its last part derives the empty word, by these of [`Trail::empty_rules`].
    Unskip {
        rules: Range<u32>,
        then: MoveId,
    },
    /// Its last part is a phrase that ends here.
    Enter {
        phrase: OpenPhrase,
        then: MoveId,
    },
    /// It is the root of a call, whose callers begin at this place in [`Trail::callers`].
    Leave {
        callers: u32,
    },
}

/// A phrase whose end has been passed, and whose beginning has not.
#[derive(Clone, Copy, Debug)]
struct OpenPhrase {
    rule: RuleId,
    nth_caller: u32,
}

#[derive(Clone, Copy, Debug)]
struct Caller {
    /// The caller's rule, if it ends with this call and was bypassed as a tail call.
    bypassed: Option<RuleId>,
    then: MoveId,
}

/// How an accepted word was read.
#[derive(Debug, Default)]
pub(crate) struct Trail {
    /// One for each token.
    steps: Vec<StepId>,
    moves: IdVec<MoveId, Move>,
    /// Where each step's items begin in `before_scanned`.
    first_scanned: IdVec<StepId, u32>,
    before_scanned: Vec<MoveId>,
    callers: Vec<Caller>,
    empty_rules: Vec<RuleId>,
}

impl Trail {
    /// `None` unless the word is accepted, repeats its steps enough, and shows no ambiguity.
    pub(crate) fn of(
        compiled: &Compiled,
        letters: &[LetterId],
        tuning: &Tuning,
        budget: &mut Budget<'_>,
        stack: &mut Stack,
    ) -> Result<Option<Self>, LimitExceeded> {
        let memory = budget.limits().get(Limit::Memory);
        let Some(allowed) = memory.checked_sub(2 * size_of_val(letters) as u64) else {
            return Ok(None);
        };
        let mut tracker = Tracker::new(compiled, letters.len());
        stack.restart();
        let read = memo::skim(compiled, letters, allowed, tuning, budget, stack, &mut tracker)?;
        let end = compiled.lookahead(TokenClassId::END);
        let is_whole = read == letters.len() && stack.complete(&compiled.trie, end, &mut tracker);
        Ok(is_whole.then(|| tracker.finish()).flatten())
    }

    /// The same tree as the first of the word's forest.
    pub(crate) fn tree(
        &self,
        compiled: &Compiled,
        letters: &[LetterId],
        limits: &Limits,
    ) -> Result<Tree, LimitExceeded> {
        let mut rules = Vec::with_capacity(letters.len());
        let mut budget = Budget::open_ended("the tree", limits);
        let mut open = Vec::new();
        let mut position = letters.len();
        // `Tracker::finish` puts the way back from the end of the word last.
        let mut at = MoveId::from_index(self.moves.len() - 1);
        loop {
            at = match self.moves[at] {
                Move::Stop => break,
                Move::Unscan { symbol, nth } => {
                    position -= 1;
                    budget.spend(STEPS_PER_TOKEN)?;
                    if let Symbol::Nonterminal(_) = symbol {
                        let above = rules.len();
                        rules.extend(compiled.lexicon.first_rules(symbol, letters[position]));
                        rules[above..].reverse();
                    }
                    limits.check(Limit::Memory, size_of_val(&*rules) as u64, "the tree")?;
                    self.before_scanned[(self.first_scanned[self.steps[position]] + nth) as usize]
                }
                Move::Unskip { rules: Range { start, end }, then } => {
                    (start..end).rev().for_each(|at| rules.push(self.empty_rules[at as usize]));
                    then
                }
                Move::Enter { phrase, then } => {
                    open.push(phrase);
                    then
                }
                Move::Leave { callers } => {
                    let phrase = open.pop().expect("a phrase is entered before it is left");
                    rules.push(phrase.rule);
                    let caller = self.callers[(callers + phrase.nth_caller) as usize];
                    if let Some(rule) = caller.bypassed {
                        open.push(OpenPhrase { rule, nth_caller: 0 });
                    }
                    caller.then
                }
            };
        }
        rules.reverse();
        Ok(Tree::from_leftmost(rules))
    }
}
