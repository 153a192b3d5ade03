//! `kasami grade --assignment`.

use std::io::{self, Write};
use std::path::Path;

use kasami::grade::{Assignment, Detail, Marks};
use kasami::spelling::printable;
use unicode_width::UnicodeWidthStr;

use super::sheet::as_text;
use super::{Grade, conclude, with_progress};
use crate::cli::diagnostics;
use crate::cli::outcome::{Answer, Outcome};
use crate::cli::output::json_line;
use crate::cli::submissions::HandedIn;

pub(super) fn run(args: &Grade, path: &Path) -> Outcome {
    let (options, output) = (args.options(Detail::Words)?, &args.common.output);
    let handed_in = HandedIn::open(path, &args.paths, output.path(), &options)?;
    let assignment = &handed_in.assignment;
    for (source, warnings) in assignment.warnings() {
        diagnostics::show_in(source, warnings);
    }

    if args.gradescope {
        let results = handed_in.mark(&handed_in.one_student()).to_gradescope();
        output.write(|out| Ok(json_line(out, &results)?))?;
        return Ok(Answer::Yes);
    }

    let (students, strays) = handed_in.students()?;
    diagnostics::show_all(&strays);
    let book =
        with_progress(&students, "students", assignment.most_bytes(), |it| handed_in.mark(it))?;
    output.write(|out| {
        if output.json {
            for marks in &book {
                json_line(out, marks)?;
            }
        } else if args.wants_csv() {
            write_csv(out, assignment, &book)?;
        } else {
            write_text(out, assignment, &book)?;
        }
        Ok(())
    })?;
    conclude(book.iter().flat_map(|marks| &marks.questions).map(|mark| mark.result.as_ref()))
}

fn write_text(out: &mut dyn Write, assignment: &Assignment, book: &[Marks]) -> io::Result<()> {
    let width = assignment.question_names().map(UnicodeWidthStr::width).max().unwrap_or(0);
    for marks in book {
        writeln!(out, "{}: {} of {}", printable(&marks.student), marks.points, marks.max_points)?;
        for mark in &marks.questions {
            let gap = " ".repeat(width - mark.question.width());
            let review = if mark.review { "(review) " } else { "" };
            let comments = mark.comments.join("; ");
            let line = format!("  {}{gap}  {:>5}  {review}{comments}", mark.question, mark.points);
            writeln!(out, "{}", printable(line.trim_end()))?;
        }
    }
    Ok(())
}

fn write_csv(out: &mut dyn Write, assignment: &Assignment, book: &[Marks]) -> io::Result<()> {
    let mut sheet = csv::Writer::from_writer(Vec::new());
    let columns = ["student"].into_iter().chain(assignment.question_names());
    sheet.write_record(columns.chain(["total", "review", "comments"]).map(as_text))?;
    for marks in book {
        let mut cells = vec![as_text(&marks.student)];
        let (mut review, mut comments) = (Vec::new(), Vec::new());
        for mark in &marks.questions {
            cells.push(mark.points.to_string());
            if mark.review {
                review.push(&*mark.question);
            }
            if !mark.comments.is_empty() {
                comments.push(format!("{}: {}", mark.question, mark.comments.join("; ")));
            }
        }
        cells.push(marks.points.to_string());
        cells.extend([review.join(", "), comments.join(". ")].map(|text| as_text(&text)));
        sheet.write_record(cells)?;
    }
    out.write_all(&sheet.into_inner().map_err(csv::IntoInnerError::into_error)?)
}
