//! The triangular table that CYK fills in on a blackboard.

use fearless_simd::Level;
use kasami_core::{Budget, Grammar, LetterId, LimitExceeded, Limits, NonterminalId, analysis};

use crate::compile::Compiled;
use crate::tiles::{self, Chart};
use crate::word::{Word, check_size, letters_of};

/// Which nonterminals derive each part of a word, whether or not that leads to a parse.
///
/// ```
/// use kasami_core::Limits;
/// let grammar = kasami_syntax::read("S -> AB; A -> a; B -> b", &Default::default())?.grammar;
/// let table = kasami_cyk::Table::new(&grammar, "ab", &Limits::default())?;
///
/// assert_eq!(table.cell(0, 2), [grammar.start()]);
/// assert_eq!(grammar.name(table.cell(1, 2)[0]), "B");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Table {
    compiled: Compiled,
    letters: Vec<LetterId>,
    chart: Chart,
    nullable: Vec<NonterminalId>,
}

impl Table {
    /// Fills in the table of a word. The grammar need not be in any normal form.
    ///
    /// # Errors
    ///
    /// If the table would pass a limit.
    pub fn new(grammar: &Grammar, word: impl Word, limits: &Limits) -> Result<Self, LimitExceeded> {
        // A parser leaves out what the start symbol does not reach, but the table shows it.
        let compiled = Compiled::new(grammar, &analysis::generating(grammar));
        check_size(&word, limits)?;
        let letters = letters_of(&word, &compiled.lexicon);
        let mut budget = Budget::open_ended("the table", limits);
        let chart = tiles::fill(&compiled, &letters, &mut budget, Level::new())?;
        Ok(Self {
            compiled,
            letters,
            chart,
            nullable: analysis::nullable(grammar).iter().collect(),
        })
    }

    /// How many tokens the word has.
    pub fn tokens(&self) -> usize {
        self.letters.len()
    }

    /// The nonterminals that derive the tokens in `start..end`, in the grammar's order.
    ///
    /// # Panics
    ///
    /// If that is not a range of the word's tokens.
    pub fn cell(&self, start: usize, end: usize) -> Vec<NonterminalId> {
        let Compiled { trie, lexicon, .. } = &self.compiled;
        let mut cell: Vec<NonterminalId> = match self.letters[start..end] {
            [] => return self.nullable.clone(),
            [only] => lexicon.rules_of(only).iter().map(|entry| entry.lhs).collect(),
            _ => Vec::new(),
        };
        let derives = |root| self.chart.has(self.compiled.binary().node(root), start, end);
        cell.extend(trie.phrases().filter(|&(_, root)| derives(root)).map(|(phrase, _)| phrase));
        cell.sort_unstable();
        cell.dedup();
        cell
    }
}
