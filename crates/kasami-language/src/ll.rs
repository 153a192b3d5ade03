//! The least k for which a grammar is LL(k).
//!
//! This is full LL(k), as Aho and Ullman test it: rules are told apart within each context that
//! their nonterminal has, and not by all that can ever follow it.

use std::collections::BTreeSet;

use kasami_core::analysis::{left_recursive_groups, useful_rules};
use kasami_core::id::IdVec;
use kasami_core::{
    Budget, Grammar, LetterId, LimitExceeded, Limits, NonterminalId, Symbol, TerminalId,
};
use rustc_hash::FxHashSet;

use crate::Result;

/// The beginnings of some words. One with fewer than k tokens is a whole word.
type Prefixes = BTreeSet<Vec<LetterId>>;

/// The least k from 1 to `most` for which the useful rules of a grammar are LL(k), if there is one.
///
/// ```
/// let grammar = kasami_syntax::read("S -> p | pq | pqr", &Default::default())?.grammar;
/// assert_eq!(kasami_language::least_ll_k(&grammar, 3, &Default::default())?, Some(3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If a limit is reached: there can be as many prefixes as there are words of k tokens.
pub fn least_ll_k(
    grammar: &Grammar,
    most: usize,
    limits: &Limits,
) -> std::result::Result<Option<usize>, LimitExceeded> {
    let grammar = &grammar.unweighted(useful_rules(grammar));
    if !left_recursive_groups(grammar).is_empty() {
        return Ok(None);
    }
    let mut budget = Budget::new("the test for LL(k)", limits);
    for k in 1..=most {
        if First::new(grammar, k, &mut budget)?.tells_rules_apart(&mut budget)? {
            return Ok(Some(k));
        }
    }
    Ok(None)
}

/// FIRSTₖ of each symbol.
struct First<'g> {
    grammar: &'g Grammar,
    k: usize,
    of_terminals: IdVec<TerminalId, Prefixes>,
    of_nonterminals: IdVec<NonterminalId, Prefixes>,
}

impl<'g> First<'g> {
    fn new(grammar: &'g Grammar, k: usize, budget: &mut Budget<'_>) -> Result<Self> {
        let alphabet = grammar.alphabet();
        let mut of_terminals = IdVec::filled(grammar.terminals().len(), Prefixes::new());
        for terminal in grammar.used_terminals() {
            let letters = alphabet.letters_in(grammar.terminal(terminal));
            budget.look_up(letters.len())?;
            of_terminals[terminal] = letters.into_iter().map(|letter| vec![letter]).collect();
        }
        let mut first = Self {
            grammar,
            k,
            of_terminals,
            of_nonterminals: grammar.per_nonterminal(Prefixes::new()),
        };
        let (end, mut has_grown) = (Prefixes::from([Vec::new()]), true);
        while std::mem::take(&mut has_grown) {
            for rule in grammar.rules().rev() {
                for prefix in first.of(rule.rhs(), end.clone(), budget)? {
                    has_grown |= first.of_nonterminals[rule.lhs()].insert(prefix);
                }
            }
        }
        Ok(first)
    }

    /// FIRSTₖ of some symbols, followed by one of some words.
    fn of(
        &self,
        symbols: &[Symbol],
        mut after: Prefixes,
        budget: &mut Budget<'_>,
    ) -> Result<Prefixes> {
        for &symbol in symbols.iter().rev() {
            let own = match symbol {
                Symbol::Terminal(id) => &self.of_terminals[id],
                Symbol::Nonterminal(id) => &self.of_nonterminals[id],
            };
            let mut joined = Prefixes::new();
            for head in own {
                let tails = after.iter().take(if head.len() == self.k { 1 } else { usize::MAX });
                budget.look_up(3 * tails.len())?;
                joined.extend(
                    tails.map(|tail| head.iter().chain(tail).copied().take(self.k).collect()),
                );
            }
            after = joined;
        }
        Ok(after)
    }

    fn tells_rules_apart(&self, budget: &mut Budget<'_>) -> Result<bool> {
        let start = (self.grammar.start(), Prefixes::from([Vec::new()]));
        let (mut seen, mut pending) = (FxHashSet::from_iter([start.clone()]), vec![start]);
        while let Some((lhs, context)) = pending.pop() {
            let mut taken = Prefixes::new();
            for rule in self.grammar.rules_of(lhs) {
                let mut ahead = context.clone();
                for &symbol in rule.rhs().iter().rev() {
                    if let Symbol::Nonterminal(part) = symbol
                        && seen.insert((part, ahead.clone()))
                    {
                        budget.keep::<[Vec<LetterId>; 4]>(ahead.len() as u64)?;
                        pending.push((part, ahead.clone()));
                    }
                    ahead = self.of(&[symbol], ahead, budget)?;
                }
                if !ahead.is_disjoint(&taken) {
                    return Ok(false);
                }
                taken.append(&mut ahead);
            }
        }
        Ok(true)
    }
}
