//! From fingerprints that differ to a word with different numbers of trees.
//!
//! The difference of the two sums is linear in the values at each position, so some token there has
//! a coefficient that is not zero. Fixing that token keeps the difference from vanishing. The
//! coefficients are outside sums, and those of a span depend only on the fixed tokens before it and
//! the random values after it. So none is computed twice, and the whole word takes cubic time.

use kasami_core::Budget;
use kasami_core::id::{Id, IdVec};

use super::field::{Field, Residue, Sum};
use super::inside::Inside;
use crate::Result;
use crate::binary::{BinaryForm, NodeId, Term};
use crate::classes::ClassId;

/// A word of a length at which the sums in `random` differ.
pub(super) fn telling_word(
    form: &BinaryForm,
    random: &Inside<'_>,
    length: usize,
    budget: &mut Budget<'_>,
) -> Result<Vec<ClassId>> {
    let mut outside = Outside { form, field: random.field, length, rows: Vec::new() };
    let (mut fixed, mut word) = (Inside::new(form, random.field), Vec::new());
    for _ in 0..length {
        let sums = outside.after_fixed_tokens(&fixed, budget)?;
        outside.push_row(sums, random, budget)?;
        let class = outside.telling_token();
        let mut values = IdVec::filled(form.classes.len(), Residue::ZERO);
        values[class] = Residue::ONE;
        fixed.push(&values, budget)?;
        word.push(class);
    }
    Ok(word)
}

struct Outside<'a> {
    form: &'a BinaryForm,
    field: Field,
    length: usize,
    /// The spans that start at each position: for each node, one for each last position.
    rows: Vec<Vec<Residue>>,
}

impl Outside<'_> {
    fn cell(&self, node: NodeId, start: usize, last: usize) -> usize {
        node.index() * (self.length - start) + last - start
    }

    /// What the next row gets as the roots, or as right halves whose left halves are fixed.
    fn after_fixed_tokens(&self, fixed: &Inside<'_>, budget: &mut Budget<'_>) -> Result<Vec<Sum>> {
        let start = self.rows.len();
        let width = self.length - start;
        budget.keep::<Residue>((self.form.nodes.len() * width) as u64)?;
        let mut sums = vec![Sum::default(); self.form.nodes.len() * width];
        if start == 0 {
            for (root, sign) in self.form.roots.iter().zip([Residue::ONE, self.field.minus_one()]) {
                if let Some(node) = root.node {
                    self.field.add(&mut sums[self.cell(node, 0, width - 1)], sign);
                }
            }
            return Ok(sums);
        }
        for (whole, left, right) in self.form.pairs() {
            budget.spend(start as u64)?;
            let lefts = fixed.ending_at(left, start).iter().enumerate();
            for (earlier, &factor) in lefts.filter(|&(_, &factor)| factor != Residue::ZERO) {
                budget.spend(width as u64)?;
                let around = &self.rows[earlier][self.cell(whole, earlier, start)..][..width];
                self.field.add_multiples(
                    &mut sums[self.cell(right, start, start)..],
                    around,
                    factor,
                );
            }
        }
        Ok(sums)
    }

    /// Hands the sums down to units and to left halves, from the widest span to the narrowest.
    fn push_row(
        &mut self,
        mut sums: Vec<Sum>,
        random: &Inside<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<()> {
        let start = self.rows.len();
        let mut row = vec![Residue::ZERO; sums.len()];
        for last in (start..self.length).rev() {
            for (id, node) in self.form.nodes.iter().rev() {
                let value = self.field.reduce(sums[self.cell(id, start, last)]);
                row[self.cell(id, start, last)] = value;
                for &term in node.terms.iter().take_while(|_| value != Residue::ZERO) {
                    match term {
                        Term::Token(_) => {}
                        Term::Unit(child, _) => {
                            self.field.add(&mut sums[self.cell(child, start, last)], value)
                        }
                        Term::Pair(left, right) => {
                            let cuts = random.starts(right, last + 1);
                            let first = cuts.start.max(start + 1);
                            let rights = random.ending_at(right, last + 1).get(first..cuts.end);
                            let rights = rights.unwrap_or_default();
                            budget.spend(8 + rights.len() as u64)?;
                            let sums = &mut sums[self.cell(left, start, first - 1)..];
                            self.field.add_multiples(sums, rights, value);
                        }
                    }
                }
            }
        }
        self.rows.push(row);
        Ok(())
    }

    /// The first token that has a coefficient at the position of the last row.
    fn telling_token(&self) -> ClassId {
        let position = self.rows.len() - 1;
        let mut coefficients = IdVec::filled(self.form.classes.len(), Sum::default());
        for (node, term) in self.form.terms() {
            if let Term::Token(class) = term {
                self.field.add(
                    &mut coefficients[class],
                    self.rows[position][self.cell(node, position, position)],
                );
            }
        }
        let telling = coefficients
            .ids()
            .find(|&class| self.field.reduce(coefficients[class]) != Residue::ZERO);
        telling.expect("the difference is not zero")
    }
}
