//! The labelled spans of a word's trees, and how often each is expected.

use std::collections::HashMap;
use std::sync::Arc;

use kasami_core::{Grammar, Limit};
use kasami_cyk::Forest;
use serde::{Serialize, Serializer};

use super::Parser;
use super::answer::PRINTED_BYTES;
use crate::Result;

/// Every labelled span that some tree has, by start and then longest first.
#[derive(Clone, Debug)]
pub struct Marginals {
    grammar: Arc<Grammar>,
    spans: Vec<kasami_cyk::Marginal>,
}

/// How many nodes with one label and span a tree is expected to have.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Marginal<'g> {
    /// The label, as trees show it.
    pub symbol: &'g str,
    /// The first token, counting from 0.
    pub start: usize,
    /// The token after the last.
    pub end: usize,
    /// The expected number.
    pub expected: f64,
}

impl Marginals {
    /// Those of a word with no tree.
    pub(super) fn none(parser: &Parser) -> Self {
        Self { grammar: parser.document.shared_grammar(), spans: Vec::new() }
    }

    pub(super) fn new(parser: &Parser, forest: &Forest<'_>) -> Result<Self> {
        let (grammar, mut spans) = (parser.grammar(), forest.marginals()?);
        parser.limits().check(
            Limit::Memory,
            spans.len() as u64 * 2 * PRINTED_BYTES,
            "printing the marginals",
        )?;
        if grammar.annotation_mark().is_some() {
            // `NP^S` and `NP^VP` are one label, and the first that is met stands for all.
            let mut firsts = HashMap::new();
            for span in &mut spans {
                span.nonterminal =
                    *firsts.entry(grammar.label(span.nonterminal)).or_insert(span.nonterminal);
            }
            spans.sort_by_key(|span| (span.start, !span.end, span.nonterminal));
            spans.dedup_by(|next, kept| {
                let is_same = (next.start, next.end, next.nonterminal)
                    == (kept.start, kept.end, kept.nonterminal);
                if is_same {
                    kept.expected += next.expected;
                }
                is_same
            });
        }
        Ok(Self { spans, ..Self::none(parser) })
    }

    /// Each of them, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Marginal<'_>> + Clone {
        self.spans.iter().map(|span| Marginal {
            symbol: self.grammar.label(span.nonterminal),
            start: span.start,
            end: span.end,
            expected: span.expected,
        })
    }
}

impl Serialize for Marginals {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(self.iter())
    }
}
