//! The ABNF of URIs, dates and language tags becomes an automaton and an expression that agree with
//! the parser.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use kasami_automata::{Nfa, Operation, Regex, Syntax};
use kasami_core::Limits;
use kasami_cyk::Parser;

use super::read;

/// A grammar's folder, its start symbol, and one of its words.
const CASES: [(&str, &str, &str); 4] = [
    ("rfc3339", "date-time", "1985-04-12T23:20:50.52+01:00"),
    ("rfc3986", "URI", "ldap://me@[2001:db8::7]:80/c=GB?objectClass?one#%20"),
    ("rfc8141", "namestring", "urn:example:a123,z456?+abc"),
    ("bcp47", "Language-Tag", "zh-Hant-CN-x-private1"),
];

pub(super) fn check(corpus: &Path) -> Result<String> {
    let mut sizes = Vec::new();
    for (folder, start, word) in CASES {
        let path = corpus.join("abnf/abnf-to-regexp").join(folder).join("grammar.abnf");
        let states = minimal_states(&path, start, word).context(folder)?;
        sizes.push(format!("{start} {states}"));
    }
    Ok(format!("the minimal DFAs survive their expressions; states: {}", sizes.join(", ")))
}

fn minimal_states(path: &Path, start: &str, word: &str) -> Result<usize> {
    let (grammar, limits) = (read(path)?.grammar, Limits::default());
    let start = grammar.nonterminal(start).context("no such rule")?;
    let grammar = grammar.with_start(start);
    let nfa = Nfa::from_grammar(&grammar, &limits)?;
    let dfa = nfa.determinise(&limits)?.minimise();

    let (parser, accepts) =
        (Parser::new(&grammar), |text: &str| dfa.accepts(text.chars().map(String::from)));
    ensure!(accepts(word), "`{word}` is rejected");
    for at in 0..word.len() {
        for change in ["", ":", "-", "9", "z", " "] {
            let text = format!("{}{change}{}", &word[..at], &word[at + 1..]);
            ensure!(
                accepts(&text) == parser.recognize(&text)?.is_ok(),
                "the parser differs on `{text}`"
            );
        }
    }

    let text = nfa.to_regex(&limits)?.write(Syntax::Programmers, &limits)?;
    let back = Regex::read(&text, Syntax::Programmers, &limits)?.0.to_nfa(&limits)?;
    let witness =
        dfa.witness(Operation::SymmetricDifference, &back.determinise(&limits)?, &limits)?;
    ensure!(witness.is_none(), "the expression differs on {witness:?}");
    Ok(dfa.states().count())
}
