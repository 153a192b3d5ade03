//! The command's driver: what a workload takes with reading its text and printing its answers.
//!
//! As in the peers' drivers the work is repeated in one process, and the grammar is not timed: a run
//! with no words is taken off.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, bail, ensure};

use super::Timing;
use super::workloads::{Source, Workload};

const SECONDS: f64 = 0.25;
const MOST_COPIES: usize = 1000;

pub(super) fn time(kasami: &Path, workload: &Workload) -> Result<Timing> {
    let Source::File(grammar) = &workload.source else { bail!("the grammar has no file") };
    let folder = tempfile::tempdir()?;
    let parse = |copies| parse(kasami, grammar, &workload.words, copies, folder.path());

    let (once, answers) = parse(1)?;
    let (start, _) = parse(0)?;
    let copies = ((SECONDS / (once - start).abs()) as usize).clamp(1, MOST_COPIES);
    let seconds = (parse(copies)?.0 - start) / copies as f64;
    Ok(Timing { seconds, answers, peak_kib: None })
}

/// The seconds that so many copies of the words take, and their verdicts.
fn parse(
    kasami: &Path,
    grammar: &Path,
    words: &[String],
    copies: usize,
    folder: &Path,
) -> Result<(f64, Vec<f64>)> {
    let mut command = Command::new(kasami);
    command.current_dir(folder).arg("parse").arg(grammar.canonicalize()?).args(["--threads", "1"]);
    if let ([word], 1..) = (words, copies) {
        fs::write(folder.join("word"), word)?;
        command.args(["--file", "word"].repeat(copies));
    } else {
        fs::write(folder.join("lines"), (words.join("\n") + "\n").repeat(copies))?;
        command.args(["--lines", "lines"]);
    }
    let began = Instant::now();
    let output = command.output()?;
    let seconds = began.elapsed().as_secs_f64();
    ensure!(matches!(output.status.code(), Some(0 | 1)), "{}", String::from_utf8(output.stderr)?);

    let mut answers = Vec::new();
    for line in str::from_utf8(&output.stdout)?.lines() {
        if line.starts_with("accepted") || line.starts_with("rejected") {
            answers.push(line.starts_with("accepted").into());
        }
    }
    Ok((seconds, answers))
}
