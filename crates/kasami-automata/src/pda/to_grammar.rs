//! From a pushdown automaton to a grammar.

use kasami_core::id::Id;
use kasami_core::{Grammar, GrammarBuilder, LimitExceeded, Limits, NonterminalId};

use super::plan::{Plan, TASK};
use crate::triples::{Naming, Search, Tails};
use crate::{Pda, StateId};

impl Pda {
    /// A grammar for the same language, with no useless nonterminal.
    ///
    /// `p_X_q` derives the words that lead from `p` to `q` and take `X` off the stack, and
    /// `p_X_end` those that lead from `p` with `X` on top to acceptance. `floor` stands for the top
    /// of an empty stack.
    ///
    /// # Errors
    ///
    /// If a limit is reached. The rules can be cubic in the states.
    pub fn to_grammar(&self, limits: &Limits) -> Result<Grammar, LimitExceeded> {
        let plan = Plan::new(self, limits)?;
        let mut builder = GrammarBuilder::new();
        builder.set_split(self.split);
        let terminals = self.labels.add_to(&mut builder);
        let step = |from, terminal, ways: &mut Vec<_>| {
            let steps = plan.steps(from, terminal).iter();
            ways.extend(
                steps.map(|&(step, to)| (step.and_then(|it| Some(terminals[it.label?])), to)),
            );
        };
        let tails = Tails::new(&plan.grammar);
        let search =
            Search::new(&tails, (plan.grammar.start(), self.states.start()), step, limits, TASK)?;
        // The floor can be popped only into the drain, so every answer ends there.
        let roots: Vec<_> = search.answers().iter().map(|&(root, _)| root).collect();
        search.add_rules(builder, &roots, &ByName { pda: self, plan: &plan }, limits, TASK)
    }
}

struct ByName<'a> {
    pda: &'a Pda,
    plan: &'a Plan<'a>,
}

impl Naming for ByName<'_> {
    fn source(&self) -> &Grammar {
        &self.plan.grammar
    }

    fn name(&self, top: NonterminalId, from: StateId, to: StateId) -> Option<String> {
        let state = |state: StateId| match state.index().checked_sub(self.plan.drain.index()) {
            None => self.pda.states.name(state),
            Some(0) => "end".into(),
            Some(number) => format!("popping{number}").into(),
        };
        (from != self.plan.drain).then(|| {
            if top == self.plan.grammar.start() {
                return "S".to_owned();
            }
            format!("{}_{}_{}", state(from), self.plan.grammar.name(top), state(to))
        })
    }
}
