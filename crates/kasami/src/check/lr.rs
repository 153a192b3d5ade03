//! The LR classes that hold a grammar.

use std::fmt;

use kasami_core::{Grammar, LimitExceeded, Limits, RuleId};
use kasami_language::{LrClass, LrConflict};
use kasami_render::text::visible;
use kasami_syntax::Printer;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::Document;

/// Which LR classes hold a grammar. It displays as sentences that say so.
#[derive(Clone, Debug)]
pub struct LrClasses(Lr);

#[derive(Clone, Debug)]
enum Lr {
    Within(LrClass),
    /// A conflict, in words.
    Outside(String),
    Unknown(LimitExceeded),
}

impl LrClasses {
    pub(super) fn of(document: &Document, limits: &Limits) -> Self {
        let grammar = document.grammar();
        Self(match LrClass::of(grammar, limits) {
            Ok(Ok(class)) => Lr::Within(class),
            Ok(Err(conflict)) => Lr::Outside(describe(grammar, &document.printer(), &conflict)),
            Err(exceeded) => Lr::Unknown(exceeded),
        })
    }

    /// Why the grammar is not in a class, if it is not.
    pub(super) fn objection(&self, class: LrClass) -> Result<Option<String>, LimitExceeded> {
        match &self.0 {
            Lr::Within(own) => Ok((*own > class).then(|| format!("it is only {own}"))),
            Lr::Outside(conflict) => Ok(Some(conflict.clone())),
            Lr::Unknown(exceeded) => Err(exceeded.clone()),
        }
    }
}

fn describe(grammar: &Grammar, printer: &Printer<'_>, conflict: &LrConflict) -> String {
    let rule = |id: RuleId| printer.rule(grammar.rule(id));
    let next = conflict.next.as_ref().map(|next| format!("`{}`", visible(&next.to_string())));
    let other = match conflict.other {
        Some(id) if conflict.is_shift => format!("shift in {}", rule(id)),
        Some(id) => format!("reduce {}", rule(id)),
        None => "accept".to_owned(),
    };
    let next = next.as_deref().unwrap_or("the end");
    format!("on {next}: reduce {}  or  {other}", rule(conflict.reduce))
}

/// A field for each class, which is null if a limit was reached.
impl Serialize for LrClasses {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut fields = out.serialize_map(None)?;
        for &class in LrClass::ALL {
            fields.serialize_entry(
                class.name(),
                &self.objection(class).ok().map(|it| it.is_none()),
            )?;
        }
        if let Lr::Outside(conflict) = &self.0 {
            fields.serialize_entry("lr_conflict", conflict)?;
        }
        fields.end()
    }
}

impl fmt::Display for LrClasses {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Lr::Within(own) => {
                let verdict = |class| format!("{}{class}", if class < own { "not " } else { "" });
                writeln!(out, "{}", LrClass::ALL.iter().map(verdict).collect::<Vec<_>>().join(", "))
            }
            Lr::Outside(conflict) => {
                writeln!(out, "not LR(1), and so not LALR(1), SLR(1) or LR(0)\n  {conflict}")
            }
            Lr::Unknown(exceeded) => writeln!(out, "LR classes unknown: {exceeded}"),
        }
    }
}
