//! Another notation, another kind of machine, or a machine's picture.

use kasami::convert::Kind;
use kasami::draw::{Medium, View};
use kasami::{Choice, Limits, Result, WorksheetJson};
use serde::Deserialize;
use serde_json::json;

use crate::input::Input;
use crate::reply::Reply;

#[derive(Deserialize)]
pub(super) struct Convert {
    input: Input,
    to: String,
    #[serde(default)]
    complete: bool,
    #[serde(default)]
    trace: bool,
    #[serde(default, rename = "dropWeights")]
    drop_weights: bool,
}

impl Convert {
    pub(super) fn run(self, limits: Limits) -> Result<Reply> {
        let mut options = kasami::convert::Options::default();
        options.complete = self.complete;
        options.trace = self.trace;
        options.drop_weights = self.drop_weights;
        options.limits = limits;
        let converted =
            kasami::convert(&self.input.read(limits)?, Kind::pick("to", &self.to)?, &options)?;
        let steps = kasami::convert::worksheet(converted.trace.as_deref().unwrap_or_default());
        let shown = json!({ "text": converted.to_string(), "steps": WorksheetJson::from(steps) });
        Ok(Reply::new(&converted, shown).noting(&converted.diagnostics, ""))
    }
}

#[derive(Deserialize)]
pub(super) struct Draw {
    input: Input,
    medium: String,
}

impl Draw {
    pub(super) fn run(self, limits: Limits) -> Result<Reply> {
        let document = self.input.read(limits)?;
        let picture = kasami::draw(
            &document,
            View::Automaton,
            Medium::pick("medium", &self.medium)?,
            &limits,
        )?;
        Ok(Reply::new(&picture, json!(null)))
    }
}
