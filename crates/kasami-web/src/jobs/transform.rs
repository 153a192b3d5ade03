//! Passes, with each one's working in the style of the user's own grammar.

use kasami::kasami_syntax::{Printer, Style};
use kasami::kasami_transform::trace::{Change, ChangeKind, Detail, Induction, Sides, Stage, Step};
use kasami::kasami_transform::{Pass, Pipeline};
use kasami::{Limits, Result};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::input::Input;
use crate::reply::Reply;

pub(super) fn passes() -> Reply {
    let pass = |pass: &Pass| json!({ "name": pass.name(), "summary": pass.summary() });
    Reply::showing(Pass::ALL.iter().map(pass).collect())
}

#[derive(Deserialize)]
pub(super) struct Transform {
    input: Input,
    goal: Goal,
    /// The name of an order, or passes with commas between them.
    passes: String,
    trace: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Goal {
    Cnf,
    Gnf,
    Any,
}

impl Transform {
    pub(super) fn run(self, limits: Limits) -> Result<Reply> {
        let document = self.input.read(limits)?;
        let mut options = kasami::rewrite::Options::default();
        options.trace = self.trace.then_some(Detail::Steps);
        options.limits = limits;
        let rewritten = match self.goal {
            Goal::Cnf => kasami::cnf(&document, &self.passes.parse()?, &options),
            Goal::Gnf => kasami::transform(&document, &Pipeline::gnf(), &options),
            Goal::Any => kasami::transform(&document, &self.passes.parse()?, &options),
        }?;
        let stages = rewritten.trace.iter().flat_map(|trace| trace.stages());
        let shown = json!({
            "text": rewritten.to_string(),
            "rules": rewritten.grammar.size().rules,
            "stages": Vec::from_iter(stages.map(|stage| show(stage, rewritten.style))),
        });
        Ok(Reply::new(&rewritten, shown).noting(&rewritten.diagnostics, ""))
    }
}

fn show(stage: &Stage, style: Style) -> Value {
    let printer = Printer::new(stage.grammar(), style);
    let rule = |sides: &Sides| {
        format!("{} -> {}", printer.symbol(sides.lhs()), printer.symbols(sides.rhs()))
    };
    let change = |change: &Change| {
        json!({
            "kind": match change.kind() {
                ChangeKind::Added => "added",
                ChangeKind::Removed => "removed",
                _ => "skipped",
            },
            "rule": rule(change.rule()),
            "reason": change.reason(),
            "sources": Vec::from_iter(change.sources().iter().map(rule)),
        })
    };
    let step = |step: &Step| Vec::from_iter(step.changes().iter().map(change));
    let induction = |induction: &Induction| {
        let names = |round: &Vec<_>| Vec::from_iter(round.iter().map(|&id| printer.symbol(id)));
        let rounds = Vec::from_iter(induction.rounds().iter().map(names));
        json!({ "name": induction.name(), "rounds": rounds })
    };
    json!({
        "pass": stage.pass().name(),
        "summary": stage.pass().summary(),
        "inductions": Vec::from_iter(stage.inductions().iter().map(induction)),
        "changes": Vec::from_iter(stage.changes().iter().map(change)),
        "steps": Vec::from_iter(stage.steps().iter().map(step)),
        "text": printer.to_string(),
        "rules": stage.grammar().size().rules,
    })
}
