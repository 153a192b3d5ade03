//! An accepting run, found without searching through stacks, which ε-moves can grow for ever.

use kasami_core::id::Id;
use kasami_core::{Limit, LimitExceeded, Limits};

use super::plan::Plan;
use crate::states::StatesBuilder;
use crate::triples::{Search, Tails};
use crate::{Acceptance, Pda, PdaTransition, StateId};

const TASK: &str = "the run";

impl Pda {
    /// The transitions of one accepting run on a word, if there is one. It takes cubic time at
    /// worst; to test many words, parse them with [its grammar](Self::to_grammar).
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn run(
        &self,
        word: &[impl AsRef<str>],
        limits: &Limits,
    ) -> Result<Option<Vec<PdaTransition<'_>>>, LimitExceeded> {
        let plan = Plan::new(self, limits)?;
        // Each state of the search is a state of the plan at a place in the word.
        let places = (word.len() + 1).saturating_mul(plan.states);
        let most = limits.get(Limit::States).min(u32::MAX.into());
        limits.with(Limit::States, most).check_growing(Limit::States, places, TASK)?;
        let placed =
            |state: StateId, at: usize| StateId::from_index(at * plan.states + state.index());
        let step = |from: StateId, terminal, ways: &mut Vec<_>| {
            let (at, from) = (from.index() / plan.states, from.index() % plan.states);
            for &(step, to) in plan.steps(StateId::from_index(from), terminal) {
                match step.and_then(|step| step.label) {
                    None => ways.push((step, placed(to, at))),
                    Some(label) => {
                        let fits =
                            word.get(at).is_some_and(|it| self.labels[label].matches(it.as_ref()));
                        ways.extend(fits.then(|| (step, placed(to, at + 1))));
                    }
                }
            }
        };
        let tails = Tails::new(&plan.grammar);
        let search =
            Search::new(&tails, (plan.grammar.start(), self.states.start()), step, limits, TASK)?;
        let end = placed(plan.drain, word.len());
        let Some(&(root, _)) = search.answers().iter().find(|&&(_, to)| to == end) else {
            return Ok(None);
        };
        let mut run = Vec::new();
        for (rules, step) in search.derivation(root).enumerate() {
            limits.check_growing(Limit::Rules, rules, TASK)?;
            run.extend(step.flatten().map(|step| self.transition(step)));
        }
        Ok(Some(run))
    }

    /// A run that reads as much of a word as any run does, accepting or not, and then goes on by
    /// ε-moves for as long as they lead somewhere new.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn furthest_run(
        &self,
        word: &[impl AsRef<str>],
        limits: &Limits,
    ) -> Result<Vec<PdaTransition<'_>>, LimitExceeded> {
        // If every state accepts, the language is that of the beginnings that some run reads.
        let mut states = StatesBuilder::like(&self.states);
        states.accepting.values_mut().fill(true);
        let states = states.build(self.states.start());
        let lenient = Self { states, acceptance: Acceptance::FinalState, ..self.clone() };
        let (mut best, mut lengths) = (Vec::new(), 1..word.len() + 1);
        while !lengths.is_empty() {
            let middle = lengths.start.midpoint(lengths.end - 1);
            match lenient.run(&word[..middle], limits)? {
                Some(run) => (best, lengths.start) = (run, middle + 1),
                None => lengths.end = middle,
            }
        }
        let own = |copy| self.transitions().find(|own| *own == copy);
        let mut run: Vec<_> = best.into_iter().filter_map(own).collect();
        self.extend_by_empty_moves(&mut run);
        Ok(run)
    }

    /// Each state is entered at most once, so this ends.
    fn extend_by_empty_moves<'a>(&'a self, run: &mut Vec<PdaTransition<'a>>) {
        let mut stack = Vec::from_iter(self.bottom);
        let (mut done, mut is_entered) = (0, self.states.table(false));
        loop {
            for step in &run[done..] {
                stack.truncate(stack.len() - step.pop.len());
                stack.extend(step.push.iter().rev());
            }
            done = run.len();
            let state = run.last().map_or(self.states.start(), |step| step.to);
            is_entered[state] = true;
            let fits = |step: &PdaTransition<'_>| {
                let top = stack.iter().rev().take(step.pop.len());
                step.from == state
                    && step.label.is_none()
                    && !is_entered[step.to]
                    && top.eq(step.pop)
            };
            match self.transitions().find(fits) {
                Some(step) => run.push(step),
                None => return,
            }
        }
    }
}
