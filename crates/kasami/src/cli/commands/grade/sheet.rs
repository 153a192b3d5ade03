//! The rows as a table for a person, or as CSV for a spreadsheet.

use std::io::{self, Write};

use kasami::Choice;
use kasami::grade::{Detail, Options, Row, Verdict};
use kasami::spelling::printable;
use unicode_width::UnicodeWidthStr;

pub(super) fn write_table(out: &mut dyn Write, rows: &[Row]) -> io::Result<()> {
    let width = rows.iter().map(|row| printable(&row.file).width()).max().unwrap_or(0);
    let has_scores = rows.iter().any(|row| row.score.is_some());
    for row in rows {
        let (file, remarks) = (printable(&row.file), row.remarks().join("; "));
        let gap = " ".repeat(width - file.width());
        let score = match row.score {
            Some(score) => format!("{score:.2}  "),
            None if has_scores => "   ?  ".to_owned(),
            None => String::new(),
        };
        let line =
            format!("{file}{gap}  {:<10}  {score}{}", row.verdict.name(), printable(&remarks));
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

/// The columns for tests, scores and feedback come last, and only if they were asked for.
pub(super) fn write_csv(
    out: &mut dyn Write,
    rows: &[Row],
    options: &Options,
    has_tests: bool,
) -> io::Result<()> {
    let mut heading =
        vec!["file", "verdict", "checked_length", "witness", "wrongly", "unmet", "notes"];
    let has_feedback = options.feedback != Detail::None;
    if has_tests {
        heading.extend(["tests_passed", "tests_total"]);
    }
    if options.score {
        heading.push("score");
    }
    if has_feedback {
        heading.push("feedback");
    }
    let mut sheet = csv::Writer::from_writer(Vec::new());
    sheet.write_record(heading)?;
    for row in rows {
        let mistake = row.mistake.as_ref();
        let unmet: Vec<&str> = row.unmet.iter().map(|unmet| &*unmet.requirement).collect();
        let notes: Vec<_> = row.remark_on_empty_word().into_iter().chain(row.caveats()).collect();
        let texts = [
            row.file.clone(),
            row.verdict.name().to_owned(),
            cell(row.checked_length),
            cell(mistake.map(|mistake| mistake.spelling.plain(&mistake.witness))),
            cell(mistake.map(|mistake| mistake.wrongly)),
            unmet.join(" "),
            notes.join("; "),
        ];
        let mut cells = Vec::from(texts.map(|text| as_text(&text)));
        if has_tests {
            cells.push(cell(row.tests.map(|tests| tests.passed)));
            cells.push(cell(row.tests.map(|tests| tests.total)));
        }
        if options.score {
            cells.push(cell(row.score));
        }
        if has_feedback {
            cells.push(as_text(&cell(row.feedback.as_ref().map(|help| help.remarks().join("; ")))));
        }
        sheet.write_record(cells)?;
    }
    out.write_all(&sheet.into_inner().map_err(csv::IntoInnerError::into_error)?)
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// An apostrophe keeps a spreadsheet from running a cell as a formula, and from making `7` of `007`
/// or a date of `1/2`. A cell that begins with one already gets another, so that taking one off
/// always gives the cell back.
pub(super) fn as_text(cell: &str) -> String {
    let is_numeric = cell.contains(|next: char| next.is_ascii_digit())
        && cell.chars().all(|next| next.is_ascii_digit() || ".,/-:%$()eE+ ".contains(next));
    let is_kept = cell.parse::<u32>().is_ok_and(|number| number.to_string() == cell);
    let is_truth = ["true", "false"].iter().any(|truth| cell.eq_ignore_ascii_case(truth));
    let is_risky = cell.trim_start().starts_with(['=', '+', '-', '@', '\''])
        || (is_numeric && !is_kept)
        || is_truth;
    format!("{}{}", if is_risky { "'" } else { "" }, printable(cell))
}
