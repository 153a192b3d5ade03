//! What can come next, by name.

use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock};

use kasami_core::id::IdVec;
use kasami_core::{Grammar, Terminal, TerminalId};
use kasami_render::text::visible;

use super::Parser;

/// A sentence lists this many of the tokens that could have come.
pub(super) const MOST_EXPECTED: usize = 16;

/// A grammar's terminals in dictionary order, so that a batch sorts a vocabulary only once.
#[derive(Debug)]
pub(super) struct Dictionary {
    grammar: Arc<Grammar>,
    order: OnceLock<Vec<TerminalId>>,
}

impl Dictionary {
    pub(super) fn new(grammar: Arc<Grammar>) -> Self {
        Self { grammar, order: OnceLock::new() }
    }

    fn text(&self, terminal: TerminalId) -> Cow<'_, str> {
        match self.grammar.terminal(terminal) {
            Terminal::Token(token) => Cow::Borrowed(token),
            class => Cow::Owned(class.to_string()),
        }
    }

    fn in_order(&self, terminals: &[TerminalId]) -> impl Iterator<Item = Cow<'_, str>> {
        let order = self.order.get_or_init(|| {
            let mut all: Vec<_> = self.grammar.terminals().collect();
            all.sort_by_cached_key(|&terminal| self.text(terminal));
            all
        });
        let mut is_listed = IdVec::filled(order.len(), false);
        for &terminal in terminals {
            is_listed[terminal] = true;
        }
        order.iter().filter(move |&&it| is_listed[it]).map(|&terminal| self.text(terminal))
    }
}

/// What can come after some tokens in a word of the language.
#[derive(Clone)]
pub struct Expected {
    dictionary: Arc<Dictionary>,
    expected: kasami_cyk::Expected,
}

impl Expected {
    pub(super) fn new(parser: &Parser, expected: kasami_cyk::Expected) -> Self {
        Self { dictionary: Arc::clone(&parser.dictionary), expected }
    }

    /// Each terminal as its token, or its class in brackets, in dictionary order.
    pub fn tokens(&self) -> Vec<Cow<'_, str>> {
        self.dictionary.in_order(self.expected.terminals()).collect()
    }

    /// Whether the word could end there.
    pub fn can_end(&self) -> bool {
        self.expected.can_end()
    }

    /// Whether nothing at all can come, not even the end.
    pub fn is_nothing(&self) -> bool {
        self.expected.terminals().is_empty() && !self.can_end()
    }

    /// The alternatives as part of a sentence, naming at most so many tokens.
    pub fn in_words(&self, most: usize) -> String {
        let count = self.expected.terminals().len();
        let named = self.dictionary.in_order(self.expected.terminals()).take(most);
        let mut all: Vec<String> = named.map(|token| format!("`{}`", visible(&token))).collect();
        if count > most {
            all.push(format!("{} more", count - most));
        }
        if self.can_end() {
            all.push("the end".to_owned());
        }
        match all.pop() {
            None => "nothing".to_owned(),
            Some(only) if all.is_empty() => only,
            Some(last) => format!("{} or {last}", all.join(", ")),
        }
    }
}

impl fmt::Debug for Expected {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.in_words(MOST_EXPECTED))
    }
}
