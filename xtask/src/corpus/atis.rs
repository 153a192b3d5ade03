//! Each ATIS sentence has its published number of trees, on both engines.

use std::path::Path;

use anyhow::{Result, ensure};
use kasami_cyk::{Engine, Parser};

use super::{read, text};

pub(crate) const GRAMMAR: &str = "nltk/atis/atis.cfg";

pub(super) fn check(corpus: &Path) -> Result<String> {
    let grammar = read(&corpus.join(GRAMMAR))?.grammar;
    let sentences = sentences(corpus)?;
    ensure!(sentences.len() == 98, "there are {} sentences", sentences.len());
    for engine in [Engine::Auto, Engine::Tiles] {
        let parser = Parser::new(&grammar).with_engine(engine);
        for (published, sentence) in &sentences {
            let count = match parser.parse(sentence)? {
                Ok(forest) => forest.count()?.to_string(),
                Err(_) => "0".to_owned(),
            };
            ensure!(
                count == *published,
                "{engine:?} finds {count} trees, not {published}: {sentence}"
            );
        }
    }
    Ok(format!("{} sentences have their published counts", sentences.len()))
}

/// Each sentence after its count.
pub(crate) fn sentences(corpus: &Path) -> Result<Vec<(String, String)>> {
    let text = text(&corpus.join("nltk/atis/atis_sentences.txt"))?;
    let pairs = text
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(" : "));
    Ok(pairs.map(|(count, sentence)| (count.to_owned(), sentence.to_owned())).collect())
}
