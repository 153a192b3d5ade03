//! `left-factor`: `A → αβ | αγ` becomes `A → α A₁` and `A₁ → β | γ`, with `α` as long as can be.
//!
//! Afterwards no two rules of a nonterminal begin with the same symbol. The result is linear in the
//! input. A rule's weight moves to its last piece. Keeps ε, and may add ε-rules and unit rules.

use std::collections::VecDeque;

use kasami_core::{Grammar, Symbol};

use super::Remainder;
use crate::rewrite::{Rewrite, Run, left_sides};
use crate::{OrderedMap, Result};

pub(crate) fn factor(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    let mut out = Rewrite::new(grammar, run);
    for owner in left_sides(grammar) {
        let whole: Vec<Remainder<'_>> = grammar.rules_of(owner).map(Remainder::from).collect();
        let mut pending = VecDeque::from([(owner, whole)]);
        while let Some((lhs, remainders)) = pending.pop_front() {
            let mut by_first = OrderedMap::<Option<&Symbol>, Vec<_>>::default();
            for remainder in remainders {
                by_first.entry(remainder.symbols.first()).or_default().push(remainder);
            }
            for mut alike in by_first.into_values() {
                if let [only] = alike[..] {
                    out.add(lhs, only.symbols, only.weight, [only.rule])?;
                    continue;
                }
                let prefix = common_prefix(&alike);
                let helper = out.helper_of(owner);
                let sources = alike.iter().map(|remainder| remainder.rule);
                out.add(lhs, &[prefix, &[helper.into()]].concat(), 1.0, sources)?;
                alike.iter_mut().for_each(|rest| rest.symbols = &rest.symbols[prefix.len()..]);
                pending.push_back((helper, alike));
            }
        }
    }
    Ok(out.finish())
}

fn common_prefix<'g>(remainders: &[Remainder<'g>]) -> &'g [Symbol] {
    let model = remainders[0].symbols;
    let is_common =
        |&at: &usize| remainders.iter().all(|other| other.symbols.get(at) == Some(&model[at]));
    &model[..(0..model.len()).take_while(is_common).count()]
}
