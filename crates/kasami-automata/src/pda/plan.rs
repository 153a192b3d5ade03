//! A pushdown automaton taken apart: a grammar for what its stack allows, and a finite automaton
//! for what its states allow. Their product is the automaton's runs.
//!
//! The grammar has a nonterminal for each stack symbol, and the rule `X → t Y Z` if some move
//! replaces `X` by `Y Z`. The terminal `t` stands for all the moves that do, from whichever state.
//! A floor lies under the stack, and a run ends by popping it into a state of its own, the drain.

use kasami_core::id::{Id, IdVec};
use kasami_core::{
    Grammar, GrammarBuilder, Limit, LimitExceeded, Limits, NonterminalId, Split, Symbol, TerminalId,
};
use rustc_hash::FxHashMap;

use super::Move;
use crate::{Acceptance, Pda, StackSymbolId, StateId};

pub(super) const TASK: &str = "the pushdown automaton's grammar";

pub(super) struct Plan<'a> {
    pub(super) grammar: Grammar,
    /// Those of the automaton, then the drain, then those in the middle of a long pop.
    pub(super) states: usize,
    pub(super) drain: StateId,
    steps: FxHashMap<(StateId, TerminalId), Vec<Step<'a>>>,
}

/// Where a terminal leads, and the move that begins there if one does.
type Step<'a> = (Option<&'a Move>, StateId);

impl<'a> Plan<'a> {
    pub(super) fn new(pda: &'a Pda, limits: &Limits) -> Result<Self, LimitExceeded> {
        let mut builder = GrammarBuilder::new();
        builder.set_split(Split::Words);
        let stacked: IdVec<StackSymbolId, NonterminalId> =
            pda.stack_symbols().map(|it| builder.nonterminal(pda.stack_name(it))).collect();
        let (start, floor) = (builder.fresh_nonterminal("S"), builder.fresh_nonterminal("floor"));
        let initial = pda.bottom.map(|bottom| stacked[bottom]);
        builder.rule(start, initial.into_iter().chain([floor]).map(Symbol::from));
        let tops = || stacked.values().iter().copied().chain([floor]);

        let mut steps: FxHashMap<_, Vec<Step<'a>>> = FxHashMap::default();
        let mut terminals = FxHashMap::default();
        let mut size = 0;
        let mut add = |from, top, push: Vec<NonterminalId>, step| {
            size += 1 + push.len();
            let number = terminals.len();
            let terminal = *terminals.entry((top, push)).or_insert_with_key(|(_, push)| {
                let terminal = builder.token(&format!("#{number}"));
                builder.rule(
                    top,
                    [terminal.into()].into_iter().chain(push.iter().map(|&it| it.into())),
                );
                terminal
            });
            steps.entry((from, terminal)).or_default().push(step);
            limits.check_growing(Limit::Rules, size, TASK)
        };

        let drain = StateId::from_index(pda.states.count());
        let mut states = drain.index() + 1;
        for step in &pda.moves {
            let push = || step.push.iter().map(|&symbol| stacked[symbol]);
            let Some((&last, above)) = step.pop.split_last() else {
                for top in tops() {
                    add(step.from, top, push().chain([top]).collect(), (Some(step), step.to))?;
                }
                continue;
            };
            let (mut from, mut begins) = (step.from, Some(step));
            for &symbol in above {
                let middle = StateId::from_index(states);
                states += 1;
                add(from, stacked[symbol], Vec::new(), (begins.take(), middle))?;
                from = middle;
            }
            add(from, stacked[last], push().collect(), (begins, step.to))?;
        }
        match pda.acceptance {
            Acceptance::EmptyStack => {
                pda.states
                    .iter()
                    .try_for_each(|from| add(from, floor, Vec::new(), (None, drain)))?;
            }
            Acceptance::FinalState => {
                for from in pda.states.accepting().chain([drain]) {
                    tops().try_for_each(|top| add(from, top, Vec::new(), (None, drain)))?;
                }
            }
        }
        Ok(Self { grammar: builder.build(start), states, drain, steps })
    }

    pub(super) fn steps(&self, from: StateId, terminal: TerminalId) -> &[Step<'a>] {
        self.steps.get(&(from, terminal)).map_or(&[], Vec::as_slice)
    }
}
