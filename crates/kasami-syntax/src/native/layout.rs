//! Which lines are rules, and where their two sides lie.

use kasami_core::{Problem, Span};

use kasami_core::reading::raw_lines;
use kasami_core::reading::spellings::ARROWS;

use super::headers::Headers;
use super::names::{Names, is_bar, is_blank, prefix_while, trim, words};
use crate::Diagnostic;
use crate::diagnostic::span_in;

/// A file cut into rules whose right sides are still text. Every slice is a part of `text`.
pub(super) struct Layout<'t> {
    pub(super) text: &'t str,
    pub(super) rules: Vec<RuleText<'t>>,
    pub(super) headers: Headers<'t>,
    pub(super) names: Names<'t>,
    /// Those of each rule's right side, so that a repair can pass over most rules of a large file.
    signs: Vec<Signs>,
}

/// The ASCII characters of a text, and whether it has others.
#[derive(Clone, Copy)]
struct Signs(u128);

impl Signs {
    fn of<'a>(lines: impl IntoIterator<Item = &'a str>) -> Self {
        let mut signs = 0;
        for line in lines {
            signs = line.bytes().fold(signs, |signs, byte| signs | 1 << byte.min(127));
        }
        Self(signs)
    }
}

/// A left side with all its alternatives.
pub(super) struct RuleText<'t> {
    pub(super) lhs: &'t str,
    pub(super) arrow: &'t str,
    /// The right side, line by line. There is at least one.
    pub(super) lines: Vec<&'t str>,
    /// The number after `;` or `#`, in the dialects that write weights so.
    pub(super) weight: Option<&'t str>,
}

impl<'t> Layout<'t> {
    pub(super) fn of(text: &'t str, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let (rules, headers, names, signs) = Default::default();
        let mut layout = Self { text, rules, headers, names, signs };
        let (mut preamble, mut others) = (Vec::new(), Vec::new());
        for line in raw_lines(text).map(trim).filter(|line| !is_comment(line)) {
            let line = layout.headers.strip_productions_heading(line);
            if line.is_empty() || layout.continue_rule(line) {
                continue;
            }
            if line.starts_with('%') {
                diagnostics.extend(layout.headers.directive(text, line).err());
            } else if line.starts_with(is_bar) {
                let error = Problem::Syntax.error("there is no rule for this `|` to continue");
                diagnostics
                    .push(error.at(layout.span(line)).with_hint("start with a left side and `->`"));
            } else if find_arrow(line).is_some() {
                layout.headers.close_list();
                layout.add_rules(line);
            } else if !layout.headers.header(line, &mut preamble) {
                if layout.rules.is_empty() {
                    preamble.push(line);
                } else {
                    others.push(line);
                }
            }
        }
        layout.take_trailing_weights();
        diagnostics.extend(layout.strip_terminators());
        for name in
            layout.rules.iter().map(|rule| rule.lhs).chain(layout.headers.variables.iter().copied())
        {
            layout.names.insert(name);
        }
        for line in preamble {
            diagnostics
                .push(layout.name_start(line).unwrap_or_else(|| layout.judge_preamble(line)));
        }
        for line in others {
            diagnostics.push(layout.name_start(line).unwrap_or_else(|| layout.judge_remark(line)));
        }
        layout.signs =
            layout.rules.iter().map(|rule| Signs::of(rule.lines.iter().copied())).collect();
        layout
    }

    pub(super) fn span(&self, part: &str) -> Span {
        span_in(self.text, part)
    }

    /// Every line of every right side.
    pub(super) fn right_sides(&self) -> impl Iterator<Item = &'t str> + Clone {
        self.rules.iter().flat_map(|rule| rule.lines.iter().copied())
    }

    /// The rules whose right sides have one of some characters, and perhaps a few more.
    pub(super) fn rules_with(
        &self,
        any_of: &str,
    ) -> impl Iterator<Item = &RuleText<'t>> + Clone + use<'_, 't> {
        let wanted = Signs::of([any_of]);
        let rules = self.rules.iter().zip(&self.signs);
        rules.filter(move |(_, signs)| signs.0 & wanted.0 != 0).map(|(rule, _)| rule)
    }

    /// The lines of [those rules](Self::rules_with).
    pub(super) fn right_sides_with(
        &self,
        any_of: &str,
    ) -> impl Iterator<Item = &'t str> + Clone + use<'_, 't> {
        self.rules_with(any_of).flat_map(|rule| rule.lines.iter().copied())
    }

    /// Adds a line to the last rule if it starts with `|`, or the line before ends in `|` or `\`.
    fn continue_rule(&mut self, line: &'t str) -> bool {
        let Some(rule) = self.rules.last_mut() else { return false };
        let Some(last) = rule.lines.last_mut() else { return false };
        let is_open = last.is_empty() || last.ends_with(is_bar) || last.ends_with('\\');
        let runs_on = is_open && !line.starts_with('%') && find_arrow(line).is_none();
        if runs_on {
            *last = last.strip_suffix('\\').unwrap_or(last);
        }
        let continues = runs_on || line.starts_with(is_bar) || line == ";";
        if continues {
            rule.lines.push(line);
        }
        continues
    }

    /// Adds the rule on a line, or the several in `S -> AB; A -> a`.
    fn add_rules(&mut self, line: &'t str) {
        let first = strip_number(line);
        let mut rest = first;
        let is_whole_text = trim(self.text).len() == line.len();
        while let Some((at, arrow)) = find_arrow(rest) {
            let (lhs, rhs) = (trim(&rest[..at]), &rest[at + arrow.len()..]);
            let next = end_of_rule(rhs);
            let (own, after) = next.map_or((rhs, ""), |end| (&rhs[..end], &rhs[end + 1..]));
            // Once `;` has parted the rules on a text's only line, one at its end is no terminal.
            let own = if rest.len() < first.len() && is_whole_text {
                trim(own).strip_suffix(';').unwrap_or(own)
            } else {
                own
            };
            let arrow = &rest[at..at + arrow.len()];
            self.rules.push(RuleText { lhs, arrow, lines: vec![trim(own)], weight: None });
            rest = after;
        }
    }

    /// Reads `A -> B C ; 0.05` and `A -> b # 0.7`, if every rule is written so.
    fn take_trailing_weights(&mut self) {
        let split = |rule: &RuleText<'t>| {
            let [line] = rule.lines[..] else { return None };
            let (rhs, number) = line.rsplit_once([';', '#'])?;
            trim(number).parse::<f64>().is_ok().then(|| (trim(rhs), trim(number)))
        };
        let Some(parts) = self.rules.iter().map(split).collect::<Option<Vec<_>>>() else { return };
        if parts.iter().any(|(_, number)| number.contains('.')) {
            for (rule, (rhs, number)) in self.rules.iter_mut().zip(parts) {
                (rule.lines[0], rule.weight) = (rhs, Some(number));
            }
        }
    }

    /// Drops the `;` after each rule, if every rule but the last has one. Otherwise it is a terminal.
    fn strip_terminators(&mut self) -> Option<Diagnostic> {
        let terminator = |rule: &RuleText<'t>| {
            let line = *rule.lines.last()?;
            line.strip_suffix(';').map(|rhs| &line[rhs.len()..])
        };
        let mut terminators = self.rules.iter().filter_map(terminator);
        let (first, count) = (self.span(terminators.next()?), 1 + terminators.count());
        if self.headers.is_terminal(";") && count < self.rules.len() - 1 {
            return None;
        }
        if !self.rules[..self.rules.len() - 1].iter().all(|rule| terminator(rule).is_some()) {
            let warning =
                Problem::DoubtfulLayout.warning("this `;` is read as a terminal").at(first);
            let hint = "to end rules with `;`, put one after each";
            return (2 * count >= self.rules.len()).then(|| warning.with_hint(hint));
        }
        for line in self.rules.iter_mut().filter_map(|rule| rule.lines.last_mut()) {
            *line = trim(line.strip_suffix(';').unwrap_or(line));
        }
        let warning =
            Problem::DoubtfulLayout.warning("this `;` is read as the end of the rule").at(first);
        (count == 1).then(|| warning.with_hint("if it is a terminal, quote the terminals: `';'`"))
    }
}

pub(super) fn is_comment(line: &str) -> bool {
    // Treebanks have a part of speech named `#`.
    let is_rule = || words(line).take(3).eq(["#", "->", "'#'"]);
    (line.starts_with('#') && !is_rule()) || line.starts_with("//")
}

/// The arrow of a line. One that stands alone after the first word wins, since names such as
/// `NP|<-RRB->` hold arrows; one in quotes is a terminal.
pub(super) fn find_arrow(line: &str) -> Option<(usize, &'static str)> {
    let arrow_at = |at: usize| {
        ARROWS.into_iter().find(|arrow| line[at..].starts_with(arrow)).map(|arrow| (at, arrow))
    };
    let is_quoted = |&(at, arrow): &(usize, &str)| {
        ['\'', '"']
            .into_iter()
            .any(|quote| line[..at].ends_with(quote) && line[at + arrow.len()..].starts_with(quote))
    };
    match words(line).nth(1).filter(|second| ARROWS.contains(second)) {
        Some(second) => arrow_at(span_in(line, second).range().start),
        None => {
            line.char_indices().filter_map(|(at, _)| arrow_at(at)).find(|found| !is_quoted(found))
        }
    }
}

/// The first `;` that is outside quotes and has another rule after it.
fn end_of_rule(rhs: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + rhs[from..].find([';', '\'', '"'])?;
        let (mark, after) = rhs[at..].split_at(1);
        if mark == ";" && starts_rule(after) {
            return Some(at);
        }
        let opens = mark != ";" && !rhs[..at].ends_with(|last| !is_blank(last) && !is_bar(last));
        from = at + 1 + opens.then(|| after.find(mark)).flatten().map_or(0, |end| end + 1);
    }
}

fn starts_rule(text: &str) -> bool {
    let text = text.trim_start_matches(is_blank);
    let name = leading_name(text);
    let after = text[name.len()..].trim_start_matches(is_blank);
    !name.is_empty() && ARROWS.iter().any(|arrow| after.starts_with(arrow))
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || "_'’′".contains(character)
}

/// The name that a text starts with, braced subscript and all.
pub(super) fn leading_name(text: &str) -> &str {
    let name = prefix_while(text, is_in_name);
    let Some(subscript) = text[name.len()..].strip_prefix('{').filter(|_| name.ends_with('_'))
    else {
        return name;
    };
    let after = subscript.trim_start_matches(is_in_name).strip_prefix('}');
    after.map_or(name, |after| &text[..text.len() - after.trim_start_matches(is_in_name).len()])
}

/// The name before each arrow, however the rules are laid out.
pub(super) fn left_sides_anywhere(text: &str) -> impl Iterator<Item = &str> {
    let arrows = ARROWS.into_iter().flat_map(|arrow| text.match_indices(arrow));
    let names = arrows.filter_map(|(at, _)| {
        text[..at].trim_end_matches(is_blank).rsplit(|next| !is_in_name(next)).next()
    });
    names.filter(|name| !name.is_empty())
}

/// Drops the `1.`, `1)` or `(1)` before a numbered rule.
fn strip_number(line: &str) -> &str {
    let unbracketed = line.strip_prefix('(').unwrap_or(line);
    let after = unbracketed.trim_start_matches(|next: char| next.is_ascii_digit());
    let rule = after.strip_prefix(['.', ')']).filter(|_| after.len() < unbracketed.len());
    rule.filter(|rule| starts_rule(rule)).unwrap_or(line)
}
