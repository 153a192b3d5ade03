//! Which tokens can continue a prefix to a word of exactly some length.
//!
//! This is Earley's algorithm with the end of each node's span fixed when it is predicted. Only
//! spans that the node can fill are predicted, so no prefix is a dead end.

use indexmap::IndexMap;
use kasami_core::Budget;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::Result;
use crate::binary::{BinaryForm, NodeId, Term};
use crate::classes::ClassId;
use crate::inside::{InsideTable, cuts};

/// A column for each position of a prefix, and one for the token after it.
#[derive(Debug, Default)]
pub(super) struct Chart {
    columns: Vec<Column>,
}

#[derive(Debug, Default)]
struct Column {
    /// Each node that may begin here, with its length, and the last link to what waits for it.
    goals: IndexMap<(NodeId, u64), Option<usize>, FxBuildHasher>,
    links: Vec<Link>,
    /// The goals that one token reaches, in order.
    tokens: Vec<(ClassId, usize)>,
}

/// A goal, by its column and its place there.
type Goal = (usize, usize);

#[derive(Clone, Copy, Debug)]
struct Link {
    parent: Goal,
    /// What the parent still needs afterwards.
    rest: Option<(NodeId, u64)>,
    previous: Option<usize>,
}

impl Chart {
    /// Starts again with the empty prefix, for the words of a root that have a length.
    pub(super) fn begin(
        &mut self,
        root: (NodeId, u64),
        form: &BinaryForm,
        has_words: &InsideTable<bool>,
        budget: &mut Budget<'_>,
    ) -> Result<()> {
        self.columns.clear();
        let column = Column { goals: IndexMap::from_iter([(root, None)]), ..Column::default() };
        self.predict(column, form, has_words, budget)
    }

    /// The classes of token that can stand at a position, with repeats.
    pub(super) fn kinds_at(&self, position: usize) -> impl Iterator<Item = ClassId> {
        self.columns[position].tokens.iter().map(|&(class, _)| class)
    }

    /// Puts a token at a position other than the last, and forgets those after it.
    pub(super) fn scan(
        &mut self,
        (position, class): (usize, ClassId),
        form: &BinaryForm,
        has_words: &InsideTable<bool>,
        budget: &mut Budget<'_>,
    ) -> Result<()> {
        self.columns.truncate(position + 1);
        let tokens = &self.columns[position].tokens;
        let matching = tokens[tokens.partition_point(|it| it.0 < class)..].iter();
        let matching = matching.take_while(|it| it.0 == class);
        let mut reached: Vec<Goal> = matching.map(|&(_, goal)| (position, goal)).collect();
        let (mut next, mut seen) = (Column::default(), FxHashSet::default());
        while let Some(goal) = reached.pop() {
            if !seen.insert(goal) {
                continue;
            }
            let column = &self.columns[goal.0];
            let link = |at: Option<usize>| Some(column.links[at?]);
            for waiting in std::iter::successors(link(column.goals[goal.1]), |it| link(it.previous))
            {
                budget.spend(20)?;
                match waiting.rest {
                    Some(rest) => next.expect(rest, waiting.parent, None, budget)?,
                    None => reached.push(waiting.parent),
                }
            }
        }
        self.predict(next, form, has_words, budget)
    }

    fn predict(
        &mut self,
        mut column: Column,
        form: &BinaryForm,
        has_words: &InsideTable<bool>,
        budget: &mut Budget<'_>,
    ) -> Result<()> {
        let mut visited = 0;
        while let Some((&(node, length), _)) = column.goals.get_index(visited) {
            let parent = (self.columns.len(), visited);
            for &term in &form.nodes[node].terms {
                let cuts = cuts(form, term, length);
                budget.spend(4 * (1 + cuts.end.saturating_sub(cuts.start)))?;
                for cut in cuts {
                    let is_filled = has_words.factors(term, length, cut) == Some((&true, &true));
                    match term {
                        Term::Token(class) => column.tokens.push((class, visited)),
                        _ if !is_filled => {}
                        Term::Unit(child, _) => {
                            column.expect((child, cut), parent, None, budget)?
                        }
                        Term::Pair(left, right) => {
                            column.expect(
                                (left, cut),
                                parent,
                                Some((right, length - cut)),
                                budget,
                            )?;
                        }
                    }
                }
            }
            visited += 1;
        }
        budget.keep::<[u64; 5]>(visited as u64)?;
        column.tokens.sort_unstable();
        self.columns.push(column);
        Ok(())
    }
}

impl Column {
    fn expect(
        &mut self,
        goal: (NodeId, u64),
        parent: Goal,
        rest: Option<(NodeId, u64)>,
        budget: &mut Budget<'_>,
    ) -> Result<()> {
        budget.keep::<Link>(1)?;
        let previous = self.goals.entry(goal).or_default().replace(self.links.len());
        self.links.push(Link { parent, rest, previous });
        Ok(())
    }
}
