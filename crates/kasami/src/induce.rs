//! Making a weighted grammar from a treebank.

use std::sync::Arc;

use kasami_core::Problem;
pub use kasami_treebank::InduceOptions as Options;
use kasami_treebank::Treebank;

use crate::{Document, Error, Result, Source};

/// Reads the bracketed trees of some files.
///
/// # Errors
///
/// If one is not a treebank.
pub fn read_treebank(sources: impl IntoIterator<Item = Source>) -> Result<Treebank> {
    let mut treebank = Treebank::default();
    for source in sources {
        treebank.read(&source.text).map_err(|error| Error::from(error).within(Arc::new(source)))?;
    }
    Ok(treebank)
}

/// The grammar whose rules weigh their relative frequencies in a treebank.
///
/// # Errors
///
/// If it has no trees.
pub fn induce(treebank: &Treebank, options: &Options) -> Result<Document> {
    let Some(grammar) = treebank.induce(options) else {
        let error = Problem::EmptyDocument.error("there are no trees");
        return Err(error.with_hint("a tree looks like `(S (NP she) (VP runs))`").into());
    };
    Ok(Document::from_grammar("<treebank>", grammar))
}
