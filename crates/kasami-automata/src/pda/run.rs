//! An accepting run, found without searching through stacks, which ε-moves can grow for ever.

use kasami_core::id::Id;
use kasami_core::{Limit, LimitExceeded, Limits};

use super::plan::Plan;
use crate::triples::{Search, Tails};
use crate::{Pda, PdaTransition, StateId};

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
}
