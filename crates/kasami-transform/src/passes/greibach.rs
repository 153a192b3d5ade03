//! `greibach`: every rule is a terminal and then nonterminals, but for `start → ε`.
//!
//! This is the left-corner construction. The helper `A/B` derives what is left of an `A` once a `B`
//! has been found at its left edge:
//!
//! | From | Comes | And, if `D` is `A` |
//! |---|---|---|
//! | `D → a β` | `A → a β A/D` | `A → a β` |
//! | `D → B γ` | `A/B → γ A/D` | `A/B → γ` |
//!
//! The first kind begins with a terminal, and one substitution makes the second kind do so. Only
//! what the start symbol needs is made. The result is polynomial in the input, where substituting
//! rule into rule is exponential. Keeps ε and the weights.

use std::collections::VecDeque;
use std::rc::Rc;

use kasami_core::{Grammar, NonterminalId, Rule, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::proper;
use super::term::StandIns;
use crate::rewrite::{Rewrite, Run, weight_of};
use crate::{OrderedMap, Result};

pub(crate) fn greibach(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    if proper::is_proper(grammar) {
        return of_proper(grammar, run);
    }
    run.chain(grammar, &[proper::proper, of_proper])
}

fn of_proper(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    let mut construction = Construction {
        grammar,
        out: Rewrite::new(grammar, run),
        goals: FxHashMap::default(),
        stand_ins: StandIns::default(),
        is_needed: FxHashSet::from_iter([grammar.start()]),
        pending: VecDeque::from([grammar.start()]),
        meanings: FxHashMap::default(),
    };
    while let Some(lhs) = construction.pending.pop_front() {
        construction.define(lhs)?;
    }
    let Construction { mut out, stand_ins, .. } = construction;
    stand_ins.define(&mut out)?;
    Ok(out.finish())
}

struct Construction<'a> {
    grammar: &'a Grammar,
    out: Rewrite<'a>,
    goals: FxHashMap<NonterminalId, Rc<Goal<'a>>>,
    stand_ins: StandIns<'a>,
    is_needed: FxHashSet<NonterminalId>,
    pending: VecDeque<NonterminalId>,
    /// The `A` and `B` of each helper `A/B`.
    meanings: FxHashMap<NonterminalId, (NonterminalId, NonterminalId)>,
}

/// The rules that can lie on the left edge of one nonterminal's trees.
struct Goal<'g> {
    root: NonterminalId,
    /// Those that begin with no nonterminal.
    bases: Vec<Rule<'g>>,
    /// For each `B`, the helper `A/B` and the rules that begin with `B`.
    corners: OrderedMap<NonterminalId, (NonterminalId, Vec<Rule<'g>>)>,
}

impl Goal<'_> {
    /// What may follow a rule on the left edge: a helper, or nothing if it can be the topmost.
    fn endings(&self, rule: Rule<'_>) -> impl Iterator<Item = Option<Symbol>> + use<> {
        let helper = self.corners.get(&rule.lhs()).map(|&(helper, _)| Some(helper.into()));
        (rule.lhs() == self.root).then_some(None).into_iter().chain(helper)
    }
}

impl<'a> Construction<'a> {
    fn define(&mut self, lhs: NonterminalId) -> Result<()> {
        let Some(&(root, corner)) = self.meanings.get(&lhs) else {
            return self.add_expanded(lhs, &[lhs.into()], None);
        };
        let goal = self.goal(root)?;
        for &rule in &goal.corners[&corner].1 {
            for ending in goal.endings(rule) {
                let rhs: Vec<Symbol> = rule.rhs()[1..].iter().copied().chain(ending).collect();
                self.add_expanded(lhs, &rhs, Some(rule))?;
            }
        }
        Ok(())
    }

    /// Adds `lhs → rhs`, with each way to begin its first symbol with a terminal.
    fn add_expanded(
        &mut self,
        lhs: NonterminalId,
        rhs: &[Symbol],
        source: Option<Rule<'a>>,
    ) -> Result<()> {
        let weight = source.map_or(1.0, weight_of);
        let Symbol::Nonterminal(first) = rhs[0] else {
            return source.map_or(Ok(()), |rule| self.add(lhs, rhs.to_vec(), weight, rule, None));
        };
        let goal = self.goal(first)?;
        for &base in &goal.bases {
            for ending in goal.endings(base) {
                let expanded = [base.rhs(), ending.as_slice(), &rhs[1..]].concat();
                self.add(lhs, expanded, weight * weight_of(base), base, source)?;
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        lhs: NonterminalId,
        mut rhs: Vec<Symbol>,
        weight: f64,
        head: Rule<'a>,
        tail: Option<Rule<'a>>,
    ) -> Result<()> {
        let rest = rhs.get_mut(1..).unwrap_or_default();
        let used = rest.iter().filter_map(|part| part.as_nonterminal());
        self.pending.extend(used.filter(|&part| self.is_needed.insert(part)));
        self.stand_ins.replace(rest, tail.unwrap_or(head), &mut self.out);
        self.out.add(lhs, &rhs, weight, tail.into_iter().chain([head]))
    }

    fn goal(&mut self, root: NonterminalId) -> Result<Rc<Goal<'a>>> {
        if let Some(known) = self.goals.get(&root) {
            return Ok(Rc::clone(known));
        }
        let mut goal = Goal { root, bases: Vec::new(), corners: OrderedMap::default() };
        let mut unvisited = VecDeque::from([root]);
        while let Some(lhs) = unvisited.pop_front() {
            for rule in self.grammar.rules_of(lhs) {
                let Some(&Symbol::Nonterminal(corner)) = rule.rhs().first() else {
                    goal.bases.push(rule);
                    continue;
                };
                let (_, rules) = goal.corners.entry(corner).or_insert_with(|| {
                    unvisited.extend((corner != root).then_some(corner));
                    let helper = self.out.helper_of(root);
                    self.meanings.insert(helper, (root, corner));
                    (helper, Vec::new())
                });
                rules.push(rule);
            }
        }
        // Each helper will have a rule at the least.
        self.out.foresee(self.meanings.len())?;
        Ok(Rc::clone(self.goals.entry(root).or_insert(Rc::new(goal))))
    }
}
