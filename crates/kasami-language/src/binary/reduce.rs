//! Dropping nodes with no word, merging cycles of units, and putting the rest in order.

use kasami_core::id::{Id, IdVec};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::lengths::shortest_terms;
use super::{MultiplicityId, NodeId, Term};
use crate::multiplicity::Multiplicity;

/// A node that has not been measured yet.
pub(super) struct Body {
    pub(super) terms: Vec<Term>,
    pub(super) is_cyclic: bool,
}

/// The nodes that remain, and what became of each old one.
pub(super) fn reduce(
    mut terms: IdVec<NodeId, Vec<Term>>,
    multiplicities: &IdVec<MultiplicityId, Multiplicity>,
) -> (IdVec<NodeId, Body>, IdVec<NodeId, Option<NodeId>>) {
    let shortest = shortest_terms(terms.values().iter().map(Vec::as_slice));
    for terms in terms.values_mut() {
        terms.retain(|term| term.children().all(|child| shortest[child].is_some()));
    }

    let mut bodies = IdVec::<NodeId, Body>::default();
    let mut renamed = IdVec::filled(terms.len(), None);
    for members in unit_components(&terms) {
        let mut merged: Vec<Term> = members.iter().flat_map(|&it| &terms[it]).copied().collect();
        let all = merged.len();
        // Earlier components have their names, so a unit that leads to none stays within this one.
        merged.retain(|&term| !matches!(term, Term::Unit(child, _) if renamed[child].is_none()));
        let is_cyclic = merged.len() < all;
        let node = match *merged {
            [] => None,
            [Term::Unit(only, beside)] if !is_cyclic && !multiplicities[beside].is_several() => {
                renamed[only]
            }
            _ => Some(bodies.push(Body { terms: merged, is_cyclic })),
        };
        members.into_iter().for_each(|member| renamed[member] = node);
    }

    let rename = |old: NodeId| renamed[old].expect("the terms that remain have words");
    for term in bodies.values_mut().iter_mut().flat_map(|body| &mut body.terms) {
        *term = match *term {
            Term::Token(class) => Term::Token(class),
            Term::Pair(left, right) => Term::Pair(rename(left), rename(right)),
            Term::Unit(child, beside) => Term::Unit(rename(child), beside),
        };
    }
    (bodies, renamed)
}

/// The groups of nodes that include each other, each after those that it includes.
fn unit_components(terms: &IdVec<NodeId, Vec<Term>>) -> impl Iterator<Item = Vec<NodeId>> {
    let mut graph = DiGraph::<NodeId, ()>::new();
    let vertices: IdVec<NodeId, NodeIndex> = terms.ids().map(|it| graph.add_node(it)).collect();
    for (node, terms) in terms.iter() {
        for &term in terms {
            if let Term::Unit(child, _) = term {
                graph.add_edge(vertices[node], vertices[child], ());
            }
        }
    }
    let nodes = |group: Vec<NodeIndex>| group.iter().map(|it| Id::from_index(it.index())).collect();
    kosaraju_scc(&graph).into_iter().map(nodes)
}
