//! Errors and warnings on their way to `kasami._errors`.

use std::any::Any;

use kasami::kasami_core::Setting;
use kasami::{Diagnostic, DiagnosticJson, Error, MOST_DIAGNOSTICS, Severity, Source};
use pyo3::prelude::*;
use serde_json::{Value, json};

/// The warnings of a job.
#[derive(Default)]
pub(crate) struct Notes(Vec<Value>);

impl Notes {
    pub(crate) fn add(&mut self, diagnostics: &[Diagnostic], source: Option<&Source>) {
        let warnings = diagnostics.iter().filter(|each| each.severity() == Severity::Warning);
        self.0.extend(warnings.take(MOST_DIAGNOSTICS).map(|each| describe(each, source)));
    }

    pub(crate) fn warn(self, py: Python<'_>) -> PyResult<()> {
        for warning in self.0 {
            call(py, "warn", warning.to_string())?;
        }
        Ok(())
    }
}

pub(crate) fn describe_all(diagnostics: &[Diagnostic], source: Option<&Source>) -> Value {
    diagnostics.iter().take(MOST_DIAGNOSTICS).map(|each| describe(each, source)).collect()
}

fn describe(diagnostic: &Diagnostic, source: Option<&Source>) -> Value {
    let mut json = json!(DiagnosticJson::new(diagnostic, source.map_or("", |it| &it.text)));
    json["hint"] = json!(diagnostic.hint_spelled(as_keyword));
    json["file"] = json!(source.map(|source| &source.name));
    if source.is_none() && diagnostic.elsewhere().is_none() {
        json["spans"] = json!([]);
    }
    json
}

fn as_keyword(setting: &Setting) -> String {
    let name = setting.name().replace('-', "_");
    match setting.value() {
        None if name.starts_with("max_") => format!("{name}="),
        None => name,
        Some(value) if value.parse::<u64>().is_ok() => format!("{name}={value}"),
        Some(value) => format!("{name}={value:?}"),
    }
}

pub(crate) fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let mistake = error.mistake().map(|mistake| {
        json!({
            "position": mistake.position,
            "line": mistake.line,
            "column": mistake.column,
            "found": mistake.found,
            "expected": mistake.expected.tokens(),
            "could_end": mistake.expected.can_end(),
        })
    });
    let description = json!({
        "first": describe(error.diagnostic(), error.text()),
        "all": describe_all(error.diagnostics(), error.text()),
        "mistake": mistake,
    });
    raised_by(py, "exception", description.to_string())
}

pub(crate) fn internal_error(py: Python<'_>, panic: &(dyn Any + Send)) -> PyErr {
    let message =
        panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
    raised_by(py, "internal_error", message.unwrap_or("no message").to_owned())
}

fn raised_by(py: Python<'_>, function: &str, argument: String) -> PyErr {
    call(py, function, argument).map_or_else(|failure| failure, PyErr::from_value)
}

fn call<'py>(py: Python<'py>, function: &str, argument: String) -> PyResult<Bound<'py, PyAny>> {
    py.import("kasami._errors")?.call_method1(function, (argument,))
}
