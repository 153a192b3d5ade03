//! Searching for a word with two trees whose parses part at a conflict.
//!
//! This is what Isradisaikul and Myers call a unifying counterexample. Their search moves over
//! items. This one runs the table itself, so that it obeys precedence and has no choice to make
//! where the table has none.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kasami_core::{Budget, Limit};

use super::Cause;
use super::pair::{Guessing, Pair, Step};
use super::paths::{Move, Paths, letters};
use crate::{Column, Conflict, Interner, Result};

pub(super) const STEPS_PER_PAIR: u64 = 300;
const STEPS_PER_CANDIDATE: u64 = 10_000;

/// How a pair was first reached.
struct Arrival {
    from: Option<(usize, Step)>,
    /// The tokens of the guessed states, and those read since the conflict.
    tokens: u64,
}

/// Best first, by the length of the word so far and by how far apart the stacks are.
pub(super) fn search(
    conflict: &Conflict,
    paths: &Paths<'_>,
    budget: &mut Budget<'_>,
) -> Result<Cause> {
    let mut pairs: Interner<Pair> = Pair::parting_at(conflict, paths).into_iter().collect();
    let mut arrivals: Vec<_> = pairs.iter().map(|_| Arrival { from: None, tokens: 0 }).collect();
    let mut queue: BinaryHeap<_> = (0..pairs.len()).map(|at| (Reverse(0), at)).collect();
    let (mut has_shifted, mut has_joined) = (false, false);
    while let Some((_, at)) = queue.pop() {
        let pair = pairs[at].clone();
        has_shifted |= pair.is_between_tokens();
        if pair.has_joined() {
            budget.spend(STEPS_PER_CANDIDATE)?;
            has_joined = true;
            let steps = history(&arrivals, at);
            match budget.share(50, |budget| witness(conflict, &pair, &steps, paths, budget)) {
                Some(ambiguity) => return Ok(ambiguity),
                None => continue,
            }
        }
        let mut made = 0;
        pair.for_each_next(paths, Guessing::Exact, |step, next| {
            made += 1;
            let tokens = arrivals[at].tokens.saturating_add(match step {
                Step::Look(_) => 1,
                Step::Guess(label) => paths.length(label),
                Step::Reduce { .. } | Step::Shift { .. } => 0,
            });
            let cost = tokens.saturating_add(estimate(&next, paths));
            if pairs.insert(next) {
                queue.push((Reverse(cost), arrivals.len()));
                arrivals.push(Arrival { from: Some((at, step)), tokens });
            }
        });
        budget.spend(
            made * (STEPS_PER_PAIR + 4 * pair.stacks.iter().map(Vec::len).sum::<usize>() as u64),
        )?;
        budget.check_growing(Limit::Memory, pairs.len() * 250)?;
    }
    Ok(match (has_joined, has_shifted) {
        (true, _) => Cause::Undecided,
        (false, true) => Cause::Lookahead(None),
        (false, false) => Cause::Lookahead(Some(1)),
    })
}

/// The tokens before the known states, and a guess at those until the parsers join.
fn estimate(pair: &Pair, paths: &Paths<'_>) -> u64 {
    let [first, second] = &pair.stacks;
    let shared = first.iter().zip(second).take_while(|(a, b)| a == b).count();
    let pending = |stack: &[_]| {
        let apart = stack[shared..].iter().map(|&state| paths.pending[state]);
        apart.max().unwrap_or(0)
    };
    let apart = (first.len() + second.len() - 2 * shared) as u64;
    let ahead = pending(first).max(pending(second)).saturating_add(apart);
    paths.distance(pair.bottom()).saturating_add(ahead)
}

fn history(arrivals: &[Arrival], last: usize) -> Vec<Step> {
    let back = std::iter::successors(arrivals[last].from, |&(from, _)| arrivals[from].from);
    let mut steps: Vec<Step> = back.map(|(_, step)| step).collect();
    steps.reverse();
    steps
}

/// Makes two whole parses of a pair that has joined. The table must allow every move of both,
/// which precedence may not for the shortest words that stand for the guessed states.
fn witness(
    conflict: &Conflict,
    pair: &Pair,
    steps: &[Step],
    paths: &Paths<'_>,
    budget: &mut Budget<'_>,
) -> Option<Cause> {
    let guessed = steps.iter().filter_map(|step| match *step {
        Step::Guess(label) => Some(label),
        _ => None,
    });
    let bottom = pair.bottom();
    let before = paths.spell(guessed.chain(paths.way_back(bottom)))?;
    budget.spend(100 * (before.len() + steps.len()) as u64).ok()?;
    let (mut parses, mut column) = ([before.clone(), before.clone()], conflict.column);
    for &step in steps {
        match (step, column) {
            (Step::Look(next), _) => column = next,
            (Step::Reduce { side, rule }, _) => parses[side].push(Move::Reduce(rule)),
            (Step::Shift { side }, Column::Letter(letter)) => {
                parses[side].push(Move::Shift(letter))
            }
            (Step::Shift { .. } | Step::Guess(_), _) => {}
        }
    }
    let [stack, _] = [paths.replay(&parses[0])?, paths.replay(&parses[1])?];
    if column != Column::End {
        let rest = paths.complete(stack, budget)?;
        for parse in &mut parses {
            parse.extend(&rest);
        }
    }
    let word = letters(&parses[0]);
    let trees = parses.map(|parse| {
        let reduced = |step: Move| if let Move::Reduce(rule) = step { Some(rule) } else { None };
        let reductions: Vec<_> = parse.into_iter().filter_map(reduced).collect();
        paths.automaton.augmented().tree(&reductions)
    });
    Some(Cause::Ambiguity { word, read: letters(&before).len(), trees })
}
