//! A rewritten grammar and its trace as JSON.

use kasami_core::Grammar;
use kasami_transform::Note;
use kasami_transform::trace::{Change, ChangeKind, Induction, Sides, Stage, Step, Trace};
use serde::Serialize;

use super::grammar::{GrammarJson, RuleJson};

#[derive(Serialize)]
pub(crate) struct RewrittenJson<'a> {
    #[serde(flatten)]
    grammar: GrammarJson<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<Vec<StageJson<'a>>>,
}

#[derive(Serialize)]
struct StageJson<'a> {
    pass: &'static str,
    changes: Vec<ChangeJson<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    analyses: Vec<InductionJson<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    steps: Vec<StepJson<'a>>,
    grammar: GrammarJson<'a>,
}

#[derive(Serialize)]
struct InductionJson<'a> {
    name: &'static str,
    rounds: Vec<Vec<&'a str>>,
}

#[derive(Serialize)]
struct StepJson<'a> {
    rule: RuleJson<'a>,
    changes: Vec<ChangeJson<'a>>,
}

#[derive(Serialize)]
struct ChangeJson<'a> {
    change: &'static str,
    rule: RuleJson<'a>,
    reason: &'static str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    sources: Vec<RuleJson<'a>>,
}

impl<'a> RewrittenJson<'a> {
    pub(crate) fn new(grammar: &'a Grammar, notes: &[Note], trace: Option<&'a Trace>) -> Self {
        Self {
            grammar: GrammarJson::new(grammar),
            notes: notes.iter().map(ToString::to_string).collect(),
            trace: trace.map(|trace| trace.stages().iter().map(stage).collect()),
        }
    }
}

fn stage(stage: &Stage) -> StageJson<'_> {
    let grammar = stage.grammar();
    let induction = |induction: &Induction| InductionJson {
        name: induction.name(),
        rounds: (induction.rounds().iter())
            .map(|round| round.iter().map(|&id| grammar.name(id)).collect())
            .collect(),
    };
    let step = |step: &Step| StepJson {
        rule: rule(grammar, step.subject()),
        changes: changes(grammar, step.changes()),
    };
    StageJson {
        pass: stage.pass().name(),
        changes: changes(grammar, stage.changes()),
        analyses: stage.inductions().iter().map(induction).collect(),
        steps: stage.steps().iter().map(step).collect(),
        grammar: GrammarJson::new(grammar),
    }
}

fn changes<'a>(grammar: &'a Grammar, changes: &[Change]) -> Vec<ChangeJson<'a>> {
    let change = |change: &Change| ChangeJson {
        change: match change.kind() {
            ChangeKind::Added => "added",
            ChangeKind::Removed => "removed",
            _ => "skipped",
        },
        rule: rule(grammar, change.rule()),
        reason: change.reason(),
        sources: change.sources().iter().map(|source| rule(grammar, source)).collect(),
    };
    changes.iter().map(change).collect()
}

fn rule<'a>(grammar: &'a Grammar, sides: &Sides) -> RuleJson<'a> {
    RuleJson::unweighted(grammar, sides.lhs(), sides.rhs())
}
