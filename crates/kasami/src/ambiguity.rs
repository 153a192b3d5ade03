//! Looking for a word with two trees.

use std::sync::Arc;

use kasami_core::{ParseTree, RuleId, Tokens};
use kasami_language::Word;
use serde::Serialize;

use crate::search::{USUAL_EFFORT, first_length};
use crate::{Document, Grounds, Result, SearchOptions, json};

/// What a search for a word with two trees found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The answer in a word.
    pub verdict: Verdict,
    /// How it was reached, and how far it holds.
    #[serde(flatten)]
    pub grounds: Grounds,
    /// A word with two trees.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Word>,
    /// Where those trees part.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fork: Option<Fork>,
    /// Two trees of the witness, or none.
    #[serde(serialize_with = "json::tree::each")]
    pub trees: Vec<ParseTree>,
}

/// Whether a grammar is ambiguous.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// It is proved that no word has two trees.
    Unambiguous,
    /// None was found.
    NoneFound,
    /// There is a witness.
    Ambiguous,
}

/// The node at which two trees of a word part. Rules are in the native notation.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fork {
    /// Its nonterminal.
    pub nonterminal: String,
    /// Its first token, counting from 0.
    pub start: usize,
    /// The token after its last.
    pub end: usize,
    /// Its rule in each tree. They are the same if one rule is cut in two ways.
    pub rules: [String; 2],
    /// Every rule in which the trees differ, there and below.
    pub at_fault: Vec<String>,
}

/// Looks for the shortest word with two trees, or for a proof that there is none.
///
/// # Errors
///
/// If a limit is reached before the search can begin.
pub fn ambiguity(document: &Document, options: &SearchOptions) -> Result<Ambiguity> {
    search(document, USUAL_EFFORT, || first_length(&[document.grammar()]), options)
}

pub(crate) fn search(
    document: &Document,
    effort: u64,
    least: impl FnOnce() -> u64,
    options: &SearchOptions,
) -> Result<Ambiguity> {
    let grammar = document.grammar();
    let (found, grounds) = options.run(effort, least, |search| search.ambiguity(grammar))?;
    let Some(kasami_language::Ambiguity { word, trees, fork, .. }) = found else {
        let verdict = if grounds.proved { Verdict::Unambiguous } else { Verdict::NoneFound };
        return Ok(Ambiguity { verdict, grounds, witness: None, fork: None, trees: Vec::new() });
    };
    let printer = document.printer();
    let text = |id: RuleId| printer.rule(grammar.rule(id)).to_string();
    let fork = Fork {
        nonterminal: grammar.name(fork.nonterminal).to_owned(),
        start: fork.tokens.start,
        end: fork.tokens.end,
        rules: fork.rules.map(text),
        at_fault: fork.at_fault.into_iter().map(text).collect(),
    };
    let tokens = Arc::new(Tokens::join(&word, grammar.split()));
    let trees = trees.map(|tree| ParseTree::new(document.shared_grammar(), tokens.clone(), tree));
    let (witness, fork) = (Some(word), Some(fork));
    Ok(Ambiguity { verdict: Verdict::Ambiguous, grounds, witness, fork, trees: trees.into() })
}
