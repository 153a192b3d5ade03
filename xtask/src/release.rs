//! `cargo xtask check-release`.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::workspace::{cargo, output, root, run};

/// The commit of the last release.
const RELEASE: &str = "7e54b53";

/// The libraries that it had.
const LIBRARIES: [&str; 8] = [
    "kasami-automata",
    "kasami-core",
    "kasami-cyk",
    "kasami-jflap",
    "kasami-language",
    "kasami-render",
    "kasami-syntax",
    "kasami-transform",
];

/// It reads rustdoc's JSON, whose format changes with Rust, so it moves with `rust-version`.
const CHECKER: &str = "cargo-semver-checks@0.51.0";

/// Check with cargo-semver-checks that programs written against the last release still build
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The commit to hold the API against
    #[arg(long, default_value = RELEASE)]
    release: String,
}

pub(crate) fn check(args: &Args) -> Result<()> {
    let mut command = Command::new(checker()?);
    command.current_dir(root()).args(["semver-checks", "--all-features"]);
    // The version is below 1, where Cargo would allow a break. Our promise does not.
    command.args(["--baseline-rev", &args.release, "--release-type", "minor"]);
    for library in LIBRARIES {
        command.args(["--package", library]);
    }
    run(&mut command)?;
    println!("the API of {} libraries still holds all that {} had", LIBRARIES.len(), args.release);
    Ok(())
}

/// The user's own, or else one that is installed under `target`.
fn checker() -> Result<PathBuf> {
    let name = "cargo-semver-checks";
    if output(Command::new(name).arg("--version")).is_ok() {
        return Ok(name.into());
    }
    let tools = root().join("target/tools");
    run(cargo().args(["install", "--locked", "--debug", CHECKER, "--root"]).arg(&tools))?;
    Ok(tools.join("bin").join(name))
}
