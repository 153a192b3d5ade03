//! The heaviest tree, by Viterbi's algorithm in logarithms.

use std::collections::VecDeque;

use kasami_core::Tree;
use kasami_core::id::{IdLists, IdVec};

use super::fold::{Known, Measure, Term, fold};
use super::ways::MemberId;
use super::{BestTreeError, Nodes, Rank, trees};

pub(super) fn best_tree(forest: &Nodes<'_>) -> Result<Tree, BestTreeError> {
    let bests = fold(forest, &Heaviest)?;
    let best_way = |node| forest.way_from(node, bests.of(node).rank).expect("the way was weighed");
    Ok(trees::build(forest, best_way)?)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Best {
    pub(super) log_weight: f64,
    rank: Rank,
}

impl Best {
    /// Rounding must neither break a tie nor make a cycle of weight 1 look like a gain.
    fn beats(self, other: Self) -> bool {
        self.log_weight - 1e-13 * (1.0 + self.log_weight.abs()) > other.log_weight
    }
}

struct Heaviest;

impl Measure for Heaviest {
    type Value = Best;
    type Error = BestTreeError;

    fn sum(&self, terms: &[Term], known: &Known<Best>) -> Result<Best, BestTreeError> {
        let ways =
            terms.iter().map(|term| Best { log_weight: weigh(term, known), rank: term.rank });
        let best = ways.reduce(|best, way| if way.beats(best) { way } else { best });
        Ok(best.expect("every node of a forest has a way"))
    }

    fn solve(
        &self,
        members: usize,
        terms: &[Term],
        known: &Known<Best>,
    ) -> Result<IdVec<MemberId, Best>, BestTreeError> {
        best_on_cycle(members, terms, |term| weigh(term, known)).ok_or(BestTreeError::Unbounded)
    }
}

fn weigh(term: &Term, known: &Known<Best>) -> f64 {
    term.known(known).fold(term.log_weight, |sum, part| sum + part.log_weight)
}

/// Bellman and Ford's algorithm; `None` if going round the cycle gains weight. That shows as a
/// best tree that is deeper than the cycle is long. `weigh` leaves out the parts on the cycle.
pub(super) fn best_on_cycle(
    members: usize,
    terms: &[Term],
    weigh: impl Fn(&Term) -> f64,
) -> Option<IdVec<MemberId, Best>> {
    let uses = terms.iter().flat_map(|term| term.open().map(move |part| (part, term)));
    let uses = IdLists::new(members, uses);
    let mut bests = IdVec::<MemberId, Option<(Best, usize)>>::filled(members, None);
    let mut pending: VecDeque<&Term> = terms.iter().collect();
    while let Some(term) = pending.pop_front() {
        let whole = term.open().try_fold((weigh(term), 1), |(log_weight, depth), part| {
            let (part, part_depth) = bests[part]?;
            Some((log_weight + part.log_weight, depth.max(part_depth + 1)))
        });
        let Some((log_weight, depth)) = whole else { continue };
        let way = Best { log_weight, rank: term.rank };
        if bests[term.member].is_none_or(|(best, _)| way.beats(best)) {
            if depth > members {
                return None;
            }
            bests[term.member] = Some((way, depth));
            pending.extend(&uses[term.member]);
        }
    }
    Some(bests.values().iter().map(|best| best.expect("every cycle has a way out").0).collect())
}
