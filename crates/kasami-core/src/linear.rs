//! Sums over infinitely many derivations, for Kasami's other crates. A sum that diverges is
//! `f64::INFINITY`.

use std::collections::BTreeMap;

use crate::{Limit, LimitExceeded, Limits};

/// The equations `x = M x + b` for one matrix, eliminated once and then solved for any `b`.
///
/// Nothing is subtracted but in [`star`], so the solution is the least one, and it is infinite
/// just where the sum over all paths diverges.
#[derive(Debug)]
pub struct LinearSystem {
    /// In the order of elimination.
    rows: Vec<Row>,
}

/// `x[unknown] = looping · (b[unknown] + earlier) + later`, each a sum over (unknown, factor).
#[derive(Debug)]
struct Row {
    unknown: usize,
    loop_weight: f64,
    looping: f64,
    earlier: Vec<(usize, f64)>,
    later: Vec<(usize, f64)>,
}

impl LinearSystem {
    /// `matrix[i]` lists the (column, entry) pairs of row `i`. Entries in the same place add.
    pub fn new(matrix: &[Vec<(usize, f64)>], limits: &Limits) -> Result<Self, LimitExceeded> {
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
            let loop_weight = pending.remove(&turn).unwrap_or(0.0);
            let looping = star(loop_weight);
            let later: Vec<_> =
                pending.into_iter().map(|(at, entry)| (order[at], times(looping, entry))).collect();
            bytes += (size_of_val(&earlier[..]) + size_of_val(&later[..])) as u64;
            limits.check(Limit::Memory, bytes, "summing the weights of cycles")?;
            rows.push(Row { unknown, loop_weight, looping, earlier, later });
        }
        Ok(Self { rows })
    }

    /// Replaces `b` by `x`.
    pub fn solve(&self, values: &mut [f64]) {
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

/// A product in which zero wins over infinity: a tree of weight zero adds nothing to any sum.
pub fn times(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

/// The total weight of going round a loop any number of times: 1 + w + w² + …
pub fn star(weight: f64) -> f64 {
    if weight < 1.0 - ROUNDING { 1.0 / (1.0 - weight) } else { f64::INFINITY }
}

/// Weights that are meant to add up to 1, such as ten times 0.1, may miss it by this much.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

/// Newton's method gains at least a bit an iteration once it is near.
const MAX_ITERATIONS: usize = 200;

/// One term on the right of `x[unknown] = …`.
#[derive(Clone, Debug)]
pub struct Monomial {
    /// Whose equation it is in.
    pub unknown: usize,
    /// Its constant factor.
    pub coefficient: f64,
    /// The unknowns that it multiplies, with repeats.
    pub factors: Vec<usize>,
}

/// The least solution of polynomial equations in unknowns that all depend on each other.
///
/// Newton's method climbs to it from zero (Etessami and Yannakakis). Plain iteration would need a
/// million rounds for six digits of `S → S S [0.5] | ε [0.5]`.
pub fn least_solution(
    unknowns: usize,
    monomials: &[Monomial],
    limits: &Limits,
) -> Result<Vec<f64>, LimitExceeded> {
    let (mut values, mut last_steps) = (vec![0.0; unknowns], vec![0.0; unknowns]);
    for _ in 0..MAX_ITERATIONS {
        let tangent = Tangent::at(&values, monomials);
        if tangent.gaps.iter().zip(&values).all(|(gap, value)| *gap <= value * ROUNDING / 2.0) {
            break;
        }
        let mut steps: Vec<f64> = tangent.gaps.iter().map(|gap| gap.max(0.0)).collect();
        LinearSystem::new(&tangent.slopes, limits)?.solve(&mut steps);
        if steps.contains(&f64::INFINITY) {
            // Weights that were rounded to a dozen digits may just miss their double root.
            if tangent.is_within(1e-12, &values) {
                return Ok(values);
            }
            return Ok(vec![f64::INFINITY; unknowns]);
        }
        values = moved(&values, &steps, 1.0);
        last_steps = steps;
    }
    Ok(double_root(&values, &last_steps, monomials, limits)?.unwrap_or(values))
}

/// Newton's method finds only half the digits of a double root, and a cycle through such a value
/// would seem to converge. The root is where the slope reaches 1, which bisection finds in full.
fn double_root(
    values: &[f64],
    last_steps: &[f64],
    monomials: &[Monomial],
    limits: &Limits,
) -> Result<Option<Vec<f64>>, LimitExceeded> {
    let is_steep = |distance: f64| {
        let tangent = Tangent::at(&moved(values, last_steps, distance), monomials);
        let system = LinearSystem::new(&tangent.slopes, limits)?;
        Ok(system.rows.iter().any(|row| row.loop_weight >= 1.0))
    };
    // Next to a double root each step is half of the last, so one more whole step reaches it.
    let (mut near, mut far) = (0.0, 4.0);
    if !is_steep(far)? {
        return Ok(None);
    }
    for _ in 0..40 {
        let middle = f64::midpoint(near, far);
        if is_steep(middle)? { far = middle } else { near = middle }
    }
    let root = moved(values, last_steps, far);
    Ok(Tangent::at(&root, monomials).is_within(ROUNDING, &root).then_some(root))
}

fn moved(values: &[f64], steps: &[f64], distance: f64) -> Vec<f64> {
    values.iter().zip(steps).map(|(value, step)| value + distance * step).collect()
}

/// How far each unknown is below its right side, and that side's slope along each unknown.
struct Tangent {
    gaps: Vec<f64>,
    slopes: Vec<Vec<(usize, f64)>>,
}

impl Tangent {
    fn at(values: &[f64], monomials: &[Monomial]) -> Self {
        let mut gaps: Vec<f64> = values.iter().map(|value| -value).collect();
        let mut slopes = vec![Vec::new(); values.len()];
        let mut products_before = Vec::new();
        for Monomial { unknown, coefficient, factors } in monomials {
            let mut product = *coefficient;
            for &factor in factors {
                products_before.push(product);
                product = times(product, values[factor]);
            }
            gaps[*unknown] += product;
            let mut after = 1.0;
            for (&factor, before) in factors.iter().zip(products_before.drain(..)).rev() {
                slopes[*unknown].push((factor, times(before, after)));
                after = times(after, values[factor]);
            }
        }
        Self { gaps, slopes }
    }

    fn is_within(&self, share: f64, values: &[f64]) -> bool {
        self.gaps.iter().zip(values).all(|(gap, value)| gap.abs() <= value * share)
    }
}
