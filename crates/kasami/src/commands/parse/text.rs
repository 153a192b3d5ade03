//! One answer for a person to read. Its first line says everything that is not a picture.

use std::io::{self, Write};

use kasami_core::Split;
use kasami_cyk::{Count, Expected};
use kasami_render::text::{self as draw, visible};
use unicode_width::UnicodeWidthStr;

use super::answer::{Answer, Mistake, Trouble};
use super::judge::{Judge, Origin};
use crate::diagnostics::Excerpt;
use crate::words::printable;

/// A rejection lists this many of the tokens that could have come. `--next` lists them all.
const MOST_EXPECTED: usize = 16;

pub(super) fn write(
    out: &mut Vec<u8>,
    judge: &Judge,
    answer: &Answer<'_>,
    origin: Origin<'_>,
) -> io::Result<()> {
    let verdict = if answer.is_accepted { "accepted" } else { "rejected" };
    write!(out, "{verdict}  {}", origin.title(answer.text))?;
    match &answer.mistake {
        Some(mistake) => write_mistake(out, judge, answer.text, mistake, origin)?,
        None => write_figures(out, answer)?,
    }
    if judge.questions.next {
        let next = answer.next.as_ref().map(|next| alternatives(judge, next, usize::MAX));
        writeln!(out, "next: {}", next.as_deref().unwrap_or("nothing"))?;
    }

    let grammar = &judge.grammar;
    if let Some(run) = &answer.run {
        run.write(out, &answer.tokens, grammar.split())?;
    }
    for tree in answer.tree.iter().chain(&answer.trees) {
        write!(out, "\n{}", draw::tree(grammar, tree, &answer.tokens))?;
    }
    if let Some(forms) = &answer.derivation {
        let is_short = |symbol: &&str| symbol.chars().nth(1).is_none();
        let is_packed = grammar.split() != Split::Words && forms.iter().flatten().all(is_short);
        for (step, form) in forms.iter().enumerate() {
            let symbols: Vec<_> = form.iter().map(|symbol| visible(symbol)).collect();
            let line = if form.is_empty() {
                "ε".into()
            } else {
                symbols.join(if is_packed { "" } else { " " })
            };
            writeln!(out, "{} {line}", if step == 0 { "\n " } else { "⇒" })?;
        }
    }
    if let Some(table) = &answer.table {
        write!(
            out,
            "\n{}",
            draw::table(grammar, &answer.tokens, |start, end| table.cell(start, end))
        )?;
    }
    Ok(())
}

pub(super) fn write_trouble(
    out: &mut Vec<u8>,
    word: &str,
    origin: Origin<'_>,
    trouble: &Trouble,
) -> io::Result<()> {
    match origin {
        Origin::Line(line) => writeln!(out, "unknown   line {line}  ({trouble})"),
        _ => writeln!(out, "unknown   {}  ({trouble})", origin.title(word)),
    }
}

fn write_figures(out: &mut Vec<u8>, answer: &Answer<'_>) -> io::Result<()> {
    let counted =
        |count: String, noun| format!("{count} {noun}{}", if count == "1" { "" } else { "s" });
    let mut figures = Vec::new();
    figures.extend(answer.count.as_ref().map(|count| match count {
        Count::Finite(count) => counted(count.to_string(), "tree"),
        Count::Infinite => "infinitely many trees".to_owned(),
    }));
    figures.extend(answer.steps.map(|steps| counted(steps.to_string(), "step")));
    figures.extend(
        answer
            .log_weights
            .map(|logs| format!("log weight {:.6} of {:.6} in all", logs.best, logs.total)),
    );
    if figures.is_empty() { writeln!(out) } else { writeln!(out, "  ({})", figures.join(", ")) }
}

fn write_mistake(
    out: &mut Vec<u8>,
    judge: &Judge,
    text: &str,
    mistake: &Mistake,
    origin: Origin<'_>,
) -> io::Result<()> {
    let token = &text[mistake.place.clone()];
    let expected = mistake.rejection.expected();
    let Excerpt { line, column, text: shown, underlined } = excerpt(text, mistake, origin);
    let found = match token {
        "" => "ends too soon".to_owned(),
        _ if judge.alphabet.letter_of(token).is_none() => {
            let may_be_several = token.contains(char::is_alphanumeric)
                && token.contains(|it: char| it.is_ascii_punctuation());
            let reminder = if may_be_several { ", and only spaces separate tokens" } else { "" };
            format!("the grammar has no `{}`{reminder}", visible(token))
        }
        _ => format!("unexpected `{}`", visible(token)),
    };
    if expected.terminals().is_empty() && !expected.can_end() {
        return writeln!(out, "  (the language is empty)");
    }
    writeln!(
        out,
        "  ({line}:{column}: {found}; expected {})",
        alternatives(judge, expected, MOST_EXPECTED)
    )?;

    // A list keeps to one line for each word, and a short word is already on the screen.
    let width = |text: &str| printable(text).width();
    let indent = " ".repeat("rejected  ".len());
    match origin {
        Origin::Line(_) => return Ok(()),
        Origin::Argument if shown == text => {}
        _ => writeln!(out, "{indent}{}", printable(&shown))?,
    }
    let before = " ".repeat(width(&shown[..underlined.start]));
    writeln!(out, "{indent}{before}{}", "^".repeat(width(&shown[underlined]).max(1)))
}

/// Where a mistake is, by the lines of the word's file.
pub(super) fn excerpt(text: &str, mistake: &Mistake, origin: Origin<'_>) -> Excerpt {
    let excerpt = Excerpt::new(text, mistake.place.clone());
    match origin {
        Origin::Line(line) => Excerpt { line, ..excerpt },
        _ => excerpt,
    }
}

fn alternatives(judge: &Judge, expected: &Expected, most: usize) -> String {
    let tokens = judge.spell(expected);
    let quoted = |token: &&str| format!("`{}`", visible(token));
    let mut all: Vec<String> = tokens.iter().take(most).map(quoted).collect();
    all.extend((tokens.len() > most).then(|| format!("{} more", tokens.len() - most)));
    all.extend(expected.can_end().then(|| "the end".to_owned()));
    match all.pop() {
        None => "nothing".to_owned(),
        Some(only) if all.is_empty() => only,
        Some(last) => format!("{} or {last}", all.join(", ")),
    }
}
