//! Saved sizes, which later runs must not pass.

use std::collections::BTreeMap;

use kasami_core::{Hint, Problem};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{GrammarReport, Row};
use crate::{Error, Result, Source};

const VERSION: u32 = 1;

/// For each grammar and each valid order, the size of the result; `null` if it blew up.
#[derive(Clone, Debug, Deserialize)]
pub struct Baseline {
    grammars: BTreeMap<String, BTreeMap<String, Option<Saved>>>,
}

/// The one field that every version will have.
#[derive(Deserialize)]
struct Header {
    version: u32,
}

#[derive(Serialize, Deserialize, Clone, Copy, Debug)]
struct Saved {
    rules: usize,
    size: usize,
}

impl Baseline {
    /// Reads what [`text_of`](Self::text_of) wrote.
    ///
    /// # Errors
    ///
    /// If it is no baseline, or one of a later version.
    pub fn read(source: &Source) -> Result<Self> {
        let invalid = |reason: String| {
            let message = format!("cannot use {} as a baseline: {reason}", source.name);
            let hint = Hint::from("").option("save").text(" writes one");
            Error::from(Problem::Syntax.error(message).with_hint(hint))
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

    /// The baseline of some results, with an order to a line so that a change is a small diff.
    pub fn text_of(reports: &[GrammarReport]) -> String {
        let mut grammars = BTreeMap::new();
        for report in reports {
            let valid = report.orders.iter().filter(|row| row.valid);
            let line = |row: &Row| format!("      {}: {}", json!(row.order), json!(saved(row)));
            let lines = valid.map(line).collect::<Vec<_>>().join(",\n");
            let entry = format!("    {}: {{\n{lines}\n    }}", json!(report.grammar));
            grammars.insert(&report.grammar, entry);
        }
        let grammars = grammars.into_values().collect::<Vec<_>>().join(",\n");
        format!("{{\n  \"version\": {VERSION},\n  \"grammars\": {{\n{grammars}\n  }}\n}}\n")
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
                if let Some(how) = before.and_then(|before| growth(before, saved(row))) {
                    regressions.push(format!("{}: `{}` {how}", report.grammar, row.order));
                }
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
