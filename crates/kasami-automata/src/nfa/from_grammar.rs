//! From a grammar without self-embedding to a finite automaton.
//!
//! A right-recursive nonterminal gets one state for each state that has to follow it: from there,
//! its words lead to that *anchor*. A rule's last symbol has the anchor of the rule, so recursion
//! comes back to a state that exists already. Left recursion is the mirror image, anchored at the
//! state that comes before.

use std::error::Error;
use std::fmt;

use kasami_core::analysis::{self, Form};
use kasami_core::id::{Id, IdVec};
use kasami_core::{Grammar, LimitExceeded, Limits, NonterminalId, RuleId, Symbol, TerminalId};
use rustc_hash::FxHashMap;

use super::linearity::{Side, sides};
use crate::labels::LabelId;
use crate::steps::{Arrow, Unfolded};
use crate::{Nfa, NfaBuilder, NotLinear, StateId};

impl Nfa {
    /// An automaton for a grammar in which each group of mutually recursive nonterminals is all
    /// left-linear or all right-linear in its own members. Useless rules and weights do not count.
    ///
    /// The nonterminals of a right-linear or left-linear grammar become states of the same names.
    /// In other grammars a nonterminal is copied for each use, which can take exponential space.
    ///
    /// # Errors
    ///
    /// With the rules in the way, or if a limit is reached.
    pub fn from_grammar(grammar: &Grammar, limits: &Limits) -> Result<Self, FromGrammarError> {
        Ok(Self::unfold(grammar, limits, None)?.0)
    }

    /// What each rule becomes in the automaton [of a grammar](Self::from_grammar).
    ///
    /// # Errors
    ///
    /// As for that.
    pub fn unfolding(
        grammar: &Grammar,
        limits: &Limits,
    ) -> Result<Vec<Unfolded>, FromGrammarError> {
        Ok(Self::unfold(grammar, limits, Some(Vec::new()))?.1)
    }

    fn unfold(
        grammar: &Grammar,
        limits: &Limits,
        log: Option<Vec<Unfolded>>,
    ) -> Result<(Self, Vec<Unfolded>), FromGrammarError> {
        let keeps_names = Form::RightLinear.holds(grammar) || Form::LeftLinear.holds(grammar);
        let useful = analysis::useful(grammar);
        let counts =
            grammar.rules().map(|rule| keeps_names || useful.contains_rule(rule)).collect();
        let mut builder = NfaBuilder::new();
        builder.set_split(grammar.split());
        let labels = (grammar.used_terminals())
            .map(|id| (id, builder.label(grammar.terminal(id).clone())))
            .collect();
        let mut unfolding = Unfolding {
            grammar,
            sides: sides(grammar, &counts)?,
            counts,
            labels,
            builder,
            copies: FxHashMap::default(),
            pending: Vec::new(),
            log,
        };

        let side = unfolding.sides[grammar.start()];
        let anchor =
            if keeps_names { unfolding.name_states() } else { unfolding.builder.fresh_state() };
        let root = unfolding.attach(grammar.start().into(), anchor, side);
        while let Some((nonterminal, anchor, state)) = unfolding.pending.pop() {
            unfolding.expand(nonterminal, anchor, state);
            unfolding.builder.check(limits, "the grammar's automaton")?;
        }
        let (mut builder, mut log) = (unfolding.builder, unfolding.log.unwrap_or_default());
        if side == Side::Left {
            builder.accept(root);
            return Ok((builder.build(anchor), log));
        }
        let count = builder.states.count();
        let nfa = ending_at(builder, root, anchor);
        let renumber = |state: &mut StateId| {
            if nfa.states.count() < count && *state > anchor {
                *state = StateId::from_index(state.index() - 1);
            }
        };
        for step in &mut log {
            step.arrows.retain(|arrow| arrow.to != anchor || arrow.label != Arrow::EMPTY);
            renumber(&mut step.state);
            for arrow in &mut step.arrows {
                renumber(&mut arrow.from);
                renumber(&mut arrow.to);
            }
        }
        Ok((nfa, log))
    }
}

/// Why a grammar gave no finite automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FromGrammarError {
    /// Some rules are in the way.
    NotLinear(NotLinear),
    /// The automaton is too large.
    Limit(LimitExceeded),
}

struct Unfolding<'g> {
    grammar: &'g Grammar,
    counts: IdVec<RuleId, bool>,
    sides: IdVec<NonterminalId, Side>,
    labels: FxHashMap<TerminalId, LabelId>,
    builder: NfaBuilder,
    /// The state at the far end of a nonterminal from an anchor on one side of it.
    copies: FxHashMap<(NonterminalId, StateId, Side), StateId>,
    /// Copies whose rules are still to be followed: the nonterminal, its anchor and its state.
    pending: Vec<(NonterminalId, StateId, StateId)>,
    log: Option<Vec<Unfolded>>,
}

impl Unfolding<'_> {
    /// Gives each nonterminal of a linear grammar its one state, and returns their anchor.
    fn name_states(&mut self) -> StateId {
        let grammar = self.grammar;
        let defined = grammar.rules().map(|rule| rule.lhs());
        let in_order =
            [grammar.start()].into_iter().chain(defined).chain(grammar.used_nonterminals());
        let states: crate::Interner<_> =
            in_order.map(|id| (id, self.builder.state(grammar.name(id)))).collect();
        let anchor = self.builder.fresh_state();
        for (nonterminal, state) in states.into_iter().rev() {
            self.copies.insert((nonterminal, anchor, self.sides[nonterminal]), state);
            self.pending.push((nonterminal, anchor, state));
        }
        anchor
    }

    fn expand(&mut self, nonterminal: NonterminalId, anchor: StateId, state: StateId) {
        let side = self.sides[nonterminal];
        for rule in self.grammar.rules_of(nonterminal) {
            if !self.counts[rule.id()] {
                continue;
            }
            let mut inwards = rule.rhs().to_vec();
            if side == Side::Left {
                inwards.reverse();
            }
            let (label, rest) = match &*inwards {
                [Symbol::Terminal(first), rest @ ..] => (Some(self.labels[first]), rest),
                all => (None, all),
            };
            let known = self.builder.moves.len();
            let near = rest.iter().rfold(anchor, |near, &symbol| self.attach(symbol, near, side));
            self.connect(state, label, near, side);
            if let Some(log) = &mut self.log {
                let mut arrows = self.builder.arrows_after(known);
                if side == Side::Right {
                    arrows.reverse();
                }
                log.push(Unfolded { rule: rule.id(), state, arrows });
            }
        }
    }

    /// A state that is separated by the words of a symbol from an anchor on one side of it.
    fn attach(&mut self, symbol: Symbol, anchor: StateId, side: Side) -> StateId {
        let nonterminal = match symbol {
            Symbol::Nonterminal(nonterminal) => nonterminal,
            Symbol::Terminal(terminal) => {
                let state = self.builder.fresh_state();
                self.connect(state, Some(self.labels[&terminal]), anchor, side);
                return state;
            }
        };
        if let Some(&known) = self.copies.get(&(nonterminal, anchor, side)) {
            return known;
        }
        let state = self.builder.fresh_state();
        self.copies.insert((nonterminal, anchor, side), state);
        if self.sides[nonterminal] == side {
            self.pending.push((nonterminal, anchor, state));
        } else {
            let other_end = self.attach(symbol, state, self.sides[nonterminal]);
            self.connect(other_end, None, anchor, side);
        }
        state
    }

    /// Adds a transition between a state and one that lies to one side of it.
    fn connect(&mut self, state: StateId, label: Option<LabelId>, beside: StateId, side: Side) {
        match side {
            Side::Right => self.builder.add(state, label, beside),
            Side::Left => self.builder.add(beside, label, state),
        }
    }
}

/// As in the textbook, `q → ε` makes `q` accept, and the end is a state only if a rule needs it.
fn ending_at(mut builder: NfaBuilder, start: StateId, end: StateId) -> Nfa {
    builder.accept(end);
    builder.moves.retain(|&(from, step)| {
        let is_empty_rule = step.to == end && step.label.is_none();
        builder.states.accepting[from] |= is_empty_rule;
        !is_empty_rule
    });
    let nfa = builder.build(start);
    let mut is_kept = nfa.states.table(true);
    is_kept[end] = nfa.transitions().any(|transition| transition.to == end);
    if is_kept[end] { nfa } else { nfa.restricted(&is_kept) }
}

impl From<NotLinear> for FromGrammarError {
    fn from(obstacle: NotLinear) -> Self {
        Self::NotLinear(obstacle)
    }
}

impl From<LimitExceeded> for FromGrammarError {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::Limit(exceeded)
    }
}

impl fmt::Display for FromGrammarError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotLinear(obstacle) => obstacle.fmt(out),
            Self::Limit(exceeded) => exceeded.fmt(out),
        }
    }
}

impl Error for FromGrammarError {}
