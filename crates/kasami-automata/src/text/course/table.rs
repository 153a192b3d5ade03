//! A transition table, with `→` before the initial state and `*` before the final ones.

use kasami_core::reading::spellings::may_be_empty_set;
use rustc_hash::FxHashSet;

use super::Course;
use super::fields::{inside, letters, split};
use crate::text::directives::Directives;
use crate::text::line::Arrow;

const INITIAL: [&str; 6] = ["-->", "->", "=>", "→", "⇒", ">"];

/// Marks that touch a state's name, and whether they make it initial, and final. Cohen has the signs.
const MARKS: [(&str, bool, bool); 8] = [
    ("-", true, false),
    ("+", false, true),
    ("±", true, true),
    ("(start)", true, false),
    ("(initial)", true, false),
    ("(final)", false, true),
    ("(accept)", false, true),
    ("(accepting)", false, true),
];

/// A state's name without its mark, and what that says.
fn unmarked(state: &str) -> Option<(&str, bool, bool)> {
    MARKS.iter().find_map(|&(mark, is_initial, is_final)| {
        let name = state.strip_prefix(mark).or_else(|| state.strip_suffix(mark))?;
        name.starts_with(char::is_alphanumeric).then_some((name, is_initial, is_final))
    })
}

/// Whether some lines are labels above rows, with such marks for an initial and a final state.
pub(super) fn has_marks(lines: &[&str]) -> bool {
    let Some((heading, rows)) = lines.split_first() else { return false };
    let marks = || rows.iter().filter_map(|line| unmarked(row(line)?.state));
    cells(heading).iter().skip(1).all(|label| label.chars().count() <= 1)
        && marks().any(|(_, is_initial, _)| is_initial)
        && marks().any(|(.., is_final)| is_final)
}

/// Whether a line is only a table's ruling.
pub(super) fn is_rule(line: &str) -> bool {
    line.chars().count() > 2 && line.chars().all(|next| "-=+|:_ \t─┼━═".contains(next))
}

struct Row<'t> {
    state: &'t str,
    is_initial: bool,
    is_final: bool,
    cells: Vec<&'t str>,
}

impl<'t> Course<'t> {
    pub(super) fn table(
        &self,
        lines: &[&'t str],
        directives: &mut Directives<'t>,
    ) -> Option<Vec<Arrow<'t>>> {
        let (heading, rows) = lines.split_first()?;
        let mut labels = cells(heading);
        labels.retain(|label| !label.is_empty());
        if labels.last().is_some_and(|last| last.chars().count() == 1) {
            labels.retain(|label| !label.eq_ignore_ascii_case("input"));
        }
        let mut rows: Vec<Row<'t>> = rows.iter().map(|line| row(line)).collect::<Option<_>>()?;
        // Some books write a final state as `2F` or `(q)`, in the first column alone.
        let targets: FxHashSet<&str> = rows
            .iter()
            .flat_map(|row| &row.cells)
            .flat_map(|cell| split(cell.trim_matches(['{', '}'])))
            .collect();
        for row in rows.iter_mut().filter(|row| !targets.contains(row.state)) {
            let plain = row.state.strip_suffix('F').or_else(|| inside(row.state, ['(', ')']));
            if let Some(state) = plain.filter(|state| targets.contains(state)) {
                (row.state, row.is_final) = (state, true);
            } else if let Some((state, is_initial, is_final)) = unmarked(row.state) {
                row.state = state;
                row.is_initial |= is_initial;
                row.is_final |= is_final;
            }
        }
        let width = rows.iter().map(|row| row.cells.len()).max().filter(|&width| width > 0)?;
        let (corner, labels) = labels.split_at_checked(labels.len().checked_sub(width)?)?;
        let states: FxHashSet<&str> = rows.iter().map(|row| row.state).collect();
        // A list of triples has the same shape, with labels in its second column.
        let has_target = rows.iter().any(|row| {
            row.cells.first().is_some_and(|cell| states.contains(cell) || cell.starts_with('{'))
        });
        let is_marked = rows.iter().any(|row| row.is_initial || row.is_final);
        let is_ragged = lines
            .iter()
            .skip(1)
            .zip(&rows)
            .any(|(line, row)| row.cells.len() < width && !line.contains(['\t', '|']));
        if states.len() < rows.len()
            || corner.iter().any(|cell| states.contains(cell))
            || !(is_marked || (has_target && corner.len() < 2))
            || is_ragged
            || rows.iter().filter(|row| row.is_initial).count() > 1
        {
            return None;
        }

        let mut arrows = Vec::new();
        for row in &rows {
            directives.rows.push(self.item(row.state));
            if row.is_initial {
                directives.start = Some(self.item(row.state));
            }
            if row.is_final {
                directives.accepting.push(self.item(row.state));
            }
            for (&label, &cell) in labels.iter().zip(&row.cells) {
                let is_blank = cell.chars().all(|next| "-—_".contains(next))
                    || (may_be_empty_set(cell) && !states.contains(cell));
                if !is_blank {
                    arrows.extend(self.finite(row.state, &letters(label), cell)?);
                }
            }
        }
        Some(arrows)
    }
}

/// Cells lie between bars or tabs if there are any, and may then be blank.
fn cells(line: &str) -> Vec<&str> {
    let line = line.trim_matches('|');
    let is_ruled =
        line.matches('|').count() > 1 || (line.contains('\t') && !line.contains("\t\t\t"));
    let is_spreadsheet = !line.contains([' ', '{', '|', '\t']);
    match line {
        _ if is_spreadsheet => line.split([',', ';']).collect(),
        _ if is_ruled && line.contains('|') => {
            line.split("||").flat_map(|part| part.split('|')).map(str::trim).collect()
        }
        _ if is_ruled => line.split('\t').map(str::trim).collect(),
        _ => line.split('|').flat_map(spaced).collect(),
    }
}

/// Between spaces, `q0,q1` is one cell.
fn spaced(text: &str) -> Vec<&str> {
    let mut cells: Vec<std::ops::Range<usize>> = Vec::new();
    for field in split(text) {
        let place = kasami_core::reading::place_in(text, field);
        match cells.last_mut() {
            Some(last) if &text[last.end..place.start] == "," => last.end = place.end,
            _ => cells.push(place),
        }
    }
    cells.into_iter().map(|place| &text[place]).collect()
}

fn row(line: &str) -> Option<Row<'_>> {
    let (mut rest, mut is_initial, mut is_final) = (line, false, false);
    loop {
        rest = rest.trim_start_matches([' ', '\t', '|', ',']);
        if let Some(after) = INITIAL.iter().find_map(|mark| rest.strip_prefix(mark)) {
            (rest, is_initial) = (after, true);
        } else if let Some(after) = rest.strip_prefix(['↔', '⇔']) {
            (rest, is_initial, is_final) = (after, true, true);
        } else if let Some(after) = rest.strip_prefix(['*', '←']) {
            (rest, is_final) = (after, true);
        } else {
            break;
        }
    }
    let mut cells = cells(rest);
    let state = cells.drain(..1.min(cells.len())).next()?.trim_end_matches(':');
    // Some tables repeat the star wherever a final state stands.
    let cells = cells.into_iter().map(|cell| cell.trim_matches('*')).collect();
    Some(Row {
        state: state.trim_end_matches('*'),
        is_initial,
        is_final: is_final || state.ends_with('*'),
        cells,
    })
}
