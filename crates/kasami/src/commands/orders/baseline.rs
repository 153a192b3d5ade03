//! Saved sizes, which later runs must not pass.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use kasami_core::Limits;
use kasami_syntax::Diagnostic;
use serde::{Deserialize, Serialize};
use serde_json::to_string;

use super::report::{GrammarReport, Row};
use crate::input::read_text;
use crate::outcome::Failure;

const VERSION: u32 = 1;

/// For each grammar and each valid order, the size of the result; `null` if it blew up.
#[derive(Deserialize)]
pub(super) struct Baseline {
    grammars: BTreeMap<String, BTreeMap<String, Option<Saved>>>,
}

/// The one field that every version will have.
#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Serialize, Deserialize, Clone, Copy)]
struct Saved {
    rules: usize,
    size: usize,
}

impl Baseline {
    pub(super) fn load(path: &Path, limits: &Limits) -> Result<Self, Failure> {
        let source = read_text(path, None, limits)?;
        let invalid = |reason: String| {
            let error =
                Diagnostic::error(format!("cannot use {} as a baseline: {reason}", source.name));
            Failure::from(error.with_hint("`--save` writes one"))
        };
        let unreadable = |error: serde_json::Error| invalid(error.to_string());
        let Header { version } = serde_json::from_str(&source.text).map_err(unreadable)?;
        if version != VERSION {
            return Err(invalid(format!(
                "its version is {version}, and this Kasami reads {VERSION}"
            )));
        }
        serde_json::from_str(&source.text).map_err(unreadable)
    }

    /// Writes an order to a line, so that a change is a small diff.
    pub(super) fn write(out: &mut dyn Write, reports: &[GrammarReport]) -> io::Result<()> {
        let mut grammars = BTreeMap::new();
        for report in reports {
            let mut lines = Vec::new();
            for row in report.orders.iter().filter(|row| row.valid) {
                lines.push(format!(
                    "      {}: {}",
                    to_string(&row.order)?,
                    to_string(&saved(row))?
                ));
            }
            let name = to_string(&report.grammar)?;
            grammars
                .insert(&report.grammar, format!("    {name}: {{\n{}\n    }}", lines.join(",\n")));
        }
        let grammars = grammars.into_values().collect::<Vec<_>>().join(",\n");
        writeln!(out, "{{\n  \"version\": {VERSION},\n  \"grammars\": {{\n{grammars}\n  }}\n}}")
    }

    /// A sentence for each result that has grown, and for each grammar that nothing guards.
    pub(super) fn regressions(&self, reports: &[GrammarReport]) -> Vec<String> {
        let mut regressions = Vec::new();
        for report in reports {
            let past = self.grammars.get(&report.grammar);
            let guarded: Vec<_> = report
                .orders
                .iter()
                .filter_map(|row| Some((row, *past?.get(&row.order)?)))
                .collect();
            if guarded.is_empty() {
                regressions.push(format!("{} is not in the baseline", report.grammar));
            }
            for (row, before) in guarded {
                let growth = before.and_then(|before| growth(before, saved(row)));
                regressions
                    .extend(growth.map(|how| format!("{}: `{}` {how}", report.grammar, row.order)));
            }
        }
        regressions
    }
}

fn saved(row: &Row) -> Option<Saved> {
    row.result.map(|result| Saved { rules: result.rules, size: result.size })
}

fn growth(before: Saved, now: Option<Saved>) -> Option<String> {
    let describe = |saved: Saved| format!("{} rules of size {}", saved.rules, saved.size);
    let Some(now) = now else {
        return Some(format!("made {}, and now blows up", describe(before)));
    };
    let has_grown = now.rules > before.rules || now.size > before.size;
    has_grown.then(|| format!("grew from {} to {}", describe(before), describe(now)))
}
