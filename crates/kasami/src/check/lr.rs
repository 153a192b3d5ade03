//! The LR classes that hold a grammar.

use std::fmt;

use kasami_core::{LimitExceeded, Limits, RuleId};
use kasami_language::LrClass;
use kasami_lr::{Classification, Column, Conflict, Method};
use kasami_render::text::visible;
use kasami_syntax::Printer;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::Document;

/// Which LR classes hold a grammar. It displays as sentences that say so.
#[derive(Clone, Debug)]
pub struct LrClasses(Result<Known, LimitExceeded>);

#[derive(Clone, Debug)]
struct Known {
    /// The narrowest class that holds it.
    class: Option<Method>,
    /// A conflict of the widest that does not, in words.
    conflict: Option<String>,
}

impl LrClasses {
    pub(super) fn of(document: &Document, limits: &Limits) -> Self {
        Self(kasami_lr::classify(document.grammar(), limits).map(|found| Known {
            class: found.class(),
            conflict: found.obstacle().map(|(_, conflict)| describe(document, &found, conflict)),
        }))
    }

    /// Whether a class holds the grammar, unless a limit was reached.
    pub fn holds(&self, class: LrClass) -> Option<bool> {
        Some(self.0.as_ref().ok()?.class.is_some_and(|own| LrClass::from(own) <= class))
    }

    /// Why the grammar is not in a class, if it is not.
    pub(super) fn objection(&self, class: LrClass) -> Result<Option<String>, LimitExceeded> {
        let known = self.0.as_ref().map_err(Clone::clone)?;
        Ok(match known.class {
            _ if self.holds(class) == Some(true) => None,
            Some(own) => Some(format!("it is only {own}")),
            None => known.conflict.clone(),
        })
    }
}

fn describe(document: &Document, found: &Classification, conflict: &Conflict) -> String {
    let (augmented, printer): (_, Printer<'_>) = (found.augmented(), document.printer());
    let rule = |id: RuleId| {
        let host = augmented.host(id).expect("the first rule is neither shifted in nor reduced");
        let place = if augmented.written(id).is_none() { "the action in " } else { "" };
        format!("{place}{}", printer.rule(document.grammar().rule(host)))
    };
    let mut actions: Vec<String> = Vec::new();
    actions.extend(conflict.reductions.first().map(|&id| format!("reduce {}", rule(id))));
    actions.extend(conflict.shifts.first().map(|&(id, _)| format!("shift in {}", rule(id))));
    if conflict.accepts {
        actions.push("accept".to_owned());
    }
    actions.extend(conflict.reductions.get(1).map(|&id| format!("reduce {}", rule(id))));
    let next = match conflict.column {
        Column::Letter(id) => format!("`{}`", visible(&found.alphabet().terminal(id).to_string())),
        Column::End => "the end".to_owned(),
    };
    format!("on {next}: {}", actions[..2].join("  or  "))
}

/// A field for each class, which is null if a limit was reached, and one conflict.
impl Serialize for LrClasses {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut fields = out.serialize_map(None)?;
        for &class in LrClass::ALL {
            fields.serialize_entry(class.name(), &self.holds(class))?;
        }
        if let Ok(Known { class, conflict: Some(conflict) }) = &self.0 {
            let name = if class.is_some() { "narrower_conflict" } else { "lr_conflict" };
            fields.serialize_entry(name, conflict)?;
        }
        fields.end()
    }
}

impl fmt::Display for LrClasses {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let known = match &self.0 {
            Ok(known) => known,
            Err(exceeded) => return writeln!(out, "LR classes unknown: {exceeded}"),
        };
        out.write_str(match known.class {
            Some(Method::Lr0) => "LR(0), SLR(1), LALR(1), LR(1)",
            Some(Method::Slr1) => "SLR(1), and so LALR(1) and LR(1)\nnot LR(0)",
            Some(Method::Lalr1) => "LALR(1), and so LR(1)\nnot SLR(1), and so not LR(0)",
            Some(_) => "LR(1)\nnot LALR(1), and so not SLR(1) or LR(0)",
            None => "not LR(1), and so not LALR(1), SLR(1) or LR(0)",
        })?;
        match &known.conflict {
            Some(conflict) => writeln!(out, "\n  {conflict}"),
            None => writeln!(out),
        }
    }
}
