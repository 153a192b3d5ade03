//! Warnings for text that has two plausible readings. Each says which was taken, and how to get
//! the other, and comes only once for a file.

mod style;
mod symbols;

use kasami_core::{Grammar, Span, analysis};

pub(super) use style::about_style;
pub(super) use symbols::{about_symbols, may_be_empty};

use super::layout::Layout;
use crate::Diagnostic;
use crate::diagnostic::Code;

/// Students list the rules in any order, and take `S` for the start all the same.
pub(super) fn about_start(grammar: &Grammar, first: Span) -> Option<Diagnostic> {
    let usual =
        grammar.nonterminal("S").filter(|&it| !analysis::reachable(grammar).contains(it))?;
    let is_above =
        analysis::reachable(&grammar.clone().with_start(usual)).contains(grammar.start());
    let warning =
        Diagnostic::warning("the first left side is the start symbol, and never leads to `S`");
    is_above.then(|| {
        warning.at(first).with_hint("if `S` is meant, pass `--start S`; if not, add `%start`")
    })
}

fn read_as(layout: &Layout<'_>, span: Span, reading: &str, hint: &str) -> Diagnostic {
    let text = Code(&layout.text[span.range()]);
    Diagnostic::warning(format!("{text} is read as {reading}")).at(span).with_hint(hint)
}
