//! `kasami grade`.

mod files;
mod sheet;

use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

use kasami::check::Requirement;
use kasami::grade::{Options, Row};
use kasami::{Grader, Limits, Problem};
use rayon::prelude::*;

use crate::args::{Common, Requirements};
use crate::outcome::{Answer, Failure, Outcome};
use crate::output::json_line;
use crate::progress::Progress;
use crate::search::DepthArgs;
use crate::{input, memory};
use files::File;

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

It exits with 1 if a submission is different, is unreadable or fails a requirement.";

impl Grade {
    pub(crate) fn run(self) -> Outcome {
        let (read, output) = (self.common.options(), &self.common.output);
        let (reference, limits) = (input::load(&self.reference, &read)?, read.limits);
        let own_files = [Some(&*self.reference), output.path()];
        let files = files::find(&self.submissions, own_files.into_iter().flatten())?;

        let mut options = Options::default();
        options.require = self.require;
        options.search = self.depth.options(limits);
        options.read = read;
        let rows = grade_all(&Grader::new(reference, options), &files, &limits)?;

        output.write(|out| {
            if output.json {
                for row in &rows {
                    json_line(out, row)?;
                }
            } else if self.csv || output.has_extension("csv") {
                sheet::write_csv(out, &rows)?;
            } else {
                sheet::write_table(out, &rows)?;
            }
            Ok(())
        })?;
        if rows.iter().any(Row::has_failed) {
            return Ok(Answer::No);
        }
        let limit = rows.into_iter().find_map(|row| row.limit);
        limit.map_or(Ok(Answer::Yes), |exceeded| Err(exceeded.into()))
    }
}

/// Each file has the whole of the limits, so only as many are graded at once as the system holds.
fn grade_all(grader: &Grader, files: &[File], limits: &Limits) -> Result<Vec<Row>, Failure> {
    let room = memory::within_cap().unwrap_or(u64::MAX) / grader.most_bytes().max(1);
    let threads = room.clamp(1, rayon::current_num_threads() as u64) as usize;
    let (bar, done) = (Progress::new(Some(files.len() as u64)), AtomicU64::new(0));
    let grade = |file: &File| {
        let name = input::name_of(&file.path);
        let bytes = match &file.obstacle {
            Some(obstacle) => Err(Problem::File.error(obstacle).into()),
            None => input::read_file(&file.path, limits),
        };
        let row = match bytes {
            Ok(bytes) => grader.grade(&name, &bytes),
            Err(error) => Row::without_document(&name, &error),
        };
        let done = done.fetch_add(1, Ordering::Relaxed) + 1;
        bar.update(done, || format!("{done} of {} files", files.len()));
        row
    };
    let grade_each = || files.par_iter().with_max_len(1).map(grade).collect();
    if threads == rayon::current_num_threads() {
        return Ok(grade_each());
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    Ok(pool
        .map_err(|error| Failure::usage(format!("cannot start a thread: {error}")))?
        .install(grade_each))
}
