//! What goes back to the page.

use kasami::{Diagnostic, DiagnosticJson, Error, MOST_DIAGNOSTICS};
use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

#[derive(Default, Serialize)]
pub(crate) struct Reply {
    failed: bool,
    /// It stays text, because a tree may be deeper than serde can follow.
    answer: Option<Box<RawValue>>,
    shown: Value,
    diagnostics: Vec<Value>,
}

impl Reply {
    /// The reply to a job that the command has too.
    pub(crate) fn new(answer: &impl Serialize, shown: Value) -> Self {
        let answer = serde_json::value::to_raw_value(answer).expect("every answer has JSON");
        Self { answer: Some(answer), ..Self::showing(shown) }
    }

    pub(crate) fn showing(shown: Value) -> Self {
        Self { shown, ..Self::default() }
    }

    /// Adds diagnostics whose spans, if they have any, lie in a text.
    pub(crate) fn noting(mut self, diagnostics: &[Diagnostic], text: &str) -> Self {
        for diagnostic in diagnostics.iter().take(MOST_DIAGNOSTICS) {
            let mut json = json!(DiagnosticJson::new(diagnostic, text));
            let settings = diagnostic.settings();
            json["settings"] =
                settings.map(|it| json!({ "name": it.name(), "value": it.value() })).collect();
            self.diagnostics.push(json);
        }
        self
    }

    pub(crate) fn to_json(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("a reply is made of JSON")
    }
}

impl From<Error> for Reply {
    fn from(error: Error) -> Self {
        let text = error.text().map_or("", |source| &source.text);
        Self { failed: true, ..Self::default() }.noting(error.diagnostics(), text)
    }
}
