//! Rules with no shorthand, for the notations that have neither groups nor classes.

use kasami_core::id::IdVec;
use kasami_core::{CharClass, Grammar, NonterminalId, Symbol, Terminal, TerminalId};

use super::names::Namer;
use super::{Target, WriteError};
use crate::Diagnostic;

/// A class becomes a rule with an alternative for each character, up to this many.
const MOST_MEMBERS: usize = 256;

/// How each symbol of a grammar is written.
pub(super) struct Symbols {
    pub(super) names: IdVec<NonterminalId, String>,
    terminals: IdVec<TerminalId, String>,
    /// A new nonterminal for each class, with its alternatives.
    pub(super) classes: Vec<(String, Vec<String>)>,
}

impl Symbols {
    /// `name` and `token` put the notation's brackets and quotes on.
    pub(super) fn new(
        grammar: &Grammar,
        target: Target,
        mut namer: Namer,
        name: fn(&str) -> String,
        token: impl Fn(&str) -> Result<String, WriteError>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, WriteError> {
        let names = namer
            .name_all(grammar, |_| None, diagnostics)
            .values()
            .iter()
            .map(|it| name(it))
            .collect();
        let mut terminals = IdVec::filled(grammar.terminals().len(), String::new());
        let mut classes = Vec::new();
        for id in grammar.used_terminals() {
            terminals[id] = match grammar.terminal(id) {
                Terminal::Token(text) => token(text)?,
                Terminal::Class(class) => {
                    let members = members(class, target)?.map(|member| token(&member.to_string()));
                    let lhs = name(&namer.fresh("class"));
                    classes.push((lhs.clone(), members.collect::<Result<_, _>>()?));
                    lhs
                }
            };
        }
        Ok(Self { names, terminals, classes })
    }

    /// Symbols with spaces between.
    pub(super) fn spell(&self, rhs: &[Symbol]) -> String {
        let spelling = |&symbol| match symbol {
            Symbol::Terminal(id) => &*self.terminals[id],
            Symbol::Nonterminal(id) => &*self.names[id],
        };
        rhs.iter().map(spelling).collect::<Vec<_>>().join(" ")
    }
}

fn members(class: &CharClass, target: Target) -> Result<impl Iterator<Item = char>, WriteError> {
    if class.count() <= MOST_MEMBERS {
        return Ok(class.ranges().flatten());
    }
    let message = format!(
        "{target} has no classes, and `{class}` has too many characters to list ({})",
        class.count()
    );
    Err(WriteError::inexpressible(message, "ABNF and GBNF have classes"))
}

/// A token between whichever of two quotes it does not hold, in a notation with no escapes.
pub(super) fn quote(token: &str, quotes: [char; 2], target: Target) -> Result<String, WriteError> {
    let quote = quotes.into_iter().find(|&quote| !token.contains(quote));
    let quote = quote.filter(|_| !token.contains(['\n', '\r', '\0'])).ok_or_else(|| {
        let message = format!("{target} has no escapes, and cannot quote the terminal {token:?}");
        WriteError::inexpressible(message, "ABNF and GBNF can write any character")
    })?;
    Ok(format!("{quote}{token}{quote}"))
}
