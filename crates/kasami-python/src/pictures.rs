//! Pictures, parse tables and the report.

use std::collections::HashMap;

use kasami::draw::{Medium, View};
use kasami::kasami_core::{GrammarBuilder, Symbol, Tree};
use kasami::kasami_render::{Picture, text};
use kasami::tables::Method;
use kasami::{Choice, Limits, Problem, WorksheetJson};
use pyo3::prelude::*;

use crate::grammar::Grammar;
use crate::{json, worker};

#[pyfunction]
pub(crate) fn draw(
    py: Python<'_>,
    grammar: &Grammar,
    view: String,
    word: String,
    medium: String,
) -> PyResult<String> {
    grammar.run(py, move |document, limits, _| {
        let view = match &*view {
            "tree" => View::Tree(&word),
            "table" => View::Table(&word),
            "automaton" => View::Automaton,
            "units" => View::Units,
            _ => Err(Problem::Usage.error("a view is tree, table, automaton or units"))?,
        };
        Ok(kasami::draw(document, view, Medium::pick("medium", &medium)?, &limits)?.text)
    })
}

/// Draws any tree, as that of a grammar made for it. Each inner node, in preorder, is its label
/// and its children's labels, of which a leaf has none.
#[pyfunction]
pub(crate) fn draw_tree(
    py: Python<'_>,
    nodes: Vec<(String, Vec<Option<String>>)>,
    leaves: Vec<String>,
    medium: String,
) -> PyResult<String> {
    worker::run(py, Limits::default(), move |_, _| {
        let mut builder = GrammarBuilder::new();
        let (start, leaf) = (builder.nonterminal(&nodes[0].0), builder.token("leaf"));
        let mut numbers = HashMap::new();
        for node @ (label, children) in &nodes {
            let next = numbers.len();
            if *numbers.entry(node).or_insert(next) == next {
                let lhs = builder.nonterminal(label);
                let symbol = |child: &Option<String>| match child {
                    Some(label) => Symbol::from(builder.nonterminal(label)),
                    None => leaf.into(),
                };
                let rhs = Vec::from_iter(children.iter().map(symbol));
                builder.rule(lhs, rhs);
            }
        }
        let grammar = builder.build(start);
        let rules = Vec::from_iter(grammar.rules().map(|rule| rule.id()));
        let tree = Tree::from_leftmost(nodes.iter().map(|node| rules[numbers[node]]).collect());
        if medium == "text" {
            return Ok(text::tree(&grammar, &tree, &leaves));
        }
        Ok(Medium::pick("medium", &medium)?.render(&Picture::tree(&grammar, &tree, &leaves)).text)
    })
}

/// The tables as `json`, `text`, `latex` or `blocks`, or their automaton in a medium.
#[pyfunction]
pub(crate) fn tables(
    py: Python<'_>,
    grammar: &Grammar,
    method: String,
    word: Option<String>,
    form: String,
) -> PyResult<String> {
    grammar.run(py, move |document, limits, notes| {
        let mut options = kasami::tables::Options::default();
        (options.word, options.limits) = (word, limits);
        let tables = kasami::tables(document, Method::pick("method", &method)?, &options)?;
        Ok(match &*form {
            "json" => {
                notes.add(&tables.diagnostics, None);
                json(&tables)
            }
            "text" => tables.worksheet().text(),
            "latex" => tables.worksheet().latex(),
            "blocks" => json(&WorksheetJson::from(tables.worksheet())),
            medium => tables.draw(Medium::pick("medium", medium)?)?.text,
        })
    })
}

#[pyfunction]
pub(crate) fn report(
    py: Python<'_>,
    grammar: &Grammar,
    title: String,
    words: Vec<String>,
    order: String,
    show_orders: bool,
) -> PyResult<String> {
    grammar.run(py, move |document, limits, _| {
        let mut options = kasami::report::Options::default();
        (options.title, options.words, options.order) = (title, words, order.parse()?);
        (options.show_orders, options.limits) = (show_orders, limits);
        Ok(kasami::report(document, &options).text)
    })
}
