//! Comparing orders of the passes for Chomsky normal form, and guarding the sizes.

mod baseline;
mod report;

use kasami_core::{Diagnostic, Limits};
use kasami_transform::{Comparison, Pipeline};
use serde::Serialize;

use crate::Document;
use crate::rewrite::precedence_loss;
pub use baseline::Baseline;
pub use report::{GrammarReport, PassSize, Row, Size};

/// Which orders to run, and what to hold them to.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// With none, the named orders and all 120 permutations of the passes.
    pub orders: Vec<Pipeline>,
    /// Sizes that no result may pass.
    pub baseline: Option<Baseline>,
    /// An order that passes one of these blows up.
    pub limits: Limits,
}

/// How some orders do on some grammars.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// A part for each grammar.
    pub grammars: Vec<GrammarReport>,
    /// A sentence for each result that has grown, and each grammar that the baseline lacks.
    pub regressions: Vec<String>,
    /// Warnings about what the passes lose.
    #[serde(skip)]
    pub diagnostics: Vec<Diagnostic>,
}

/// Runs orders on each of some documents.
pub fn orders(documents: &[Document], options: &Options) -> Report {
    let mut orders = options.orders.clone();
    if orders.is_empty() {
        orders = Comparison::standard_orders();
    }
    let diagnostics = documents.iter().filter_map(precedence_loss).collect();
    let mut report = Report { grammars: Vec::new(), regressions: Vec::new(), diagnostics };
    for document in documents {
        let comparison = Comparison::new(document.grammar(), &orders, &options.limits);
        report.grammars.push(GrammarReport::new(document, &comparison));
    }
    if let Some(baseline) = &options.baseline {
        report.regressions = baseline.regressions(&report.grammars);
    }
    report
}
