//! The files in some folders, whose they are, and how many to grade at once.

use std::collections::HashSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use kasami::grade::{Assignment, Marks, Options, Row, Student, Upload};
use kasami::spelling::printable;
use kasami::{Diagnostic, Error, Grader, Limits, Problem, Result};
use rayon::prelude::*;

use crate::cli::input::{self, unreadable};
use crate::cli::memory;
use crate::cli::outcome::reason;

/// A file that somebody handed in.
#[derive(Debug)]
pub struct File {
    path: PathBuf,
    /// Why it should not even be opened.
    obstacle: Option<String>,
}

/// An assignment, and the files that were handed in for it.
#[derive(Debug)]
pub struct HandedIn {
    /// The assignment.
    pub assignment: Assignment,
    named: Vec<PathBuf>,
    files: Vec<File>,
    uploads: Vec<Upload>,
    /// Those of students who handed in nothing.
    empty_folders: Vec<PathBuf>,
    limits: Limits,
}

impl File {
    /// A file that cannot be read gets a row too.
    pub fn grade(&self, grader: &Grader, limits: &Limits) -> Row {
        let name = input::name_of(&self.path);
        match self.read(limits) {
            Ok(bytes) => grader.grade(&name, &bytes),
            Err(error) => grader.refuse(&name, &error),
        }
    }

    fn read(&self, limits: &Limits) -> Result<Vec<u8>> {
        match &self.obstacle {
            Some(obstacle) => Err(Problem::File.error(obstacle).into()),
            None => input::read_file(&self.path, limits),
        }
    }
}

impl HandedIn {
    /// Reads an assignment, and [finds](find) the files that are neither its own nor the output.
    pub fn open(
        assignment: &Path,
        named: &[PathBuf],
        output: Option<&Path>,
        options: &Options,
    ) -> Result<Self> {
        let (path, limits) = (assignment, options.read.limits);
        let mut own_files = vec![path.to_owned()];
        let open = |mentioned: &str| {
            let file = path.parent().unwrap_or(path).join(mentioned);
            own_files.push(file.clone());
            Ok((input::name_of(&file), input::read_file(&file, &limits)?))
        };
        let bytes = input::read_file(path, &limits)?;
        let assignment = Assignment::read(&input::name_of(path), &bytes, options, open)?;
        let files = files_in(named, own_files.iter().map(PathBuf::as_path).chain(output))?;
        let uploads = files.iter().map(|file| upload(&file.path, named)).collect();
        let below = named.iter().flat_map(|folder| entries(folder).unwrap_or_default());
        let is_empty = |path: &PathBuf| entries(path).is_ok_and(|inside| inside.is_empty());
        let empty_folders = below.filter(is_empty).collect();
        Ok(Self { assignment, named: named.to_vec(), files, uploads, empty_folders, limits })
    }

    /// The students, and a warning for each file that is nobody's answer. It is an error if
    /// there are no students.
    pub fn students(&self) -> Result<(Vec<Student>, Vec<Diagnostic>)> {
        let mut roster = self.assignment.roster(&self.uploads);
        for folder in &self.empty_folders {
            roster.enrol(&folder.file_name().unwrap_or_default().to_string_lossy());
        }
        let warning = |&stray: &usize| {
            let name = input::name_of(&self.files[stray].path);
            let message = format!("{} is left out: its name fits no question", printable(&name));
            Problem::Ignored.warning(message)
        };
        let strays = roster.strays.iter().map(warning).collect();
        if roster.students.is_empty() {
            return Err(none_in(&self.named).after(strays));
        }
        Ok((roster.students, strays))
    }

    /// Takes all the files as one student's.
    pub fn one_student(&self) -> Student {
        Student::with_all("", &self.uploads)
    }

    /// Reads and marks a student's files.
    pub fn mark(&self, student: &Student) -> Marks {
        self.assignment.mark(student, |position| self.files[position].read(&self.limits))
    }
}

/// A file as seen from the named folder that holds it, or else from its own folder.
fn upload(file: &Path, named: &[PathBuf]) -> Upload {
    let holder = named.iter().find(|&folder| file != folder && file.starts_with(folder));
    let root = holder.map(PathBuf::as_path).or(file.parent()).unwrap_or(file);
    let below = file.strip_prefix(root).unwrap_or(file);
    let real = Path::new(".").join(root).canonicalize().unwrap_or_default();
    let name = root.file_name().or(real.file_name()).unwrap_or_default().to_string_lossy();
    Upload::new(name.into(), below.iter().map(|part| part.to_string_lossy().into()).collect())
}

/// Each item has the whole of the limits, so only as many are graded at once as the system holds.
pub fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    most_bytes: u64,
    grade: impl Fn(&T) -> R + Sync,
) -> Result<Vec<R>> {
    let room = memory::within_cap().unwrap_or(u64::MAX) / most_bytes.max(1);
    let threads = room.clamp(1, rayon::current_num_threads() as u64) as usize;
    let grade_each = || items.par_iter().with_max_len(1).map(&grade).collect();
    if threads == rayon::current_num_threads() {
        return Ok(grade_each());
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let failure = |error| Problem::Usage.error(format!("cannot start a thread: {error}"));
    Ok(pool.map_err(failure)?.install(grade_each))
}

fn none_in(named: &[PathBuf]) -> Error {
    let folder = named.first().map_or(Path::new("."), PathBuf::as_path);
    Problem::Usage.error(format!("{} holds no submissions", folder.display())).into()
}

/// The named files, and those at any depth in the named folders, by name. In a folder, the
/// `excluded` files and those that archivers and editors hide are passed over. It is an error if
/// the folders hold nothing else.
pub fn find<'a>(named: &[PathBuf], excluded: impl Iterator<Item = &'a Path>) -> Result<Vec<File>> {
    let files = files_in(named, excluded)?;
    if files.is_empty() && !named.is_empty() {
        return Err(none_in(named));
    }
    Ok(files)
}

fn files_in<'a>(named: &[PathBuf], excluded: impl Iterator<Item = &'a Path>) -> Result<Vec<File>> {
    if let [only] = named
        && only != "-"
    {
        fs::metadata(only).map_err(|error| unreadable(only, &error))?;
    }
    let excluded: Vec<PathBuf> = excluded.filter_map(|path| path.canonicalize().ok()).collect();
    let (mut files, mut visited) = (Vec::new(), HashSet::new());
    let mut pending: Vec<_> = named.iter().rev().map(|path| (path.clone(), true)).collect();
    while let Some((path, is_named)) = pending.pop() {
        let real = path.canonicalize().unwrap_or_else(|_| path.clone());
        if path.is_dir() {
            match entries(&path) {
                // A link may lead back to a folder.
                Ok(_) if !visited.insert(real) => {}
                Ok(entries) => {
                    pending.extend(entries.into_iter().rev().map(|entry| (entry, false)))
                }
                Err(error) => files.push(File { path, obstacle: Some(reason(&error)) }),
            }
        } else if is_named || !excluded.contains(&real) {
            // Reading a pipe that lies about in a folder would wait for ever.
            let is_special = !is_named && path.exists() && !path.is_file();
            files.push(File { path, obstacle: is_special.then(|| "not a regular file".into()) });
        }
    }
    Ok(files)
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name();
        let is_litter =
            ["__MACOSX", "Thumbs.db", "desktop.ini"].iter().any(|&litter| name == litter);
        if !is_litter && !name.as_encoded_bytes().starts_with(b".") {
            entries.push(folder.join(name));
        }
    }
    entries.sort();
    Ok(entries)
}
