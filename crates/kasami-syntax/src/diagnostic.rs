//! Quoting and placing the text that a diagnostic is about.

pub(crate) use kasami_core::Code;
use kasami_core::Span;

/// Where a slice lies in the text that it was cut from.
pub(crate) fn span_in(text: &str, part: &str) -> Span {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    debug_assert!(start + part.len() <= text.len());
    Span::from(start..start + part.len())
}
