//! The last question about a reading: would anybody write this?
//!
//! A repair knows one habit. These checks know none, and go by what grammars are like: each mark
//! has a part to play, brackets come in pairs, and the start symbol leads to words and to the other
//! rules. What does not fit is named, though it cannot be mended.

mod marks;
mod words;

use std::ops::Range;

use kasami_core::reading::{place_in, unquoted};
use kasami_core::{Code, Grammar, Hint, Problem, Rule, Symbol, Terminal, analysis};

use super::layout::Layout;
use crate::{Diagnostic, Notation, Reading, Style};

/// A warning about the first thing that does not fit.
pub(super) fn first(layout: &Layout<'_>, style: Style, reading: &Reading) -> Option<Diagnostic> {
    let is_bnf = reading.notation == Notation::Bnf;
    let scene = Scene { layout, style, is_bnf, grammar: &reading.grammar };
    if !layout.headers.terminals.is_empty() {
        return None;
    }
    if style == Style::Quoted {
        return scene.idle_mark();
    }
    let checks = [
        Scene::state,
        Scene::lone_bracket,
        Scene::mathematics,
        Scene::idle_mark,
        Scene::stranger,
        Scene::gap,
        Scene::informal_words,
        Scene::marked_word,
        Scene::misspelt_name,
        Scene::buried_start,
    ];
    checks.iter().find_map(|check| check(&scene))
}

/// A warning that the start symbol derives no word.
pub(super) fn empty_language(layout: &Layout<'_>, grammar: &Grammar) -> Option<Diagnostic> {
    let first = layout.rules.first().filter(|_| analysis::is_empty(grammar))?;
    let start = Code(grammar.name(grammar.start()));
    let warning =
        Problem::Useless.warning(format!("{start} derives no word, so the language is empty"));
    let hint = "some alternative must end the recursion; alternatives have `|` between them";
    Some(warning.at(layout.span(first.lhs)).with_hint(hint))
}

/// A grammar, and the text that it was read from.
struct Scene<'a> {
    layout: &'a Layout<'a>,
    style: Style,
    is_bnf: bool,
    grammar: &'a Grammar,
}

impl<'a> Scene<'a> {
    fn token(&self, symbol: Symbol) -> Option<&'a str> {
        match self.grammar.terminal(symbol.as_terminal()?) {
            Terminal::Token(token) => Some(token),
            Terminal::Class(_) => None,
        }
    }

    fn tokens(&self) -> impl Iterator<Item = &'a str> {
        self.grammar.used_terminals().filter_map(|id| self.token(id.into()))
    }

    /// Where a token stands without quotes, in the first rule that has it and passes a test.
    fn locate(&self, token: &str, test: impl Fn(Rule<'_>) -> bool) -> Option<Range<usize>> {
        let has_token =
            |rule: &Rule<'_>| rule.rhs().iter().any(|&it| self.token(it) == Some(token));
        let rule = self.grammar.rules().find(|rule| has_token(rule) && test(*rule))?;
        let written = self.layout.text.get(rule.origin().span()?.range())?;
        let (at, _) =
            unquoted(written).filter(|&(at, _)| written[at..].starts_with(token)).last()?;
        Some(self.place(&written[at..at + token.len()]))
    }

    fn place(&self, part: &str) -> Range<usize> {
        place_in(self.layout.text, part)
    }

    fn read_as(&self, place: Range<usize>, reading: &str, hint: impl Into<Hint>) -> Diagnostic {
        let message = format!("{} is read as {reading}", Code(&self.layout.text[place.clone()]));
        Problem::DoubtfulSymbol.warning(message).at(place).with_hint(hint)
    }

    /// Another left side leads to all the rules, and the first does not.
    fn buried_start(&self) -> Option<Diagnostic> {
        let grammar = self.grammar;
        let is_settled = self.is_bnf || self.layout.headers.start.is_some();
        let first = self.layout.rules.first().filter(|_| !is_settled)?;
        if first.lhs != grammar.name(grammar.start()) || first.lhs.starts_with('S') {
            return None;
        }
        let reached = analysis::reachable(grammar);
        let mut unreached =
            grammar.used_nonterminals().filter(|&id| !reached.contains(id)).take(16);
        let count = grammar.used_nonterminals().count();
        let top =
            unreached.find(|&id| analysis::reachable_from(grammar, id).iter().count() == count)?;
        let name = grammar.name(top);
        let message =
            format!("the first left side is the start symbol, and never leads to {}", Code(name));
        let hint = Hint::from("if that is meant, pass ")
            .setting("start", name)
            .text("; if not, add `%start`");
        Some(Problem::UnlikelyStart.warning(message).at(self.place(first.lhs)).with_hint(hint))
    }
}
