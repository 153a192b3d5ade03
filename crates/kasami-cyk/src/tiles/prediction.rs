//! Finding the first wrong token of a rejected word in its full chart.
//!
//! The chart was filled from the bottom up. Going over it once from the top down and from left to
//! right shows where each node is predicted, and a word can go on exactly where something is.

use kasami_core::id::{Id, IdVec};

use super::{Chart, NodeId, Row, SIDE};
use crate::compile::Compiled;
use crate::{Expected, Rejection};

/// Explains why the chart's word is not in the language.
pub(crate) fn rejection(compiled: &Compiled, chart: &Chart) -> Rejection {
    let binary = compiled.binary();
    let mut predicted = IdVec::<NodeId, _>::filled(binary.len(), vec![Row::EMPTY; chart.side()]);
    predicted[binary.goal()][0] = Row::only(0);

    let (mut furthest, mut atoms) = (0, Vec::new());
    for position in 0..=chart.tokens() {
        let (column, bit) = (position / SIDE, position % SIDE);
        let mut here: Vec<NodeId> = NodeId::up_to(binary.len())
            .filter(|&node| predicted[node][column].contains(bit))
            .collect();
        let mut visited = 0;
        while let Some(&node) = here.get(visited) {
            visited += 1;
            let products = &binary.products_by_target[node];
            let lefts = products.iter().map(|product| &product.left);
            for &below in lefts.chain(&binary.unit_sources[node]) {
                if !predicted[below][column].contains(bit) {
                    predicted[below][column] |= Row::only(bit);
                    here.push(below);
                }
            }
            for product in products {
                // An atom ends in this block or the next.
                let is_atom = binary.as_atom(product.left).is_some();
                let columns = (column..chart.side()).take(if is_atom { 2 } else { usize::MAX });
                for column in columns {
                    predicted[product.right][column] |= chart.ends(product.left, position, column);
                }
            }
        }
        if here.is_empty() && !chart.accepts_up_to(compiled, position) {
            break;
        }
        furthest = position;
        atoms = here.into_iter().filter_map(|node| binary.as_atom(node)).collect();
    }
    let terminals = compiled.lexicon.terminals_of(atoms.into_iter());
    let can_end = chart.accepts_up_to(compiled, furthest);
    Rejection { position: furthest, expected: Expected { terminals, can_end } }
}
