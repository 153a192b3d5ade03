//! Looking for a word with two trees.

use std::sync::Arc;

use kasami_core::{ParseTree, RuleId, Tokens};
use kasami_language::{Method, Word};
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
    /// A witness for each distinct pair of rules at a fork, shortest first, if [all](ambiguities)
    /// were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ambiguities: Option<Vec<Witness>>,
    /// With those, how many conflicts of the LALR(1) table may hide another.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub undecided: Option<usize>,
}

/// One ambiguity.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Witness {
    /// A word with two trees.
    pub witness: Word,
    /// Where they part.
    pub fork: Fork,
    /// The trees.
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

/// Like [`ambiguity`], and lists each distinct ambiguity behind the conflicts of the LALR(1) table.
///
/// # Errors
///
/// If a limit is reached before the search can begin, or that table passes one.
pub fn ambiguities(document: &Document, options: &SearchOptions) -> Result<Ambiguity> {
    let grammar = document.grammar();
    let mut all = options.search(USUAL_EFFORT).ambiguities(grammar)?;
    // With a witness at hand, the usual search can only find a shorter one.
    let effort = if all.witnesses.is_empty() { USUAL_EFFORT } else { USUAL_EFFORT / 4 };
    let least = || first_length(&[grammar]);
    let (found, mut grounds) = options.run(effort, least, |search| search.ambiguity(grammar))?;
    if let Some(found) = &found {
        all.include(found.clone());
    }
    let first = all.witnesses.first().cloned();
    if let Some(first) = first.as_ref().filter(|&first| Some(first) != found.as_ref()) {
        let is_shortest =
            grounds.checked_length.is_some_and(|length| first.word.len() as u64 <= length + 1);
        (grounds.method, grounds.shortest, grounds.limit) =
            (Method::Conflicts, Some(is_shortest), None);
    }
    let witnesses = all.witnesses.into_iter().map(|found| Witness::new(document, found));
    let ambiguities = Some(witnesses.collect());
    Ok(Ambiguity {
        ambiguities,
        undecided: Some(all.undecided),
        ..answer(document, first, grounds)
    })
}

pub(crate) fn search(
    document: &Document,
    effort: u64,
    least: impl FnOnce() -> u64,
    options: &SearchOptions,
) -> Result<Ambiguity> {
    let (found, grounds) =
        options.run(effort, least, |search| search.ambiguity(document.grammar()))?;
    Ok(answer(document, found, grounds))
}

fn answer(
    document: &Document,
    found: Option<kasami_language::Ambiguity>,
    grounds: Grounds,
) -> Ambiguity {
    let verdict = if grounds.proved { Verdict::Unambiguous } else { Verdict::NoneFound };
    let none = Ambiguity {
        verdict,
        grounds,
        witness: None,
        fork: None,
        trees: Vec::new(),
        ambiguities: None,
        undecided: None,
    };
    let Some(found) = found else { return none };
    let Witness { witness, fork, trees } = Witness::new(document, found);
    Ambiguity {
        verdict: Verdict::Ambiguous,
        witness: Some(witness),
        fork: Some(fork),
        trees,
        ..none
    }
}

impl Witness {
    fn new(document: &Document, found: kasami_language::Ambiguity) -> Self {
        let kasami_language::Ambiguity { word, trees, fork, .. } = found;
        let (grammar, printer) = (document.grammar(), document.printer());
        let text = |id: RuleId| printer.rule(grammar.rule(id)).to_string();
        let fork = Fork {
            nonterminal: grammar.name(fork.nonterminal).to_owned(),
            start: fork.tokens.start,
            end: fork.tokens.end,
            rules: fork.rules.map(text),
            at_fault: fork.at_fault.into_iter().map(text).collect(),
        };
        let tokens = Arc::new(Tokens::join(&word, grammar.split()));
        let joined = |tree| ParseTree::new(document.shared_grammar(), tokens.clone(), tree);
        Self { witness: word, fork, trees: trees.map(joined).into() }
    }
}
