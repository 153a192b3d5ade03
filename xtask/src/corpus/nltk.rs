//! NLTK's grammars read unchanged.

use std::path::Path;

use anyhow::{Result, ensure};
use kasami_core::analysis;
use kasami_syntax::Style;

use super::{files, read};

pub(super) fn check(corpus: &Path) -> Result<String> {
    let mut paths = files(&corpus.join("nltk/small"))?;
    paths.push(corpus.join("nltk/atis/atis.cfg"));
    for path in &paths {
        let (reading, name) = (read(path)?, path.display());
        let is_weighted = path.extension().is_some_and(|extension| extension == "pcfg");
        ensure!(reading.style == Some(Style::Quoted), "{name} is not read in the quoted style");
        ensure!(reading.grammar.is_weighted() == is_weighted, "{name} has the wrong weights");
        ensure!(!analysis::is_empty(&reading.grammar), "{name} derives nothing");
    }
    Ok(format!("{} grammars read", paths.len()))
}
