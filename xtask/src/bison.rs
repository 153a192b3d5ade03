//! Compares the Yacc reader with Bison.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::corpus::{files, read};

/// Check that Kasami finds as many rules as `bison -v` does, mid-rule actions aside
#[derive(clap::Args)]
pub(crate) struct Args {
    /// A folder with `.y` and `.yy` files
    #[arg(default_value = "/usr/share/doc/bison/examples")]
    folder: PathBuf,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let mut paths = files(&args.folder)?;
    paths.retain(|path| path.extension().is_some_and(|it| it == "y" || it == "yy"));
    ensure!(!paths.is_empty(), "{} has no Yacc files", args.folder.display());
    let mut differing = 0;
    for path in &paths {
        let (ours, theirs) = (read(path)?.grammar.rules().len(), count_with_bison(path)?);
        println!("kasami {ours:>4}  bison {theirs:>4}  {}", path.display());
        differing += usize::from(ours != theirs);
    }
    ensure!(differing == 0, "{differing} of {} files differ", paths.len());
    Ok(())
}

fn count_with_bison(path: &Path) -> Result<usize> {
    let folder = tempfile::tempdir()?;
    let mut bison = Command::new("bison");
    bison.args(["-v", "--report-file=report"]).arg(path.canonicalize()?).current_dir(&folder);
    if fs::read_to_string(path)?.contains("api.header.include") {
        bison.arg("--header");
    }
    let output = bison.output().context("cannot run `bison`")?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    // A rule is a number and then `left:` or `|`. Bison's own left sides start with `$` or `@`.
    let is_written_rule = |line: &&str| {
        let mut words = line.split_whitespace();
        words.next().is_some_and(|number| number.parse::<u32>().is_ok())
            && words.next().is_some_and(|left| !left.starts_with(['$', '@']))
    };
    let report = fs::read_to_string(folder.path().join("report"))?;
    let lines =
        report.lines().skip_while(|&line| line != "Rules useless in grammar" && line != "Grammar");
    let rules =
        lines.take_while(|line| !line.starts_with("Terminals, with rules")).filter(is_written_rule);
    // A rule that conflicts make useless is listed twice.
    Ok(rules.filter_map(|line| line.split_whitespace().next()).collect::<BTreeSet<_>>().len())
}
