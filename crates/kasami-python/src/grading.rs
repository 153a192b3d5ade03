//! Grading submissions, and marking an assignment.

use std::path::{Path, PathBuf};

use kasami::cli::submissions::{self, HandedIn};
use kasami::grade::{Detail, LabelledWords, Options};
use kasami::{Choice, Grader, Monitor, ReadOptions, Result};
use pyo3::prelude::*;

use crate::grammar::{File, Grammar, Settings};
use crate::language::{requirements, search};
use crate::reports::Notes;
use crate::{json, worker};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Rules {
    require: Vec<String>,
    max_length: Option<u64>,
    ignore_empty: bool,
    score: bool,
    feedback: String,
    settings: Settings,
}

/// The rows of the grammars, and then those of the files at some paths.
#[pyfunction]
pub(crate) fn grade(
    py: Python<'_>,
    grammars: Vec<PyRef<'_, Grammar>>,
    paths: Vec<PathBuf>,
    reference: Option<&Grammar>,
    tests: Option<File>,
    rules: Rules,
) -> PyResult<Vec<String>> {
    let reference = reference.map(|reference| reference.document.clone());
    let documents = Vec::from_iter(grammars.iter().map(|grammar| grammar.document.clone()));
    let (read, monitor) = (rules.settings.options(py)?, Monitor::new());
    worker::run_watched(py, &monitor.clone(), move |notes| {
        let options = rules.options(read, &monitor)?;
        let limits = options.read.limits;
        let own_files = [reference.as_ref().map(|it| it.name()), tests.as_ref().map(|it| &*it.0)];
        let files = submissions::find(&paths, own_files.into_iter().flatten().map(Path::new))?;
        let tests = tests.map(|(name, bytes)| LabelledWords::read(&name, &bytes, &options.read));
        let grader = Grader::with_key(reference, tests.transpose()?, options)?;
        if let Some(tests) = grader.tests() {
            notes.add(tests.diagnostics(), Some(tests.source()));
        }
        let most_bytes = grader.most_bytes();
        let mut rows = each(&documents, most_bytes, &monitor, |it| grader.grade_document(it))?;
        rows.extend(each(&files, most_bytes, &monitor, |file| file.grade(&grader, &limits))?);
        Ok(rows)
    })
}

/// The marks of each student in a folder.
#[pyfunction]
pub(crate) fn gradebook(
    py: Python<'_>,
    assignment: PathBuf,
    folder: PathBuf,
    rules: Rules,
) -> PyResult<Vec<String>> {
    with_assignment(py, assignment, folder, rules, |handed_in, monitor, notes| {
        let (students, strays) = handed_in.students()?;
        notes.add(&strays, None);
        each(&students, handed_in.assignment.most_bytes(), monitor, |it| handed_in.mark(it))
    })
}

/// Takes all the files in a folder as one student's.
#[pyfunction]
pub(crate) fn gradescope(
    py: Python<'_>,
    assignment: PathBuf,
    folder: PathBuf,
    rules: Rules,
) -> PyResult<String> {
    with_assignment(py, assignment, folder, rules, |handed_in, _, _| {
        Ok(json(&handed_in.mark(&handed_in.one_student()).to_gradescope()))
    })
}

fn with_assignment<T: Send + 'static>(
    py: Python<'_>,
    assignment: PathBuf,
    folder: PathBuf,
    rules: Rules,
    job: fn(&HandedIn, &Monitor, &mut Notes) -> Result<T>,
) -> PyResult<T> {
    let (read, monitor) = (rules.settings.options(py)?, Monitor::new());
    worker::run_watched(py, &monitor.clone(), move |notes| {
        let options = rules.options(read, &monitor)?;
        let handed_in = HandedIn::open(&assignment, &[folder], None, &options)?;
        for (source, warnings) in handed_in.assignment.warnings() {
            notes.add(warnings, Some(source));
        }
        job(&handed_in, &monitor, notes)
    })
}

/// The JSON of each result. Once the job is cancelled, no other item is begun.
fn each<T: Sync, R: serde::Serialize>(
    items: &[T],
    most_bytes: u64,
    monitor: &Monitor,
    grade: impl Fn(&T) -> R + Sync,
) -> Result<Vec<String>> {
    let wanted = |item: &T| (!monitor.is_cancelled()).then(|| json(&grade(item)));
    Ok(submissions::in_parallel(items, most_bytes, wanted)?.into_iter().flatten().collect())
}

impl Rules {
    fn options(&self, mut read: ReadOptions, monitor: &Monitor) -> Result<Options> {
        read.limits = read.limits.watched_by(monitor);
        let mut options = Options::default();
        (options.search, options.read) = (search(self.max_length, read.limits), read);
        (options.ignore_empty, options.score) = (self.ignore_empty, self.score);
        (options.require, options.feedback) =
            (requirements(&self.require)?, Detail::pick("feedback", &self.feedback)?);
        Ok(options)
    }
}
