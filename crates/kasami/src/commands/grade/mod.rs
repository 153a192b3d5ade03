//! `kasami grade`.

mod files;
mod row;
mod sheet;

use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

use kasami_core::Limit;
use rayon::prelude::*;

use super::check::Requirement;
use crate::args::{LimitArgs, ReadArgs, one_of};
use crate::input::Input;
use crate::outcome::{Answer, Outcome};
use crate::output::{OutputArgs, json_line};
use crate::progress::Progress;
use crate::search::DepthArgs;
use row::{Grader, Row};

/// Compare many submissions with a reference, and give a row for each
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Grade {
    /// The file with the right answer
    reference: PathBuf,

    /// Files in any format, or folders of them
    #[arg(value_name = "PATH", required = true)]
    submissions: Vec<PathBuf>,

    /// What each submission must also meet, as for `check`
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(Requirement::names()))]
    require: Vec<Requirement>,

    /// Print CSV, which is also the default for `-o FILE.csv`
    #[arg(long, conflicts_with = "json")]
    csv: bool,

    #[command(flatten)]
    depth: DepthArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

const EXAMPLES: &str = "\
Examples:
  kasami grade reference.jff submissions/
  kasami grade reference.cfg submissions/ --require cnf --max-length 12 -o marks.csv

It exits with 1 if a submission is different, is unreadable or fails a requirement.";

impl Grade {
    pub(crate) fn run(self) -> Outcome {
        let limits = self.limits.get();
        let reference = Input::load(&self.reference, &self.read, &limits)?.grammar;
        let own_files = [Some(&*self.reference), self.output.path()];
        let files = files::find(&self.submissions, own_files.into_iter().flatten())?;

        let threads = rayon::current_num_threads().min(files.len()) as u64;
        let limits = limits.with(Limit::Memory, limits.get(Limit::Memory) / threads);
        let grader = Grader { options: &self, reference, limits };
        let (bar, done) = (Progress::new(Some(files.len() as u64)), AtomicU64::new(0));
        let grade = |file| {
            let row = grader.grade(file);
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            bar.update(done, || format!("{done} of {} files", files.len()));
            row
        };
        let rows: Vec<Row> = files.par_iter().with_max_len(1).map(grade).collect();
        drop(bar);

        let extension = self.output.path().and_then(|path| path.extension());
        let is_csv = self.csv || extension.is_some_and(|it| it.eq_ignore_ascii_case("csv"));
        self.output.write(|out| {
            Ok(match (self.output.json, is_csv) {
                (true, _) => rows.iter().try_for_each(|row| json_line(out, row)),
                (_, true) => sheet::write_csv(out, &rows),
                _ => sheet::write_table(out, &rows),
            }?)
        })?;
        if rows.iter().any(Row::has_failed) {
            return Ok(Answer::No);
        }
        rows.into_iter().find_map(|row| row.limit).map_or(Ok(Answer::Yes), |it| Err(it.into()))
    }
}
