//! The spans of a block whose middle lies in neither its range of starts nor its range of ends.
//! This is Boolean matrix multiplication, and the only cubic part of the engine.

use fearless_simd::Simd;
use kasami_core::id::IdVec;

use super::tile::Tile;
use super::{Binary, Block, Chart, NodeId, Row, SIDE, Square};

/// Rows that are known to hold certain ends.
#[derive(Clone, Copy, Default)]
struct FullRectangle {
    starts: Row,
    ends: Row,
}

#[inline(always)]
pub(super) fn add_products<S: Simd>(
    simd: S,
    binary: &Binary,
    chart: &Chart,
    Square { row, column }: Square,
    block: &mut Block,
) {
    if column - row < 2 {
        return;
    }
    let mut full = IdVec::<NodeId, _>::filled(binary.len(), FullRectangle::default());
    let mut scratch = Scratch::default();
    for middle in row + 1..column {
        let rights = chart.block(middle, column);
        for (node, left) in chart.block(row, middle).tiles() {
            for product in &binary.products_by_left[node] {
                let Some(right) = rights.tile(product.right) else { continue };
                let full = &mut full[product.target];
                if (left.ends & right.starts).is_empty()
                    || (full.starts.includes(left.starts) && full.ends.includes(right.ends))
                {
                    continue;
                }
                if multiply(simd, left, right, block.tile_mut(product.target), &mut scratch) {
                    *full = FullRectangle { starts: left.starts, ends: right.ends };
                }
            }
        }
    }
}

/// Adds `left × right` to `target`, and says whether each of the left's rows now has every end.
#[inline(always)]
fn multiply<S: Simd>(
    simd: S,
    left: &Tile,
    right: &Tile,
    target: &mut Tile,
    Scratch { unions, recent }: &mut Scratch,
) -> bool {
    recent.resize(SIDE, Default::default());
    let mut is_recent = Row::EMPTY;
    let mut is_full = true;
    // What reading rows one by one has cost beyond what the table would have.
    let mut regret = 0;
    let mut has_table = false;
    for start in left.starts.bits() {
        let mut sum = target.rows[start];
        if sum.includes(right.ends) {
            continue;
        }
        let picks = left.rows[start] & right.starts;
        if picks.is_empty() {
            is_full = false;
            continue;
        }
        let first = picks.first();
        let (known_picks, union) = &mut recent[first];
        if !is_recent.contains(first) || *known_picks != picks {
            is_recent.0[first / 64] |= 1 << (first % 64);
            (*known_picks, *union) = (picks, Row::EMPTY);
            if has_table {
                unions.gather(simd, picks, union);
            } else {
                regret += right.gather(simd, picks, right.ends, union);
                regret = regret.saturating_sub(Unions::COST_OF_A_ROW);
                has_table = regret > Unions::COST_OF_THE_TABLE;
                if has_table {
                    unions.tabulate(simd, right);
                }
            }
        }
        sum |= *union;
        is_full &= sum.includes(right.ends);
        target.add(start, sum);
    }
    is_full
}

#[derive(Default)]
struct Scratch {
    unions: Unions,
    /// Spans from different starts often have the same ends, so many rows of a tile are equal.
    /// This is the last set of picks that began with each bit, and the union that it gave.
    recent: Vec<(Row, Row)>,
}

/// The method of Four Russians: every union of each four consecutive rows of a tile. With four,
/// the table is 32 KiB and stays in the first-level cache.
#[derive(Default)]
struct Unions(Vec<[Row; 16]>);

impl Unions {
    /// In reads of a picked row, which cost more than reads of the table.
    const COST_OF_A_ROW: u32 = 36;
    const COST_OF_THE_TABLE: u32 = 400;

    #[inline(always)]
    fn tabulate<S: Simd>(&mut self, simd: S, tile: &Tile) {
        self.0.resize(SIDE / 4, [Row::EMPTY; 16]);
        for (unions, rows) in self.0.iter_mut().zip(tile.rows.as_chunks::<4>().0) {
            for (bit, row) in rows.iter().enumerate() {
                for lower in 0..1 << bit {
                    unions[1 << bit | lower] = (unions[lower].load(simd) | row.load(simd)).into();
                }
            }
        }
    }

    #[inline(always)]
    fn gather<S: Simd>(&self, simd: S, picks: Row, sum: &mut Row) {
        let mut total = sum.load(simd);
        for (picks, groups) in picks.0.into_iter().zip(self.0.as_chunks::<16>().0) {
            for (group, unions) in groups.iter().enumerate() {
                total |= unions[(picks >> (4 * group) & 15) as usize].load(simd);
            }
        }
        *sum = total.into();
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn random_tile(density: f64, rng: &mut ChaCha8Rng) -> Tile {
        let rows = vec![Row::EMPTY; SIDE].into();
        let mut tile = Tile { rows, starts: Row::EMPTY, ends: Row::EMPTY };
        for cell in (0..SIDE * SIDE).filter(|_| rng.random_bool(density)) {
            tile.add(cell / SIDE, Row::only(cell % SIDE));
        }
        tile
    }

    /// Charts repeat their rows so much that few grammars ever reach the table of unions.
    #[test]
    fn a_product_is_right_with_and_without_the_table() {
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        for level in crate::tests::levels() {
            for (density, needs_table) in [(0.02, false), (0.5, true)] {
                let [left, right, mut target] =
                    [density, 0.005, 0.0].map(|it| random_tile(it, rng));
                let scratch = &mut Scratch::default();
                fearless_simd::dispatch!(level, simd => multiply(simd, &left, &right, &mut target, scratch));

                assert_eq!(!scratch.unions.0.is_empty(), needs_table);
                for (picks, &found) in left.rows.iter().zip(&target.rows) {
                    let picked = (0..SIDE).filter(|&middle| picks.contains(middle));
                    assert_eq!(found, picked.fold(Row::EMPTY, |sum, it| sum | right.rows[it]));
                }
            }
        }
    }
}
