//! The text format for automata.

mod course;
mod directives;
mod lexer;
mod line;
mod lints;
mod lower;
mod oddities;
mod print;
mod repairs;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub, unused_imports, private_interfaces)]
    grammar,
    "/text/grammar.rs"
);

use kasami_core::{
    Diagnostic, Leniency, Limit, Limits, Problem, ReadError, Severity, Split, reading,
};

use kasami_core::reading::{Edited, clean, place_in};

use crate::{Acceptance, Machine};
use course::Course;
use directives::Directives;
use line::{Arrow, Line};

/// What the items of a line can take, as their lists grow.
const BYTES_PER_CHARACTER: u64 = 64;

/// Reads a finite or pushdown automaton, with its warnings.
///
/// ```
/// use kasami_automata::{Machine, ReadOptions, read};
///
/// let text = "%dfa\n%start even\n%accept odd\neven a, b -> odd\nodd a, b -> even\n";
/// let (Machine::Finite(nfa), _) = read(text, &ReadOptions::default())? else { panic!() };
///
/// assert!(nfa.accepts(["a", "b", "a"]));
/// assert_eq!(nfa.to_string(), text);
/// # Ok::<(), kasami_core::ReadError>(())
/// ```
///
/// # Errors
///
/// With the mistake of every line that has one, or if a limit is reached.
pub fn read(text: &str, options: &ReadOptions) -> Result<(Machine, Vec<Diagnostic>), ReadError> {
    options.limits.check(Limit::FileSize, text.len() as u64, "the automaton")?;
    if options.leniency == Leniency::Strict {
        return read_lines(text, options, false);
    }
    let (edits, doubt) = clean(text).unzip();
    let source = edits.map_or(Edited::new(text), |edits| Edited::new(text).with(&edits));
    let meant =
        read_lines(source.text(), options, false).map_err(|error| source.place_error(error));
    let meant = meant.map(|(machine, said)| {
        let placed = said.into_iter().map(|each| source.place(each));
        let mut said = Vec::from_iter(doubt.iter().map(|doubt| doubt.taken()).chain(placed));
        if is_printed_table(text) {
            for doubt in said.iter_mut().filter(|each| each.problem().is_doubt()) {
                *doubt = doubt.clone().into_note();
            }
        }
        (machine, said)
    });
    let is_in_doubt = meant.as_ref().map_or(true, |(_, said)| !said.is_empty())
        || text.contains("//")
        || text.contains('ɛ');
    let as_printed = (is_in_doubt && options.leniency == Leniency::Normal)
        .then(|| read_as_printed(text, options));
    as_printed.flatten().map_or(meant, Ok)
}

/// Kasami's tables have `δ` in the corner, after a column of marks, and no quotes to settle a doubt.
fn is_printed_table(text: &str) -> bool {
    let heading = text.lines().find(|line| !line.is_empty() && !line.starts_with('#'));
    heading.is_some_and(|line| line.starts_with("   ") && line.trim_start().starts_with("δ  "))
}

/// The literal reading, if the text is what Kasami prints for it, in whatever order.
fn read_as_printed(text: &str, options: &ReadOptions) -> Option<(Machine, Vec<Diagnostic>)> {
    fn words(text: &str) -> Vec<&str> {
        let words = text.split([' ', ',', '\n', '\r']).map(|word| word.trim_matches('\''));
        let mut words = Vec::from_iter(words.filter(|word| !word.is_empty()));
        words.sort_unstable();
        words
    }
    text.get(..4).filter(|kind| matches!(*kind, "%dfa" | "%nfa" | "%pda"))?;
    let literal =
        read_lines(text, &ReadOptions { leniency: Leniency::Strict, ..options.clone() }, true)
            .ok()?;
    let printed = match &literal.0 {
        Machine::Finite(nfa) => nfa.to_string(),
        Machine::Pushdown(pda) => pda.to_string(),
        Machine::Expression(_) => return None,
    };
    (words(&printed) == words(text)).then_some(literal)
}

fn read_lines(
    text: &str,
    options: &ReadOptions,
    is_printed: bool,
) -> Result<(Machine, Vec<Diagnostic>), ReadError> {
    let is_strict = options.leniency == Leniency::Strict;
    let (mut directives, mut arrows, mut errors) = (Directives::default(), Vec::new(), Vec::new());
    let (mut course, mut unread, mut diagnostics) = (Course::new(text), Vec::new(), Vec::new());
    let parse = |line| line::parse(place_in(text, line).start, line);
    for line in line::lines(text, is_printed) {
        options.limits.check(Limit::Memory, line.len() as u64 * BYTES_PER_CHARACTER, "one line")?;
        let parsed = parse(line);
        let is_broken = parsed.as_ref().is_err_and(|error| error.problem() == Problem::Unclosed)
            && !line.contains(['(', '=']);
        let other = if is_strict || is_broken {
            None
        } else {
            course.line(line, parsed.is_ok(), &mut directives)
        };
        match (other, parsed) {
            (Some(more), _) => arrows.extend(more),
            (None, Ok(Line::Directive(name, place, items))) => {
                errors.extend(directives.add(name, place, items).err())
            }
            (None, Ok(Line::Arrow(arrow))) => arrows.push(arrow),
            (None, Err(_)) => unread.push(line),
        }
    }
    if !is_strict {
        course.rest(&mut unread, &mut directives, &mut arrows, &mut diagnostics);
    }
    errors.extend(unread.into_iter().filter_map(|line| parse(line).err()));
    if !errors.is_empty() {
        return Err(ReadError::invalid(errors));
    }
    if course.is_used {
        course.finish(&mut directives, &arrows, options.start.is_some(), &mut diagnostics);
    }
    check_size(&arrows, &options.limits)?;
    if !is_strict {
        repairs::repair(text, &mut directives, &mut arrows, options, &mut diagnostics);
        check_size(&arrows, &options.limits)?;
    }
    let (machine, mut diagnostics) = lower::lower(&directives, &arrows, options, diagnostics)?;
    // Whoever names the kind and keeps to the format has read the manual.
    let is_open = !is_strict && (course.is_used || directives.kind.is_none());
    if is_open && diagnostics.iter().all(|each| each.severity() != Severity::Warning) {
        diagnostics.extend(oddities::first(&directives, &arrows));
        diagnostics.sort_by_key(Diagnostic::span);
    }
    Ok((machine, diagnostics))
}

/// A list on each side makes a transition for each pair, with a copy of the stack.
fn check_size(arrows: &[Arrow<'_>], limits: &Limits) -> Result<(), ReadError> {
    let size = |arrow: &Arrow<'_>| {
        let right: usize =
            arrow.targets.iter().map(|target| 1 + arrow.pop.len() + target.push.len()).sum();
        arrow.labels.len() as u64 * right as u64
    };
    Ok(limits.check(Limit::Rules, arrows.iter().map(size).sum(), "the automaton")?)
}

/// Whether a text has a line that only automata have, such as `%accept q` or `δ(p, a) = q`.
pub fn is_automaton(text: &str) -> bool {
    let directives = reading::lines(text).filter(|line| line.starts_with('%'));
    let mut firsts = directives.filter_map(|line| line.split_whitespace().next());
    firsts.any(|first| matches!(first, "%dfa" | "%nfa" | "%pda" | "%accept" | "%accept-by"))
        || is_printed_table(text)
        || course::is_likely(text)
        || (text.contains("\\begin{")
            && clean(text)
                .is_some_and(|(edits, _)| course::is_likely(Edited::new(text).with(&edits).text())))
}

/// Choices that override those of an automaton's file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The name of the initial state.
    pub start: Option<String>,
    /// How a pushdown automaton accepts.
    pub acceptance: Option<Acceptance>,
    /// How words are cut into tokens.
    pub split: Option<Split>,
    /// One more way to write the empty word, such as `e`.
    pub epsilon: Option<String>,
    /// What to do where the text may mean something else than it says.
    pub leniency: Leniency,
    /// Bounds on the text and on the automaton.
    pub limits: Limits,
}
