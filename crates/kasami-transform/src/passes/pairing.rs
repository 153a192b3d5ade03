//! Cutting many sequences into pairs at once, so that they share as many pairs as they can.

use std::cmp::Reverse;

use kasami_core::{NonterminalId, Rule, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Remainder;
use crate::rewrite::Rewrite;
use crate::{OrderedMap, Result};

type Pair = [Symbol; 2];

/// Longer sequences are halved blindly. That keeps the search linear, and makes a run of n nullable
/// symbols cost n log n rules in the end, where a chain of helpers would cost n².
const MAX_SEARCHED: usize = 10;

/// Rules that are waiting to be cut down to two symbols.
#[derive(Default)]
pub(super) struct Pairing<'g> {
    waiting: Vec<Waiting<'g>>,
    helpers: OrderedMap<Pair, (NonterminalId, Rule<'g>)>,
    /// How many symbols each helper stands for.
    widths: FxHashMap<Symbol, usize>,
}

struct Waiting<'g> {
    lhs: NonterminalId,
    whole: Remainder<'g>,
    symbols: Vec<Symbol>,
}

impl<'g> Pairing<'g> {
    pub(super) fn defer(&mut self, lhs: NonterminalId, whole: Remainder<'g>) {
        self.waiting.push(Waiting { lhs, whole, symbols: whole.symbols.to_vec() });
    }

    /// Adds the rules and their helpers. Each round, every long rule gives up its commonest pair.
    pub(super) fn finish(mut self, out: &mut Rewrite<'_>) -> Result<()> {
        let mut waiting = std::mem::take(&mut self.waiting);
        for Waiting { whole, symbols, .. } in &mut waiting {
            while symbols.len() > MAX_SEARCHED {
                let halved = symbols.chunks(2).map(|chunk| match *chunk {
                    [first, second] => self.helper([first, second], whole.rule, out),
                    _ => chunk[0],
                });
                *symbols = halved.collect();
            }
        }
        while waiting.iter().any(|rule| rule.symbols.len() > 2) {
            let counts = count_pairs(&waiting);
            for Waiting { whole, symbols, .. } in &mut waiting {
                if symbols.len() <= 2 {
                    continue;
                }
                let pair_at = |at: usize| [symbols[at], symbols[at + 1]];
                let merit = |&at: &usize| {
                    let pair = pair_at(at);
                    (self.helpers.contains_key(&pair), counts[&pair], Reverse(self.width(pair)))
                };
                let at = (0..symbols.len() - 1).max_by_key(merit).unwrap_or(0);
                symbols[at] = self.helper(pair_at(at), whole.rule, out);
                symbols.remove(at + 1);
            }
        }
        for Waiting { lhs, whole, symbols } in waiting {
            out.add(lhs, &symbols, whole.weight, [whole.rule])?;
        }
        (self.helpers.into_iter())
            .try_for_each(|(pair, (helper, rule))| out.add(helper, &pair, 1.0, [rule]))
    }

    fn helper(&mut self, pair: Pair, rule: Rule<'g>, out: &mut Rewrite<'_>) -> Symbol {
        let (helper, _) =
            *self.helpers.entry(pair).or_insert_with(|| (out.helper_of(rule.lhs()), rule));
        self.widths.insert(helper.into(), self.width(pair));
        helper.into()
    }

    fn width(&self, pair: Pair) -> usize {
        pair.iter().map(|part| self.widths.get(part).unwrap_or(&1)).sum()
    }
}

/// Equal sequences count once, since they will share their helpers whatever is chosen.
fn count_pairs(waiting: &[Waiting<'_>]) -> FxHashMap<Pair, usize> {
    let long = waiting.iter().map(|rule| &rule.symbols[..]).filter(|symbols| symbols.len() > 2);
    let mut counts = FxHashMap::default();
    for symbols in long.collect::<FxHashSet<_>>() {
        symbols.windows(2).for_each(|pair| *counts.entry([pair[0], pair[1]]).or_default() += 1);
    }
    counts
}
