//! `merge` and `merge-inner`: nonterminals with the same rules up to renaming become one.
//!
//! All nonterminals begin in one block, which is split until the members of each block agree, so
//! recursive twins are found too. Rules agree only if their weights do. Nothing is added. Keeps ε.

use kasami_core::id::{Id, IdLists, IdVec};
use kasami_core::{Grammar, NonterminalId, Symbol, define_id};

use crate::rewrite::{Rewrite, Run, weight_of};
use crate::{OrderedMap, Result};

pub(crate) fn all(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    merge(grammar, Partition::new(grammar), usize::MAX, run)
}

/// This one only tidies up for `compact`, so it changes nothing rather than take quadratic time.
pub(crate) fn all_but_start(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    let mut partition = Partition::new(grammar);
    partition.take_out(grammar.start());
    partition.add_block(vec![grammar.start()]);
    merge(grammar, partition, 16 * grammar.size().symbols.max(1 << 18), run)
}

fn merge(
    grammar: &Grammar,
    mut partition: Partition<'_>,
    budget: usize,
    run: &mut Run,
) -> Result<Grammar> {
    if !partition.refine(budget) || partition.blocks.values().iter().all(|block| block.len() <= 1) {
        return Ok(grammar.clone());
    }
    // A user's name comes before any helper's.
    let rank = |member: &NonterminalId| (*member != grammar.start(), *member);
    let survivors: IdVec<BlockId, _> = partition
        .blocks
        .values()
        .iter()
        .map(|block| block.iter().copied().min_by_key(rank))
        .collect();
    let survivor = |member| survivors[partition.places[member].0].unwrap_or(member);

    let mut out = Rewrite::new(grammar, run);
    let mut rhs = Vec::new();
    for rule in grammar.rules().filter(|rule| survivor(rule.lhs()) == rule.lhs()) {
        rhs.clear();
        rhs.extend(rule.rhs().iter().map(|&part| {
            part.as_nonterminal().map_or(part, |nonterminal| survivor(nonterminal).into())
        }));
        out.add(rule.lhs(), &rhs, weight_of(rule), [rule])?;
    }
    Ok(out.finish())
}

define_id! {
    /// Nonterminals that have not been told apart.
    struct BlockId;
}

/// A nonterminal's rules with blocks in place of nonterminals: for each distinct one, in sorted
/// order, its length, its symbols and the bits of its weight.
type Signature = Vec<u64>;

struct Partition<'g> {
    grammar: &'g Grammar,
    blocks: IdVec<BlockId, Vec<NonterminalId>>,
    /// Each nonterminal's block, and its position there.
    places: IdVec<NonterminalId, (BlockId, usize)>,
}

impl<'g> Partition<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let places = grammar.per_nonterminal((BlockId::from_index(0), 0));
        let mut partition = Self { grammar, blocks: IdVec::default(), places };
        // Those without rules are all alike, but giving one the name of another would only puzzle.
        let (defined, undefined): (Vec<_>, Vec<_>) = (grammar.nonterminals())
            .partition(|&lhs| grammar.rules_of(lhs).len() > 0 || lhs == grammar.start());
        partition.add_block(defined);
        undefined.into_iter().for_each(|alone| partition.add_block(vec![alone]));
        partition
    }

    /// The largest part of a block keeps its id, so a nonterminal moves O(log n) times, and only
    /// the users of those that moved are looked at again. Says whether it finished within
    /// `budget` symbols.
    fn refine(&mut self, mut budget: usize) -> bool {
        let grammar = self.grammar;
        let uses = grammar
            .rules()
            .flat_map(|rule| rule.nonterminals().map(move |part| (part, rule.lhs())));
        let users = IdLists::new(grammar.nonterminals().len(), uses);
        let mut stale: Vec<NonterminalId> = grammar.nonterminals().collect();
        while !stale.is_empty() {
            let mut splits = OrderedMap::<BlockId, OrderedMap<Signature, Vec<_>>>::default();
            for member in stale.drain(..) {
                let block = self.places[member].0;
                if self.blocks[block].len() > 1 {
                    let cost = grammar.rules_of(member).map(|rule| 1 + rule.rhs().len()).sum();
                    let Some(left) = budget.checked_sub(cost) else { return false };
                    budget = left;
                    let parts = splits.entry(block).or_default();
                    parts.entry(self.signature(member)).or_default().push(member);
                }
            }
            for (block, parts) in splits {
                for part in self.split(block, parts.into_values().collect()) {
                    stale.extend(part.iter().flat_map(|&member| &users[member]));
                    self.add_block(part);
                }
            }
            stale.sort_unstable();
            stale.dedup();
        }
        true
    }

    /// Cuts a block into `parts` and the rest. Leaves the largest piece, and returns the others.
    fn split(
        &mut self,
        block: BlockId,
        mut parts: Vec<Vec<NonterminalId>>,
    ) -> Vec<Vec<NonterminalId>> {
        parts.iter().flatten().for_each(|&member| self.take_out(member));
        if let Some(largest) = parts.iter_mut().max_by_key(|part| part.len())
            && largest.len() > self.blocks[block].len()
        {
            std::mem::swap(largest, &mut self.blocks[block]);
            self.record_places(block);
        }
        parts.retain(|part| !part.is_empty());
        parts
    }

    fn signature(&self, lhs: NonterminalId) -> Signature {
        let code = |part: &Symbol| match *part {
            Symbol::Terminal(terminal) => 2 * terminal.index() as u64,
            Symbol::Nonterminal(other) => 2 * self.places[other].0.index() as u64 + 1,
        };
        let mut rules: Vec<_> =
            self.grammar.rules_of(lhs).map(|rule| (rule.rhs(), weight_of(rule))).collect();
        let compare = |a: &[Symbol], b: &[Symbol]| a.iter().map(code).cmp(b.iter().map(code));
        rules.sort_unstable_by(|a, b| compare(a.0, b.0).then(a.1.total_cmp(&b.1)));
        let mut signature =
            Signature::with_capacity(rules.iter().map(|rule| rule.0.len() + 2).sum());
        for alike in rules.chunk_by(|a, b| compare(a.0, b.0).is_eq()) {
            signature.push(alike[0].0.len() as u64);
            signature.extend(alike[0].0.iter().map(code));
            if self.grammar.is_weighted() {
                signature.push(alike.iter().map(|&(_, weight)| weight).sum::<f64>().to_bits());
            }
        }
        signature
    }

    fn add_block(&mut self, members: Vec<NonterminalId>) {
        let block = self.blocks.push(members);
        self.record_places(block);
    }

    fn record_places(&mut self, block: BlockId) {
        for (position, &member) in self.blocks[block].iter().enumerate() {
            self.places[member] = (block, position);
        }
    }

    fn take_out(&mut self, member: NonterminalId) {
        let (block, position) = self.places[member];
        self.blocks[block].swap_remove(position);
        if let Some(&moved) = self.blocks[block].get(position) {
            self.places[moved].1 = position;
        }
    }
}
