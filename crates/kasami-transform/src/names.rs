//! Names for helpers.
//!
//! A helper is named after the nonterminal or terminal that it serves. Where every name is one
//! capital with a subscript at most, the helpers' are too, so the result can be printed packed.

use kasami_core::{Grammar, NonterminalId, Terminal, TerminalId};
use rustc_hash::{FxHashMap, FxHashSet};

/// Hands out names that neither a grammar nor an earlier call has used.
pub(crate) struct Names<'g> {
    grammar: &'g Grammar,
    are_capitals: bool,
    /// Those not of the form `stem_number`, which `last_numbers` accounts for.
    given: FxHashSet<String>,
    last_numbers: FxHashMap<&'g str, usize>,
}

impl<'g> Names<'g> {
    pub(crate) fn new(grammar: &'g Grammar) -> Self {
        let are_capitals = grammar.nonterminals().all(|id| is_capital(grammar.name(id)));
        Self { grammar, are_capitals, given: Default::default(), last_numbers: Default::default() }
    }

    /// `A_1`, `A_2` and so on for `A`.
    pub(crate) fn helper_of(&mut self, owner: NonterminalId) -> String {
        self.numbered(self.stem(owner))
    }

    /// `S_0` for `S`, or `A_L` for `A`, if that can be had.
    pub(crate) fn marked(&mut self, owner: NonterminalId, mark: char) -> String {
        let base = if self.are_capitals { self.stem(owner) } else { self.grammar.name(owner) };
        self.claim(format!("{base}_{mark}")).unwrap_or_else(|| self.helper_of(owner))
    }

    /// `T_a` for `a`, and a number for a terminal that cannot be part of a name.
    pub(crate) fn stand_in_for(&mut self, terminal: TerminalId) -> String {
        let wish = match self.grammar.terminal(terminal) {
            Terminal::Token(token) => self.subscript(token).map(|token| format!("T_{token}")),
            Terminal::Class(_) => None,
        };
        wish.and_then(|wish| self.claim(wish)).unwrap_or_else(|| self.numbered("T"))
    }

    fn subscript<'t>(&self, token: &'t str) -> Option<&'t str> {
        let is_plain = token.chars().all(|part| part.is_ascii_alphanumeric() || part == '_');
        if self.are_capitals {
            return (is_plain && token.len() == 1 && token != "_").then_some(token);
        }
        let mark = MARKS.iter().find(|&&(mark, _)| mark == token).map(|&(_, name)| name);
        mark.or(is_plain.then_some(token))
    }

    fn stem(&self, owner: NonterminalId) -> &'g str {
        let name = self.grammar.name(owner);
        if self.are_capitals {
            return &name[..1];
        }
        split_number(name).map_or(name, |(stem, _)| stem)
    }

    fn claim(&mut self, name: String) -> Option<String> {
        let was_numbered = split_number(&name).is_some_and(|(stem, number)| {
            self.last_numbers.get(stem).is_some_and(|&last| (1..=last).contains(&number))
        });
        let is_free = !was_numbered && self.grammar.nonterminal(&name).is_none();
        (is_free && self.given.insert(name.clone())).then_some(name)
    }

    fn numbered(&mut self, stem: &'g str) -> String {
        let number = self.last_numbers.entry(stem).or_default();
        loop {
            *number += 1;
            let name = format!("{stem}_{number}");
            if self.grammar.nonterminal(&name).is_none() && !self.given.contains(&name) {
                return name;
            }
        }
    }
}

fn split_number(name: &str) -> Option<(&str, usize)> {
    let (stem, number) = name.rsplit_once('_').filter(|(stem, _)| !stem.is_empty())?;
    Some((stem, number.parse().ok()?))
}

/// Whether a name is like `A`, `A'`, `A_12`, `A_x` or `A₁`.
fn is_capital(name: &str) -> bool {
    let Some(rest) = name.strip_prefix(|first: char| first.is_ascii_uppercase()) else {
        return false;
    };
    match rest.strip_prefix('_') {
        Some(subscript) => subscript.len() == 1 || !subscript.contains(char::is_alphabetic),
        None => !rest.contains(|part: char| part.is_ascii_alphanumeric()),
    }
}

#[rustfmt::skip]
const MARKS: &[(&str, &str)] = &[
    ("+", "plus"), ("-", "minus"), ("*", "star"), ("/", "slash"), ("=", "equals"),
    ("(", "lparen"), (")", "rparen"), ("[", "lbracket"), ("]", "rbracket"),
    ("{", "lbrace"), ("}", "rbrace"), ("<", "less"), (">", "greater"),
    (",", "comma"), (".", "dot"), (":", "colon"), (";", "semicolon"),
    ("\"", "quote"), ("\\", "backslash"), (" ", "space"), ("\n", "newline"),
];
