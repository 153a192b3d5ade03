//! The rows as a table for a person, or as CSV for a spreadsheet.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::row::{Row, Verdict};
use crate::words::printable;

pub(super) fn write_table(out: &mut dyn Write, rows: &[Row]) -> io::Result<()> {
    let width = rows.iter().map(|row| printable(&row.file).width()).max().unwrap_or(0);
    for row in rows {
        let mut remarks = Vec::from_iter(match (&row.mistake, row.verdict, row.checked_length) {
            (Some(it), ..) => {
                Some(format!("wrongly {}: {}", it.wrongly, it.spelling.quoted(&it.witness)))
            }
            (_, Verdict::Equal, _) | (_, _, None) => None,
            (_, _, Some(length)) => Some(format!("no difference up to length {length}")),
        });
        remarks
            .extend(row.unmet.iter().map(|it| format!("fails {}: {}", it.requirement, it.reason)));
        remarks.extend(row.notes.iter().cloned());
        let (file, remarks) = (printable(&row.file), remarks.join("; "));
        let gap = " ".repeat(width - file.width());
        let line = format!("{file}{gap}  {:<10}  {}", row.verdict.name(), printable(&remarks));
        writeln!(out, "{}", line.trim_end())?;
    }

    let count = |holds: &dyn Fn(&Row) -> bool| rows.iter().filter(|row| holds(row)).count();
    let verdicts =
        Verdict::ALL.map(|verdict| (count(&|row| row.verdict == verdict), verdict.name()));
    let unmet = (count(&|row| !row.unmet.is_empty()), "failing a requirement");
    let totals = verdicts.into_iter().chain([unmet]).filter(|&(count, _)| count > 0);
    let totals: Vec<String> = totals.map(|(count, label)| format!("{count} {label}")).collect();
    writeln!(out, "\n{}", totals.join(", "))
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
        let unmet: Vec<&str> = row.unmet.iter().map(|unmet| unmet.requirement).collect();
        let cells = [
            row.file.clone(),
            row.verdict.name().to_owned(),
            row.checked_length.map(|length| length.to_string()).unwrap_or_default(),
            mistake.map(|it| it.spelling.plain(&it.witness)).unwrap_or_default(),
            mistake.map(|it| it.wrongly.to_owned()).unwrap_or_default(),
            unmet.join(" "),
            row.notes.join("; "),
        ];
        sheet.write_record(cells.map(|cell| as_text(&cell)))?;
    }
    out.write_all(&sheet.into_inner().map_err(csv::IntoInnerError::into_error)?)
}

/// An apostrophe keeps a spreadsheet from running a cell as a formula. A cell that begins with one
/// already gets another, so that taking one off always gives the cell back.
fn as_text(cell: &str) -> String {
    let is_risky = cell.trim_start().starts_with(['=', '+', '-', '@', '\'']);
    format!("{}{}", if is_risky { "'" } else { "" }, printable(cell))
}
