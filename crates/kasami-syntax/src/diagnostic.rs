//! Quoting and placing the text that a diagnostic is about.

pub(crate) use kasami_core::Code;
use kasami_core::Span;
use kasami_core::reading::place_in;

/// Where a slice lies in the text that it was cut from.
pub(crate) fn span_in(text: &str, part: &str) -> Span {
    place_in(text, part).into()
}
