//! Automata as courses write them: `F = {q1}`, `δ(q0, a) = q1`, `p -a-> q` and tables.

mod fields;
mod headers;
mod table;
mod transitions;

use kasami_core::reading::{is_prose, lines, near_line, place_in};
use kasami_core::{Diagnostic, Problem};

use super::directives::Directives;
use super::line::{Arrow, Item};

/// The lines of a text that are not in Kasami's own format.
pub(super) struct Course<'t> {
    text: &'t str,
    /// Whether any line was taken.
    pub(super) is_used: bool,
    /// The initial state and the bottom of the stack in `M = (Q, Σ, Γ, δ, q0, Z, F)`.
    tuple: [Option<&'t str>; 2],
}

impl<'t> Course<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self { text, is_used: false, tuple: [None; 2] }
    }

    /// Reads a line, unless it is none of these. One that `is_well_formed` in Kasami's own format
    /// is taken only if it cannot be meant so.
    pub(super) fn line(
        &mut self,
        line: &'t str,
        is_well_formed: bool,
        directives: &mut Directives<'t>,
    ) -> Option<Vec<Arrow<'t>>> {
        if line.starts_with(['%', '|']) || (is_well_formed && !transitions::is_unmistakable(line)) {
            return None;
        }
        let mut arrows = Vec::new();
        let clause = line.strip_suffix(", and").or(line.strip_suffix(", where")).unwrap_or(line);
        for statement in fields::statements(fields::without_number(clause)) {
            match self.header(statement, directives) {
                Some(rest) => {
                    for inner in fields::statements(rest) {
                        arrows.extend(self.transition(inner).or_else(|| self.triple(inner))?)
                    }
                }
                None => arrows.extend(self.transition(statement)?),
            }
        }
        self.is_used = true;
        Some(arrows)
    }

    /// Reads the lines that nothing else took as a table or as triples. It leaves those that are neither.
    pub(super) fn rest(
        &mut self,
        rest: &mut Vec<&'t str>,
        directives: &mut Directives<'t>,
        arrows: &mut Vec<Arrow<'t>>,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        rest.retain(|line| !table::is_rule(line));
        let is_first = |line: &str| {
            lines(self.text)
                .find(|line| !line.starts_with('#'))
                .is_some_and(|first| first.as_ptr() == line.as_ptr())
        };
        if let Some(&title) = rest.first().filter(|&&line| is_first(line) && is_title(line)) {
            let warning = Problem::SkippedText
                .warning("this line is no transition, and is skipped as a title");
            diagnostics
                .push(warning.at(place_in(self.text, title)).with_hint("put `#` before a comment"));
            rest.remove(0);
        }
        if rest.is_empty() || !arrows.is_empty() {
            return;
        }
        let triples = || {
            rest.iter()
                .flat_map(|line| fields::statements(line))
                .map(|line| self.triple(line))
                .collect::<Option<Vec<_>>>()
        };
        // A line such as `Present state   Next state` may stand above the labels.
        let is_heading = rest[0].split_whitespace().all(is_prose);
        if let Some(found) = self
            .table(rest, directives)
            .or_else(|| self.table(&rest[1..], directives).filter(|_| is_heading))
            .or_else(|| Some(triples()?.into_iter().flatten().collect()))
        {
            (*arrows, self.is_used) = (found, true);
            rest.clear();
        }
    }

    /// Fills in what a course takes for granted, and warns of what it cannot.
    pub(super) fn finish(
        &self,
        directives: &mut Directives<'t>,
        arrows: &[Arrow<'t>],
        has_start: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let is_source = |name: &&str| arrows.iter().any(|arrow| arrow.from.text == *name);
        if directives.start.is_none() {
            directives.start = self.tuple[0].filter(is_source).map(|name| self.item(name));
        }
        if let (None, false, Some(first)) = (&directives.start, has_start, arrows.first()) {
            let usual = arrows
                .iter()
                .map(|arrow| &arrow.from)
                .find(|from| matches!(from.text, "q0" | "q₀" | "q_0" | "q_{0}"));
            let message = format!(
                "nothing names the initial state, so `{}` is taken",
                usual.unwrap_or(&first.from).text
            );
            let said = if usual.is_some() {
                Problem::Assumed.note(message)
            } else {
                Problem::NoStart.warning(message)
            };
            let start = usual.unwrap_or(&first.from).clone();
            diagnostics.push(
                said.at(start.place.clone()).with_hint("name it on a line such as `Start: q0`"),
            );
            directives.start = Some(start);
        }
        let pops = || arrows.iter().flat_map(|arrow| &arrow.pop);
        if directives.bottom.is_none() {
            // The bottom of the stack is popped, and never pushed by a move that has not popped it.
            let is_introduced = |name: &str| {
                arrows.iter().any(|arrow| {
                    arrow.pop.iter().all(|pop| pop.text != name)
                        && arrow
                            .targets
                            .iter()
                            .flat_map(|target| &target.push)
                            .any(|push| push.text.contains(name))
                })
            };
            let usual = ["Z0", "Z₀", "Z_0", "Z_{0}", "Z", "z0", "z", "$", "#", "⊥"].into_iter();
            let mut popped = self.tuple[1]
                .into_iter()
                .chain(usual.filter(|name| !is_introduced(name)))
                .filter_map(|name| pops().find(|pop| pop.text == name));
            directives.bottom = popped.next().cloned();
            diagnostics.extend(directives.bottom.iter().filter(|_| self.tuple[1].is_none()).map(
                |bottom| {
                    Problem::Assumed
                        .note(format!("the stack is taken to start with `{}`", bottom.text))
                        .at(bottom.place.clone())
                },
            ));
        }
        if directives.accepting.is_empty() && pops().next().is_none() {
            let warning = Problem::Useless.warning("no state is final, so the language is empty");
            diagnostics.push(warning.with_hint(
                "list them on a line such as `Final: q1 q2`, or put `*` before them in a table",
            ));
        }
    }

    fn item(&self, text: &'t str) -> Item<'t> {
        Item { text, place: place_in(self.text, text) }
    }
}

fn is_title(line: &str) -> bool {
    let is_heading = line.contains(['|', '\t'])
        || line.contains("  ")
        || line.split_whitespace().skip(1).all(|word| word.chars().count() == 1);
    line.split_whitespace().any(is_prose) && !is_heading && transitions::arrow_in(line).is_none()
}

/// Whether a text has what only an automaton has, in the spellings of courses.
pub(super) fn is_likely(text: &str) -> bool {
    let kept = Vec::from_iter(lines(text).filter(|line| !line.starts_with('#')));
    let lines = || kept.iter().copied();
    let is_function = |line: &str| {
        ["δ", "Δ", "𝛿", "delta", "\\delta", "$\\delta", "d"].iter().any(|name| {
            line.strip_prefix(name).is_some_and(|rest| rest.starts_with('(') && rest.contains(','))
        })
    };
    // Rosen has `f(s0, 0) = s1`. Such a name alone could begin a rule.
    let is_equation = |line: &str| {
        let call = line.split_once('=').and_then(|(call, _)| call.split_once('('));
        call.is_some_and(|(name, arguments)| {
            ["f", "T", "t", "σ", "∂", "move"].contains(&name)
                && arguments.contains(',')
                && arguments.trim_end().ends_with(')')
        })
    };
    let is_marked_row = |line: &str| {
        let row = line.trim_start_matches(['|', '*', ' ', '\t']);
        !row.starts_with(char::is_alphanumeric)
            && (row.starts_with('>') || transitions::arrow_in(row).is_some_and(|(at, _)| at == 0))
            && fields::split(row).len() > 1
    };
    let has_inner_arrow = |line: &str| {
        (transitions::arrow_in(line).is_some() && !is_marked_row(line))
            || line.contains(['=', '"', '<'])
    };
    let has_set = |names: &[char]| {
        lines()
            .map(near_line)
            .filter(|line| line.contains('{'))
            .flat_map(|line| fields::statements(fields::without_number(line)))
            .any(|line| {
                let rest = line.strip_prefix(names);
                let set = rest.and_then(|rest| rest.trim_start().strip_prefix('='));
                let parts = set.and_then(|set| set.trim_start().strip_prefix('{')?.split_once('}'));
                parts.is_some_and(|(members, after)| {
                    !members.contains(['"', '|'])
                        && (after.is_empty() || after.starts_with([',', '.']))
                })
            })
    };
    let is_tuple =
        |line: &str| line.contains("= (") && (line.contains(", δ,") || line.contains(", Δ,"));
    let has_start = |line: &str| {
        ["start ", "Start ", "initial ", "Initial "].iter().any(|word| line.starts_with(word))
            && transitions::arrow_in(line).is_none()
    };
    lines().any(|line| {
        is_function(line) || is_equation(line) || is_tuple(line) || headers::is_telltale(line)
    }) || (lines().any(headers::is_bare_final)
        && lines().any(|line| has_start(line) || transitions::is_unmistakable(line)))
        || lines().next().is_some_and(|first| {
            first.starts_with("δ ")
                && transitions::arrow_in(first).is_none()
                && !first.contains('=')
        })
        || (table::has_marks(&kept) && !lines().any(has_inner_arrow))
        || (has_set(&['Q', 'K']) && has_set(&['F']))
        || (lines().skip(1).any(is_marked_row)
            && !lines().any(has_inner_arrow)
            && lines().next().is_some_and(|first| fields::split(first).len() > 1))
}
