//! The cases in which two languages can be compared at all lengths.

use kasami_automata::{FromGrammarError, Nfa};
use kasami_core::{Grammar, Limit, Limits};
use kasami_transform::{Pass, closure};

use super::claim::Claim;
use crate::Word;
use crate::budget::Budget;
use crate::useful::useful_part;

/// The automata do not count their steps, so each state that they may make is reckoned at this many.
const STEPS_PER_STATE: u64 = 1000;

/// Whether the start symbols become one when all the nonterminals with like rules are merged.
pub(super) fn are_renamings(grammars: [&Grammar; 2], budget: &Budget<'_>) -> bool {
    let [first, second] = grammars.map(useful_part);
    let merged = Pass::MergeInner.apply(&closure::union(&first, &second), &budget.limits());
    merged.is_ok_and(|merged| merged.grammar().rules_of(merged.grammar().start()).len() == 1)
}

/// If both grammars give automata that are small enough: a shortest witness, if there is any.
pub(super) fn by_automata(
    claim: Claim,
    grammars: [&Grammar; 2],
    budget: &mut Budget<'_>,
) -> Option<Option<Word>> {
    let limits = budget.limits();
    let states = limits.get(Limit::States).min(budget.left() / STEPS_PER_STATE);
    match decide(claim, grammars, &limits.with(Limit::States, states)) {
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
    let nfas = [Nfa::from_grammar(first, limits)?, Nfa::from_grammar(second, limits)?];
    let minimal = |nfa: &Nfa| nfa.determinise(limits).map(|dfa| dfa.minimise());
    Ok(minimal(&nfas[0])?.witness(claim.operation(), &minimal(&nfas[1])?, limits)?)
}
