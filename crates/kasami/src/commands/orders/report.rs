//! What `orders` finds out. This is also its JSON.

use std::fmt;
use std::path::{Component, Path, PathBuf};

use kasami_core::Grammar;
use kasami_core::analysis::Form;
use kasami_transform::{Comparison, Trial};
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Report {
    pub(super) grammars: Vec<GrammarReport>,
    pub(super) regressions: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct GrammarReport {
    /// Spelt the same on every system, since it is a key of the baseline.
    pub(super) grammar: String,
    pub(super) input: Size,
    pub(super) best: Option<String>,
    pub(super) orders: Vec<Row>,
}

#[derive(Serialize)]
pub(super) struct Row {
    pub(super) order: String,
    pub(super) named: bool,
    /// Whether it reaches a Chomsky form on every grammar.
    pub(super) valid: bool,
    /// The form that it reached on this one.
    pub(super) form: Option<&'static str>,
    pub(super) result: Option<Size>,
    pub(super) passes: Vec<PassSize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) blow_up: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) obstacles: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct PassSize {
    pass: &'static str,
    #[serde(flatten)]
    pub(super) size: Size,
}

#[derive(Serialize, Clone, Copy)]
pub(super) struct Size {
    pub(super) nonterminals: usize,
    pub(super) rules: usize,
    pub(super) size: usize,
}

impl GrammarReport {
    pub(super) fn new(path: &Path, grammar: &Grammar, comparison: &Comparison) -> Self {
        let path: PathBuf = path.components().filter(|&part| part != Component::CurDir).collect();
        Self {
            grammar: path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"),
            input: grammar.size().into(),
            best: comparison.best().map(|trial| trial.order().to_string()),
            orders: comparison.trials().iter().map(Row::new).collect(),
        }
    }
}

impl Row {
    fn new(trial: &Trial) -> Self {
        let order = trial.order();
        let passes = order.passes().iter().zip(trial.sizes());
        Self {
            order: order.to_string(),
            named: order.name().is_some(),
            valid: order.promised_cnf().is_some(),
            form: trial.reached().map(Form::name),
            result: trial.size().map(Size::from),
            passes: passes
                .map(|(pass, &size)| PassSize { pass: pass.name(), size: size.into() })
                .collect(),
            blow_up: trial.blow_up().map(ToString::to_string),
            obstacles: order.obstacles_to_cnf().iter().map(ToString::to_string).collect(),
        }
    }
}

impl From<kasami_core::Size> for Size {
    fn from(size: kasami_core::Size) -> Self {
        Self { nonterminals: size.nonterminals, rules: size.rules, size: size.symbols }
    }
}

/// Writes nonterminals/rules, as lectures do.
impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.nonterminals, self.rules)
    }
}
