//! Questions about a whole language.

use kasami::check::Facts;
use kasami::kasami_language::Side;
use kasami::words::Counted;
use kasami::{Document, Limits, Result, SearchOptions, TextWriter, Tokens};
use serde::Deserialize;
use serde_json::json;

use crate::figure::TreeFigure;
use crate::input::Input;
use crate::reply::Reply;

#[derive(Deserialize)]
pub(super) struct Check {
    input: Input,
    sets: bool,
    /// Empties the lists that come with the sets. A large grammar's are megabytes, and merely
    /// reading those would hold up the page.
    #[serde(default)]
    brief: bool,
}

impl Check {
    pub(super) fn run(self, limits: Limits) -> Result<Reply> {
        let document = self.input.read(limits)?;
        let mut facts = check(&document, self.sets, limits)?;
        if let Some(sets) = facts.sets.as_mut().filter(|_| self.brief) {
            (sets.first, sets.follow, sets.conflicts) = Default::default();
        }
        let warnings = facts.lexer.as_ref().map_or(&[][..], |lexer| &lexer.diagnostics);
        Ok(Reply::new(&facts, json!(null)).noting(warnings, &document.source().text))
    }
}

/// A row for each nonterminal, with its FIRST and FOLLOW sets as a textbook writes them.
#[derive(Deserialize)]
pub(super) struct Sets {
    input: Input,
}

impl Sets {
    pub(super) fn run(self, limits: Limits) -> Result<Reply> {
        let facts = check(&self.input.read(limits)?, true, limits)?;
        let rows = facts.sets.into_iter().flat_map(|sets| sets.rows);
        Ok(Reply::showing(
            rows.map(|row| json!([row.nonterminal, row.first, row.follow])).collect(),
        ))
    }
}

fn check(document: &Document, sets: bool, limits: Limits) -> Result<Facts> {
    let mut options = kasami::check::Options::default();
    (options.sets, options.limits) = (sets, limits);
    kasami::check(document, &options)
}

#[derive(Deserialize)]
pub(super) struct Words {
    input: Input,
    most: usize,
}

impl Words {
    pub(super) fn run(self, limits: Limits) -> Result<Reply> {
        let document = self.input.read(limits)?.writable(&limits)?;
        let words = kasami::words(&document, u64::MAX, &limits)?;
        let Some(writer) = TextWriter::new(&document, &limits)? else {
            let words = until_a_limit(words.take(self.most))?;
            let texts = words.iter().map(|word| as_typed(&document, word));
            return Ok(Reply::new(&words, texts.collect()));
        };
        let texts = until_a_limit(writer.write_each(words).take(self.most))?;
        let words = Vec::from_iter(texts.iter().map(|tokens| Vec::from_iter(tokens.iter())));
        Ok(Reply::new(&words, texts.iter().map(Tokens::text).collect()))
    }
}

/// The exact text, unlike a `Spelling`, since it may become a test word.
fn as_typed(document: &Document, word: &[String]) -> String {
    Tokens::join(word, document.grammar().split()).text().to_owned()
}

#[derive(Deserialize)]
pub(super) struct Count {
    input: Input,
    longest: u64,
}

impl Count {
    pub(super) fn run(self, limits: Limits) -> Result<Reply> {
        let counts = kasami::count(&self.input.read(limits)?, self.longest, Counted::Both, &limits);
        Ok(Reply::new(&until_a_limit(counts?)?, json!(null)))
    }
}

/// The first few are worth showing, even if the next is too much work.
fn until_a_limit<T>(items: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut found = Vec::new();
    for item in items {
        match item {
            Ok(item) => found.push(item),
            Err(error) if found.is_empty() => return Err(error),
            Err(_) => break,
        }
    }
    Ok(found)
}

#[derive(Deserialize)]
pub(super) struct Ambiguity {
    input: Input,
}

impl Ambiguity {
    pub(super) fn run(self, limits: Limits) -> Result<Reply> {
        let document = self.input.read(limits)?;
        let found = kasami::ambiguity(&document, &search(limits))?;
        let trees = match &*found.trees {
            [first, second] => Some(TreeFigure::of_rivals(first, second)),
            _ => None,
        };
        let names = found.witness.as_ref().map(|word| as_typed(&document, word));
        let witness = found.in_source.text.clone().or(names);
        let grounds = found.grounds.to_string();
        Ok(Reply::new(&found, json!({ "grounds": grounds, "witness": witness, "trees": trees })))
    }
}

#[derive(Deserialize)]
pub(super) struct Compare {
    first: Input,
    second: Input,
    relation: Relation,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Relation {
    Equiv,
    Subset,
    Overlap,
}

impl Compare {
    pub(super) fn run(self, limits: Limits) -> Result<Reply> {
        let (first, second) = (self.first.read(limits)?, self.second.read(limits)?);
        let compare = match self.relation {
            Relation::Equiv => kasami::equiv,
            Relation::Subset => kasami::subset,
            Relation::Overlap => kasami::overlap,
        };
        let found = compare(&first, &second, &search(limits))?;
        let holder = if found.side == Some(Side::Second) { &second } else { &first };
        let names = found.witness.as_ref().map(|word| as_typed(holder, word));
        let shown = json!({
            "witness": found.text.clone().or(names),
            "grounds": (!found.rests_on_texts()).then(|| found.grounds.to_string()),
            "lexers": found.about_lexers(),
        });
        Ok(Reply::new(&found, shown).noting(&found.diagnostics, ""))
    }
}

fn search(limits: Limits) -> SearchOptions {
    let mut options = SearchOptions::default();
    options.limits = limits;
    options
}
