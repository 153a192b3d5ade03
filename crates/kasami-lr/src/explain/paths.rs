//! The shortest ways into a state and out of a stack, and the parses that take them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kasami_core::analysis::ShortestWords;
use kasami_core::analysis::knuth::shortest_contexts;
use kasami_core::id::{IdLists, IdVec};
use kasami_core::{Budget, LetterId, RuleId, Symbol};
use rustc_hash::FxHashSet;

use crate::items::Columns;
use crate::{Action, Automaton, Column, Label, StateId};

/// Nobody would read a longer example, and a grammar of 60 rules can have none below 2^60.
const MOST_MOVES: usize = 100_000;

/// What a parser does, without its states.
#[derive(Clone, Copy)]
pub(super) enum Move {
    Shift(LetterId),
    Reduce(RuleId),
}

/// A transition, seen from its target.
type Source = (StateId, Label);

pub(super) struct Paths<'a> {
    pub(super) automaton: &'a Automaton,
    shortest: ShortestWords<'a>,
    /// The transitions into each state.
    pub(super) sources: IdLists<StateId, Source>,
    /// The fewest tokens that lead to each state, and the last transition of that way.
    ways_in: IdVec<StateId, Option<(u64, Option<Source>)>>,
    /// The fewest tokens that finish a rule of each state's kernel.
    pub(super) pending: IdVec<StateId, u64>,
    /// The columns in which each state has an action.
    pub(super) expected: IdVec<StateId, Columns>,
    /// A stack of this many states is enough for any reduction.
    pub(super) deepest: usize,
}

impl<'a> Paths<'a> {
    pub(super) fn new(automaton: &'a Automaton) -> Self {
        let (items, grammar) = (&automaton.items, automaton.items.grammar());
        let shortest = ShortestWords::new(grammar);
        let transitions = |from: StateId| automaton.transitions(from).iter();
        let ways_in = shortest_contexts(automaton.states.len(), [automaton.start()], |from| {
            let shortest = &shortest;
            transitions(from).map(move |&(label, to)| ((from, label), to, length(shortest, label)))
        });
        let sources = automaton
            .states()
            .flat_map(|from| transitions(from).map(move |&(label, to)| (to, (from, label))));
        let (mut pending, mut expected) = (IdVec::default(), IdVec::default());
        for state in automaton.states.values() {
            let rests = state.kernel.iter().filter_map(|&item| {
                shortest.length(&grammar.rule(items.items[item].rule).rhs()[items.dot(item)..])
            });
            pending.push(rests.min().unwrap_or(0));
            let mut columns = state.shifts.clone();
            for reduction in &state.reductions {
                columns.union_with(&reduction.columns);
            }
            expected.push(columns);
        }
        Self {
            automaton,
            sources: IdLists::new(automaton.states.len(), sources),
            deepest: 16 + grammar.rules().map(|rule| rule.rhs().len()).max().unwrap_or(0),
            shortest,
            ways_in,
            pending,
            expected,
        }
    }

    /// The fewest tokens that a label stands for.
    pub(super) fn length(&self, label: Label) -> u64 {
        length(&self.shortest, label)
    }

    /// The fewest tokens that lead to a state.
    pub(super) fn distance(&self, state: StateId) -> u64 {
        self.ways_in[state].map_or(u64::MAX, |(distance, _)| distance)
    }

    /// The labels of a shortest way to a state, from the last.
    pub(super) fn way_back(&self, state: StateId) -> impl Iterator<Item = Label> {
        let last = |state: StateId| self.ways_in[state]?.1;
        std::iter::successors(last(state), move |&(from, _)| last(from)).map(|(_, label)| label)
    }

    pub(super) fn shortest_input(&self, state: StateId) -> Option<Vec<LetterId>> {
        Some(letters(&self.spell(self.way_back(state))?))
    }

    /// The moves that put some labels on the stack by their shortest words. They come from the last.
    pub(super) fn spell(&self, reversed: impl Iterator<Item = Label>) -> Option<Vec<Move>> {
        let items = &self.automaton.items;
        let mut moves = Vec::new();
        for label in reversed {
            // A rightmost derivation is the parser's moves backwards.
            let mut pending = vec![label];
            while let Some(label) = pending.pop().filter(|_| moves.len() < MOST_MOVES) {
                let lhs = match label {
                    Label::Nonterminal(lhs) => lhs,
                    Label::Letter(letter) => {
                        moves.push(Move::Shift(letter));
                        continue;
                    }
                };
                let rule = items.grammar().rule(self.shortest.rule(lhs)?);
                moves.push(Move::Reduce(rule.id()));
                pending.extend(rule.rhs().iter().map(|&symbol| match symbol {
                    Symbol::Terminal(id) => Label::Letter(items.letters[id][0]),
                    Symbol::Nonterminal(id) => Label::Nonterminal(id),
                }));
            }
        }
        moves.reverse();
        (moves.len() < MOST_MOVES).then_some(moves)
    }

    /// The stack after some moves, if the table allows each. Those after the last shift must be
    /// allowed at the end of the word.
    pub(super) fn replay(&self, moves: &[Move]) -> Option<Vec<StateId>> {
        let (word, mut read) = (letters(moves), 0);
        let mut stack = vec![self.automaton.start()];
        for &step in moves {
            let column = word.get(read).copied().map_or(Column::End, Column::Letter);
            let is_it = |action: &Action| match (*action, step) {
                (Action::Shift(_), Move::Shift(_)) => true,
                (Action::Reduce(allowed), Move::Reduce(rule)) => allowed == rule,
                _ => false,
            };
            let action = self.automaton.actions(*stack.last()?, column).find(is_it)?;
            self.act(&mut stack, action);
            read += usize::from(matches!(step, Move::Shift(_)));
        }
        Some(stack)
    }

    fn act(&self, stack: &mut Vec<StateId>, action: Action) {
        match action {
            Action::Shift(target) => stack.push(target),
            Action::Accept => {}
            Action::Reduce(rule) => {
                let rule = self.automaton.items.grammar().rule(rule);
                stack.truncate(stack.len() - rule.rhs().len());
                stack.extend(self.automaton.goto(stack[stack.len() - 1], rule.lhs()));
            }
        }
    }

    /// Moves that take a whole stack to accepting with few more tokens, if the budget finds any.
    pub(super) fn complete(
        &self,
        stack: Vec<StateId>,
        budget: &mut Budget<'_>,
    ) -> Option<Vec<Move>> {
        // A stack, the token ahead if one was chosen, the last move, and the try before.
        let mut tries = vec![(stack, None, None, 0)];
        let mut queue = BinaryHeap::from([(Reverse((0, 0)), 0u64, 0)]);
        let mut seen = FxHashSet::default();
        while let Some((_, read, at)) = queue.pop() {
            let (stack, ahead) = (tries[at].0.clone(), tries[at].1);
            let top = stack[stack.len() - 1];
            for column in self.expected[top].ones().map(|bit| self.automaton.column(bit)) {
                if ahead.is_some_and(|ahead| ahead != column) {
                    continue;
                }
                for action in self.automaton.actions(top, column) {
                    let (step, ahead, read) = match (action, column) {
                        (Action::Shift(_), Column::Letter(id)) => (Move::Shift(id), None, read + 1),
                        (Action::Reduce(rule), _) => (Move::Reduce(rule), Some(column), read),
                        _ => {
                            let back = std::iter::successors(Some(at), |&at| Some(tries[at].3));
                            let mut moves: Vec<Move> = back.map_while(|at| tries[at].2).collect();
                            moves.reverse();
                            return Some(moves);
                        }
                    };
                    budget.spend(500 + 300 * stack.len() as u64).ok()?;
                    let mut next = stack.clone();
                    self.act(&mut next, action);
                    if seen.insert((next.clone(), ahead)) {
                        let left = self.fewest_to_accept(&next);
                        queue.push((Reverse((left.saturating_add(read), left)), read, tries.len()));
                        tries.push((next, ahead, Some(step), at));
                    }
                }
            }
        }
        None
    }

    /// The fewest tokens that finish all the rules that a stack has begun, precedence aside.
    fn fewest_to_accept(&self, stack: &[StateId]) -> u64 {
        let (items, grammar) = (&self.automaton.items, self.automaton.items.grammar());
        let mut queue =
            BinaryHeap::from([Reverse((0u64, stack.len() - 1, stack[stack.len() - 1]))]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse((tokens, height, top))) = queue.pop() {
            if self.automaton.states[top].accepts() {
                return tokens;
            }
            if !seen.insert((height, top)) {
                continue;
            }
            for &item in &self.automaton.states[top].kernel {
                let (rule, dot) = (grammar.rule(items.items[item].rule), items.dot(item));
                let rest = self.shortest.length(&rule.rhs()[dot..]).unwrap_or(u64::MAX);
                if let Some(target) = self.automaton.goto(stack[height - dot], rule.lhs()) {
                    queue.push(Reverse((tokens.saturating_add(rest), height - dot + 1, target)));
                }
            }
        }
        u64::MAX
    }
}

pub(super) fn letters(moves: &[Move]) -> Vec<LetterId> {
    let shifted = |step: &Move| if let Move::Shift(letter) = *step { Some(letter) } else { None };
    moves.iter().filter_map(shifted).collect()
}

fn length(shortest: &ShortestWords<'_>, label: Label) -> u64 {
    match label {
        Label::Letter(_) => 1,
        Label::Nonterminal(id) => shortest.length(&[id.into()]).unwrap_or(u64::MAX),
    }
}
