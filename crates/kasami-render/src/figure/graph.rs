//! Automata and the unit graph, as labelled vertices and arrows.

use std::collections::BTreeMap;

use kasami_core::id::IdVec;
use kasami_core::{Grammar, define_id};

use crate::text::visible;

define_id! {
    pub(crate) struct VertexId;
}

#[derive(Debug, Default)]
pub(crate) struct Graph {
    pub(crate) vertices: IdVec<VertexId, Vertex>,
    pub(crate) start: Option<VertexId>,
    /// All the moves between two vertices share one arrow. These are the lines of its label.
    pub(crate) arrows: BTreeMap<(VertexId, VertexId), Vec<String>>,
}

#[derive(Debug)]
pub(crate) struct Vertex {
    pub(crate) label: String,
    pub(crate) is_accepting: bool,
}

impl Graph {
    /// Only the nonterminals that are in some unit rule appear.
    pub(crate) fn of_unit_rules(grammar: &Grammar) -> Self {
        let mut graph = Self::default();
        let mut vertices = grammar.per_nonterminal(None);
        for (from, to) in grammar.rules().filter_map(|rule| Some((rule.lhs(), rule.unit_target()?)))
        {
            let [from, to] = [from, to].map(|nonterminal| {
                *vertices[nonterminal]
                    .get_or_insert_with(|| graph.vertex(grammar.name(nonterminal), false))
            });
            graph.arrows.entry((from, to)).or_default();
        }
        graph
    }

    fn vertex(&mut self, name: &str, is_accepting: bool) -> VertexId {
        self.vertices.push(Vertex { label: visible(name).into(), is_accepting })
    }
}
