//! Reading text and looking at the result.

use kasami_syntax::{Diagnostic, Printer, ReadError, ReadOptions, Reading, Style, read};

#[track_caller]
pub(crate) fn reading(text: &str) -> Reading {
    read(text, &ReadOptions::default()).unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

/// The rules in the quoted style, on one line.
pub(crate) fn rules(reading: &Reading) -> String {
    let printed = Printer::new(&reading.grammar, Style::Quoted).to_string();
    printed.lines().filter(|line| !line.starts_with('%')).collect::<Vec<_>>().join("; ")
}

/// Each diagnostic as the text that it underlines and its message.
pub(crate) fn underlined(text: &str, diagnostics: &[Diagnostic]) -> Vec<String> {
    let place = |diagnostic: &Diagnostic| diagnostic.span().map_or("", |span| &text[span.range()]);
    diagnostics.iter().map(|diagnostic| format!("{}: {diagnostic}", place(diagnostic))).collect()
}

#[track_caller]
pub(crate) fn errors(text: &str, options: &ReadOptions) -> Vec<String> {
    let Err(ReadError::Invalid(errors)) = read(text, options) else {
        panic!("no errors in {text}")
    };
    assert!(errors.iter().all(|error| error.hint().is_some()), "{errors:?}");
    underlined(text, &errors)
}
