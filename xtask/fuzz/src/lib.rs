//! What the fuzz targets share.

use kasami_core::{Limit, Limits};
use kasami_syntax::Diagnostic;

/// Small enough that no input takes long unless something ignores them.
pub fn limits() -> Limits {
    Limits::default()
        .with(Limit::Rules, 2_000)
        .with(Limit::States, 500)
        .with(Limit::Memory, 16 << 20)
}

/// Panics unless each diagnostic's span can be underlined.
pub fn assert_in_place(text: &str, diagnostics: &[Diagnostic]) {
    for span in diagnostics.iter().filter_map(Diagnostic::span) {
        assert!(text.get(span.range()).is_some(), "{span:?} is not in the text");
    }
}
