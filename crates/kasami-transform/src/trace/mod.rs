//! What each pass did, and why.
//!
//! A [`Trace`] has a [`Stage`] for each pass. With [`Detail::Steps`], a stage that removes ε-rules
//! or unit rules also has [`Step`]s, which remove them one at a time as a lecturer does. The ids in
//! a stage all belong to [its grammar](Stage::grammar).

mod blackboard;
mod change;

use kasami_core::analysis::{self, NonterminalSet};
use kasami_core::{Grammar, GrammarBuilder, Limits, NonterminalId};

use crate::passes::trim::restricted;
use crate::{OrderedMap, Outcome, Pass, Result};
pub use change::{Change, ChangeKind, Sides};

/// How much a trace records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// The grammar after each pass, and the changes.
    Passes,
    /// Also the [steps](Stage::steps) and the [rounds](Stage::inductions).
    Steps,
}

/// The record of one run of a [`Pipeline`](crate::Pipeline).
#[derive(Clone, Debug)]
pub struct Trace {
    pub(crate) input: Grammar,
    pub(crate) stages: Vec<Stage>,
    pub(crate) outcome: Outcome,
}

impl Trace {
    /// The grammar before the first pass.
    pub fn input(&self) -> &Grammar {
        &self.input
    }

    /// A stage for each pass, in order.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// What [`Pipeline::run`](crate::Pipeline::run) gives.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }
}

/// What one pass did.
#[derive(Clone, Debug)]
pub struct Stage {
    pass: Pass,
    grammar: Grammar,
    changes: Vec<Change>,
    inductions: Vec<Induction>,
    steps: Vec<Step>,
    /// The rules before the first step, if there is a step.
    opening: Vec<Sides>,
}

/// The removal of one ε-rule or unit rule.
#[derive(Clone, Debug)]
pub struct Step {
    subject: Sides,
    changes: Vec<Change>,
}

/// How a pass found a set of nonterminals.
#[derive(Clone, Debug)]
pub struct Induction {
    name: &'static str,
    rounds: Vec<Vec<NonterminalId>>,
}

impl Stage {
    pub(crate) fn new(
        pass: Pass,
        before: &Grammar,
        after: &Grammar,
        detail: Detail,
        limits: &Limits,
    ) -> Result<Self> {
        let (inductions, steps) = match detail {
            Detail::Passes => Default::default(),
            Detail::Steps => (inductions(pass, before), blackboard::steps(pass, before, limits)?),
        };
        let opening = before.rules().filter(|_| !steps.is_empty()).map(Sides::from).collect();
        let changes = change::between(pass, before, after);
        Ok(Self { pass, grammar: after.clone(), changes, inductions, steps, opening })
    }

    /// The pass.
    pub fn pass(&self) -> Pass {
        self.pass
    }

    /// The grammar after it.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The rules that it removed, and then those that it added.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// The analyses that it rests on.
    pub fn inductions(&self) -> &[Induction] {
        &self.inductions
    }

    /// The same result reached one rule at a time, for `del`, `unit`, `unit-lean` and `saturate`.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The grammar after each step, without weights. Each is made when it is asked for.
    pub fn grammars_after_steps(&self) -> impl Iterator<Item = Grammar> {
        let mut is_present: OrderedMap<&Sides, bool> =
            self.opening.iter().map(|rule| (rule, true)).collect();
        self.steps.iter().map(move |step| {
            for change in step.changes.iter().filter(|change| change.kind() != ChangeKind::Skipped)
            {
                is_present.insert(change.rule(), change.kind() == ChangeKind::Added);
            }
            let mut builder = GrammarBuilder::with_symbols_of(&self.grammar);
            for (rule, _) in is_present.iter().filter(|&(_, &is_present)| is_present) {
                builder.rule(rule.lhs(), rule.rhs().iter().copied());
            }
            builder.build(self.grammar.start())
        })
    }
}

impl Step {
    /// The rule that the step deals with.
    pub fn subject(&self) -> &Sides {
        &self.subject
    }

    /// What it removes, adds and declines to add.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }
}

impl Induction {
    /// `nullable`, `generating` or `reachable`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The basis, and then what each step adds.
    pub fn rounds(&self) -> &[Vec<NonterminalId>] {
        &self.rounds
    }
}

fn inductions(pass: Pass, grammar: &Grammar) -> Vec<Induction> {
    let induction = |name, set: &NonterminalSet| Induction {
        name,
        rounds: set.rounds().map(<[_]>::to_vec).collect(),
    };
    match pass {
        Pass::Del | Pass::Saturate => vec![induction("nullable", &analysis::nullable(grammar))],
        Pass::Generating => vec![induction("generating", &analysis::generating(grammar))],
        Pass::Reachable => vec![induction("reachable", &analysis::reachable(grammar))],
        Pass::Trim => {
            let generating = analysis::generating(grammar);
            let reachable = analysis::reachable(&restricted(grammar, &generating));
            vec![induction("generating", &generating), induction("reachable", &reachable)]
        }
        _ => Vec::new(),
    }
}
