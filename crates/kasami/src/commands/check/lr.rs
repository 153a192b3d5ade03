//! The LR classes that `--sets` reports.

use std::fmt;

use kasami_core::{Grammar, LimitExceeded, Limits, RuleId};
use kasami_language::{LrClass, LrConflict};
use kasami_render::text::visible;
use kasami_syntax::Printer;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::input::Input;

pub(super) enum Lr {
    Within(LrClass),
    /// A conflict, in words.
    Outside(String),
    Unknown(LimitExceeded),
}

impl Lr {
    pub(super) fn of(input: &Input, limits: &Limits) -> Self {
        let grammar = &input.grammar;
        match LrClass::of(grammar, limits) {
            Ok(Ok(class)) => Self::Within(class),
            Ok(Err(conflict)) => Self::Outside(describe(
                grammar,
                &Printer::new(grammar, input.print_style()),
                &conflict,
            )),
            Err(exceeded) => Self::Unknown(exceeded),
        }
    }

    /// Why the grammar is not in a class, if it is not.
    pub(super) fn objection(&self, class: LrClass) -> Result<Option<String>, LimitExceeded> {
        match self {
            Self::Within(own) => Ok((*own > class).then(|| format!("it is only {own}"))),
            Self::Outside(conflict) => Ok(Some(conflict.clone())),
            Self::Unknown(exceeded) => Err(exceeded.clone()),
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
impl Serialize for Lr {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut fields = out.serialize_map(None)?;
        for &class in LrClass::ALL {
            fields.serialize_entry(
                class.name(),
                &self.objection(class).ok().map(|it| it.is_none()),
            )?;
        }
        if let Self::Outside(conflict) = self {
            fields.serialize_entry("lr_conflict", conflict)?;
        }
        fields.end()
    }
}

impl fmt::Display for Lr {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Within(own) => {
                let verdict = |class| format!("{}{class}", if class < own { "not " } else { "" });
                writeln!(out, "{}", LrClass::ALL.iter().map(verdict).collect::<Vec<_>>().join(", "))
            }
            Self::Outside(conflict) => {
                writeln!(out, "not LR(1), and so not LALR(1), SLR(1) or LR(0)\n  {conflict}")
            }
            Self::Unknown(exceeded) => writeln!(out, "LR classes unknown: {exceeded}"),
        }
    }
}
