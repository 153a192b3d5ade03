//! The text format for automata.

mod directives;
mod lexer;
mod line;
mod lints;
mod lower;
mod print;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub, unused_imports, private_interfaces)]
    grammar,
    "/text/grammar.rs"
);

use kasami_core::{Diagnostic, Limit, Limits, ReadError, Split};

use crate::{Acceptance, Machine};
use directives::Directives;
use line::Line;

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
    let (mut directives, mut arrows, mut errors) = (Directives::default(), Vec::new(), Vec::new());
    let mut transitions = 0u64;
    for (offset, line) in line::lines(text) {
        options.limits.check(Limit::Memory, line.len() as u64 * BYTES_PER_CHARACTER, "one line")?;
        match line::parse(offset, line) {
            Ok(Line::Directive(name, place, items)) => {
                errors.extend(directives.add(name, place, items).err())
            }
            Ok(Line::Arrow(arrow)) => {
                // A list on each side makes a transition for each pair, with a copy of the stack.
                let right: usize =
                    arrow.targets.iter().map(|it| 1 + arrow.pop.len() + it.push.len()).sum();
                transitions += arrow.labels.len() as u64 * right as u64;
                options.limits.check(Limit::Rules, transitions, "the automaton")?;
                arrows.push(arrow);
            }
            Err(error) => errors.push(error),
        }
    }
    if !errors.is_empty() {
        return Err(ReadError::invalid(errors));
    }
    lower::lower(&directives, &arrows, options)
}

/// Whether a text has a directive that only automata have, such as `%dfa` or `%accept`.
pub fn is_automaton(text: &str) -> bool {
    let mut firsts = text.split(['\n', '\r']).filter_map(|line| line.split_whitespace().next());
    firsts.any(|first| matches!(first, "%dfa" | "%nfa" | "%pda" | "%accept" | "%accept-by"))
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
    /// Bounds on the text and on the automaton.
    pub limits: Limits,
}
