//! The CYK table as lines of text in cells.

use std::borrow::Cow;

use kasami_core::{Grammar, NonterminalId};

use crate::text::{visible, width};

/// A cell with a longer list of names is given more lines.
const MOST_CELL_COLUMNS: usize = 16;

#[derive(Debug)]
pub(crate) struct Triangle<'a> {
    /// The empty word has the one token `ε` here.
    pub(crate) tokens: Vec<Cow<'a, str>>,
    /// From the longest span down to single tokens.
    pub(crate) rows: Vec<Row>,
}

#[derive(Debug)]
pub(crate) struct Row {
    pub(crate) length: usize,
    /// The lines of each cell, by start.
    pub(crate) cells: Vec<Vec<String>>,
}

impl<'a> Triangle<'a> {
    pub(crate) const MOST_TOKENS: usize = 64;

    /// The error is a message to show in its place.
    pub(crate) fn new(
        grammar: &Grammar,
        tokens: &'a [impl AsRef<str>],
        cell: impl Fn(usize, usize) -> Vec<NonterminalId>,
    ) -> Result<Self, String> {
        let count = tokens.len();
        if count > Self::MOST_TOKENS {
            return Err(format!("A table of {count} tokens is too large to draw."));
        }
        let row = |length| {
            let cells =
                (0..=count - length).map(|start| lines_of(grammar, &cell(start, start + length)));
            Row { length, cells: cells.collect() }
        };
        let tokens = tokens.iter().map(|token| visible(token.as_ref()));
        Ok(Self {
            tokens: tokens.chain((count == 0).then_some("ε".into())).collect(),
            rows: (count.min(1)..=count).rev().map(row).collect(),
        })
    }

    /// How wide the text above each token is, in columns.
    pub(crate) fn widths(&self) -> impl Iterator<Item = usize> {
        self.tokens.iter().enumerate().map(|(start, token)| {
            let lines = self.rows.iter().filter_map(|row| row.cells.get(start)).flatten();
            lines.map(|line| width(line)).fold(width(token).max(1), usize::max)
        })
    }
}

impl Row {
    /// In lines.
    pub(crate) fn height(&self) -> usize {
        self.cells.iter().map(Vec::len).fold(1, usize::max)
    }
}

fn lines_of(grammar: &Grammar, cell: &[NonterminalId]) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for &nonterminal in cell.iter().filter(|&&nonterminal| !grammar.is_hidden(nonterminal)) {
        let name = visible(grammar.name(nonterminal));
        match lines.last_mut() {
            Some(line) if width(line) + width(&name) < MOST_CELL_COLUMNS => {
                line.extend([" ", &name])
            }
            _ => lines.push(name.into()),
        }
    }
    lines
}
