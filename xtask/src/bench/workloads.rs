//! What is measured.

use std::path::{Path, PathBuf};

use anyhow::Result;
use kasami_core::Grammar;
use kasami_cyk::as_probabilities;
use serde::{Deserialize, Serialize};

use super::{inputs, weighted};
use crate::corpus::{self, atis};
use crate::workspace::root;

/// A grammar, some words, and what to do with them.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Workload {
    pub(super) name: String,
    pub(super) source: Source,
    pub(super) words: Vec<String>,
    pub(super) task: Task,
    pub(super) threads: usize,
    /// What Bison parses instead, if it cannot take this grammar.
    #[serde(skip)]
    pub(super) deterministic: Option<Box<Self>>,
}

/// Where a grammar comes from.
#[derive(Clone, Serialize, Deserialize)]
pub(super) enum Source {
    File(PathBuf),
    Treebank { files: Vec<PathBuf>, is_annotated: bool },
    AllBinaryRules,
}

impl From<PathBuf> for Source {
    fn from(path: PathBuf) -> Self {
        Self::File(path)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Task {
    Compile,
    /// Yes or no.
    Accept,
    /// With the place of the error, and what was expected there.
    Explain,
    Tree,
    Best,
    /// The best tree of an RNA.
    Fold,
    /// The best tree and the total, as `parse --best` gives them.
    Weigh,
    FiftyBest,
    Marginals,
    Count,
    /// One round.
    Train,
    Induce,
}

impl Workload {
    pub(super) fn new(name: &str, source: impl Into<Source>, words: Vec<String>) -> Self {
        let (name, source) = (name.into(), source.into());
        Self { name, source, words, task: Task::Accept, threads: 1, deterministic: None }
    }

    pub(super) fn own(name: &str, grammar: &str, word: String) -> Self {
        Self::new(name, root().join(format!("xtask/grammars/{grammar}.cfg")), vec![word])
    }

    /// A lone word that is wrongly rejected would stop early, and look fast.
    pub(super) fn must_be_accepted(&self) -> bool {
        self.words.len() == 1 && matches!(self.task, Task::Accept | Task::Tree)
    }

    pub(super) fn doing(self, task: Task) -> Self {
        Self { task, ..self }
    }

    pub(super) fn named(&self, name: &str) -> Self {
        Self { name: name.into(), ..self.clone() }
    }

    /// To look for a best tree, an unweighted grammar gets uniform probabilities.
    pub(super) fn grammar(&self) -> Result<Grammar> {
        let grammar = match &self.source {
            Source::File(path) => corpus::read(path)?.grammar,
            Source::Treebank { files, is_annotated } => {
                weighted::induced(files, *is_annotated, u64::from(self.task != Task::Induce))?
            }
            Source::AllBinaryRules => weighted::all_binary_rules(),
        };
        let needs_weights = matches!(self.task, Task::Best | Task::Weigh) && !grammar.is_weighted();
        Ok(if needs_weights { as_probabilities(&grammar) } else { grammar })
    }
}

const MEGABYTE: usize = 1_000_000;
const JSON_ABNF: &str = "abnf/dryruby/json.abnf";

/// Where Kasami runs beside its peers.
pub(super) fn races(corpus: Option<&Path>) -> Result<Vec<Workload>> {
    let json = inputs::json(MEGABYTE);
    let mut races = vec![
        Workload::own("Catalan, 500 tokens", "catalan", "a".repeat(500)),
        Workload::own("Expression, 501 tokens", "expressions", inputs::expression(501)),
        Workload::own(
            "Equal counts, 4,000 tokens",
            "equal-counts",
            inputs::shuffled(&"ab".repeat(2_000)),
        ),
        Workload::own("Palindrome a²⁰⁰⁰", "palindromes", "a".repeat(2_000)),
        Workload::own("JSON, left lists, 1 MB", "json-left", json.clone()),
        Workload::own("JSON, right lists, 1 MB", "json-right", json.clone()),
        Workload::own("JSON, irregular, 1 MB", "json-left", inputs::irregular_json(MEGABYTE)),
        Workload::own("JSON, a million tokens", "json-tokens", inputs::json_tokens(1_000_000)),
        Workload::own("RNA that folds, 5,000 tokens", "rna", inputs::folded_rna(5_000)),
    ];
    let bad_cases = [
        Workload::own("Rejected: expression, 502 tokens", "expressions", inputs::expression(502)),
        Workload::own(
            "Rejected: JSON cut short, 1 MB",
            "json-left",
            json.trim_end_matches([']', '\n']).into(),
        ),
        Workload::own(
            "Random: equal counts, 4,000 tokens",
            "equal-counts",
            inputs::random("ab", 4_000),
        ),
        Workload::own(
            "Random: palindrome, 2,000 tokens",
            "palindromes",
            inputs::random("ab", 2_000),
        ),
        Workload::own("Random: RNA, 5,000 tokens", "rna", inputs::random("acgu", 5_000)),
    ];
    races.extend(bad_cases.map(|race| race.doing(Task::Explain)));
    if let Some(corpus) = corpus {
        let atis = atis_workload(corpus)?;
        races.extend([
            Workload::new("JSON, RFC's ABNF, 1 MB", corpus.join(JSON_ABNF), vec![json]),
            atis.named("ATIS, 98 sentences"),
            Workload { words: Vec::new(), ..atis.named("ATIS, compiling").doing(Task::Compile) },
            atis.named("ATIS, best trees").doing(Task::Best),
        ]);
        races.extend(small_pcfgs(corpus)?);
    }
    Ok(races)
}

/// Where Kasami runs beside itself: the second of each pair is measured against the first.
pub(super) fn pairs(corpus: Option<&Path>) -> Result<Vec<[Workload; 2]>> {
    let tenfold = |name: &str, small: &Workload| {
        [small.clone(), Workload { words: vec![inputs::json(10 * MEGABYTE)], ..small.named(name) }]
    };
    let irregular = |name: &str, small: &Workload| {
        [inputs::json, inputs::irregular_json]
            .map(|text| Workload { words: vec![text(10 * MEGABYTE)], ..small.named(name) })
    };
    let two_threads = |one: Workload| [one.clone(), Workload { threads: 2, ..one }];
    let with_tree =
        |name: &str, plain: &Workload| [plain.clone(), plain.named(name).doing(Task::Tree)];
    let [left, right] =
        ["json-left", "json-right"].map(|it| Workload::own("", it, inputs::json(MEGABYTE)));
    let mut pairs = vec![
        tenfold("JSON, left lists: 1 MB, then 10 MB", &left),
        tenfold("JSON, right lists: 1 MB, then 10 MB", &right),
        irregular("JSON, left lists, 10 MB: records, then irregular", &left),
        with_tree("JSON, left lists, 1 MB: recognition, then a tree", &left),
        with_tree("JSON, right lists, 1 MB: recognition, then a tree", &right),
        two_threads(Workload::own(
            "Catalan, 16,000 tokens: 1 thread, then 2",
            "catalan",
            "a".repeat(16_000),
        )),
        two_threads(Workload::own(
            "Expression, 16,001 tokens: 1 thread, then 2",
            "expressions",
            inputs::expression(16_001),
        )),
        two_threads(Workload::own(
            "RNA that folds, 16,000 tokens: 1 thread, then 2",
            "rna",
            inputs::folded_rna(16_000),
        )),
    ];
    if let Some(corpus) = corpus {
        let abnf = Workload { source: corpus.join(JSON_ABNF).into(), ..left };
        pairs.insert(2, tenfold("JSON, RFC's ABNF: 1 MB, then 10 MB", &abnf));
        let of_abnf = [
            irregular("JSON, RFC's ABNF, 10 MB: records, then irregular", &abnf),
            tenfold("JSON, RFC's ABNF, a tree: 1 MB, then 10 MB", &abnf.clone().doing(Task::Tree)),
            tenfold("JSON, RFC's ABNF, the count: 1 MB, then 10 MB", &abnf.doing(Task::Count)),
        ];
        pairs.splice(3..3, of_abnf);
        let atis = atis_workload(corpus)?;
        let words = atis.words.iter().cycle().take(9_800).cloned().collect();
        pairs.push(two_threads(Workload {
            words,
            ..atis.named("ATIS, 9,800 sentences: 1 thread, then 2")
        }));
    }
    pairs.extend(weighted::to_share(corpus)?.into_iter().map(two_threads));
    Ok(pairs)
}

pub(super) fn atis_workload(corpus: &Path) -> Result<Workload> {
    let sentences = atis::sentences(corpus)?.into_iter().map(|(_, sentence)| sentence);
    Ok(Workload::new("", corpus.join(atis::GRAMMAR), sentences.collect()))
}

/// These are here to check answers against NLTK's more than to be timed.
fn small_pcfgs(corpus: &Path) -> Result<Vec<Workload>> {
    let mut paths = corpus::files(&corpus.join("nltk/small"))?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "pcfg"));
    let workload = |path: PathBuf| {
        let name = format!("Best trees, {}", path.file_name().unwrap_or_default().display());
        let sentences = inputs::sentences(&corpus::read(&path)?.grammar, 200);
        Ok(Workload::new(&name, path, sentences).doing(Task::Best))
    };
    paths.into_iter().map(workload).collect()
}
