//! Lines that are no rules: titles, sentences, and rules that have lost their arrow.

use kasami_core::Problem;
use kasami_core::reading::is_prose;

use super::layout::Layout;
use super::names::{is_bar, is_packed_name, prefix_while, trim, words};
use crate::Diagnostic;
use crate::diagnostic::Code;

impl<'t> Layout<'t> {
    /// A line above the first rule is a title, unless it looks like a rule that lost its arrow.
    pub(super) fn judge_preamble(&self, line: &str) -> Diagnostic {
        let is_plain_word = |word: &str| {
            let is_plain = word.chars().skip(1).all(char::is_lowercase) && word.chars().count() > 2;
            is_plain && word.starts_with(char::is_alphabetic) && !self.names.contains(word)
        };
        let starts_like_rule = words(line)
            .next()
            .is_some_and(|first| is_packed_name(first) || self.names.contains(first));
        let lists_names = words(line).count() == self.names.len()
            && words(line).all(|word| self.names.contains(word));
        let is_tuple = line.contains(['{', ',']);
        let is_broken_rule = line.contains(is_bar) && !is_tuple
            || starts_like_rule
                && words(line).count() > 1
                && !(lists_names || is_tuple || words(line).any(is_plain_word));
        if is_broken_rule || self.rules.is_empty() {
            return self.missing_arrow(line);
        }
        Problem::SkippedText
            .warning("this line has no arrow, and is skipped as a title")
            .at(self.span(line))
            .with_hint("put `#` before a comment, or `->` after a left side")
    }

    /// A line among or below the rules is skipped if it is a sentence.
    pub(super) fn judge_remark(&self, line: &str) -> Diagnostic {
        if !self.is_sentence(line) {
            return self.missing_arrow(line);
        }
        Problem::SkippedText
            .warning("this line is taken for a sentence, and is skipped")
            .at(self.span(line))
            .with_hint("put `#` before a comment, or `|` before a further alternative")
    }

    pub(super) fn is_sentence(&self, line: &str) -> bool {
        let prose = words(line).filter(|word| {
            is_prose(word) && !word.contains(['<', '>']) && !self.names.contains(word)
        });
        let prose = prose.count();
        let is_closed = trim(line).ends_with(['.', ':'])
            || (line.starts_with('(') && line.contains(char::is_numeric));
        let is_ruled = line.contains(is_bar) && !line.contains('{');
        (prose > 2 || (prose > 1 && words(line).count() > 3) || (prose > 0 && is_closed))
            && !is_ruled
            && !line.contains('\\')
    }

    /// Takes the start symbol from a line such as `where E is the start symbol`.
    pub(super) fn name_start(&mut self, line: &'t str) -> Option<Diagnostic> {
        let parts =
            Vec::from_iter(words(line).map(|word| word.trim_matches(['.', ',', '(', ')', ':'])));
        let at = parts.iter().position(|word| {
            ["start", "starting", "axiom"]
                .iter()
                .any(|telltale| word.eq_ignore_ascii_case(telltale))
        })?;
        let before = match parts[..at] {
            [.., name, "is" | "as", "the" | "our"] => Some(name),
            _ => None,
        };
        let mut after = parts[at + 1..].iter().copied().take(3);
        let name = before.or_else(|| after.find(|word| self.names.contains(word)))?;
        if !self.names.contains(name) || *self.headers.start.get_or_insert(name) != name {
            return None;
        }
        let message =
            format!("this sentence is only taken to say that {} is the start symbol", Code(name));
        Some(Problem::Assumed.note(message).at(self.span(line)))
    }

    fn missing_arrow(&self, line: &str) -> Diagnostic {
        if let Some((at, _)) = line
            .match_indices('\\')
            .find(|&(at, _)| line[at + 1..].starts_with(char::is_alphabetic))
        {
            let command = &line[at..=at + prefix_while(&line[at + 1..], char::is_alphabetic).len()];
            let hint = format!(
                "put its definition above the rules, as in `\\newcommand{{{command}}}{{\\to}}`"
            );
            let message = format!("{} is no command of LaTeX that Kasami knows", Code(command));
            return Problem::Syntax.error(message).at(self.span(command)).with_hint(hint);
        }
        let above = self.rules.partition_point(|rule| self.span(rule.arrow) < self.span(line));
        if self.rules[..above].last().is_some_and(|rule| rule.lines[0].ends_with(':')) {
            return Problem::Syntax
                .error("nothing shows where this alternative ends and its gloss begins")
                .at(self.span(line))
                .with_hint("put two spaces or more before each gloss");
        }
        let hint = match words(line)
            .nth(1)
            .filter(|second| second.chars().all(|part| "=:->?".contains(part)))
        {
            Some(second) => format!("write `->` in place of {}", Code(second)),
            None => "a rule looks like `S -> a S b`, and a line that continues one starts with `|`"
                .into(),
        };
        Problem::Syntax.error("this line has no arrow").at(self.span(line)).with_hint(hint)
    }
}
