//! One answer for a person to read. Its first line says everything that is not a picture.

use std::borrow::Cow;
use std::io::{self, Write};

use kasami::parse::{Answer, Mistake, Origin};
use kasami::spelling::printable;
use kasami::{Error, Grammar};
use kasami_core::Split;
use kasami_cyk::Count;
use kasami_render::text::{self as draw, visible};
use unicode_width::UnicodeWidthStr;

use super::run;
use crate::diagnostics::Excerpt;

pub(super) fn write(
    out: &mut Vec<u8>,
    grammar: &Grammar,
    word: &str,
    answer: &Answer,
    origin: Origin<'_>,
) -> io::Result<()> {
    let verdict = if answer.accepted { "accepted" } else { "rejected" };
    write!(out, "{verdict}  {}", title(word, origin))?;
    match &answer.mistake {
        Some(mistake) => write_mistake(out, word, mistake, origin)?,
        None => write_figures(out, answer)?,
    }
    if let Some(next) = &answer.next {
        let next = next.as_ref().map(|next| next.in_words(usize::MAX));
        writeln!(out, "next: {}", next.as_deref().unwrap_or("nothing"))?;
    }

    let tokens: Vec<&str> = answer.tokens.iter().flat_map(|tokens| tokens.iter()).collect();
    if let Some(Some(run)) = &answer.run {
        run::write(out, run, &tokens, grammar.split())?;
    }
    for tree in answer.tree.iter().chain(answer.trees.iter().flatten()) {
        write!(out, "\n{}", draw::tree(grammar, tree.flat(), &tokens))?;
    }
    if let Some(forms) = &answer.derivation {
        write_derivation(out, forms, grammar.split())?;
    }
    if let Some(table) = &answer.table {
        write!(out, "\n{}", draw::table(grammar, &tokens, |start, end| table.cell(start, end)))?;
    }
    Ok(())
}

pub(super) fn write_unanswered(
    out: &mut Vec<u8>,
    word: &str,
    origin: Origin<'_>,
    error: &Error,
) -> io::Result<()> {
    match origin {
        Origin::Line(line) => writeln!(out, "unknown   line {line}  ({error})"),
        _ => writeln!(out, "unknown   {}  ({error})", title(word, origin)),
    }
}

/// What an answer calls the word.
fn title<'a>(word: &'a str, origin: Origin<'a>) -> Cow<'a, str> {
    match origin {
        Origin::File(name) => name.into(),
        _ if word.is_empty() => "ε".into(),
        _ => printable(word),
    }
}

fn write_figures(out: &mut Vec<u8>, answer: &Answer) -> io::Result<()> {
    let counted =
        |count: String, noun| format!("{count} {noun}{}", if count == "1" { "" } else { "s" });
    let mut figures = Vec::new();
    match &answer.count {
        Some(Count::Finite(count)) => figures.push(counted(count.to_string(), "tree")),
        Some(Count::Infinite) => figures.push("infinitely many trees".to_owned()),
        None => {}
    }
    if let Some(steps) = answer.steps {
        figures.push(counted(steps.to_string(), "step"));
    }
    if let Some(logs) = answer.log_weights {
        figures.push(format!("log weight {:.6} of {:.6} in all", logs.best, logs.total));
    }
    if figures.is_empty() { writeln!(out) } else { writeln!(out, "  ({})", figures.join(", ")) }
}

fn write_mistake(
    out: &mut Vec<u8>,
    word: &str,
    mistake: &Mistake,
    origin: Origin<'_>,
) -> io::Result<()> {
    writeln!(out, "  ({mistake})")?;
    // A list keeps to one line for each word.
    if mistake.expected.is_nothing() || matches!(origin, Origin::Line(_)) {
        return Ok(());
    }
    let Excerpt { text: shown, underlined, .. } = Excerpt::new(word, mistake.bytes.clone());
    let width = |text: &str| printable(text).width();
    let indent = " ".repeat("rejected  ".len());
    // A short word is already on the screen.
    if origin != Origin::Typed || shown != word {
        writeln!(out, "{indent}{}", printable(&shown))?;
    }
    let before = " ".repeat(width(&shown[..underlined.start]));
    writeln!(out, "{indent}{before}{}", "^".repeat(width(&shown[underlined]).max(1)))
}

fn write_derivation(out: &mut Vec<u8>, forms: &[Vec<String>], split: Split) -> io::Result<()> {
    let is_short = |symbol: &String| symbol.chars().nth(1).is_none();
    let is_packed = split != Split::Words && forms.iter().flatten().all(is_short);
    for (step, form) in forms.iter().enumerate() {
        let symbols: Vec<_> = form.iter().map(|symbol| visible(symbol)).collect();
        let line = if form.is_empty() {
            "ε".into()
        } else {
            symbols.join(if is_packed { "" } else { " " })
        };
        writeln!(out, "{} {line}", if step == 0 { "\n " } else { "⇒" })?;
    }
    Ok(())
}
