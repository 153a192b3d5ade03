//! `unit` and `unit-lean`: `A` gets the other rules of all that it reaches by unit rules.
//!
//! No unit rule remains. The result is at most quadratic, and is counted before it is made. A copy
//! weighs what its original does, times the sum over all the paths of unit rules to it. Keeps ε.

use kasami_core::analysis::UnitGraph;
use kasami_core::id::IdVec;
use kasami_core::linear::{LinearSystem, times};
use kasami_core::{Grammar, NonterminalId, Rule, RuleId};
use rustc_hash::FxHashMap;

use crate::rewrite::{Rewrite, Run, left_sides, weight_of};
use crate::{OrderedMap, Result};

type Flags = IdVec<NonterminalId, bool>;

pub(crate) fn for_all(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    remove_units(grammar, &grammar.per_nonterminal(true), run)
}

pub(crate) fn for_needed(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    let mut is_needed = grammar.per_nonterminal(false);
    is_needed[grammar.start()] = true;
    for rule in grammar.rules().filter(|rule| rule.unit_target().is_none()) {
        rule.nonterminals().for_each(|part| is_needed[part] = true);
    }
    remove_units(grammar, &is_needed, run)
}

fn remove_units(grammar: &Grammar, is_wanted: &Flags, run: &mut Run) -> Result<Grammar> {
    let offers = Gathering::new(grammar).gather(is_wanted, run)?;
    let mut out = Rewrite::new(grammar, run);
    for lhs in left_sides(grammar).filter(|&lhs| is_wanted[lhs]) {
        for offer in &offers[lhs] {
            let rule = grammar.rule(offer.rule);
            let sources = [Some(rule), offer.through.map(|unit| grammar.rule(unit))];
            out.add(lhs, rule.rhs(), offer.weight, sources.into_iter().flatten())?;
        }
    }
    Ok(out.finish())
}

/// A right side that a nonterminal ends up with.
#[derive(Clone, Copy)]
struct Offer {
    rule: RuleId,
    /// The nonterminal's own unit rule that leads there.
    through: Option<RuleId>,
    weight: f64,
}

/// Offers with distinct right sides, each under the first rule of the grammar that has it.
type Pool = OrderedMap<RuleId, Offer>;

/// Finds the offers from the bottom of the unit graph up.
///
/// Only *roots* get a list. Every other nonterminal is reached through one root alone, which walks
/// over it, so a long chain that nothing else uses costs its length and not the square of it.
struct Gathering<'g> {
    grammar: &'g Grammar,
    first_with_same_rhs: IdVec<RuleId, RuleId>,
    offers: IdVec<NonterminalId, Vec<Offer>>,
    /// The total weight of the unit paths from a root, and the rule with which the first begins.
    inflow: IdVec<NonterminalId, (f64, Option<RuleId>)>,
}

impl<'g> Gathering<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let mut firsts = FxHashMap::default();
        firsts.reserve(grammar.rules().len());
        let first = |rule: Rule<'g>| *firsts.entry(rule.rhs()).or_insert(rule.id());
        Self {
            grammar,
            first_with_same_rhs: grammar.rules().map(first).collect(),
            offers: grammar.per_nonterminal(Vec::new()),
            inflow: grammar.per_nonterminal((0.0, None)),
        }
    }

    fn gather(mut self, is_wanted: &Flags, run: &Run) -> Result<IdVec<NonterminalId, Vec<Offer>>> {
        let groups = UnitGraph::new(self.grammar).components();
        let regions = Regions::new(self.grammar, &groups, is_wanted);
        let mut total = 0;
        for group in &groups {
            let roots = group.iter().filter(|&&member| regions.is_root[member]).count();
            if roots == 0 {
                continue;
            }
            let pools: Vec<Pool> =
                group.iter().map(|&member| self.pool_of(member, group, &regions)).collect();
            if let [only] = group[..]
                && !has_self_loop(self.grammar, only)
            {
                total += pools[0].len() as u64;
                run.afford(total, 0)?;
                self.offers[only] = pools[0].values().copied().collect();
            } else {
                let shared: Pool =
                    pools.iter().flatten().map(|(&rhs, &offer)| (rhs, offer)).collect();
                total += roots as u64 * shared.len() as u64;
                run.afford(total, 0)?;
                self.share_round_cycle(group, &pools, &shared, &regions.is_root, run)?;
            }
        }
        Ok(self.offers)
    }

    /// What a nonterminal reaches without a unit rule into its own group.
    fn pool_of(&mut self, root: NonterminalId, group: &[NonterminalId], regions: &Regions) -> Pool {
        let region = || std::iter::once(&root).chain(&regions.walked_by[root]);
        let mut pool = Pool::default();
        let mut add = |offer: Offer| {
            let known = pool.entry(self.first_with_same_rhs[offer.rule]);
            known.and_modify(|known| known.weight += offer.weight).or_insert(offer);
        };
        self.inflow[root] = (1.0, None);
        for &lhs in region() {
            let (inflow, through) = self.inflow[lhs];
            let rules = || self.grammar.rules_of(lhs);
            for rule in rules().filter(|rule| rule.unit_target().is_none()) {
                add(Offer { rule: rule.id(), through, weight: times(inflow, weight_of(rule)) });
            }
            for (rule, target) in rules().filter_map(|rule| Some((rule, rule.unit_target()?))) {
                let (flow, through) = (times(inflow, weight_of(rule)), through.or(Some(rule.id())));
                if group.binary_search(&target).is_ok() {
                    continue;
                } else if regions.is_root[target] {
                    for offer in &self.offers[target] {
                        add(Offer { through, weight: times(flow, offer.weight), ..*offer });
                    }
                } else {
                    let (earlier_flow, earlier) = self.inflow[target];
                    self.inflow[target] = (earlier_flow + flow, earlier.or(through));
                }
            }
        }
        pool
    }

    /// Gives each root of a cycle its own offers, and then those of all the other members.
    fn share_round_cycle(
        &mut self,
        group: &[NonterminalId],
        pools: &[Pool],
        shared: &Pool,
        is_root: &Flags,
        run: &Run,
    ) -> Result<()> {
        let roots: Vec<usize> = (0..group.len()).filter(|&at| is_root[group[at]]).collect();
        let mut lists: Vec<Pool> = roots.iter().map(|&at| pools[at].clone()).collect();
        for list in &mut lists {
            for (&rhs, &offer) in shared {
                list.entry(rhs).or_insert(Offer { through: None, ..offer });
            }
        }
        if self.grammar.is_weighted() {
            let steps_within = |&member: &NonterminalId| -> Vec<(usize, f64)> {
                let column = |rule: Rule<'_>| group.binary_search(&rule.unit_target()?).ok();
                let rules = self.grammar.rules_of(member);
                rules.filter_map(|rule| Some((column(rule)?, weight_of(rule)))).collect()
            };
            let matrix: Vec<_> = group.iter().map(steps_within).collect();
            let system = LinearSystem::new(&matrix, &run.limits)?;
            run.afford(group.len() as u64 * shared.len() as u64, 0)?;
            for rhs in shared.keys() {
                let own = |pool: &Pool| pool.get(rhs).map_or(0.0, |offer| offer.weight);
                let mut weights: Vec<f64> = pools.iter().map(own).collect();
                system.solve(&mut weights);
                for (&at, list) in roots.iter().zip(&mut lists) {
                    list[rhs].weight = weights[at];
                }
            }
        }
        for (&at, list) in roots.iter().zip(lists) {
            self.offers[group[at]] = list.into_values().collect();
        }
        Ok(())
    }
}

fn has_self_loop(grammar: &Grammar, lhs: NonterminalId) -> bool {
    grammar.rules_of(lhs).any(|rule| rule.unit_target() == Some(lhs))
}

/// The unit graph, cut into the parts that one nonterminal alone leads into.
struct Regions {
    is_root: Flags,
    /// Each after all those that lead to it.
    walked_by: IdVec<NonterminalId, Vec<NonterminalId>>,
}

impl Regions {
    fn new(grammar: &Grammar, groups: &[Vec<NonterminalId>], is_wanted: &Flags) -> Self {
        let mut is_root = is_wanted.clone();
        let mut walked_by = grammar.per_nonterminal(Vec::new());
        let mut walkers = grammar.per_nonterminal(None);
        for group in groups.iter().rev() {
            let is_cycle = group.len() > 1 || has_self_loop(grammar, group[0]);
            if group.iter().all(|&member| !is_root[member] && walkers[member].is_none()) {
                continue;
            }
            for &member in group {
                is_root[member] |= is_cycle && walkers[member].is_some();
                let walker = walkers[member].filter(|_| !is_root[member]).unwrap_or(member);
                if walker != member {
                    walked_by[walker].push(member);
                }
                let targets = grammar.rules_of(member).filter_map(Rule::unit_target);
                for target in targets.filter(|target| group.binary_search(target).is_err()) {
                    is_root[target] |= *walkers[target].get_or_insert(walker) != walker;
                }
            }
        }
        Self { is_root, walked_by }
    }
}
