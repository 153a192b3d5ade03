//! Sparse linear equations over weights.

use std::collections::BTreeMap;

use kasami_core::Limit;

use super::{star, times};
use crate::Result;
use crate::rewrite::Run;

/// The equations `x = M x + b` for one matrix, eliminated once and then solved for any `b`.
///
/// Nothing is subtracted but in [`star`], so the solution is the least one, and it is infinite
/// just where the sum over all paths diverges.
pub(crate) struct LinearSystem {
    /// In the order of elimination.
    rows: Vec<Row>,
}

/// `x[unknown] = looping · (b[unknown] + earlier) + later`, each a sum over (unknown, factor).
struct Row {
    unknown: usize,
    looping: f64,
    earlier: Vec<(usize, f64)>,
    later: Vec<(usize, f64)>,
}

impl LinearSystem {
    /// `matrix[i]` lists the (column, entry) pairs of row `i`. Entries in the same place add.
    pub(crate) fn new(matrix: &[Vec<(usize, f64)>], run: &Run) -> Result<Self> {
        let order = elimination_order(matrix);
        let mut turns = vec![0; order.len()];
        order.iter().enumerate().for_each(|(turn, &unknown)| turns[unknown] = turn);

        let mut rows: Vec<Row> = Vec::with_capacity(order.len());
        let mut bytes = 0;
        for (turn, &unknown) in order.iter().enumerate() {
            let mut pending = BTreeMap::<usize, f64>::new();
            for &(column, entry) in &matrix[unknown] {
                *pending.entry(turns[column]).or_default() += entry;
            }
            let mut earlier = Vec::new();
            while let Some(first) = pending.first_entry().filter(|first| *first.key() < turn) {
                let (eliminated, factor) = first.remove_entry();
                earlier.push((order[eliminated], factor));
                for &(column, entry) in &rows[eliminated].later {
                    *pending.entry(turns[column]).or_default() += times(factor, entry);
                }
            }
            let looping = star(pending.remove(&turn).unwrap_or(0.0));
            let later: Vec<_> =
                pending.into_iter().map(|(at, entry)| (order[at], times(looping, entry))).collect();
            bytes += (size_of_val(&earlier[..]) + size_of_val(&later[..])) as u64;
            run.limits.check(Limit::Memory, bytes, "summing the weights of cycles")?;
            rows.push(Row { unknown, looping, earlier, later });
        }
        Ok(Self { rows })
    }

    /// Replaces `b` by `x`.
    pub(crate) fn solve(&self, values: &mut [f64]) {
        let sum = |terms: &[(usize, f64)], values: &[f64]| -> f64 {
            terms.iter().map(|&(unknown, factor)| times(factor, values[unknown])).sum()
        };
        for row in &self.rows {
            values[row.unknown] =
                times(row.looping, values[row.unknown] + sum(&row.earlier, values));
        }
        for row in self.rows.iter().rev() {
            values[row.unknown] += sum(&row.later, values);
        }
    }
}

/// Hubs go last: eliminating an unknown joins all that lead to it with all that it leads to.
fn elimination_order(matrix: &[Vec<(usize, f64)>]) -> Vec<usize> {
    let mut uses = vec![0; matrix.len()];
    matrix.iter().flatten().for_each(|&(column, _)| uses[column] += 1);
    let mut order: Vec<usize> = (0..matrix.len()).collect();
    order.sort_by_key(|&unknown| uses[unknown] * matrix[unknown].len());
    order
}
