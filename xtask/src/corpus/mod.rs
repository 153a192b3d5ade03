//! Checks against a folder of other people's grammars and inputs, a module for each.

mod abnf;
pub(crate) mod atis;
mod grammars;
mod grammophone;
mod jflap;
mod nltk;
mod opendsa;
mod regular;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use kasami_syntax::{Notation, ReadOptions, Reading};

/// A check takes the corpus's folder, and says what it saw.
type Check = fn(&Path) -> Result<String>;

const CHECKS: &[(&str, Check)] = &[
    // One to a line.
    ("grammophone", grammophone::check),
    ("nltk", nltk::check),
    ("atis", atis::check),
    ("grammars", grammars::check),
    ("json", abnf::check_json),
    ("abnf", abnf::check_itself),
    ("jflap", jflap::check),
    ("opendsa", opendsa::check),
    ("regular", regular::check),
];

/// Check Kasami against a corpus of public grammars and inputs
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The corpus's folder
    folder: PathBuf,

    /// Run only this check
    #[arg(long, value_name = "CHECK", value_parser = CHECKS.iter().map(|&(name, _)| name).collect::<Vec<_>>())]
    only: Option<String>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let mut failed = Vec::new();
    for &(name, check) in
        CHECKS.iter().filter(|(name, _)| args.only.as_ref().is_none_or(|only| only == name))
    {
        match check(&args.folder) {
            Ok(summary) => println!("ok      {name}: {summary}"),
            Err(error) => {
                println!("FAILED  {name}: {error:#}");
                failed.push(name);
            }
        }
    }
    ensure!(failed.is_empty(), "failed: {}", failed.join(", "));
    Ok(())
}

/// Every file under a folder, in order. There is at least one, so that no check passes idly.
pub(crate) fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let (mut files, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = pending.pop() {
        for entry in fs::read_dir(&folder).with_context(|| folder.display().to_string())? {
            let path = entry?.path();
            if path.is_dir() { &mut pending } else { &mut files }.push(path);
        }
    }
    ensure!(!files.is_empty(), "{} has no files", folder.display());
    files.sort();
    Ok(files)
}

/// The decoded text of a file.
pub(crate) fn text(path: &Path) -> Result<String> {
    let decode = || anyhow::Ok(kasami_syntax::decode(&fs::read(path)?, None)?.text);
    decode().with_context(|| path.display().to_string())
}

/// Reads a grammar as the command does when given no options.
pub(crate) fn read(path: &Path) -> Result<Reading> {
    let text = text(path)?;
    let mut options = ReadOptions::default();
    options.notation = Some(Notation::detect(path.extension().and_then(|it| it.to_str()), &text));
    kasami_syntax::read(&text, &options).with_context(|| path.display().to_string())
}
