//! The inside sums of every node over every span.

use std::ops::Range;

use kasami_core::Budget;
use kasami_core::id::{Id, IdLists, IdVec};

use super::field::{Field, Residue, Sum};
use crate::Result;
use crate::binary::{BinaryForm, NodeId, Term};
use crate::classes::ClassId;

/// For each node and span, the sum over its trees there of the product of their tokens' values.
/// It grows by one position at a time.
pub(super) struct Inside<'a> {
    form: &'a BinaryForm,
    pub(super) field: Field,
    /// Each pair's node and left half, by its right half.
    pairs: IdLists<NodeId, (NodeId, NodeId)>,
    /// The spans that end after each position: for each node, one for each start.
    columns: Vec<Vec<Residue>>,
    sums: Vec<Sum>,
}

impl<'a> Inside<'a> {
    pub(super) fn new(form: &'a BinaryForm, field: Field) -> Self {
        let pairs = form.pairs().map(|(node, left, right)| (right, (node, left)));
        let pairs = IdLists::new(form.nodes.len(), pairs);
        Self { form, field, pairs, columns: Vec::new(), sums: Vec::new() }
    }

    /// The sums of a node over the spans that have an end, by their start.
    #[inline]
    pub(super) fn ending_at(&self, node: NodeId, end: usize) -> &[Residue] {
        &self.columns[end - 1][node.index() * end..][..end]
    }

    /// The starts of the spans that have an end and are as long as some word of a node.
    #[inline]
    pub(super) fn starts(&self, node: NodeId, end: usize) -> Range<usize> {
        let node = &self.form.nodes[node];
        let before = |length: u64| (end as u64 + 1).saturating_sub(length) as usize;
        before(node.longest).saturating_sub(1)..before(node.shortest)
    }

    /// Adds a position, at which the tokens of each class have a value.
    pub(super) fn push(
        &mut self,
        values: &IdVec<ClassId, Residue>,
        budget: &mut Budget<'_>,
    ) -> Result<()> {
        let (field, end) = (self.field, self.columns.len() + 1);
        let cell = |node: NodeId, start: usize| node.index() * end + start;
        let cells = self.form.nodes.len() * end;
        budget.keep::<Residue>(cells as u64)?;
        let (mut column, mut sums) = (vec![Residue::ZERO; cells], std::mem::take(&mut self.sums));
        sums.clear();
        sums.resize(cells, Sum::default());
        for start in (0..end).rev() {
            let (length, mut steps) = ((end - start) as u64, 0);
            for (id, node) in self.form.nodes.iter() {
                if !(node.shortest..=node.longest).contains(&length) {
                    continue;
                }
                let mut sum = sums[cell(id, start)];
                for &term in &node.terms {
                    match term {
                        Term::Token(class) if length == 1 => field.add(&mut sum, values[class]),
                        Term::Unit(child, _) => field.add(&mut sum, column[cell(child, start)]),
                        Term::Token(_) | Term::Pair(..) => {}
                    }
                }
                steps += node.terms.len();
                let value = field.reduce(sum);
                column[cell(id, start)] = value;
                if value == Residue::ZERO || start == 0 {
                    continue;
                }
                for &(whole, left) in &self.pairs[id] {
                    let starts = self.starts(left, start);
                    steps += 8 + starts.len();
                    let sums = &mut sums[cell(whole, starts.start)..];
                    field.add_multiples(sums, &self.ending_at(left, start)[starts], value);
                }
            }
            budget.spend(steps as u64)?;
        }
        self.columns.push(column);
        self.sums = sums;
        Ok(())
    }
}
