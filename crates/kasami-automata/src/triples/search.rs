//! Finding the triples that are asked for and derive a word.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use kasami_core::id::{Id, IdVec};
use kasami_core::{
    Budget, Limit, LimitExceeded, Limits, NonterminalId, Symbol, TerminalId, define_id,
};
use rustc_hash::FxHashMap;

use super::tails::{Edge, NodeId, Rest, Tails};
use crate::StateId;

/// What a triple, a call or an opening takes with the tables that hold it, as they grow.
const BYTES_PER_ITEM: usize = 256;

define_id! {
    /// A triple that derives a word.
    pub(crate) struct TripleId;
}

define_id! {
    /// The question where the words of a node lead from a state.
    pub(super) struct CallId;
}

/// The triples of a grammar and an automaton whose steps each yield a `T`.
pub(crate) struct Search<'a, T> {
    pub(super) tails: &'a Tails,
    pub(super) calls: IdVec<CallId, Call<T>>,
    pub(super) triples: IdVec<TripleId, Triple<T>>,
    call_ids: FxHashMap<(NodeId, StateId), CallId>,
    triple_ids: FxHashMap<(CallId, StateId), TripleId>,
    /// Triples that those who wait for them have not been told of.
    untold: VecDeque<TripleId>,
    steps: usize,
    openings: usize,
}

pub(super) struct Call<T> {
    pub(super) node: NodeId,
    pub(super) from: StateId,
    pub(super) openings: Vec<Opening<T>>,
    /// The triples that have been told, with their last states.
    answers: Vec<(TripleId, StateId)>,
    wanted_first: Vec<(CallId, Rest)>,
    wanted_last: Vec<(CallId, First<T>)>,
}

/// A first symbol that has been got over, and what is left of its edge.
#[derive(Clone, Copy)]
pub(super) struct Opening<T> {
    pub(super) first: First<T>,
    pub(super) then: Then,
}

#[derive(Clone, Copy)]
pub(super) enum First<T> {
    Nothing,
    Step(T),
    Triple(TripleId),
}

#[derive(Clone, Copy)]
pub(super) enum Then {
    End(kasami_core::RuleId, StateId),
    Call(CallId),
}

pub(super) struct Triple<T> {
    pub(super) call: CallId,
    pub(super) to: StateId,
    /// The first way to derive it, which rests only on earlier triples.
    reason: (First<T>, Option<TripleId>),
}

impl<'a, T: Copy> Search<'a, T> {
    /// Finds where a nonterminal leads from a state. `step` adds the ways in which a terminal
    /// leads from a state, each with what it yields.
    pub(crate) fn new(
        tails: &'a Tails,
        (start, from): (NonterminalId, StateId),
        mut step: impl FnMut(StateId, TerminalId, &mut Vec<(T, StateId)>),
        limits: &Limits,
        task: &'static str,
    ) -> Result<Self, LimitExceeded> {
        let mut search = Self {
            tails,
            calls: IdVec::default(),
            triples: IdVec::default(),
            call_ids: FxHashMap::default(),
            triple_ids: FxHashMap::default(),
            untold: VecDeque::new(),
            steps: 0,
            openings: 0,
        };
        search.call(Tails::node(start), from);
        let (mut begun, mut budget) = (0, Budget::new(task, limits));
        loop {
            if begun < search.calls.len() {
                search.begin(CallId::from_index(begun), &mut step);
                begun += 1;
            } else if let Some(triple) = search.untold.pop_front() {
                search.tell(triple);
            } else {
                return Ok(search);
            }
            let items = search.calls.len() + search.triples.len() + search.openings;
            limits.check_growing(Limit::Memory, items.saturating_mul(BYTES_PER_ITEM), task)?;
            budget.look_up(std::mem::take(&mut search.steps))?;
        }
    }

    /// The triples of the nonterminal and state that were asked about, with their last states.
    pub(crate) fn answers(&self) -> &[(TripleId, StateId)] {
        &self.calls.values()[0].answers
    }

    /// What the steps yield in one derivation of a triple, from left to right. `None` is a pause,
    /// since there may be exponentially much work between two steps.
    pub(crate) fn derivation(&self, triple: TripleId) -> impl Iterator<Item = Option<T>> {
        let mut pending = vec![triple];
        std::iter::from_fn(move || {
            let (first, rest) = self.triples[pending.pop()?].reason;
            pending.extend(rest);
            match first {
                First::Step(yielded) => return Some(Some(yielded)),
                First::Triple(first) => pending.push(first),
                First::Nothing => {}
            }
            Some(None)
        })
    }

    pub(super) fn find(&self, call: CallId, to: StateId) -> Option<TripleId> {
        self.triple_ids.get(&(call, to)).copied()
    }

    fn call(&mut self, node: NodeId, from: StateId) -> CallId {
        *self.call_ids.entry((node, from)).or_insert_with(|| {
            self.calls.push(Call {
                node,
                from,
                openings: Vec::new(),
                answers: Vec::new(),
                wanted_first: Vec::new(),
                wanted_last: Vec::new(),
            })
        })
    }

    fn begin(
        &mut self,
        call: CallId,
        step: &mut impl FnMut(StateId, TerminalId, &mut Vec<(T, StateId)>),
    ) {
        let Call { node, from, .. } = self.calls[call];
        let mut stepped = Vec::new();
        for &Edge { first, rest } in &self.tails.nodes[node].edges {
            self.steps += 1;
            match first {
                None => self.open(call, First::Nothing, from, rest),
                Some(Symbol::Terminal(terminal)) => {
                    step(from, terminal, &mut stepped);
                    for (yielded, middle) in stepped.drain(..) {
                        self.open(call, First::Step(yielded), middle, rest);
                    }
                }
                Some(Symbol::Nonterminal(nonterminal)) => {
                    let callee = self.call(Tails::node(nonterminal), from);
                    self.calls[callee].wanted_first.push((call, rest));
                    self.openings += 1;
                    for at in 0..self.calls[callee].answers.len() {
                        let (triple, middle) = self.calls[callee].answers[at];
                        self.open(call, First::Triple(triple), middle, rest);
                    }
                }
            }
        }
    }

    fn open(&mut self, call: CallId, first: First<T>, middle: StateId, rest: Rest) {
        let then = match rest {
            Rest::End(rule) => {
                self.conclude(call, middle, (first, None));
                Then::End(rule, middle)
            }
            Rest::Tails(node) => {
                let callee = self.call(node, middle);
                self.calls[callee].wanted_last.push((call, first));
                for at in 0..self.calls[callee].answers.len() {
                    let (last, to) = self.calls[callee].answers[at];
                    self.conclude(call, to, (first, Some(last)));
                }
                Then::Call(callee)
            }
        };
        self.calls[call].openings.push(Opening { first, then });
        self.openings += 1;
    }

    fn conclude(&mut self, call: CallId, to: StateId, reason: (First<T>, Option<TripleId>)) {
        self.steps += 1;
        if let Entry::Vacant(entry) = self.triple_ids.entry((call, to)) {
            self.untold.push_back(*entry.insert(self.triples.push(Triple { call, to, reason })));
        }
    }

    fn tell(&mut self, triple: TripleId) {
        let Triple { call, to, .. } = self.triples[triple];
        self.calls[call].answers.push((triple, to));
        for at in 0..self.calls[call].wanted_last.len() {
            let (caller, first) = self.calls[call].wanted_last[at];
            self.conclude(caller, to, (first, Some(triple)));
        }
        for at in 0..self.calls[call].wanted_first.len() {
            let (caller, rest) = self.calls[call].wanted_first[at];
            self.open(caller, First::Triple(triple), to, rest);
        }
    }
}
