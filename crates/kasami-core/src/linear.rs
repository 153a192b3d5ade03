//! Sums over infinitely many derivations, for Kasami's other crates. A sum that diverges is
//! `f64::INFINITY`.

use std::collections::BTreeMap;

use crate::{Limit, LimitExceeded, Limits};

/// Values that can be added and multiplied, but not subtracted.
pub trait Semiring {
    /// An element.
    type Value: Clone;

    /// The empty sum.
    fn zero(&self) -> Self::Value;

    /// The empty product.
    fn one(&self) -> Self::Value;

    /// `sum += a · b`.
    fn add_product(&self, sum: &mut Self::Value, a: &Self::Value, b: &Self::Value);

    /// `a · b`.
    #[inline]
    fn times(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        let mut product = self.zero();
        self.add_product(&mut product, a, b);
        product
    }
}

struct Reals;

impl Semiring for Reals {
    type Value = f64;

    fn zero(&self) -> f64 {
        0.0
    }

    fn one(&self) -> f64 {
        1.0
    }

    fn add_product(&self, sum: &mut f64, a: &f64, b: &f64) {
        *sum += times(*a, *b);
    }
}

/// The equations `x = M x + b` for one matrix, eliminated once and then solved for any `b`.
///
/// Nothing is subtracted but in [`star`], so the solution is the least one, and it is infinite
/// just where the sum over all paths diverges.
#[derive(Debug)]
pub struct LinearSystem<Value = f64> {
    steps: Vec<Step<Value>>,
}

/// `x[target] += factor · x[source]`, or `x[target] *= factor` if those are the same unknown.
#[derive(Clone, Copy, Debug)]
pub struct Step<Value> {
    /// The unknown that changes.
    pub target: usize,
    /// The unknown that is read.
    pub source: usize,
    /// What that is multiplied by.
    pub factor: Value,
}

impl LinearSystem {
    /// `matrix[i]` lists the (column, entry) pairs of row `i`. Entries in the same place add.
    pub fn new(matrix: &[Vec<(usize, f64)>], limits: &Limits) -> Result<Self, LimitExceeded> {
        Self::over(&Reals, |&weight| star(weight), matrix, limits)
    }

    /// Replaces `b` by `x`.
    pub fn solve(&self, values: &mut [f64]) {
        self.solve_over(&Reals, values);
    }
}

impl<Value: Clone> LinearSystem<Value> {
    /// Gaussian elimination in any semiring, where `star` sums the powers of a value.
    pub fn over(
        ring: &impl Semiring<Value = Value>,
        star: impl Fn(&Value) -> Value,
        matrix: &[Vec<(usize, Value)>],
        limits: &Limits,
    ) -> Result<Self, LimitExceeded> {
        let order = elimination_order(matrix);
        let mut turns = vec![0; order.len()];
        for (turn, &unknown) in order.iter().enumerate() {
            turns[unknown] = turn;
        }
        let mut steps = Vec::new();
        // For each turn, what its unknown takes from those that are eliminated after it.
        let mut later: Vec<Vec<Step<Value>>> = Vec::with_capacity(order.len());
        let mut later_count = 0;
        for (turn, &target) in order.iter().enumerate() {
            let mut row = BTreeMap::<usize, Value>::new();
            for (column, entry) in &matrix[target] {
                let sum = row.entry(turns[*column]).or_insert_with(|| ring.zero());
                ring.add_product(sum, entry, &ring.one());
            }
            while let Some(first) = row.first_entry().filter(|first| *first.key() < turn) {
                let (eliminated, factor) = first.remove_entry();
                for step in &later[eliminated] {
                    let sum = row.entry(turns[step.source]).or_insert_with(|| ring.zero());
                    ring.add_product(sum, &factor, &step.factor);
                }
                steps.push(Step { target, source: order[eliminated], factor });
            }
            let looping = row.remove(&turn).map(|weight| star(&weight));
            let scale = looping.clone().unwrap_or_else(|| ring.one());
            steps.extend(looping.map(|factor| Step { target, source: target, factor }));
            later_count += row.len();
            let step = |(at, entry)| Step {
                target,
                source: order[at],
                factor: ring.times(&scale, &entry),
            };
            later.push(row.into_iter().map(step).collect());
            let bytes = (steps.len() + later_count) * size_of::<Step<Value>>();
            limits.check(Limit::Memory, bytes as u64, "summing the weights of cycles")?;
        }
        steps.extend(later.into_iter().rev().flatten());
        Ok(Self { steps })
    }

    /// What turns `b` into `x`, in order.
    pub fn steps(&self) -> &[Step<Value>] {
        &self.steps
    }

    /// Replaces `b` by `x`.
    pub fn solve_over(&self, ring: &impl Semiring<Value = Value>, values: &mut [Value]) {
        for step in &self.steps {
            step.apply(ring, values);
        }
    }
}

impl<Value: Clone> Step<Value> {
    /// Takes the step.
    pub fn apply(&self, ring: &impl Semiring<Value = Value>, values: &mut [Value]) {
        let read = values[self.source].clone();
        if self.target == self.source {
            values[self.target] = ring.zero();
        }
        ring.add_product(&mut values[self.target], &self.factor, &read);
    }
}

/// Hubs go last: eliminating an unknown joins all that lead to it with all that it leads to.
fn elimination_order<Value>(matrix: &[Vec<(usize, Value)>]) -> Vec<usize> {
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
        // With the margin of `star`, the bisection would stop short of the root.
        let exact_star = |weight: &f64| 1.0 / (1.0 - weight).max(0.0);
        let system = LinearSystem::over(&Reals, exact_star, &tangent.slopes, limits)?;
        Ok(system.steps.iter().any(|step| step.factor == f64::INFINITY))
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
