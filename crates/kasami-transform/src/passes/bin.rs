//! `bin` and `bin-shared`: `A → x u` becomes `A → x A₁` and `A₁ → u`, until all rules are short.
//!
//! The result is linear in the input, and has the same trees but for the helpers. A rule's weight
//! stays on its first piece. Keeps ε.

use kasami_core::{Grammar, NonterminalId, Rule, Symbol};
use rustc_hash::FxHashMap;

use crate::Result;
use crate::rewrite::{Rewrite, Run, weight_of};

/// The helper for each tail, by the tail's first symbol and whatever stands for the rest of it.
type Tails = FxHashMap<[Symbol; 2], NonterminalId>;

pub(crate) fn unshared(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    let pieces = grammar.rules().map(|rule| rule.rhs().len().max(2) as u64 - 1).sum();
    run.afford(pieces, 0)?;
    split_all(grammar, run, None)
}

pub(crate) fn shared(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    split_all(grammar, run, Some(Tails::default()))
}

fn split_all(grammar: &Grammar, run: &mut Run, mut tails: Option<Tails>) -> Result<Grammar> {
    let mut out = Rewrite::new(grammar, run);
    for rule in grammar.rules() {
        if rule.rhs().len() <= 2 {
            out.keep(rule)?;
        } else {
            split(rule, tails.as_mut(), &mut out)?;
        }
    }
    Ok(out.finish())
}

fn split(rule: Rule<'_>, mut tails: Option<&mut Tails>, out: &mut Rewrite<'_>) -> Result<()> {
    let rhs = rule.rhs();
    // `rest` stands for `rhs[known..]`, the longest tail that needs no new helper.
    let mut known = rhs.len() - 1;
    let mut rest = rhs[known];
    while known > 1
        && let Some(&helper) = tails.as_ref().and_then(|tails| tails.get(&[rhs[known - 1], rest]))
    {
        (known, rest) = (known - 1, helper.into());
    }
    let (mut lhs, mut weight) = (rule.lhs(), weight_of(rule));
    for (at, &first) in rhs[..known].iter().enumerate() {
        let helper = (at + 1 < known).then(|| out.helper_of(rule.lhs()));
        let pair = [first, helper.map_or(rest, Symbol::from)];
        out.add(lhs, &pair, weight, [rule])?;
        if let Some(tails) = tails.as_mut().filter(|_| at > 0) {
            tails.insert(pair, lhs);
        }
        (lhs, weight) = (helper.unwrap_or(lhs), 1.0);
    }
    Ok(())
}
