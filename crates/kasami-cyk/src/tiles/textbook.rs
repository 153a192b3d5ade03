//! CYK as the textbooks have it: three loops and a table of flags. It is here to be obviously
//! right, and to be measured against.

use kasami_core::id::{Id, IdVec};
use kasami_core::{Budget, LetterId, Limit, LimitExceeded};

use super::{Binary, Block, Chart, NodeId, Row, SIDE};
use crate::compile::Compiled;

/// Makes the same chart as [`fill`](super::fill).
pub(crate) fn fill(
    compiled: &Compiled,
    letters: &[LetterId],
    budget: &mut Budget<'_>,
) -> Result<Chart, LimitExceeded> {
    let (binary, lexicon) = (compiled.binary(), &compiled.lexicon);
    let side = letters.len() + 1;
    let cell_bytes = size_of::<Cell>() + binary.len();
    let bytes = (side as u64).saturating_pow(2).saturating_mul(cell_bytes as u64);
    budget.limits().check(Limit::Memory, bytes, "the table")?;

    let nodes = || NodeId::up_to(binary.len());
    let products: Vec<_> = nodes().flat_map(|node| &binary.products_by_left[node]).collect();
    let mut table = vec![vec![Cell::default(); side]; side];
    for length in 1..side {
        for (start, end) in (0..).zip(length..side) {
            budget.reach(length as u64);
            budget.spend((length * products.len() + binary.len()) as u64)?;
            let mut cell = Cell::filled(binary.len(), false);
            if length == 1 {
                let atoms = lexicon.atoms_of(lexicon.class_of(letters[start]));
                atoms.iter().for_each(|&atom| cell[atom.into()] = true);
            }
            for (left, rights) in table[start].iter().zip(&table).take(end).skip(start + 1) {
                for product in &products {
                    cell[product.target] |= left[product.left] && rights[end][product.right];
                }
            }
            apply_unit_rules(binary, &mut cell);
            table[start][end] = cell;
        }
    }
    Ok(as_chart(binary, &table))
}

type Cell = IdVec<NodeId, bool>;

fn members(cell: &Cell) -> impl Iterator<Item = NodeId> {
    cell.ids().filter(|&node| cell[node])
}

fn apply_unit_rules(binary: &Binary, cell: &mut Cell) {
    let mut pending: Vec<NodeId> = members(cell).collect();
    while let Some(node) = pending.pop() {
        for &target in &binary.unit_targets[node] {
            if !std::mem::replace(&mut cell[target], true) {
                pending.push(target);
            }
        }
    }
}

fn as_chart(binary: &Binary, table: &[Vec<Cell>]) -> Chart {
    let mut chart = Chart::new(table.len() - 1);
    for distance in 0..chart.side() {
        for square in chart.squares_at(distance) {
            let mut block = Block::new(binary.len(), chart.height(square));
            for (start, cells) in table[square.row * SIDE..].iter().take(SIDE).enumerate() {
                for (end, cell) in cells[square.column * SIDE..].iter().take(SIDE).enumerate() {
                    members(cell).for_each(|node| block.tile_mut(node).add(start, Row::only(end)));
                }
            }
            chart.extend([block]);
        }
    }
    chart
}
