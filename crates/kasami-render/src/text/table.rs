//! The CYK table in a terminal.

use kasami_core::{Grammar, NonterminalId};

use super::Canvas;
use crate::figure::Triangle;

/// Draws the triangular table of a word: the tokens at the bottom, and above each, by length, what
/// derives the spans that begin with it. `cell` is given a start and an end, as is
/// `kasami_cyk::Table::cell`. A word of more than 64 tokens gets a message in place of a picture.
pub fn table(
    grammar: &Grammar,
    tokens: &[impl AsRef<str>],
    cell: impl Fn(usize, usize) -> Vec<NonterminalId>,
) -> String {
    let triangle = match Triangle::new(grammar, tokens, cell) {
        Ok(triangle) => triangle,
        Err(message) => return message + "\n",
    };
    let margin = tokens.len().to_string().len();
    let mut borders = vec![margin + 1];
    triangle.widths().for_each(|width| borders.push(borders[borders.len() - 1] + width + 3));

    let mut canvas = Canvas::default();
    let mut line = 0;
    for row in &triangle.rows {
        canvas.put(line, 0, &format!("{:>margin$}", row.length));
        for within in 0..row.height() {
            for (cell, &border) in row.cells.iter().zip(&borders) {
                let blank = if within == 0 { "·" } else { "" };
                canvas.put(line, border, &format!("│ {}", cell.get(within).map_or(blank, |it| it)));
            }
            canvas.put(line, borders[row.cells.len()], "│");
            line += 1;
        }
    }
    let floors: Vec<String> = triangle.widths().map(|width| "─".repeat(width + 2)).collect();
    canvas.put(line, borders[0], &format!("└{}┘", floors.join("┴")));
    for (token, border) in triangle.tokens.iter().zip(&borders) {
        canvas.put(line + 1, border + 2, token);
    }
    canvas.finish()
}
