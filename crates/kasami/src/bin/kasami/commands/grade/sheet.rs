//! The rows as a table for a person, or as CSV for a spreadsheet.

use std::io::{self, Write};

use kasami::Choice;
use kasami::grade::{Row, Verdict};
use kasami::spelling::printable;
use unicode_width::UnicodeWidthStr;

pub(super) fn write_table(out: &mut dyn Write, rows: &[Row]) -> io::Result<()> {
    let width = rows.iter().map(|row| printable(&row.file).width()).max().unwrap_or(0);
    for row in rows {
        let (file, remarks) = (printable(&row.file), remarks(row).join("; "));
        let gap = " ".repeat(width - file.width());
        let line = format!("{file}{gap}  {:<10}  {}", row.verdict.name(), printable(&remarks));
        writeln!(out, "{}", line.trim_end())?;
    }

    let count = |holds: &dyn Fn(&Row) -> bool| rows.iter().filter(|row| holds(row)).count();
    let verdicts =
        Verdict::ALL.iter().map(|&verdict| (count(&|row| row.verdict == verdict), verdict.name()));
    let unmet = (count(&|row| !row.unmet.is_empty()), "failing a requirement");
    let doubtful = (count(&|row| row.doubtful), "doubtfully read");
    let totals = verdicts.chain([unmet, doubtful]).filter(|&(count, _)| count > 0);
    let totals: Vec<String> = totals.map(|(count, label)| format!("{count} {label}")).collect();
    writeln!(out, "\n{}", totals.join(", "))
}

fn remarks(row: &Row) -> Vec<String> {
    let mut remarks = Vec::new();
    if let Some(mistake) = &row.mistake {
        let word = mistake.spelling.quoted(&mistake.witness);
        remarks.push(format!("wrongly {}: {word}", mistake.wrongly));
    } else if let Some(length) = row.checked_length
        && row.verdict != Verdict::Equal
    {
        remarks.push(format!("no difference up to length {length}"));
    }
    for unmet in &row.unmet {
        remarks.push(format!("fails {}: {}", unmet.requirement, unmet.reason));
    }
    remarks.extend(notes(row));
    remarks
}

fn notes(row: &Row) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(grounds) = &row.ambiguity
        && let Some(length) = grounds.checked_length
        && !grounds.proved
    {
        notes.push(format!("no ambiguity up to length {length}"));
    }
    if row.doubtful {
        notes.push("doubtful reading".to_owned());
    }
    notes.extend(row.notes.iter().cloned());
    notes
}

pub(super) fn write_csv(out: &mut dyn Write, rows: &[Row]) -> io::Result<()> {
    let mut sheet = csv::Writer::from_writer(Vec::new());
    sheet.write_record([
        "file",
        "verdict",
        "checked_length",
        "witness",
        "wrongly",
        "unmet",
        "notes",
    ])?;
    for row in rows {
        let mistake = row.mistake.as_ref();
        let unmet: Vec<&str> = row.unmet.iter().map(|unmet| &*unmet.requirement).collect();
        let cells = [
            row.file.clone(),
            row.verdict.name().to_owned(),
            row.checked_length.map(|length| length.to_string()).unwrap_or_default(),
            mistake.map(|mistake| mistake.spelling.plain(&mistake.witness)).unwrap_or_default(),
            mistake.map(|mistake| mistake.wrongly.to_owned()).unwrap_or_default(),
            unmet.join(" "),
            notes(row).join("; "),
        ];
        sheet.write_record(cells.map(|cell| as_text(&cell)))?;
    }
    out.write_all(&sheet.into_inner().map_err(csv::IntoInnerError::into_error)?)
}

/// An apostrophe keeps a spreadsheet from running a cell as a formula, and from making `7` of `007`
/// or a date of `1/2`. A cell that begins with one already gets another, so that taking one off
/// always gives the cell back.
fn as_text(cell: &str) -> String {
    let is_numeric = cell.contains(|next: char| next.is_ascii_digit())
        && cell.chars().all(|next| next.is_ascii_digit() || ".,/-:%$()eE+ ".contains(next));
    let is_kept = cell.parse::<u32>().is_ok_and(|number| number.to_string() == cell);
    let is_truth = ["true", "false"].iter().any(|truth| cell.eq_ignore_ascii_case(truth));
    let is_risky = cell.trim_start().starts_with(['=', '+', '-', '@', '\''])
        || (is_numeric && !is_kept)
        || is_truth;
    format!("{}{}", if is_risky { "'" } else { "" }, printable(cell))
}
