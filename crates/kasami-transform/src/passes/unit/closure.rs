//! The rules that each nonterminal inherits over its unit pairs.
//!
//! The pairs are the transitive closure of the unit graph, and can be quadratic where the result
//! is not. So they are never listed. The strongly connected components are visited from the bottom
//! up, and a nonterminal takes over what those below it have inherited.

use kasami_core::analysis::UnitGraph;
use kasami_core::id::IdVec;
use kasami_core::linear::{LinearSystem, times};
use kasami_core::{Grammar, NonterminalId, Rule, RuleId};
use rustc_hash::FxHashMap;

use super::Flags;
use super::regions::{Regions, is_cycle};
use crate::rewrite::{Run, weight_of};
use crate::{OrderedMap, Result};

/// A rule `B → α` whose right side a nonterminal A ends up with.
#[derive(Clone, Copy)]
pub(super) struct Inherited {
    pub(super) rule: RuleId,
    /// A's own unit rule that leads to B.
    pub(super) through: Option<RuleId>,
    pub(super) weight: f64,
}

/// Rules with distinct right sides, each under the first rule of the grammar that has that side.
type RuleSet = OrderedMap<RuleId, Inherited>;

/// The rules of each wanted nonterminal, its own among them.
pub(super) fn inherited_rules(
    grammar: &Grammar,
    is_wanted: &Flags,
    run: &mut Run,
) -> Result<IdVec<NonterminalId, Vec<Inherited>>> {
    let components = UnitGraph::new(grammar).components();
    let mut closure = Closure::new(grammar, Regions::new(grammar, &components, is_wanted));
    let mut total = 0;
    for component in &components {
        let is_root = |at: &usize| closure.regions.is_root[component[*at]];
        let roots: Vec<usize> = (0..component.len()).filter(is_root).collect();
        if roots.is_empty() {
            continue;
        }
        let mut sets: Vec<RuleSet> =
            component.iter().map(|&member| closure.gather(member, component)).collect();
        run.budget.look_up(sets.iter().map(RuleSet::len).sum())?;
        if is_cycle(grammar, component) {
            // Each member of a cycle inherits what any of them has.
            let shared: RuleSet = sets.iter().flatten().map(|(&rhs, &rule)| (rhs, rule)).collect();
            total += roots.len() as u64 * shared.len() as u64;
            run.afford(total, 0)?;
            let own = sets;
            sets = roots.iter().map(|&at| with_others(own[at].clone(), &shared)).collect();
            if grammar.is_weighted() {
                run.afford(component.len() as u64 * shared.len() as u64, 0)?;
                weigh_cycle(
                    grammar,
                    component,
                    &own,
                    roots.iter().copied().zip(&mut sets).collect(),
                    run,
                )?;
            }
        } else {
            total += sets[0].len() as u64;
            run.afford(total, 0)?;
        }
        for (at, set) in roots.into_iter().zip(sets) {
            closure.inherited[component[at]] = set.into_values().collect();
        }
    }
    Ok(closure.inherited)
}

struct Closure<'g> {
    grammar: &'g Grammar,
    regions: Regions,
    first_with_same_rhs: IdVec<RuleId, RuleId>,
    inherited: IdVec<NonterminalId, Vec<Inherited>>,
    /// The total weight of the unit paths from a root, and the rule with which the first begins.
    paths: IdVec<NonterminalId, (f64, Option<RuleId>)>,
}

impl<'g> Closure<'g> {
    fn new(grammar: &'g Grammar, regions: Regions) -> Self {
        let mut firsts = FxHashMap::default();
        firsts.reserve(grammar.rules().len());
        let first = |rule: Rule<'g>| *firsts.entry(rule.rhs()).or_insert(rule.id());
        Self {
            grammar,
            regions,
            first_with_same_rhs: grammar.rules().map(first).collect(),
            inherited: grammar.per_nonterminal(Vec::new()),
            paths: grammar.per_nonterminal((0.0, None)),
        }
    }

    /// What a nonterminal has, and inherits without a unit rule into its own component.
    fn gather(&mut self, root: NonterminalId, component: &[NonterminalId]) -> RuleSet {
        let mut set = RuleSet::default();
        let mut add = |rule: Inherited| {
            let known = set.entry(self.first_with_same_rhs[rule.rule]);
            known.and_modify(|known| known.weight += rule.weight).or_insert(rule);
        };
        self.paths[root] = (1.0, None);
        for &lhs in std::iter::once(&root).chain(&self.regions.walked_by[root]) {
            let (paths, through) = self.paths[lhs];
            for rule in self.grammar.rules_of(lhs).filter(|rule| rule.unit_target().is_none()) {
                add(Inherited { rule: rule.id(), through, weight: times(paths, weight_of(rule)) });
            }
            for rule in self.grammar.rules_of(lhs) {
                let is_below = |target: &NonterminalId| component.binary_search(target).is_err();
                let Some(target) = rule.unit_target().filter(is_below) else { continue };
                let (paths, through) = (times(paths, weight_of(rule)), through.or(Some(rule.id())));
                if self.regions.is_root[target] {
                    for below in &self.inherited[target] {
                        add(Inherited { through, weight: times(paths, below.weight), ..*below });
                    }
                } else {
                    let (earlier_paths, earlier) = self.paths[target];
                    self.paths[target] = (earlier_paths + paths, earlier.or(through));
                }
            }
        }
        set
    }
}

fn with_others(mut own: RuleSet, shared: &RuleSet) -> RuleSet {
    for (&rhs, &rule) in shared {
        own.entry(rhs).or_insert(Inherited { through: None, ..rule });
    }
    own
}

/// The paths round a cycle are infinitely many, so their sums solve linear equations. `own` has
/// what each member brings, and `results` have the places of their members.
fn weigh_cycle(
    grammar: &Grammar,
    cycle: &[NonterminalId],
    own: &[RuleSet],
    mut results: Vec<(usize, &mut RuleSet)>,
    run: &mut Run,
) -> Result<()> {
    let steps_within = |&member: &NonterminalId| -> Vec<(usize, f64)> {
        let column = |rule: Rule<'_>| cycle.binary_search(&rule.unit_target()?).ok();
        grammar.rules_of(member).filter_map(|rule| Some((column(rule)?, weight_of(rule)))).collect()
    };
    let matrix: Vec<_> = cycle.iter().map(steps_within).collect();
    let system = LinearSystem::new(&matrix, run.limits())?;
    let right_sides: Vec<RuleId> = results[0].1.keys().copied().collect();
    for rhs in &right_sides {
        run.budget.look_up(cycle.len())?;
        let brought = |set: &RuleSet| set.get(rhs).map_or(0.0, |rule| rule.weight);
        let mut weights: Vec<f64> = own.iter().map(brought).collect();
        system.solve(&mut weights);
        for (at, set) in &mut results {
            set[rhs].weight = weights[*at];
        }
    }
    Ok(())
}
