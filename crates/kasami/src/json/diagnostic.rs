//! A diagnostic as JSON, for editors and pages.

use kasami_core::{Diagnostic, Severity, Span};
use serde::Serialize;

/// The JSON form of a [`Diagnostic`]. Offsets are bytes of its text, and lines count from 1.
#[derive(Debug, Serialize)]
pub struct DiagnosticJson<'a> {
    severity: &'static str,
    code: &'static str,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    hint: Option<&'a str>,
    /// The main one first.
    spans: Vec<SpanJson<'a>>,
}

#[derive(Debug, Serialize)]
struct SpanJson<'a> {
    start: usize,
    end: usize,
    line: usize,
    column: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
}

impl<'a> DiagnosticJson<'a> {
    /// The form of a diagnostic about a text.
    pub fn new(diagnostic: &'a Diagnostic, text: &str) -> Self {
        let placed = |span: Span, label| {
            let (line, column) = span.line_and_column(text);
            SpanJson { start: span.range().start, end: span.range().end, line, column, label }
        };
        let mut spans = Vec::from_iter(diagnostic.span().map(|span| placed(span, None)));
        for label in diagnostic.labels() {
            spans.push(placed(label.span, Some(&label.message)));
        }
        Self {
            severity: match diagnostic.severity() {
                Severity::Error => "error",
                Severity::Warning => "warning",
                _ => "note",
            },
            code: diagnostic.code(),
            message: diagnostic.message(),
            hint: diagnostic.hint(),
            spans,
        }
    }
}
