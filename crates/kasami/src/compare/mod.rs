//! Comparing two languages.

pub(crate) mod lexers;

use std::borrow::Cow;

use kasami_core::{Diagnostic, Grammar};
use kasami_language::{Side, Word};
use serde::{Serialize, Serializer};

use crate::search::{USUAL_EFFORT, first_length};
use crate::spelling::token_mismatch;
use crate::{Document, Grounds, Result, SearchOptions};
pub use lexers::Lexers;

/// What a comparison of two languages found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The answer in a word.
    pub verdict: Verdict,
    /// How it was reached, and how far it holds.
    #[serde(flatten)]
    pub grounds: Grounds,
    /// A word on which the languages differ, or for [`overlap`] one that they share.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Word>,
    /// Which language has the word on which they differ.
    #[serde(rename = "in", skip_serializing_if = "Option::is_none", serialize_with = "side_name")]
    pub side: Option<Side>,
    /// The witness as a text, if lexers read it. Its tokens are then their texts, and not their names.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// What is known of the lexers, if either grammar has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lexers: Option<Lexers>,
    /// A text that they cut differently.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lexers_differ_on: Option<String>,
    /// Notes on the two documents as a pair.
    #[serde(skip)]
    pub diagnostics: Vec<Diagnostic>,
}

impl Comparison {
    fn new(verdict: Verdict, grounds: Grounds, witness: Option<Word>, side: Option<Side>) -> Self {
        let (text, lexers, lexers_differ_on, diagnostics) = Default::default();
        Self { verdict, grounds, witness, side, text, lexers, lexers_differ_on, diagnostics }
    }
}

/// How two languages relate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// They are proved equal.
    Equal,
    /// No difference was found. For [`subset`], the grounds may be a proof.
    Agree,
    /// There is a witness that they differ.
    Different,
    /// They are proved to share no word.
    Disjoint,
    /// No common word was found.
    NoneFound,
    /// There is a common word.
    Overlap,
}

/// Looks for the shortest word that is in just one of two languages.
///
/// # Errors
///
/// If a limit is reached before the search can begin.
pub fn equiv(first: &Document, second: &Document, options: &SearchOptions) -> Result<Comparison> {
    let rules = |grammars: [&Grammar; 2]| difference(grammars, USUAL_EFFORT, options);
    let found =
        lexers::compare([first, second], &[Side::First, Side::Second], &options.limits, rules)?;
    Ok(Comparison { diagnostics: notes(first, second), ..found })
}

pub(crate) fn difference(
    [first, second]: [&Grammar; 2],
    effort: u64,
    options: &SearchOptions,
) -> Result<Comparison> {
    let [first, second] = [first, second].map(unranked);
    let (first, second) = (&*first, &*second);
    let least = || first_length(&[first, second]);
    let (found, grounds) = options.run(effort, least, |search| search.difference(first, second))?;
    let verdict = match found {
        Some(_) => Verdict::Different,
        None if grounds.proved => Verdict::Equal,
        None => Verdict::Agree,
    };
    let (witness, side) = found.map(|found| (found.word, found.side)).unzip();
    Ok(Comparison::new(verdict, grounds, witness, side))
}

/// The order of alternatives takes no word away, and the rules are fewer without it.
fn unranked(grammar: &Grammar) -> Cow<'_, Grammar> {
    if !grammar.order().chooses {
        return Cow::Borrowed(grammar);
    }
    Cow::Owned(grammar.clone().without_precedence())
}

/// Looks for the shortest word of the first language that the second lacks.
///
/// # Errors
///
/// If a limit is reached before the search can begin.
pub fn subset(first: &Document, second: &Document, options: &SearchOptions) -> Result<Comparison> {
    let rules = |grammars: [&Grammar; 2]| excess(grammars, options);
    let found = lexers::compare([first, second], &[Side::First], &options.limits, rules)?;
    Ok(Comparison { diagnostics: notes(first, second), ..found })
}

fn excess(grammars: [&Grammar; 2], options: &SearchOptions) -> Result<Comparison> {
    let [own, other] = &grammars.map(unranked);
    let (witness, grounds) =
        options.run(USUAL_EFFORT, || first_length(&[own]), |search| search.excess(own, other))?;
    let (verdict, side) = match witness {
        Some(_) => (Verdict::Different, Some(Side::First)),
        None => (Verdict::Agree, None),
    };
    Ok(Comparison::new(verdict, grounds, witness, side))
}

/// Looks for the shortest word that is in both of two languages.
///
/// # Errors
///
/// If a limit is reached before the search can begin.
pub fn overlap(first: &Document, second: &Document, options: &SearchOptions) -> Result<Comparison> {
    let (own, other) = (first.grammar(), second.grammar());
    let least = || first_length(&[own]).max(first_length(&[other]));
    let (witness, grounds) =
        options.run(USUAL_EFFORT, least, |search| search.overlap(own, other))?;
    let verdict = match witness {
        Some(_) => Verdict::Overlap,
        None if grounds.proved => Verdict::Disjoint,
        None => Verdict::NoneFound,
    };
    let (lexers, diagnostics) = (lexers::not_compared([first, second]), notes(first, second));
    Ok(Comparison { lexers, diagnostics, ..Comparison::new(verdict, grounds, witness, None) })
}

pub(crate) fn notes(first: &Document, second: &Document) -> Vec<Diagnostic> {
    let pair = [first, second].map(|document| (document.name(), document.grammar()));
    Vec::from_iter(token_mismatch(pair))
}

fn side_name<S: Serializer>(side: &Option<Side>, out: S) -> Result<S::Ok, S::Error> {
    side.map(|side| if side == Side::First { "first" } else { "second" }).serialize(out)
}
