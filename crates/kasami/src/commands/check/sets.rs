//! What `--sets` adds.

use std::fmt;

use kasami_core::analysis::{self, Ll1Conflict, Lookahead, Next};
use kasami_core::{Grammar, LimitExceeded, Limits, NonterminalId, Terminal};
use kasami_syntax::Printer;
use serde::{Serialize, Serializer};

use super::text::list;
use crate::input::Input;

/// Conflicts, and rules in one conflict, that the text shows. The JSON has them all.
const MOST_CONFLICTS: usize = 20;
const MOST_RULES: usize = 5;

/// In the JSON a terminal is its token or its class in brackets, and the end of the word is in no
/// set: `can_end` lists the nonterminals that it can follow.
#[derive(Serialize)]
pub(super) struct Sets<'g> {
    #[serde(serialize_with = "as_object")]
    first: Vec<(&'g str, Vec<String>)>,
    #[serde(serialize_with = "as_object")]
    follow: Vec<(&'g str, Vec<String>)>,
    can_end: Vec<&'g str>,
    ll1: bool,
    pub(super) conflicts: Vec<Conflict<'g>>,
    /// The name, FIRST and FOLLOW of each nonterminal as the text shows them.
    #[serde(skip)]
    rows: Vec<(&'g str, String, String)>,
}

#[derive(Serialize)]
pub(super) struct Conflict<'g> {
    nonterminal: &'g str,
    tokens: Vec<String>,
    at_end: bool,
    rules: Vec<String>,
}

impl<'g> Sets<'g> {
    pub(super) fn of(input: &'g Input, limits: &Limits) -> Result<Self, LimitExceeded> {
        let grammar = &input.grammar;
        let (lookahead, nullable) = (Lookahead::new(grammar, limits)?, analysis::nullable(grammar));
        let printer = Printer::new(grammar, input.print_style());
        let shown = || grammar.used_nonterminals().filter(|&id| !grammar.is_hidden(id));
        let members = shown().map(|id| lookahead.first(id).len() + lookahead.follow(id).len());
        let bytes = members.sum::<usize>() as u64 * 2 * size_of::<String>() as u64;
        limits.check(kasami_core::Limit::Memory, bytes, "listing the FIRST and FOLLOW sets")?;

        let entry = |id, set: &[Next]| (grammar.name(id), terminals(grammar, set));
        let has_dollar = grammar.used_terminals().any(|id| printer.symbol(id) == "$");
        let braces = |set: &[Next], last: Option<&str>| {
            let members = set.iter().map(|&next| match next {
                Next::Terminal(id) => printer.symbol(id),
                Next::End if has_dollar => "⊣",
                Next::End => "$",
            });
            format!("{{{}}}", members.chain(last).collect::<Vec<_>>().join(", "))
        };
        let row = |id: NonterminalId| {
            let first = braces(lookahead.first(id), nullable.contains(id).then_some("ε"));
            (grammar.name(id), first, braces(lookahead.follow(id), None))
        };
        let conflicts = analysis::ll1_conflicts(grammar, &lookahead);
        let conflicts: Vec<_> =
            conflicts.map(|found| Conflict::new(grammar, &printer, &found)).collect();
        Ok(Self {
            first: shown().map(|id| entry(id, lookahead.first(id))).collect(),
            follow: shown().map(|id| entry(id, lookahead.follow(id))).collect(),
            can_end: shown()
                .filter(|&id| lookahead.follow(id).last() == Some(&Next::End))
                .map(|id| grammar.name(id))
                .collect(),
            ll1: conflicts.is_empty(),
            conflicts,
            rows: shown().map(row).collect(),
        })
    }
}

impl<'g> Conflict<'g> {
    fn new(grammar: &'g Grammar, printer: &Printer<'_>, found: &Ll1Conflict) -> Self {
        Self {
            nonterminal: grammar.name(found.nonterminal),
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

fn as_object<S: Serializer>(sets: &[(&str, Vec<String>)], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(sets.iter().map(|(name, set)| (name, set)))
}

impl fmt::Display for Sets<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rows
            .iter()
            .try_for_each(|(name, first, _)| writeln!(out, "FIRST({name}) = {first}"))?;
        writeln!(out)?;
        self.rows
            .iter()
            .try_for_each(|(name, _, follow)| writeln!(out, "FOLLOW({name}) = {follow}"))?;
        match self.conflicts.len() {
            0 => writeln!(out, "\nLL(1): no conflicts")?,
            1 => writeln!(out, "\nnot LL(1): 1 conflict")?,
            count => writeln!(out, "\nnot LL(1): {count} conflicts")?,
        }
        self.conflicts.iter().take(MOST_CONFLICTS).try_for_each(|it| writeln!(out, "  {it}"))?;
        match self.conflicts.len().saturating_sub(MOST_CONFLICTS) {
            0 => Ok(()),
            more => writeln!(out, "  and {more} more, which `--json` lists"),
        }
    }
}

impl fmt::Display for Conflict<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let visible = |token: &String| {
            if token.contains(char::is_control) {
                format!("{token:?}")
            } else {
                format!("`{token}`")
            }
        };
        let tokens: Vec<String> = self.tokens.iter().map(visible).collect();
        let next: Vec<&str> =
            tokens.iter().map(String::as_str).chain(self.at_end.then_some("the end")).collect();
        let shown = &self.rules[..self.rules.len().min(MOST_RULES)];
        write!(out, "on {}: {}", list(&next), shown.join("  or  "))?;
        match self.rules.len() - shown.len() {
            0 => Ok(()),
            more => write!(out, "  or {more} more"),
        }
    }
}
