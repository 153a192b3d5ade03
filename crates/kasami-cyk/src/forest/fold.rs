//! Giving each node of a forest a value, from the leaves up and without recursion.

use kasami_core::id::{Id, IdVec};
use kasami_core::{Budget, Limit, LimitExceeded, define_id};
use rustc_hash::FxHashMap;

use super::ways::{Cycle, MemberId};
use super::{Node, Nodes, Rank};

/// Something that is a sum over a node's ways of a product over each way's parts.
pub(super) trait Measure {
    type Value;
    type Error: From<LimitExceeded>;

    /// The value of a node that is on no cycle.
    fn sum(&self, terms: &[Term], known: &Known<Self::Value>) -> Result<Self::Value, Self::Error>;

    /// The values of the nodes of a cycle.
    fn solve(
        &self,
        members: usize,
        terms: &[Term],
        known: &Known<Self::Value>,
    ) -> Result<IdVec<MemberId, Self::Value>, Self::Error>;

    /// What a value owns besides itself.
    fn heap_bytes(_: &Self::Value) -> usize {
        0
    }
}

define_id! {
    pub(super) struct ValueId;
}

pub(super) type Known<Value> = IdVec<ValueId, Value>;

/// One way of one node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    /// Which node of the cycle it belongs to.
    pub(super) member: MemberId,
    pub(super) rank: Rank,
    pub(super) log_weight: f64,
    factors: [Option<Factor>; 2],
}

#[derive(Clone, Copy, Debug)]
enum Factor {
    Known(ValueId),
    Open(MemberId),
}

impl Term {
    /// The values of the parts that are off the cycle.
    pub(super) fn known<Value>(self, known: &Known<Value>) -> impl Iterator<Item = &Value> {
        self.factors.into_iter().filter_map(|factor| match factor? {
            Factor::Known(value) => Some(&known[value]),
            Factor::Open(_) => None,
        })
    }

    /// The parts that are on the cycle.
    pub(super) fn open(self) -> impl Iterator<Item = MemberId> {
        self.factors.into_iter().filter_map(|factor| match factor? {
            Factor::Open(member) => Some(member),
            Factor::Known(_) => None,
        })
    }
}

/// The value of every node under the root.
pub(super) struct Values<Value> {
    ids: FxHashMap<Node, ValueId>,
    known: Known<Value>,
}

impl<Value> Values<Value> {
    pub(super) fn of(&self, node: Node) -> &Value {
        &self.known[self.ids[&node]]
    }

    /// Lists the terms of a node or of its cycle, and whatever parts have no value yet.
    fn gather(
        &self,
        forest: &Nodes<'_>,
        nodes: impl Iterator<Item = Node>,
        cycle: Cycle<'_>,
        terms: &mut Vec<Term>,
        missing: &mut Vec<Node>,
    ) {
        terms.clear();
        for (index, node) in nodes.enumerate() {
            for way in forest.ways(node) {
                let factors = way.parts.map(|part| {
                    let part = part?;
                    let known = || self.ids.get(&part).copied().map(Factor::Known);
                    let factor = cycle.member(part).map(Factor::Open).or_else(known);
                    missing.extend(factor.is_none().then_some(part));
                    factor
                });
                let log_weight = way.rule.map_or(0.0, |rule| forest.compiled.log_weights[rule]);
                let member = MemberId::from_index(index);
                terms.push(Term { member, rank: way.rank, log_weight, factors });
            }
        }
    }
}

pub(super) fn fold<M: Measure>(
    forest: &Nodes<'_>,
    measure: &M,
) -> Result<Values<M::Value>, M::Error> {
    // A hash table is about half full, and holds its old copy while it grows.
    let bytes_per_node = 3 * size_of::<(Node, ValueId)>() + size_of::<M::Value>();
    let mut values = Values { ids: FxHashMap::default(), known: Known::default() };
    let mut budget = Budget::open_ended("the forest", forest.limits);
    let mut bytes = 0;
    let mut terms = Vec::new();
    let mut pending = vec![forest.root()];
    while let Some(&node) = pending.last() {
        if values.ids.contains_key(&node) {
            pending.pop();
            continue;
        }
        let cycle = forest.cycle_through(node);
        let nodes = || cycle.members().chain(cycle.is_empty().then_some(node));
        let height = pending.len();
        values.gather(forest, nodes(), cycle, &mut terms, &mut pending);
        budget.spend(terms.len() as u64 * Budget::STEPS_PER_LOOK_UP)?;
        if pending.len() == height {
            let (alone, together) = if cycle.is_empty() {
                (Some(measure.sum(&terms, &values.known)?), IdVec::default())
            } else {
                (None, measure.solve(cycle.members().len(), &terms, &values.known)?)
            };
            for (node, value) in nodes().zip(alone.into_iter().chain(together.into_values())) {
                bytes += bytes_per_node + M::heap_bytes(&value);
                values.ids.insert(node, values.known.push(value));
            }
            pending.pop();
        }
        let needed = bytes + size_of_val(pending.as_slice());
        forest.limits.check(Limit::Memory, needed as u64, "the forest")?;
    }
    Ok(values)
}
