//! The cases in which two languages can be compared at all lengths.

use kasami_automata::{FromGrammarError, Nfa, intersect, subtract};
use kasami_core::analysis::{ShortestWords, useful_rules};
use kasami_core::{Budget, Grammar, Limit, Limits};
use kasami_transform::{Pass, closure};

use super::claim::Claim;
use super::derivations::is_simulated;
use crate::Word;

/// The automata count on budgets of their own, so each state or rule is reckoned at this many.
const STEPS_PER_STATE: u64 = 1000;

/// Whether the start symbols become one when all the nonterminals with like rules are merged.
pub(super) fn are_renamings(grammars: [&Grammar; 2], budget: &Budget<'_>) -> bool {
    let [first, second] = grammars.map(|grammar| grammar.unweighted(useful_rules(grammar)));
    // It is about linear, like reading the grammars, so it is tried however few the steps.
    let limits = budget.limits_for_part().with(Limit::Steps, u64::MAX);
    let merged = Pass::MergeInner.apply(&closure::union(&first, &second), &limits);
    merged.is_ok_and(|merged| merged.grammar().rules_of(merged.grammar().start()).len() == 1)
}

/// Whether each inclusion that is claimed holds rule by rule.
pub(super) fn by_derivations(
    claim: Claim,
    [first, second]: [&Grammar; 2],
    budget: &mut Budget<'_>,
) -> bool {
    match claim {
        Claim::Equal => is_simulated(first, second, budget) && is_simulated(second, first, budget),
        Claim::Included => is_simulated(first, second, budget),
        Claim::Disjoint => false,
    }
}

/// A shortest witness, if there is any; unless there are too few automata, or they are too large.
/// Equality takes two, inclusion the second, and overlap either.
pub(super) fn by_automata(
    claim: Claim,
    grammars: [&Grammar; 2],
    budget: &mut Budget<'_>,
) -> Option<Option<Word>> {
    let most = budget.left() / STEPS_PER_STATE;
    let cap = |limits: Limits, limit| limits.with(limit, limits.get(limit).min(most));
    match decide(claim, grammars, &cap(cap(budget.limits_for_part(), Limit::States), Limit::Rules))
    {
        Ok(witness) => Some(witness),
        Err(FromGrammarError::Limit(_)) => {
            budget.forfeit();
            None
        }
        Err(_) => None,
    }
}

fn decide(
    claim: Claim,
    [first, second]: [&Grammar; 2],
    limits: &Limits,
) -> Result<Option<Word>, FromGrammarError> {
    let minimal = |nfa: Nfa| nfa.determinise(limits).map(|dfa| dfa.minimise());
    let witnesses =
        match (claim, Nfa::from_grammar(first, limits), Nfa::from_grammar(second, limits)) {
            (_, Ok(a), Ok(b)) => {
                return Ok(minimal(a)?.witness(claim.operation(), &minimal(b)?, limits)?);
            }
            (Claim::Included, _, Ok(nfa)) => subtract(first, &minimal(nfa)?, limits)?,
            (Claim::Disjoint, _, Ok(nfa)) => intersect(first, &minimal(nfa)?, limits)?,
            (Claim::Disjoint, Ok(nfa), _) => intersect(second, &minimal(nfa)?, limits)?,
            (_, Err(obstacle), _) | (_, _, Err(obstacle)) => return Err(obstacle),
        };
    let (shortest, start) = (ShortestWords::new(&witnesses), [witnesses.start().into()]);
    let Some(length) = shortest.length(&start) else { return Ok(None) };
    limits.check(
        Limit::Memory,
        length.saturating_mul(2 * size_of::<String>() as u64),
        "the witness",
    )?;
    Ok(Some(
        shortest.word(&start).map(|id| witnesses.terminal(id).example_token().into()).collect(),
    ))
}
