//! Lints that apply whatever the style is.

use kasami_core::{Hint, Problem, Span};
use rustc_hash::FxHashSet;

use super::read_as;
use crate::escape::looks_escaped;
use crate::native::layout::Layout;
use crate::native::lexer::{Alternative, Item};
use crate::native::lower::{Parsed, whole_number};
use crate::native::names::is_empty_word;
use crate::{Diagnostic, ReadOptions, Style};

pub(in crate::native) fn about_symbols(
    layout: &Layout<'_>,
    style: Style,
    rules: &[Parsed<'_, '_>],
    options: &ReadOptions,
) -> Vec<Diagnostic> {
    let file = File { layout, style, rules, options };
    let warnings = [
        file.undeclared_terminal(),
        file.unknown_empty_word(),
        file.empty_word_in_company(),
        file.empty_set(),
        file.bare_arrow(),
        file.final_marks(),
        file.missing_weight(),
        file.whole_weight(),
        file.backslash(),
        file.bracketed_name(),
        file.operator(),
        file.group(),
    ];
    warnings.into_iter().flatten().collect()
}

/// Whether some courses write the empty word so. `?` is what a code page makes of `ε`.
pub(in crate::native) fn may_be_empty(word: &str) -> bool {
    matches!(
        word,
        "e" | "&"
            | "_"
            | "@"
            | "\""
            | "?"
            | "^"
            | "∈"
            | "€"
            | "Є"
            | "є"
            | "Ɛ"
            | "Epsilon"
            | "EPSILON"
    )
}

struct File<'a, 't> {
    layout: &'a Layout<'t>,
    style: Style,
    rules: &'a [Parsed<'a, 't>],
    options: &'a ReadOptions,
}

/// A symbol with no quotes that is no nonterminal.
#[derive(Clone, Copy)]
struct Bare<'t> {
    word: &'t str,
    span: Span,
    is_alone: bool,
}

impl<'t> File<'_, 't> {
    fn alternatives(&self) -> impl Iterator<Item = &Alternative<'t>> {
        self.rules.iter().flat_map(|(_, alternatives)| alternatives)
    }

    fn items(&self) -> impl Iterator<Item = &(Item<'t>, Span)> {
        self.alternatives().flat_map(|alternative| &alternative.items)
    }

    fn bare(&self) -> impl Iterator<Item = Bare<'t>> {
        self.alternatives().flat_map(move |Alternative { items, .. }| {
            items.iter().filter_map(move |&(ref item, span)| {
                let word = match *item {
                    Item::Bare(word) => word,
                    Item::Name(word)
                        if self.style == Style::Spaced && !self.layout.names.contains(word) =>
                    {
                        word
                    }
                    _ => return None,
                };
                Some(Bare { word, span, is_alone: items.len() == 1 })
            })
        })
    }

    fn is_empty(&self, word: &str) -> bool {
        (is_empty_word(word) && !self.layout.headers.is_terminal(word))
            || self.options.epsilon.as_deref() == Some(word)
    }

    fn read_as(
        &self,
        problem: Problem,
        span: Span,
        reading: &str,
        hint: impl Into<Hint>,
    ) -> Option<Diagnostic> {
        Some(read_as(self.layout, problem, span, reading, hint))
    }

    fn undeclared_terminal(&self) -> Option<Diagnostic> {
        let declared =
            Some(&self.layout.headers.terminals).filter(|declared| !declared.is_empty())?;
        let is_known = |&Bare { word, is_alone, .. }: &Bare<'_>| {
            declared.contains(word)
                || self.is_empty(word)
                || (is_alone && (may_be_empty(word) || word == "#"))
        };
        let span = self.bare().find(|bare| !is_known(bare))?.span;
        self.read_as(
            Problem::Undeclared,
            span,
            "a terminal, though it is not declared",
            "add it to the terminals, or give it a rule",
        )
    }

    fn unknown_empty_word(&self) -> Option<Diagnostic> {
        let is_settled =
            self.options.epsilon.is_some() || !self.layout.headers.terminals.is_empty();
        if is_settled || self.bare().any(|bare| self.is_empty(bare.word)) {
            return None;
        }
        let suspects = || self.bare().filter(|bare| may_be_empty(bare.word));
        let in_company: FxHashSet<&str> =
            suspects().filter(|bare| !bare.is_alone).map(|bare| bare.word).collect();
        let Bare { word, span, .. } = suspects().find(|bare| !in_company.contains(bare.word))?;
        let quote = if word.chars().all(char::is_alphanumeric) { "" } else { "'" };
        self.read_as(
            Problem::DoubtfulEmptyWord,
            span,
            "a terminal",
            Hint::from("if it is the empty word, write `ε` or pass ")
                .setting("epsilon", format!("{quote}{word}{quote}")),
        )
    }

    fn empty_word_in_company(&self) -> Option<Diagnostic> {
        let span = self.bare().find(|bare| !bare.is_alone && self.is_empty(bare.word))?.span;
        self.read_as(
            Problem::DoubtfulEmptyWord,
            span,
            "nothing, though other symbols stand beside it",
            "if it is a terminal, quote the terminals; a remark needs a line of its own",
        )
    }

    fn empty_set(&self) -> Option<Diagnostic> {
        let span =
            self.bare().find(|bare| bare.is_alone && bare.word == "∅" && !self.is_empty("∅"))?.span;
        self.read_as(
            Problem::DoubtfulEmptyWord,
            span,
            "a terminal",
            "write `ε` for the empty word; for no word at all, leave the alternative out",
        )
    }

    fn bare_arrow(&self) -> Option<Diagnostic> {
        let (rule, _) =
            self.rules.iter().find(|(rule, _)| rule.lines.iter().all(|line| line.is_empty()))?;
        let warning = Problem::DoubtfulEmptyWord
            .warning("nothing follows this arrow, which is read as the empty word");
        Some(warning.at(self.layout.span(rule.arrow)).with_hint("write `ε` if that is meant"))
    }

    fn final_marks(&self) -> Option<Diagnostic> {
        let stop = |(_, alternatives): &Parsed<'_, '_>| match *alternatives.last()?.items.last()? {
            (Item::Bare(word) | Item::Name(word), span) if word.ends_with(['.', ',']) => Some(span),
            _ => None,
        };
        let span = stop(self.rules.last()?).filter(|_| {
            self.rules.len() > 1 && self.rules.iter().all(|rule| stop(rule).is_some())
        })?;
        self.read_as(
            Problem::DoubtfulLayout,
            span,
            "a terminal, though every rule ends in a comma or a full stop",
            "a rule ends with its line, or with `;`",
        )
    }

    fn missing_weight(&self) -> Option<Diagnostic> {
        self.alternatives().find(|each| each.weight.is_some())?;
        let span = self.alternatives().find(|each| each.weight.is_none())?.span;
        let warning =
            Problem::DoubtfulWeight.warning("this alternative has no weight, so it weighs 1");
        Some(warning.at(span).with_hint("other alternatives have weights; write one as `[0.5]`"))
    }

    fn whole_weight(&self) -> Option<Diagnostic> {
        let &(_, span) =
            self.alternatives().find(|each| whole_number(each).is_some())?.items.last()?;
        self.read_as(
            Problem::DoubtfulWeight,
            span,
            "a class of digits",
            "if it is a weight, give it a decimal point",
        )
    }

    fn backslash(&self) -> Option<Diagnostic> {
        let (token, span) = self.items().find_map(|(item, span)| match item {
            Item::Quoted(token) if looks_escaped(token) && span.range().len() == 4 => {
                Some((token, *span))
            }
            _ => None,
        })?;
        let (reading, hint) = if &**token == r"\\" {
            ("two backslashes, as in NLTK", r"for one, write `'\'`".to_owned())
        } else {
            (
                "a backslash and a letter, as in NLTK",
                format!("for the control character, write `$'{token}'`"),
            )
        };
        self.read_as(Problem::DoubtfulEscape, span, reading, hint)
    }

    /// `[S]`, or the `NP[NUM=sg]` of a feature grammar.
    fn bracketed_name(&self) -> Option<Diagnostic> {
        self.items().find_map(|&(ref item, span)| {
            let Item::Class(class) = item else { return None };
            let inside = &class[1..class.len() - 1];
            let hint = if self.touches_left(span) && inside.contains('=') {
                "Kasami does not read feature grammars; before a class, put a space"
            } else if self.layout.names.contains(inside)
                && !inside.contains('-')
                && inside.starts_with(char::is_alphabetic)
            {
                "for brackets around a nonterminal, write `'['` and `']'`"
            } else {
                return None;
            };
            self.read_as(Problem::DoubtfulOperator, span, "a class of characters", hint)
        })
    }

    fn operator(&self) -> Option<Diagnostic> {
        let is_operator =
            |bare: &Bare<'_>| matches!(bare.word, "*" | "+" | "?") && self.touches_left(bare.span);
        let span = (self.style == Style::Quoted).then(|| self.bare().find(is_operator))??.span;
        self.read_as(
            Problem::DoubtfulOperator,
            span,
            "a terminal",
            Hint::from("if it is an operator, pass ").setting("format", "ebnf"),
        )
    }

    /// The `(` of `('a' | 'b')`.
    fn group(&self) -> Option<Diagnostic> {
        let place = |alternative: &Alternative<'_>, bracket| {
            let is_it = |(item, _): &&(Item<'_>, Span)| matches!(*item, Item::Bare(word) if word == bracket);
            alternative.items.iter().find(is_it).map(|&(_, span)| span)
        };
        let mut unclosed = self.alternatives().filter(|it| place(it, ")").is_none());
        let span =
            (self.style == Style::Quoted).then(|| unclosed.find_map(|it| place(it, "(")))??;
        self.read_as(
            Problem::DoubtfulOperator,
            span,
            "a terminal",
            Hint::from("if it opens a group, pass ").setting("format", "ebnf"),
        )
    }

    fn touches_left(&self, span: Span) -> bool {
        self.layout.text[..span.range().start]
            .ends_with(|last: char| last.is_alphanumeric() || ")]'\"".contains(last))
    }
}
