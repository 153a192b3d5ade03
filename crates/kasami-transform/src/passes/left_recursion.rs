//! `left-recursion`: no nonterminal derives a form that begins with itself.
//!
//! Each group of mutually left-recursive nonterminals gets the left-corner transform, after Moore's
//! "Removing Left Recursion from Context-Free Grammars". For `A → A α | β` that is the familiar
//! `A → β A₁`, `A₁ → α A₁ | ε`. Other rules stay as they are, unless recursion hides behind nullable
//! symbols or runs in a cycle: then the grammar is made proper first.
//!
//! The transform is at most quadratic in a group, and maps trees one to one. Keeps ε and weights.

use kasami_core::analysis::left_recursive_groups;
use kasami_core::{Grammar, NonterminalId, Symbol};

use super::{Remainder, proper};
use crate::rewrite::{Rewrite, Run};
use crate::{OrderedMap, Result};

pub(crate) fn remove(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    let direct = transform(grammar, run)?;
    if left_recursive_groups(&direct).is_empty() {
        return Ok(direct);
    }
    run.chain(grammar, &[proper::proper, transform])
}

fn transform(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    let groups = left_recursive_groups(grammar);
    let mut group_of = grammar.per_nonterminal(None);
    for (index, group) in groups.iter().enumerate() {
        group.iter().for_each(|&member| group_of[member] = Some(index));
    }
    // A member that only begins rules of its own group needs no rules afterwards.
    let mut is_goal = grammar.per_nonterminal(false);
    is_goal[grammar.start()] = true;
    for rule in grammar.rules() {
        for (at, part) in rule.rhs().iter().enumerate() {
            if let Some(part) = part.as_nonterminal() {
                is_goal[part] |= at > 0 || group_of[part] != group_of[rule.lhs()];
            }
        }
    }

    let mut out = Rewrite::new(grammar, run);
    let mut is_done = vec![false; groups.len()];
    for rule in grammar.rules() {
        match group_of[rule.lhs()] {
            None => out.keep(rule)?,
            Some(index) if std::mem::replace(&mut is_done[index], true) => {}
            Some(index) => {
                let group = &groups[index];
                let mut goals: Vec<_> = group.iter().copied().filter(|&id| is_goal[id]).collect();
                if goals.is_empty() {
                    goals.push(rule.lhs());
                }
                transform_group(grammar, group, &goals, &mut out)?;
            }
        }
    }
    Ok(out.finish())
}

/// The rules of one member that begin with the same member, or with none, less that beginning.
struct Bundle<'g> {
    /// Positions in the group.
    lhs: usize,
    corner: Option<usize>,
    remainders: Vec<Remainder<'g>>,
    /// A nonterminal for all of the remainders, where several goals would repeat them.
    helper: Option<NonterminalId>,
}

fn transform_group(
    grammar: &Grammar,
    group: &[NonterminalId],
    goals: &[NonterminalId],
    out: &mut Rewrite<'_>,
) -> Result<()> {
    let mut bundles = bundles(grammar, group);
    for bundle in bundles.iter_mut().filter(|bundle| goals.len() > 1 && bundle.remainders.len() > 2)
    {
        bundle.helper = Some(out.helper_of(group[bundle.lhs]));
    }
    for &goal in goals {
        // `rests[b]` derives what is left of the goal once the member at `b` has been found.
        let rests: Vec<NonterminalId> = group.iter().map(|_| out.helper_of(goal)).collect();
        for bundle in &bundles {
            let lhs = bundle.corner.map_or(goal, |corner| rests[corner]);
            let rest = Symbol::from(rests[bundle.lhs]);
            if let Some(helper) = bundle.helper {
                out.add(lhs, &[helper.into(), rest], 1.0, [bundle.remainders[0].rule])?;
                continue;
            }
            for part in &bundle.remainders {
                out.add(lhs, &[part.symbols, &[rest]].concat(), part.weight, [part.rule])?;
            }
        }
        out.add(rests[group.partition_point(|&member| member < goal)], &[], 1.0, [])?;
    }
    for bundle in &bundles {
        let Some(helper) = bundle.helper else { continue };
        for part in &bundle.remainders {
            out.add(helper, part.symbols, part.weight, [part.rule])?;
        }
    }
    Ok(())
}

/// Those that begin with no member come first.
fn bundles<'g>(grammar: &'g Grammar, group: &[NonterminalId]) -> Vec<Bundle<'g>> {
    let mut bundles = OrderedMap::<_, Vec<_>>::default();
    for (lhs, &member) in group.iter().enumerate() {
        for mut rest in grammar.rules_of(member).map(Remainder::from) {
            let first = rest.symbols.first().and_then(|first| first.as_nonterminal());
            let corner = first.and_then(|first| group.binary_search(&first).ok());
            rest.symbols = &rest.symbols[usize::from(corner.is_some())..];
            bundles.entry((corner, lhs)).or_default().push(rest);
        }
    }
    bundles.sort_keys();
    let bundle = |((corner, lhs), remainders)| Bundle { lhs, corner, remainders, helper: None };
    bundles.into_iter().map(bundle).collect()
}
