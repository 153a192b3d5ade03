//! The total weight with which each nonterminal derives the empty word.
//! A sum that diverges is `f64::INFINITY`.

use kasami_core::analysis::{DependencyGraph, NonterminalSet};
use kasami_core::id::IdVec;
use kasami_core::linear::{Monomial, least_solution, times};
use kasami_core::{Grammar, NonterminalId, Rule};

use crate::Result;
use crate::rewrite::{Run, weight_of};

type Weights = IdVec<NonterminalId, f64>;

/// The least solution of the polynomial equations that the nullable rules spell out.
pub(super) fn weights_of_empty(
    grammar: &Grammar,
    nullable: &NonterminalSet,
    run: &Run,
) -> Result<Weights> {
    let vanishes = |rule: &Rule<'_>| rule.rhs().iter().all(|&part| nullable.contains_symbol(part));
    let equations = grammar.restricted_to(grammar.rules().filter(vanishes));

    let mut weights = grammar.per_nonterminal(0.0);
    for group in DependencyGraph::new(&equations).components() {
        if nullable.contains(group[0]) {
            solve(&equations, &group, &mut weights, run)?;
        }
    }
    Ok(weights)
}

/// Solves for a sorted group of nonterminals, once all those below it are known.
fn solve(
    equations: &Grammar,
    group: &[NonterminalId],
    weights: &mut Weights,
    run: &Run,
) -> Result<()> {
    let mut monomials = Vec::new();
    for (unknown, &member) in group.iter().enumerate() {
        for rule in equations.rules_of(member) {
            let (mut coefficient, mut factors) = (weight_of(rule), Vec::new());
            for part in rule.nonterminals() {
                match group.binary_search(&part) {
                    Ok(factor) => factors.push(factor),
                    Err(_) => coefficient = times(coefficient, weights[part]),
                }
            }
            monomials.push(Monomial { unknown, coefficient, factors });
        }
    }
    for (&member, weight) in
        group.iter().zip(least_solution(group.len(), &monomials, run.limits())?)
    {
        weights[member] = weight;
    }
    Ok(())
}
