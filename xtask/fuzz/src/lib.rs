//! What the fuzz targets share.

use kasami::{Document, ReadOptions};
use kasami_core::{Diagnostic, Limit, Limits, ReadError};

/// Small enough that no input takes long unless something ignores them.
pub fn limits() -> Limits {
    Limits::default()
        .with(Limit::Rules, 2_000)
        .with(Limit::States, 500)
        .with(Limit::Memory, 16 << 20)
}

/// What a reader found, if anything. Panics unless each diagnostic's span can be underlined.
pub fn checked<T>(text: &str, read: Result<(T, Vec<Diagnostic>), ReadError>) -> Option<T> {
    let (found, diagnostics) = match read {
        Ok((found, warnings)) => (Some(found), warnings),
        Err(ReadError::Invalid(errors)) => (None, errors),
        Err(_) => return None,
    };
    for span in diagnostics.iter().filter_map(Diagnostic::span) {
        assert!(text.get(span.range()).is_some(), "{span:?} is not in the text");
    }
    found
}

/// The document in some bytes, if any. Panics unless each diagnostic's span can be underlined.
pub fn checked_document(name: &str, bytes: &[u8], options: &ReadOptions) -> Option<Document> {
    match Document::read(name, bytes, options) {
        Ok(document) => {
            let diagnostics = [document.diagnostics(), document.incompatibilities()].concat();
            checked(&document.source().text, Ok((document.clone(), diagnostics)))
        }
        Err(error) => {
            checked(&error.text()?.text, Err(ReadError::Invalid(vec![error.diagnostic().clone()])))
        }
    }
}
