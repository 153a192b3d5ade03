//! From fingerprints that differ to a word with different numbers of trees.
//!
//! The difference of the two sums is linear in the values at each position, so some token there has
//! a coefficient that is not zero. Fixing that token keeps the difference from vanishing. The
//! coefficients are outside sums, and those of a span depend only on the fixed tokens before it and
//! the random values after it. So none is computed twice, and the whole word takes cubic time.

use kasami_core::id::{Id, IdVec};

use super::inside::Inside;
use super::residue::{Residue, Sum};
use crate::Result;
use crate::budget::Budget;
use crate::kinds::KindId;
use crate::network::{Network, NodeId, Term};

/// A word of a length at which the sums in `random` differ.
pub(super) fn telling_word(
    network: &Network,
    random: &Inside<'_>,
    length: usize,
    budget: &mut Budget<'_>,
) -> Result<Vec<KindId>> {
    let mut outside = Outside { network, length, rows: Vec::new() };
    let (mut fixed, mut word) = (Inside::new(network), Vec::new());
    for _ in 0..length {
        let sums = outside.after_fixed_tokens(&fixed, budget)?;
        outside.push_row(sums, random, budget)?;
        let kind = outside.telling_token();
        let mut values = IdVec::filled(network.kinds.len(), Residue::ZERO);
        values[kind] = Residue::ONE;
        fixed.push(&values, budget)?;
        word.push(kind);
    }
    Ok(word)
}

struct Outside<'a> {
    network: &'a Network,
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
        budget.keep::<Residue>((self.network.nodes.len() * width) as u64)?;
        let mut sums = vec![Sum::default(); self.network.nodes.len() * width];
        if start == 0 {
            for (root, sign) in self.network.roots.iter().zip([Residue::ONE, Residue::MINUS_ONE]) {
                root.node.into_iter().for_each(|it| sums[self.cell(it, 0, width - 1)].add(sign));
            }
            return Ok(sums);
        }
        for (whole, left, right) in self.network.pairs() {
            budget.spend(start as u64)?;
            let lefts = fixed.ending_at(left, start).iter().enumerate();
            for (earlier, &factor) in lefts.filter(|&(_, &factor)| factor != Residue::ZERO) {
                budget.spend(width as u64)?;
                let around = &self.rows[earlier][self.cell(whole, earlier, start)..][..width];
                Sum::add_multiples(&mut sums[self.cell(right, start, start)..], around, factor);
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
            for (id, node) in self.network.nodes.iter().rev() {
                let value = sums[self.cell(id, start, last)].reduce();
                row[self.cell(id, start, last)] = value;
                for &term in node.terms.iter().take_while(|_| value != Residue::ZERO) {
                    match term {
                        Term::Token(_) => {}
                        Term::Unit(child, _) => sums[self.cell(child, start, last)].add(value),
                        Term::Pair(left, right) => {
                            let cuts = random.starts(right, last + 1);
                            let first = cuts.start.max(start + 1);
                            let rights = random.ending_at(right, last + 1).get(first..cuts.end);
                            let rights = rights.unwrap_or_default();
                            budget.spend(8 + rights.len() as u64)?;
                            let sums = &mut sums[self.cell(left, start, first - 1)..];
                            Sum::add_multiples(sums, rights, value);
                        }
                    }
                }
            }
        }
        self.rows.push(row);
        Ok(())
    }

    /// The first token that has a coefficient at the position of the last row.
    fn telling_token(&self) -> KindId {
        let position = self.rows.len() - 1;
        let mut coefficients = IdVec::filled(self.network.kinds.len(), Sum::default());
        for (node, term) in self.network.terms() {
            if let Term::Token(kind) = term {
                coefficients[kind].add(self.rows[position][self.cell(node, position, position)]);
            }
        }
        let telling = coefficients.ids().find(|&it| coefficients[it].reduce() != Residue::ZERO);
        telling.expect("the difference is not zero")
    }
}
