//! FIRST and FOLLOW sets, and LL(1) conflicts.

use std::fmt;

use kasami_core::analysis::{self, Ll1Conflict, Lookahead, Next};
use kasami_core::{Grammar, Limit, LimitExceeded, Limits, NonterminalId, Terminal};
use kasami_language::least_ll_k;
use kasami_syntax::Printer;
use serde::Serialize;

use super::names;
use crate::spelling::list;
use crate::{Document, json};

/// Rules in one conflict that its sentence shows.
const MOST_RULES: usize = 5;

const MOST_LOOKAHEAD: usize = 3;
const STEPS_FOR_LOOKAHEAD: u64 = 300_000_000;

/// What a top-down parser sees ahead. A terminal is its token, or its class in brackets.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Sets {
    /// Each nonterminal's FIRST set, without ε.
    #[serde(serialize_with = "json::as_object")]
    pub first: Vec<(String, Vec<String>)>,
    /// Each nonterminal's FOLLOW set, without the end of the word.
    #[serde(serialize_with = "json::as_object")]
    pub follow: Vec<(String, Vec<String>)>,
    /// The nonterminals that the end of the word can follow.
    pub can_end: Vec<String>,
    /// Whether there is no conflict.
    pub ll1: bool,
    /// The least k up to 3 for which it is LL(k).
    pub ll_k: Option<usize>,
    /// Whether a limit kept that from being found.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub ll_k_unknown: bool,
    /// The cells of the LL(1) table that hold several rules.
    pub conflicts: Vec<Conflict>,
    /// The sets as textbooks write them.
    #[serde(skip)]
    pub rows: Vec<SetRow>,
}

/// One nonterminal's sets in braces, with `ε` and `$`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SetRow {
    /// Its name.
    pub nonterminal: String,
    /// FIRST.
    pub first: String,
    /// FOLLOW.
    pub follow: String,
}

/// Rules between which one token cannot choose. It displays as a line that says so.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Conflict {
    /// Their left side.
    pub nonterminal: String,
    /// The tokens that predict them all.
    pub tokens: Vec<String>,
    /// Whether the end of the word does.
    pub at_end: bool,
    /// The rules, in the native notation.
    pub rules: Vec<String>,
}

impl Sets {
    pub(super) fn with_least_k(mut self, document: &Document, limits: &Limits) -> Self {
        if !self.ll1 {
            let grammar = analysis::with_right_recursive_repetition(document.grammar());
            let steps =
                if limits.has_own_steps() { limits.get(Limit::Steps) } else { STEPS_FOR_LOOKAHEAD };
            match least_ll_k(&grammar, MOST_LOOKAHEAD, &limits.with(Limit::Steps, steps)) {
                // The conflicts may be those of useless rules.
                Ok(least) => self.ll_k = least.map(|k| k.max(2)),
                Err(_) => self.ll_k_unknown = true,
            }
        }
        self
    }

    pub(super) fn of(document: &Document, limits: &Limits) -> Result<Self, LimitExceeded> {
        let grammar = &analysis::with_right_recursive_repetition(document.grammar());
        let (lookahead, nullable) = (Lookahead::new(grammar, limits)?, analysis::nullable(grammar));
        let printer = Printer::new(grammar, document.print_style());
        let shown = || grammar.used_nonterminals().filter(|&id| !grammar.is_hidden(id));
        let members = shown().map(|id| lookahead.first(id).len() + lookahead.follow(id).len());
        let bytes = members.sum::<usize>() as u64 * 2 * size_of::<String>() as u64;
        limits.check(Limit::Memory, bytes, "listing the FIRST and FOLLOW sets")?;

        let entry = |id, set: &[Next]| (grammar.name(id).to_owned(), terminals(grammar, set));
        let has_dollar = grammar.used_terminals().any(|id| printer.symbol(id) == "$");
        let braces = |set: &[Next], last: Option<&str>| {
            let members = set.iter().map(|&next| match next {
                Next::Terminal(id) => printer.symbol(id),
                Next::End if has_dollar => "⊣",
                Next::End => "$",
            });
            format!("{{{}}}", members.chain(last).collect::<Vec<_>>().join(", "))
        };
        let row = |id: NonterminalId| SetRow {
            nonterminal: grammar.name(id).to_owned(),
            first: braces(lookahead.first(id), nullable.contains(id).then_some("ε")),
            follow: braces(lookahead.follow(id), None),
        };
        let can_end = shown().filter(|&id| lookahead.follow(id).last() == Some(&Next::End));
        let conflicts = analysis::ll1_conflicts(grammar, &lookahead);
        let conflicts: Vec<_> =
            conflicts.map(|found| Conflict::new(grammar, &printer, &found)).collect();
        Ok(Self {
            first: shown().map(|id| entry(id, lookahead.first(id))).collect(),
            follow: shown().map(|id| entry(id, lookahead.follow(id))).collect(),
            can_end: names(grammar, can_end),
            ll1: conflicts.is_empty(),
            ll_k: conflicts.is_empty().then_some(1),
            ll_k_unknown: false,
            conflicts,
            rows: shown().map(row).collect(),
        })
    }
}

impl Conflict {
    fn new(grammar: &Grammar, printer: &Printer<'_>, found: &Ll1Conflict) -> Self {
        Self {
            nonterminal: grammar.name(found.nonterminal).to_owned(),
            tokens: found.tokens.iter().map(Terminal::to_string).collect(),
            at_end: found.at_end,
            rules: found
                .rules
                .iter()
                .map(|&id| printer.rule(grammar.rule(id)).to_string())
                .collect(),
        }
    }
}

fn terminals(grammar: &Grammar, set: &[Next]) -> Vec<String> {
    let terminal = |next: &Next| match *next {
        Next::Terminal(id) => Some(grammar.terminal(id).to_string()),
        Next::End => None,
    };
    set.iter().filter_map(terminal).collect()
}

impl fmt::Display for Conflict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let visible = |token: &String| {
            if token.contains(char::is_control) {
                format!("{token:?}")
            } else {
                format!("`{token}`")
            }
        };
        let mut next: Vec<String> = self.tokens.iter().map(visible).collect();
        if self.at_end {
            next.push("the end".to_owned());
        }
        let shown = &self.rules[..self.rules.len().min(MOST_RULES)];
        write!(out, "on {}: {}", list(&next), shown.join("  or  "))?;
        match self.rules.len() - shown.len() {
            0 => Ok(()),
            more => write!(out, "  or {more} more"),
        }
    }
}
