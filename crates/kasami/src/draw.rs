//! Pictures of trees, CYK tables, automata and unit rules.

use kasami_automata::Machine;
use kasami_core::{Limits, ParseTree, Problem};
use kasami_cyk::Table;
use kasami_render::Picture;
use serde::Serialize;

use crate::choice::choices;
use crate::parse::{Origin, Questions};
use crate::spelling::without_epsilon;
use crate::{Choice, Document, Parser, Result};

/// What to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View<'a> {
    /// A word's first tree; in a weighted grammar, its best.
    Tree(&'a str),
    /// A word's CYK table.
    Table(&'a str),
    /// The document's automaton, or the finite one of its expression or linear grammar.
    Automaton,
    /// An arrow for each unit rule.
    Units,
}

choices! {
    /// A kind of picture.
    pub enum Medium {
        Svg = "svg": "SVG",
        Dot = "dot" | "gv": "Graphviz's DOT",
        Tex = "tex" | "latex": "LaTeX with TikZ",
    }
}

/// Text in a format of its own, such as a picture or a page.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Rendered {
    /// The format's name, such as `svg`.
    pub format: &'static str,
    /// The text.
    pub text: String,
}

/// Draws one view of a document.
///
/// # Errors
///
/// With [`Problem::Rejected`] for the tree of a word that has none, if there is no automaton to
/// draw, or if a limit is reached.
pub fn draw(
    document: &Document,
    view: View<'_>,
    medium: Medium,
    limits: &Limits,
) -> Result<Rendered> {
    let grammar = document.grammar();
    Ok(match (view, document.machine()) {
        (View::Units, _) => medium.render(&Picture::unit_graph(grammar)),
        (View::Automaton, Some(Machine::Pushdown(pda))) => {
            medium.render(&Picture::pushdown_automaton(pda))
        }
        (View::Automaton, _) => {
            medium.render(&Picture::finite_automaton(&document.to_nfa(limits)?))
        }
        (View::Table(word), _) => {
            let alphabet = grammar.alphabet();
            let cut = document.tokens_of(without_epsilon(word, &alphabet), &alphabet);
            let tokens: Vec<&str> = cut.iter().collect();
            let table = Table::new(grammar, tokens.clone(), limits)?;
            medium.render(&Picture::table(grammar, &tokens, |start, end| table.cell(start, end)))
        }
        (View::Tree(word), _) => {
            let tree = tree_of(document, word, limits)?;
            let tokens: Vec<&str> = tree.tokens().iter().collect();
            medium.render(&Picture::tree(grammar, tree.flat(), &tokens))
        }
    })
}

impl Medium {
    /// A picture in this medium.
    pub fn render(self, picture: &Picture<'_>) -> Rendered {
        let text = match self {
            Self::Svg => picture.svg(),
            Self::Dot => picture.dot(),
            Self::Tex => picture.latex(),
        };
        Rendered { format: self.name(), text }
    }
}

fn tree_of(document: &Document, word: &str, limits: &Limits) -> Result<ParseTree> {
    let parser = Parser::within(document, *limits);
    let tree = |best| {
        let questions = Questions { tree: true, best, ..Questions::default() };
        parser.clone().asking(questions)?.answer(word, Origin::Typed).map(|answer| answer.tree)
    };
    let is_weighted = document.grammar().is_weighted();
    let found = match tree(is_weighted) {
        // Where a cycle gains weight, no tree is the best.
        Err(error) if is_weighted && error.limit().is_none() => tree(false)?,
        other => other?,
    };
    let message = "the word is not in the language, so it has no tree";
    found.ok_or_else(|| Problem::Rejected.error(message).into())
}
