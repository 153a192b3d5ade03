//! The CYK table in a terminal.

use kasami_core::{Grammar, NonterminalId};

use super::{Canvas, visible, width};

/// A cell with a longer list of names is given more lines.
const MOST_CELL_COLUMNS: usize = 16;
const MOST_TOKENS: usize = 64;

/// Draws the triangular table of a word: the tokens at the bottom, and above each, by length, what
/// derives the spans that begin with it. `cell` is given a start and an end, as is
/// `kasami_cyk::Table::cell`. A word of more than 64 tokens gets a message in place of a picture.
pub fn table(
    grammar: &Grammar,
    tokens: &[impl AsRef<str>],
    cell: impl Fn(usize, usize) -> Vec<NonterminalId>,
) -> String {
    if tokens.len() > MOST_TOKENS {
        return format!("(a table of {} tokens is too large to draw)\n", tokens.len());
    }
    let names = |start, length| lines_of(grammar, &cell(start, start + length));
    if tokens.is_empty() {
        return format!("0 │ {}\n", names(0, 0).join(" "));
    }
    let rows: Vec<Vec<Vec<String>>> = (1..=tokens.len())
        .map(|length| (0..=tokens.len() - length).map(|start| names(start, length)).collect())
        .collect();

    let margin = tokens.len().to_string().len();
    let mut columns = vec![margin + 3];
    for (start, token) in tokens.iter().enumerate() {
        let lines = rows.iter().filter_map(|row| row.get(start)).flatten();
        let widest =
            lines.map(|line| width(line)).fold(width(&visible(token.as_ref())), usize::max);
        columns.push(columns[start] + widest + 3);
    }

    let mut canvas = Canvas::default();
    let mut line = 0;
    for (index, row) in rows.iter().enumerate().rev() {
        canvas.put(line, 0, &format!("{:>margin$}", index + 1));
        for within in 0..row.iter().map(Vec::len).max().unwrap_or(1) {
            for (at, &column) in columns[..=row.len()].iter().enumerate() {
                canvas.put(line, column - 2, "│");
                let text = row.get(at).and_then(|lines| lines.get(within));
                canvas.put(line, column, text.map_or("", String::as_str));
            }
            line += 1;
        }
    }
    let rules: Vec<String> =
        columns.windows(2).map(|pair| "─".repeat(pair[1] - pair[0] - 1)).collect();
    canvas.put(line, margin + 1, &format!("└{}┘", rules.join("┴")));
    for (token, &column) in tokens.iter().zip(&columns) {
        canvas.put(line + 1, column, &visible(token.as_ref()));
    }
    canvas.finish()
}

fn lines_of(grammar: &Grammar, cell: &[NonterminalId]) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for &nonterminal in cell.iter().filter(|&&nonterminal| !grammar.is_hidden(nonterminal)) {
        let name = visible(grammar.name(nonterminal));
        match lines.last_mut() {
            Some(line) if width(line) + width(&name) < MOST_CELL_COLUMNS => {
                line.extend([" ", &name])
            }
            _ => lines.push(name.into()),
        }
    }
    if lines.is_empty() { vec!["·".into()] } else { lines }
}
