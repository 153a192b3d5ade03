//! Listing, counting and drawing the words of a language.

use kasami_core::{Hint, Limits, Problem};
use kasami_cyk::Count;
use kasami_language::{Samples, TreeCounts, Word, WordCounts, Words};
use serde::Serialize;

use crate::choice::choices;
use crate::{Document, Error, Result, json};

choices! {
    /// Which counts are wanted.
    pub enum Counted {
        Both = "both": "Words and trees",
        Words = "words": "Distinct words",
        Trees = "trees": "Trees, which are much cheaper to count",
    }
}

/// How many words and trees there are of one length. In JSON they are strings, in decimal or
/// `infinite`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// The number of tokens.
    pub length: u64,
    /// The words, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "json::as_text")]
    pub words: Option<Count>,
    /// The trees, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "json::as_text")]
    pub trees: Option<Count>,
}

/// Which random words to draw.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SampleOptions {
    /// The same seed gives the same words.
    pub seed: u64,
    /// When to give up.
    pub limits: Limits,
}

/// The words of up to `max_length` tokens, shortest first, each made when it is asked for.
///
/// # Errors
///
/// If a limit is reached, now or on the way.
pub fn words(
    document: &Document,
    max_length: u64,
    limits: &Limits,
) -> Result<impl Iterator<Item = Result<Word>> + use<>> {
    let words = Words::new(document.grammar(), max_length, limits)?;
    Ok(words.map(|word| word.map_err(Error::from)))
}

/// The counts for each length from 0 to `max_length`.
///
/// # Errors
///
/// If a limit is reached, now or on the way.
pub fn count(
    document: &Document,
    max_length: u64,
    counted: Counted,
    limits: &Limits,
) -> Result<impl Iterator<Item = Result<Counts>> + use<>> {
    let (mut words, mut trees) = (None, None);
    if counted != Counted::Trees {
        words = Some(WordCounts::new(document.grammar(), max_length, limits)?);
    }
    if counted != Counted::Words {
        trees = Some(TreeCounts::new(document.grammar(), max_length, limits)?);
    }
    Ok((0..=max_length).map(move |length| {
        let words = words.as_mut().and_then(Iterator::next).transpose().map_err(|exceeded| {
            let advice = Hint::from("try ").setting("count", "trees");
            Error::of_limit(exceeded, Some(advice))
        })?;
        let trees = trees.as_mut().and_then(Iterator::next).transpose()?;
        Ok(Counts { length, words: words.map(Count::Finite), trees })
    }))
}

/// Random words of one length without end, with every tree as likely as any other.
///
/// # Errors
///
/// With [`Problem::NoWords`] if the language has none of that length, or if a limit is reached.
pub fn sample(
    document: &Document,
    length: u64,
    options: &SampleOptions,
) -> Result<impl Iterator<Item = Word> + use<>> {
    let samples = Samples::new(document.grammar(), length, options.seed, &options.limits)?;
    let mut samples = samples.peekable();
    if samples.peek().is_none() {
        let message = format!("the language has no word of length {length}");
        return Err(Problem::NoWords.error(message).into());
    }
    Ok(samples)
}
