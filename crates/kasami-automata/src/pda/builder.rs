//! Putting a pushdown automaton together.

use kasami_core::id::{Id, IdVec};
use kasami_core::{Split, Terminal};

use super::Move;
use crate::labels::{LabelId, Labels};
use crate::states::StatesBuilder;
use crate::{Acceptance, Interner, NfaBuilder, Pda, StackSymbolId, StateId};

/// Collects states, stack symbols and transitions for a [`Pda`]. The ids that it hands out stay
/// valid there.
///
/// ```
/// use kasami_automata::{Acceptance, PdaBuilder};
///
/// let mut builder = PdaBuilder::new();
/// let (only, open) = (builder.state("q"), builder.stack_symbol("X"));
/// builder.transition(only, Some('('.into()), &[], &[open], only);
/// builder.transition(only, Some(')'.into()), &[open], &[], only);
/// let pda = builder.build(only, Acceptance::EmptyStack);
///
/// assert!(pda.run(&["(", ")"], &Default::default())?.is_some());
/// # Ok::<(), kasami_core::LimitExceeded>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct PdaBuilder {
    states: StatesBuilder,
    labels: Labels,
    stack_symbols: Interner<Box<str>>,
    moves: Vec<Move>,
    bottom: Option<StackSymbolId>,
    split: Option<Split>,
}

/// Goes on from a finite automaton, whose ids stay valid and whose moves leave the stack alone.
impl From<NfaBuilder> for PdaBuilder {
    fn from(finite: NfaBuilder) -> Self {
        let without_stack =
            |(from, label, to)| Move { from, label, pop: [].into(), push: [].into(), to };
        let moves = finite.transitions().map(without_stack).collect();
        let NfaBuilder { states, labels, split, .. } = finite;
        Self { states, labels, moves, split, ..Self::default() }
    }
}

impl PdaBuilder {
    /// A builder with no states, whose stack starts empty.
    pub fn new() -> Self {
        Self::default()
    }

    /// The state with a name, added if it is new.
    pub fn state(&mut self, name: &str) -> StateId {
        self.states.named(name)
    }

    /// Makes a state accepting.
    pub fn accept(&mut self, state: StateId) {
        self.states.accepting[state] = true;
    }

    /// The stack symbol with a name, added if it is new.
    pub fn stack_symbol(&mut self, name: &str) -> StackSymbolId {
        StackSymbolId::from_index(self.stack_symbols.insert_full(name.into()).0)
    }

    /// A new stack symbol: `wish`, with as many primes as set it apart from those so far.
    pub(super) fn fresh_stack_symbol(&mut self, wish: &str) -> StackSymbolId {
        let mut name = wish.to_owned();
        while self.stack_symbols.contains(&*name) {
            name.push('\'');
        }
        self.stack_symbol(&name)
    }

    /// Makes the stack start with a symbol.
    pub fn set_bottom(&mut self, bottom: StackSymbolId) {
        self.bottom = Some(bottom);
    }

    /// Says how words are cut into tokens, where [`Split::infer`] would otherwise decide.
    pub fn set_split(&mut self, split: Split) {
        self.split = Some(split);
    }

    /// Adds a transition, with the symbols that it pops and pushes top first. Its label is as in
    /// [`NfaBuilder::transition`](crate::NfaBuilder::transition).
    pub fn transition(
        &mut self,
        from: StateId,
        label: Option<Terminal>,
        pop: &[StackSymbolId],
        push: &[StackSymbolId],
        to: StateId,
    ) {
        let label = self.labels.intern_read(label);
        self.moves.push(Move { from, label, pop: pop.into(), push: push.into(), to });
    }

    /// Finishes the automaton. A repeated transition is dropped.
    pub fn build(mut self, start: StateId, acceptance: Acceptance) -> Pda {
        let split = self.split.unwrap_or_else(|| self.labels.implied_split());
        if let Some(spellings) = self.labels.spell_out(split) {
            self.respell(&spellings);
        }
        Pda {
            states: self.states.build(start),
            labels: self.labels,
            stack_symbols: self.stack_symbols,
            moves: Interner::from_iter(self.moves).into_iter().collect(),
            bottom: self.bottom,
            acceptance,
            split,
        }
    }

    /// Reads each long token through new states. They hold a marker on the stack, lest the
    /// automaton accept by empty stack in the middle of the token.
    fn respell(&mut self, spellings: &IdVec<LabelId, Vec<LabelId>>) {
        let marker = self.fresh_stack_symbol("·");
        for Move { mut from, label, mut pop, push, to } in std::mem::take(&mut self.moves) {
            let spelling = label.map_or(&[][..], |label| &spellings[label]);
            for &label in &spelling[..spelling.len().saturating_sub(1)] {
                let next = self.states.fresh();
                let pop = std::mem::replace(&mut pop, [marker].into());
                self.moves.push(Move {
                    from,
                    label: Some(label),
                    pop,
                    push: [marker].into(),
                    to: next,
                });
                from = next;
            }
            self.moves.push(Move { from, label: spelling.last().copied(), pop, push, to });
        }
    }
}
