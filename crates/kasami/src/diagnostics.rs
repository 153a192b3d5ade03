//! Errors, warnings and notes on standard error, with their place underlined.

use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use kasami_core::{Setting, Span};
use kasami_syntax::{Diagnostic, Severity};

/// A wrong `--format` can make an error of every line, and nobody reads that many.
const MOST_ERRORS: usize = 50;
const MOST_WARNINGS: usize = 10;

/// Bytes of a long line that are shown before a place, of it, and after it.
const CONTEXT: usize = 60;

/// Shows a diagnostic that has no place.
pub(crate) fn show(diagnostic: &Diagnostic) {
    emit(&render(diagnostic, None, is_colourful(&io::stderr())));
}

/// A text with the name that messages give it: a file, or a word.
#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Source {
    /// Shows diagnostics whose spans lie in this text.
    pub(crate) fn show(&self, diagnostics: &[Diagnostic]) {
        let has_errors = diagnostics.iter().any(|each| each.severity() == Severity::Error);
        let (most, kind) =
            if has_errors { (MOST_ERRORS, "errors") } else { (MOST_WARNINGS, "warnings") };
        for diagnostic in diagnostics.iter().take(most) {
            emit(&render(diagnostic, Some(self), is_colourful(&io::stderr())));
        }
        if diagnostics.len() > most {
            show(&Diagnostic::note(format!(
                "{} has more {kind}: {} in all",
                self.name,
                diagnostics.len()
            )));
        }
    }
}

/// Whether a stream is a terminal whose user wants colour.
pub(crate) fn is_colourful(stream: &impl IsTerminal) -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    stream.is_terminal()
        && !is_refused
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Draws a diagnostic, with its span underlined in the source. Its size does not depend on the
/// length of the line.
pub(crate) fn render(
    diagnostic: &Diagnostic,
    source: Option<&Source>,
    is_colourful: bool,
) -> String {
    let level = match diagnostic.severity() {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::NOTE,
    };
    let excerpt = source
        .zip(diagnostic.span())
        .map(|(source, span)| Excerpt::new(&source.text, span.range()));
    let mut group = Group::with_title(level.primary_title(diagnostic.message()));
    group = match (source, &excerpt) {
        (Some(source), Some(excerpt)) => {
            let underline = AnnotationKind::Primary.span(excerpt.underlined.clone());
            let snippet = Snippet::source(&excerpt.text).path(&source.name);
            group.element(snippet.line_start(excerpt.line).annotation(underline))
        }
        (Some(source), None) => group.element(Origin::path(&source.name)),
        (None, _) => group,
    };
    group = group.elements(diagnostic.hint_spelled(flag).map(|hint| Level::HELP.message(hint)));
    let renderer = if is_colourful { Renderer::styled() } else { Renderer::plain() };
    let drawn = renderer.term_width(12 * CONTEXT).render(&[group]);
    let Some(Excerpt { line, column, text, underlined }) = excerpt else { return drawn };
    // The renderer counts columns from the start of the excerpt, which is not that of a long line.
    let counted = text[..underlined.start].chars().count() + 1;
    drawn.replacen(&format!(":{line}:{counted}\n"), &format!(":{line}:{column}\n"), 1)
}

/// An option of the library, as the command has it.
pub(crate) fn flag(setting: &Setting) -> String {
    match setting.value() {
        Some(value) => format!("--{} {value}", setting.name()),
        None => format!("--{}", setting.name()),
    }
}

fn emit(text: &str) {
    // With standard error closed there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "{text}");
}

/// The part of a line around a place.
pub(crate) struct Excerpt {
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) text: String,
    pub(crate) underlined: Range<usize>,
}

impl Excerpt {
    pub(crate) fn new(text: &str, place: Range<usize>) -> Self {
        let (above, rest) = text.split_at(text.floor_char_boundary(place.start));
        let before = above.rsplit('\n').next().unwrap_or_default();
        let rest = rest.split('\n').next().unwrap_or_default().trim_end_matches('\r');
        let length = rest.floor_char_boundary(place.len().min(CONTEXT));

        let shown_before =
            &before[before.ceil_char_boundary(before.len().saturating_sub(CONTEXT))..];
        let shown_rest = &rest[..rest.floor_char_boundary(length + CONTEXT)];
        let cut = |shown: &str, whole: &str| if shown.len() < whole.len() { "…" } else { "" };
        let opening = format!("{}{shown_before}", cut(shown_before, before));
        let (line, column) = Span::from(place).line_and_column(text);
        Self {
            line,
            column,
            underlined: opening.len()..opening.len() + length,
            text: format!("{opening}{shown_rest}{}", cut(shown_rest, rest)),
        }
    }
}
