//! The sizes that each order gives.

use std::fmt;
use std::path::{Component, Path, PathBuf};

use kasami_core::analysis::Form;
use kasami_transform::{Comparison, Trial};
use serde::Serialize;

use crate::Document;

/// How each order does on one grammar.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct GrammarReport {
    /// The document's name, spelt the same on every system, since it is a key of the baseline.
    pub grammar: String,
    /// Its size.
    pub input: Size,
    /// The valid order with the smallest result.
    pub best: Option<String>,
    /// A row for each order.
    pub orders: Vec<Row>,
}

/// How one order does on one grammar.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// Its name, or its passes.
    pub order: String,
    /// Whether it has a name.
    pub named: bool,
    /// Whether it reaches a Chomsky form on every grammar.
    pub valid: bool,
    /// The form that it reached on this one.
    pub form: Option<&'static str>,
    /// The size of the result, unless it blew up.
    pub result: Option<Size>,
    /// The size after each pass.
    pub passes: Vec<PassSize>,
    /// The limit that it reached.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blow_up: Option<String>,
    /// Why it is not valid.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub obstacles: Vec<String>,
}

/// The size of a grammar after a pass.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct PassSize {
    /// The name of the pass.
    pub pass: &'static str,
    /// The size.
    #[serde(flatten)]
    pub size: Size,
}

/// The size of a grammar.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Size {
    /// Distinct nonterminals.
    pub nonterminals: usize,
    /// Rules.
    pub rules: usize,
    /// Left sides plus right-side symbols.
    pub size: usize,
}

impl GrammarReport {
    pub(super) fn new(document: &Document, comparison: &Comparison) -> Self {
        let parts = Path::new(document.name()).components();
        let path: PathBuf = parts.filter(|&part| part != Component::CurDir).collect();
        Self {
            grammar: path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"),
            input: document.grammar().size().into(),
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
