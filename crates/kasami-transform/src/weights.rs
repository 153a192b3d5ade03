//! The total weight with which each nonterminal derives the empty word.
//! A sum that diverges is `f64::INFINITY`.

use kasami_core::analysis::{DependencyGraph, NonterminalSet};
use kasami_core::id::IdVec;
use kasami_core::linear::{LinearSystem, times};
use kasami_core::{Grammar, GrammarBuilder, NonterminalId, Rule};

use crate::Result;
use crate::rewrite::{Run, weight_of};

type Weights = IdVec<NonterminalId, f64>;

/// Newton's method gains at least a bit an iteration once it is near.
const MAX_ITERATIONS: usize = 200;

/// What is left of an equation, relative to its value, when only rounding is to blame.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// The least solution of the polynomial equations that the nullable rules spell out.
pub(crate) fn weights_of_empty(
    grammar: &Grammar,
    nullable: &NonterminalSet,
    run: &Run,
) -> Result<Weights> {
    let mut builder = GrammarBuilder::with_symbols_of(grammar);
    let vanishes = |rule: &Rule<'_>| rule.rhs().iter().all(|&part| nullable.contains_symbol(part));
    grammar.rules().filter(vanishes).for_each(|rule| builder.keep(rule));
    let equations = builder.build(grammar.start());

    let mut weights = grammar.per_nonterminal(0.0);
    for group in DependencyGraph::new(&equations).components() {
        if nullable.contains(group[0]) {
            solve(&equations, &group, &mut weights, run)?;
        }
    }
    Ok(weights)
}

/// Newton's method from zero, which climbs to the least solution (Etessami and Yannakakis).
/// Plain iteration would need a million rounds for six digits of `S → S S [0.5] | ε [0.5]`.
fn solve(
    equations: &Grammar,
    group: &[NonterminalId],
    weights: &mut Weights,
    run: &Run,
) -> Result<()> {
    for _ in 0..MAX_ITERATIONS {
        let (mut gaps, slopes): (Vec<f64>, Vec<_>) =
            group.iter().map(|&member| linearise(equations, member, group, weights)).unzip();
        if group.iter().zip(&gaps).all(|(&member, &gap)| gap <= weights[member] * ROUNDING) {
            break;
        }
        LinearSystem::new(&slopes, &run.limits)?.solve(&mut gaps);
        if gaps.iter().any(|step| step.is_infinite()) {
            // Next to a double root the slope is 1 as far as `star` can tell, but no gap is left.
            if !is_nearly_solved(equations, group, weights) {
                group.iter().for_each(|&member| weights[member] = f64::INFINITY);
            }
            break;
        }
        group.iter().zip(gaps).for_each(|(&member, step)| weights[member] += step);
    }
    Ok(())
}

fn is_nearly_solved(equations: &Grammar, group: &[NonterminalId], weights: &Weights) -> bool {
    let gap = |member| linearise(equations, member, group, weights).0;
    group.iter().all(|&member| gap(member) <= weights[member] * 1e-12)
}

/// How far a member's weight is below the sum over its rules, and that sum's slope along each
/// member of the sorted group.
fn linearise(
    equations: &Grammar,
    member: NonterminalId,
    group: &[NonterminalId],
    weights: &Weights,
) -> (f64, Vec<(usize, f64)>) {
    let (mut sum, mut slopes) = (0.0, Vec::new());
    for rule in equations.rules_of(member) {
        let mut products_before = Vec::new();
        sum += rule.nonterminals().fold(weight_of(rule), |product, part| {
            products_before.push(product);
            times(product, weights[part])
        });
        let mut after = 1.0;
        for (part, before) in rule.nonterminals().rev().zip(products_before.into_iter().rev()) {
            slopes.extend(group.binary_search(&part).map(|column| (column, times(before, after))));
            after = times(after, weights[part]);
        }
    }
    ((sum - weights[member]).max(0.0), slopes)
}
