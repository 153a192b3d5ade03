//! `kasami grade`.

mod gradebook;
mod sheet;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use kasami::check::Requirement;
use kasami::grade::{Detail, LabelledWords, Options, Row};
use kasami::{Grader, Problem};

use crate::cli::args::{Common, Requirements, choice};
use crate::cli::outcome::{Answer, Failure, Outcome};
use crate::cli::output::json_line;
use crate::cli::progress::Progress;
use crate::cli::search::DepthArgs;
use crate::cli::{diagnostics, input, submissions};

/// Compare many submissions with a reference or labelled words, and give a row for each
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Grade {
    /// The file with the right answer, and then the submissions: files in any format, or folders
    /// of them. An assignment takes no reference, and `--tests` needs none
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,

    /// Run the labelled words of a file, with lines such as `ab 1` and `aab 0`
    #[arg(long, value_name = "FILE")]
    tests: Option<PathBuf>,

    /// Take the first path as a submission too, as it is anyway if it is alone or a folder
    #[arg(long, requires = "tests")]
    no_reference: bool,

    /// Mark the questions of an assignment, and give a row for each student
    #[arg(long, value_name = "FILE.toml", conflicts_with = "tests")]
    assignment: Option<PathBuf>,

    /// Take the paths as one student's files, and print Gradescope's `results.json`
    #[arg(long, requires = "assignment", conflicts_with = "csv")]
    gradescope: bool,

    /// Let a submission be wrong about the empty word
    #[arg(long)]
    ignore_empty: bool,

    /// Give partial credit, from 0 to 1
    #[arg(long)]
    score: bool,

    /// Help with each wrong submission [default: words in an assignment, and otherwise none]
    #[arg(long, value_name = "DETAIL", value_parser = choice::<Detail>())]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "words")]
    feedback: Option<Detail>,

    /// What each submission must also meet, as for `check`
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = Requirements)]
    require: Vec<Requirement>,

    /// Print CSV, which is also the default for `-o FILE.csv`
    #[arg(long, conflicts_with = "json")]
    csv: bool,

    #[command(flatten)]
    depth: DepthArgs,
    #[command(flatten)]
    common: Common,
}

const EXAMPLES: &str = "\
Examples:
  kasami grade reference.jff submissions/
  kasami grade reference.cfg submissions/ --require cnf --max-length 12 -o marks.csv
  kasami grade --tests words.txt submissions/ --score --feedback
  kasami grade --assignment homework.toml submissions/ -o gradebook.csv

It exits with 1 if a submission is different, is unreadable or fails a requirement.";

impl Grade {
    pub(crate) fn run(self) -> Outcome {
        if let Some(assignment) = &self.assignment {
            return gradebook::run(&self, assignment);
        }
        let (options, output) = (self.options(Detail::None)?, &self.common.output);
        let (reference, named) = self.reference_and_submissions()?;
        let grader = self.grader(reference, options.clone())?;
        let own_files = [reference, self.tests.as_deref(), output.path()];
        let files = submissions::find(named, own_files.into_iter().flatten())?;
        let rows = with_progress(&files, "files", grader.most_bytes(), |file| {
            file.grade(&grader, &options.read.limits)
        })?;

        output.write(|out| {
            if output.json {
                for row in &rows {
                    json_line(out, row)?;
                }
            } else if self.wants_csv() {
                sheet::write_csv(out, &rows, &options, self.tests.is_some())?;
            } else {
                sheet::write_table(out, &rows)?;
            }
            Ok(())
        })?;
        conclude(rows.iter().map(Some))
    }

    fn options(&self, usual_feedback: Detail) -> kasami::Result<Options> {
        let read = self.common.options()?;
        Ok(Options {
            search: self.depth.options(read.limits),
            read,
            require: self.require.clone(),
            ignore_empty: self.ignore_empty,
            score: self.score,
            feedback: self.feedback.unwrap_or(usual_feedback),
            ..Default::default()
        })
    }

    fn wants_csv(&self) -> bool {
        self.csv || self.common.output.has_extension("csv")
    }

    fn reference_and_submissions(&self) -> Result<(Option<&Path>, &[PathBuf]), Failure> {
        let (first, rest) = self.paths.split_first().expect("clap requires a path");
        if self.tests.is_some() && (self.no_reference || rest.is_empty() || first.is_dir()) {
            return Ok((None, &self.paths));
        }
        let Some(second) = rest.first() else {
            return Err(Failure::usage("name a reference, and then the submissions"));
        };
        // This is what `submissions/*` looks like.
        if self.tests.is_some() && second.is_file() && second.parent() == first.parent() {
            let note = Problem::Assumed.note(format!("{} is the reference", first.display()));
            diagnostics::show(&note.with_hint("if it is a submission, pass `--no-reference`"));
        }
        Ok((Some(first), rest))
    }

    fn grader(&self, reference: Option<&Path>, options: Options) -> kasami::Result<Grader> {
        let read = &options.read;
        let reference = reference.map(|path| input::load(path, read)).transpose()?;
        let mut tests = None;
        if let Some(path) = &self.tests {
            let bytes = input::read_file(path, &read.limits)?;
            tests = Some(LabelledWords::read(&input::name_of(path), &bytes, read)?);
        }
        let grader = Grader::with_key(reference, tests, options)?;
        if let Some(tests) = grader.tests() {
            diagnostics::show_in(tests.source(), tests.diagnostics());
        }
        Ok(grader)
    }
}

/// No, if an answer is missing or has failed; otherwise yes, unless a limit was reached.
fn conclude<'a>(rows: impl Iterator<Item = Option<&'a Row>> + Clone) -> Outcome {
    if rows.clone().any(|row| row.is_none_or(Row::has_failed)) {
        return Ok(Answer::No);
    }
    let limit = rows.flatten().find_map(|row| row.limit.clone());
    limit.map_or(Ok(Answer::Yes), |exceeded| Err(exceeded.into()))
}

fn with_progress<T: Sync, R: Send>(
    items: &[T],
    noun: &str,
    most_bytes: u64,
    grade: impl Fn(&T) -> R + Sync,
) -> kasami::Result<Vec<R>> {
    let (bar, done) = (Progress::new(Some(items.len() as u64)), AtomicU64::new(0));
    submissions::in_parallel(items, most_bytes, |item| {
        let result = grade(item);
        let done = done.fetch_add(1, Ordering::Relaxed) + 1;
        bar.update(done, || format!("{done} of {} {noun}", items.len()));
        result
    })
}
