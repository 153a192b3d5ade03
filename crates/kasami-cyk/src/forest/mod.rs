//! All the trees of one word, read from whichever chart was filled.
//!
//! The forest is never built. Its [nodes](Node) are names for parts of the chart, and the ways to
//! derive each are looked up when they are needed, in an order that is the same for every engine.

mod best;
mod count;
mod fold;
mod total;
mod trees;
mod ways;

use std::borrow::Cow;
use std::error::Error;
use std::fmt;
use std::sync::{Arc, OnceLock};

use kasami_core::{LetterId, LimitExceeded, Tree};

pub use count::Count;
pub use trees::Trees;
use ways::{Node, Nodes, Rank, Way};

use crate::Parser;
use crate::sparse::{Arrivals, Trail};
use crate::tiles::Chart;

/// The trees of a word that is in the language. Made by [`Parser::parse`].
///
/// Trees are made of the rules of the grammar that the parser was given.
/// A clone shares the chart.
#[derive(Clone, Debug)]
pub struct Forest<'p> {
    parser: Cow<'p, Parser>,
    parsed: Arc<Parsed>,
}

#[derive(Debug)]
struct Parsed {
    letters: Vec<LetterId>,
    /// Enough for the first tree. With it, the chart is filled only if more is asked.
    trail: Option<Trail>,
    record: OnceLock<Result<Record, LimitExceeded>>,
}

/// What an engine found.
#[derive(Debug)]
pub(crate) enum Record {
    Sparse(Arrivals),
    Tiles(Chart),
}

impl<'p> Forest<'p> {
    pub(crate) fn of_record(parser: &'p Parser, letters: Vec<LetterId>, record: Record) -> Self {
        let parsed = Parsed { letters, trail: None, record: Ok(record).into() };
        Self { parser: Cow::Borrowed(parser), parsed: Arc::new(parsed) }
    }

    pub(crate) fn of_trail(parser: &'p Parser, letters: Vec<LetterId>, trail: Trail) -> Self {
        let parsed = Parsed { letters, trail: Some(trail), record: OnceLock::new() };
        Self { parser: Cow::Borrowed(parser), parsed: Arc::new(parsed) }
    }

    /// The same forest with its own handle on the parser, so that it can outlive a borrow.
    pub fn into_owned(self) -> Forest<'static> {
        Forest { parser: Cow::Owned(self.parser.into_owned()), parsed: self.parsed }
    }

    /// The parser that it came from, which has the [grammar](Parser::grammar) of its trees.
    pub fn parser(&self) -> &Parser {
        &self.parser
    }

    fn nodes(&self) -> Result<Nodes<'_>, LimitExceeded> {
        let (Parser { compiled, limits, .. }, letters) = (&*self.parser, &self.parsed.letters);
        let record = self.parsed.record.get_or_init(|| {
            Ok(self
                .parser
                .record(letters, &mut self.parser.budget())?
                .expect("a word that has a trail is accepted"))
        });
        Ok(Nodes { compiled, limits, letters, record: record.as_ref().map_err(Clone::clone)? })
    }

    /// The first tree. At each node it takes the earliest rule that fits, and gives the last
    /// symbol as few tokens as it can, so `a+b+c` groups to the left.
    ///
    /// # Errors
    ///
    /// If the tree would pass a limit.
    pub fn tree(&self) -> Result<Tree, LimitExceeded> {
        match &self.parsed.trail {
            Some(trail) => {
                trail.tree(&self.parser.compiled, &self.parsed.letters, &self.parser.limits)
            }
            None => trees::first(&self.nodes()?),
        }
    }

    /// The trees, each made when it is asked for. There may be infinitely many.
    pub fn trees(&self) -> Trees<'_> {
        Trees::new(self.clone())
    }

    /// How many trees there are.
    ///
    /// # Errors
    ///
    /// If counting would pass a limit.
    pub fn count(&self) -> Result<Count, LimitExceeded> {
        count::count(&self.nodes()?)
    }

    /// The tree whose rules' weights have the greatest product: under probabilities, the most
    /// probable one. [`Tree::log_weight`] gives its weight.
    ///
    /// # Errors
    ///
    /// If a cycle makes trees ever heavier, or the search would pass a limit.
    pub fn best_tree(&self) -> Result<Tree, BestTreeError> {
        best::best_tree(&self.nodes()?)
    }

    /// The natural logarithm of the sum of the weights of all trees: under probabilities, of the
    /// word's probability. It is infinite if the sum diverges. An unweighted rule weighs 1.
    ///
    /// # Errors
    ///
    /// If the sum would pass a limit.
    pub fn log_total_weight(&self) -> Result<f64, LimitExceeded> {
        total::log_total_weight(&self.nodes()?)
    }
}

/// Why there is no best tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BestTreeError {
    /// A cycle of rules weighs more than 1, so going round it again always gives a better tree.
    Unbounded,
    /// The search would pass a limit.
    Limit(LimitExceeded),
}

impl From<LimitExceeded> for BestTreeError {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::Limit(exceeded)
    }
}

impl fmt::Display for BestTreeError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unbounded => {
                out.write_str("no tree is best, because a cycle of rules weighs more than 1")
            }
            Self::Limit(exceeded) => exceeded.fmt(out),
        }
    }
}

impl Error for BestTreeError {}
