//! The table and tree of each word that was given.

use kasami_core::{Alphabet, LimitExceeded};
use kasami_cyk::{Count, Forest, Parser, Rejection, Table};
use maud::{Markup, html};

use super::{Report, figure, left_out};
use crate::Picture;
use crate::figure::Triangle;
use crate::text::{visible, word};

const MOST_EXPECTED: usize = 20;
/// Counting takes cubic time where recognising may not.
const MOST_COUNTED_TOKENS: usize = 300;

pub(super) fn section(report: &Report<'_>) -> Markup {
    let parser = Parser::within(report.grammar.clone().into(), report.limits);
    let alphabet = report.grammar.alphabet();
    html! { @for text in &report.words { article { (one(report, &parser, &alphabet, text).unwrap_or_else(left_out)) } } }
}

fn one(
    report: &Report<'_>,
    parser: &Parser,
    alphabet: &Alphabet,
    text: &str,
) -> Result<Markup, LimitExceeded> {
    let grammar = report.grammar;
    let tokens: Vec<&str> =
        grammar.split().tokens(text, alphabet).map(|token| token.text).collect();
    let parse = parser.parse(text)?;
    let is_drawn = tokens.len() <= Triangle::MOST_TOKENS;
    let table = is_drawn.then(|| Table::new(grammar, text, &report.limits)).transpose()?;
    let cell = |start, end| table.as_ref().map(|table| table.cell(start, end)).unwrap_or_default();
    Ok(html! {
        h3 {
            code { (word(&tokens, grammar.split())) } " "
            @if parse.is_ok() { span.badge.yes { "accepted" } } @else { span.badge.no { "rejected" } }
        }
        @match &parse {
            Ok(forest) if tokens.len() <= MOST_COUNTED_TOKENS => p { (how_many(forest)?) },
            Ok(_) => {},
            Err(rejection) => (mistake(report, rejection, &tokens)),
        }
        .side-by-side {
            @if let Ok(forest) = &parse { (figure("Tree", &Picture::tree(grammar, &forest.tree()?, &tokens))) }
            (figure("CYK table", &Picture::table(grammar, &tokens, cell)))
        }
    })
}

fn how_many(forest: &Forest<'_>) -> Result<String, LimitExceeded> {
    Ok(match forest.count()? {
        Count::Infinite => "It has infinitely many trees. This is the first.".into(),
        Count::Finite(count) if count == 1u8.into() => "It has one tree.".into(),
        Count::Finite(count) => format!("It has {count} trees. This is the first."),
    })
}

fn mistake(report: &Report<'_>, rejection: &Rejection, tokens: &[&str]) -> Markup {
    let expected = rejection.expected().terminals();
    html! {
        p {
            @match tokens.get(rejection.position()) {
                Some(token) => { "Token " (rejection.position() + 1) ", " code { (visible(token)) } ", cannot come there." },
                None => "It ends too soon.",
            }
            @if !expected.is_empty() { " These could: " }
            @for &terminal in expected.iter().take(MOST_EXPECTED) {
                code { (visible(&report.grammar.terminal(terminal).to_string())) } " "
            }
            @if expected.len() > MOST_EXPECTED { "and " (expected.len() - MOST_EXPECTED) " more." }
        }
    }
}
