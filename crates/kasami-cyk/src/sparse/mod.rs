//! The left-to-right engine, for charts that stay nearly empty.
//!
//! It keeps an item only if its phrase was predicted where it starts and the next token lets it go
//! on. That makes deterministic grammars linear, and stops at the first wrong token.

mod log;
mod memo;
mod stack;
mod trail;
mod visits;

use kasami_core::{LetterId, Limit, LimitExceeded, Limits};

pub(crate) use log::{Arrivals, Log, NoLog};
pub(crate) use stack::{Item, Mark, Stack};
pub(crate) use trail::Trail;

use crate::Rejection;
use crate::compile::{Compiled, KindId};

/// How a run ended.
#[derive(Debug)]
pub(crate) enum Outcome {
    Accepted,
    /// Nothing can follow the tokens before this position. See [`rejection`].
    Stuck(usize),
    /// The chart is filling up, and the caller would rather use tiles.
    Abandoned,
}

/// Reads a word. After each token, `gives_up` is told how many have been read and at what cost.
pub(crate) fn run<L: Log>(
    compiled: &Compiled,
    letters: &[LetterId],
    limits: &Limits,
    stack: &mut Stack,
    log: &mut L,
    mut gives_up: impl FnMut(usize, u64) -> bool,
) -> Result<Outcome, LimitExceeded> {
    let trie = &compiled.trie;
    stack.restart();
    let skimmed = match L::WANTS_EVERY_ITEM {
        true => 0,
        false => memo::skim(compiled, letters, limits.get(Limit::Memory), stack, &mut NoLog),
    };
    let mut next_audit = 0;
    for (position, &letter) in letters.iter().enumerate().skip(skimmed) {
        let lookahead = compiled.lookahead(compiled.lexicon.kind(letter));
        if !stack.complete(trie, lookahead, log) {
            return Ok(Outcome::Stuck(position));
        }
        stack.free_unreachable();
        stack.predict(trie, lookahead, position);
        if stack.work() >= next_audit {
            next_audit = stack.work() + WORK_BETWEEN_AUDITS;
            limits.check(Limit::Memory, (stack.bytes() + log.bytes()) as u64, "the chart")?;
            if gives_up(position + 1, stack.work()) {
                return Ok(Outcome::Abandoned);
            }
        }
    }
    let is_whole = stack.complete(trie, compiled.lookahead(KindId::END), log);
    Ok(if is_whole { Outcome::Accepted } else { Outcome::Stuck(letters.len()) })
}

/// A unit of work adds at most one entry to the chart, so it cannot outgrow a limit by much.
/// Tests audit every token, so that they can switch engines anywhere.
const WORK_BETWEEN_AUDITS: u64 = if cfg!(test) { 0 } else { 256 };

/// Explains a run that has just got stuck.
pub(crate) fn rejection(compiled: &Compiled, stack: &mut Stack, position: usize) -> Rejection {
    Rejection { position, expected: stack.expected(compiled) }
}
