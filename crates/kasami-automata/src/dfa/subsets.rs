//! The subset construction.

use kasami_core::id::{Id, IdVec};
use kasami_core::{Budget, LetterId, Limit, LimitExceeded, Limits};

use super::Table;
use crate::labels::LabelId;
use crate::nfa::Closure;
use crate::states::StatesBuilder;
use crate::{Dfa, Interner, Nfa, StateId, States};

const TASK: &str = "the subset construction";

const STEPS_PER_MEMBER: u64 = 16;

/// Past this many members, a name such as `{p,q,r}` is no help to a reader.
const MOST_IN_A_NAME: usize = 16;

impl Nfa {
    /// A deterministic automaton for the same language, with no state for the empty set.
    ///
    /// One that is deterministic already keeps its states. Otherwise, if the states have names and
    /// the sets are small, the new states are named as `p` or `{p,q}`.
    ///
    /// # Errors
    ///
    /// If a limit is reached: `n` states can become 2ⁿ.
    pub fn determinise(&self, limits: &Limits) -> Result<Dfa, LimitExceeded> {
        Ok(self.subsets(limits)?.0)
    }

    /// Like [`determinise`](Self::determinise), with the members of each new state. If the states
    /// have no names, those with only ε-moves are left out.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn subsets(&self, limits: &Limits) -> Result<(Dfa, Vec<Vec<StateId>>), LimitExceeded> {
        let alphabet = self.alphabet();
        let letters: IdVec<LabelId, Vec<LetterId>> =
            self.terminals().map(|label| alphabet.letters_in(label)).collect();
        let mut subsets = Subsets::new(self, limits);
        let keeps_states = self.is_deterministic();
        if keeps_states {
            subsets.matters = self.states().table(true);
            subsets.found.extend(self.states().iter().map(|state| Box::from([state])));
        } else {
            subsets.closure_of([self.states().start()])?;
        }

        let mut table = Table::new();
        let mut targets: IdVec<LetterId, Vec<StateId>> = IdVec::filled(alphabet.len(), Vec::new());
        let mut read = Vec::new();
        while let Some(subset) = subsets.found.get_index(table.rows()) {
            for step in subset.iter().flat_map(|&member| self.moves(member)) {
                for &letter in step.label.map_or(&[][..], |label| &letters[label]) {
                    read.extend(targets[letter].is_empty().then_some(letter));
                    targets[letter].push(step.to);
                }
            }
            read.sort_unstable();
            for letter in read.drain(..) {
                table.push(letter, subsets.closure_of(targets[letter].drain(..))?);
                table.check(subsets.bytes, limits, TASK)?;
            }
            table.end_row();
        }
        let states = if keeps_states { self.states().clone() } else { subsets.states() };
        let members = subsets.found.into_iter().map(Vec::from).collect();
        Ok((Dfa { states, alphabet, table, split: self.split() }, members))
    }
}

/// The sets of states that have been met, each a state of the deterministic automaton.
struct Subsets<'a> {
    states: &'a States,
    budget: Budget<'a>,
    closure: Closure,
    /// The states that count as members.
    matters: IdVec<StateId, bool>,
    found: Interner<Box<[StateId]>>,
    bytes: usize,
    candidate: Vec<StateId>,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa, limits: &'a Limits) -> Self {
        let states = nfa.states();
        // A state with only ε-moves changes nothing, but whoever named it expects to see it.
        let matters = |state| {
            let reads = nfa.moves(state).iter().any(|step| step.label.is_some());
            reads || states.is_accepting(state) || states.are_named()
        };
        Self {
            states,
            budget: Budget::new(TASK, limits),
            closure: Closure::new(nfa),
            matters: states.iter().map(matters).collect(),
            found: Interner::default(),
            bytes: 0,
            candidate: Vec::new(),
        }
    }

    fn closure_of(
        &mut self,
        sources: impl IntoIterator<Item = StateId>,
    ) -> Result<StateId, LimitExceeded> {
        self.candidate.clear();
        let mut source_count = 0;
        let closure = self.closure.of(sources.into_iter().inspect(|_| source_count += 1));
        self.budget.spend((source_count + closure.len()) as u64 * STEPS_PER_MEMBER)?;
        self.candidate.extend(closure.iter().filter(|&&member| self.matters[member]));
        self.candidate.sort_unstable();
        if let Some(known) = self.found.get_index_of(&*self.candidate) {
            return Ok(StateId::from_index(known));
        }
        self.budget.check_growing(Limit::States, self.found.len() + 1)?;
        self.bytes += size_of_val(&*self.candidate);
        Ok(StateId::from_index(self.found.insert_full(self.candidate[..].into()).0))
    }

    fn states(&self) -> States {
        let is_named = self.states.are_named()
            && self.found.iter().all(|subset| subset.len() <= MOST_IN_A_NAME);
        let mut builder = StatesBuilder::default();
        for subset in &self.found {
            let name = is_named.then(|| self.name(subset));
            let state = match name.filter(|name| builder.find(name).is_none()) {
                Some(name) => builder.named(&name),
                None => builder.fresh(),
            };
            builder.accepting[state] =
                subset.iter().any(|&member| self.states.is_accepting(member));
        }
        builder.build(StateId::from_index(0))
    }

    fn name(&self, subset: &[StateId]) -> String {
        let names: Vec<_> = subset.iter().map(|&member| self.states.name(member)).collect();
        if subset.len() == 1 { names.concat() } else { format!("{{{}}}", names.join(",")) }
    }
}
