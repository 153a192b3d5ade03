//! LALR(1) lookaheads for the states of LR(0).
//!
//! An item hands its lookahead on to itself with the dot moved, and to the nonterminal after its
//! dot if the rest of the rule can vanish. These inclusions make a graph, and as in DeRemer and
//! Pennello's method one pass over its strongly connected components solves them.

use kasami_core::id::IdVec;
use kasami_core::{Budget, Symbol};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::state::{Label, State, StateId};
use crate::Result;
use crate::items::{Columns, Items};

pub(super) fn add_lookaheads(
    items: &Items,
    states: &mut IdVec<StateId, State>,
    budget: &mut Budget<'_>,
) -> Result<()> {
    let (mut first_nodes, mut node_count) = (IdVec::<StateId, usize>::default(), 0);
    for state in states.values() {
        first_nodes.push(node_count);
        node_count += state.kernel.len() + state.predicted.len();
    }
    budget.keep::<u8>(node_count as u64 * items.bytes_per_set())?;
    let mut sets = vec![items.no_columns(); node_count];
    sets[0].insert(items.end());

    // An edge leads from a set to one that it includes.
    let mut includes = DiGraph::<(), ()>::with_capacity(node_count, 0);
    for _ in 0..node_count {
        includes.add_node(());
    }
    let mut predicted_nodes = items.grammar().per_nonterminal(0);
    for (id, state) in states.iter() {
        let edge_count = includes.edge_count();
        for (place, &nonterminal) in (state.kernel.len()..).zip(&state.predicted) {
            predicted_nodes[nonterminal] = first_nodes[id] + place;
        }
        for (item, place) in state.closure(items) {
            let mut hand_to = |heir: usize| {
                includes.add_edge(
                    NodeIndex::new(heir),
                    NodeIndex::new(first_nodes[id] + place),
                    (),
                );
            };
            let moved_over = |label: Label| {
                let target = state.target(label).expect("the item has moved over it");
                let place = states[target].kernel.binary_search(&item.moved());
                first_nodes[target] + place.expect("a moved item is in the kernel")
            };
            let data = &items.items[item];
            match data.next {
                None => {}
                Some(Symbol::Terminal(next)) => {
                    for &letter in &items.letters[next] {
                        hand_to(moved_over(Label::Letter(letter)));
                    }
                }
                Some(Symbol::Nonterminal(next)) => {
                    hand_to(moved_over(Label::Nonterminal(next)));
                    sets[predicted_nodes[next]].union_with(&data.beyond);
                    if data.is_open {
                        hand_to(predicted_nodes[next]);
                    }
                }
            }
        }
        let added = (includes.edge_count() - edge_count) as u64;
        budget.keep::<[u32; 4]>(added)?;
        budget.spend(added * items.steps_per_set())?;
    }

    solve(&includes, &mut sets);
    let mut sets = sets.into_iter();
    for state in states.values_mut() {
        state.lookaheads = sets.by_ref().take(state.kernel.len() + state.predicted.len()).collect();
    }
    Ok(())
}

/// A component comes after all that it includes, and its members end up with one set.
fn solve(includes: &DiGraph<(), ()>, sets: &mut [Columns]) {
    for component in kosaraju_scc(includes) {
        let mut union = sets[component[0].index()].clone();
        for &member in &component {
            union.union_with(&sets[member.index()]);
            for included in includes.neighbors(member) {
                union.union_with(&sets[included.index()]);
            }
        }
        for member in component {
            sets[member.index()].clone_from(&union);
        }
    }
}
