//! Running the binary.

use std::process::{Command, Output};

use insta_cmd::{Spawn, SpawnExt};
use serde_json::Value;

pub(crate) const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// `kasami` with some arguments, run from the root of the repository.
pub(crate) fn kasami(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kasami"));
    command.args(args).current_dir(ROOT);
    command
}

/// Runs `kasami` with something on standard input.
pub(crate) fn run(args: &[&str], stdin: impl Into<Vec<u8>>) -> Output {
    kasami(args).pass_stdin(stdin).spawn_with_info(None).1
}

/// The standard output of a run that must succeed.
#[track_caller]
pub(crate) fn stdout(args: &[&str], stdin: impl Into<Vec<u8>>) -> String {
    let output = run(args, stdin);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The result of a run that must succeed, with `--json` added.
#[track_caller]
pub(crate) fn json(args: &[&str], stdin: impl Into<Vec<u8>>) -> Value {
    serde_json::from_str(&stdout(&[args, &["--json"]].concat(), stdin)).unwrap()
}

/// The standard error of a run that must end with an exit code.
#[track_caller]
pub(crate) fn stderr(args: &[&str], stdin: impl Into<Vec<u8>>, code: i32) -> String {
    let output = run(args, stdin);
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(code), "{stderr}");
    stderr
}
