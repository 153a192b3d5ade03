//! The bit-matrix engine, for charts that fill up.
//!
//! A symbol's chart is a Boolean matrix over (start, end), cut into square tiles with the empty
//! ones left out. A *block* is one square of the chart: that tile of every symbol. Block (I, J)
//! first takes the [products](product) of blocks (I, K) and (K, J) for each K between, and is then
//! [closed](closure) against the diagonal blocks (I, I) and (J, J). Blocks at the same distance
//! from the diagonal do not depend on each other, so they are shared among threads.

mod binary;
mod chart;
mod closure;
mod prediction;
mod product;
mod row;
pub(crate) mod textbook;
mod tile;

use fearless_simd::{Level, Simd, dispatch};
use kasami_core::{Budget, LetterId, Limit, LimitExceeded};
use rayon::prelude::*;

pub(crate) use binary::{Binary, NodeId};
pub(crate) use chart::Chart;
pub(crate) use prediction::rejection;

use crate::compile::Compiled;
use chart::Square;
use row::{Row, SIDE};
use tile::Block;

/// Enough to keep many threads busy, and few enough that a cancellation is soon noticed.
const MOST_BLOCKS_AT_ONCE: u64 = 256;
/// A rough mean. Closing a tile costs as much as 32 products.
const STEPS_PER_PRODUCT: u64 = 256;

/// Finds every span of the word that each symbol derives.
pub(crate) fn fill(
    compiled: &Compiled,
    letters: &[LetterId],
    budget: &mut Budget<'_>,
    level: Level,
) -> Result<Chart, LimitExceeded> {
    // Waking a thread takes about as long as filling a small chart does.
    if letters.len() >= 3 * SIDE && rayon::current_num_threads() > 1 {
        // Inside the pool, nobody has to be woken between one diagonal and the next.
        rayon::scope(|_| fill_diagonals(compiled, letters, budget, level, true))
    } else {
        fill_diagonals(compiled, letters, budget, level, false)
    }
}

fn fill_diagonals(
    compiled: &Compiled,
    letters: &[LetterId],
    budget: &mut Budget<'_>,
    level: Level,
    is_shared: bool,
) -> Result<Chart, LimitExceeded> {
    let limits = *budget.limits();
    let mut chart = Chart::new(letters.len());
    let nodes = compiled.binary().len();
    let (least, most) = (Block::bytes_with(nodes, 0), Block::bytes_with(nodes, nodes));
    let mut used = least.saturating_mul(chart.block_count());
    let check = |used| limits.check(Limit::Memory, used, "the chart");
    check(used)?;

    for distance in 0..chart.side() {
        budget.reach((distance * SIDE) as u64);
        let mut squares = chart.squares_at(distance);
        while squares.len() > 0 {
            // As many as are sure to fit, so that the limit is passed by one block at most.
            let affordable =
                ((limits.get(Limit::Memory) - used) / most).clamp(1, MOST_BLOCKS_AT_ONCE);
            let batch: Vec<Square> = squares.by_ref().take(affordable as usize).collect();
            let block_at = |&square: &Square| dispatch!(level, simd => block(simd, compiled, letters, &chart, square));
            let blocks: Vec<Block> = if is_shared {
                batch.par_iter().with_max_len(1).map(block_at).collect()
            } else {
                batch.iter().map(block_at).collect()
            };
            used += blocks.iter().map(|block| block.bytes() - least).sum::<u64>();
            check(used)?;
            let tiles: usize = blocks.iter().map(|block| block.nodes.len() + 1).sum();
            budget.spend(tiles as u64 * (distance as u64 + 32) * STEPS_PER_PRODUCT)?;
            chart.extend(blocks);
        }
    }
    Ok(chart)
}

#[inline(always)]
fn block<S: Simd>(
    simd: S,
    compiled: &Compiled,
    letters: &[LetterId],
    chart: &Chart,
    square: Square,
) -> Block {
    let mut block = Block::new(compiled.binary().len(), chart.height(square));
    product::add_products(simd, compiled.binary(), chart, square, &mut block);
    closure::close(simd, compiled, letters, chart, square, &mut block);
    block
}

/// About the least that [`fill`] can cost, in the sparse engine's units of work.
pub(crate) fn least_work(compiled: &Compiled, tokens: usize) -> u64 {
    const WORK_PER_STATE_AND_ROW: u64 = 2;
    let rows = (tokens as u64).saturating_mul((tokens / SIDE + 2) as u64) / 2;
    rows.saturating_mul(compiled.trie.len() as u64 * WORK_PER_STATE_AND_ROW)
}
