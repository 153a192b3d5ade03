//! What every command does with files, errors and pipes.

use std::fs;
use std::process::{Command, Stdio};

use insta_cmd::{Spawn, SpawnExt, assert_cmd_snapshot};

use crate::support::{kasami, run, stderr, stdout};

#[test]
fn errors_come_together_with_their_places() {
    let grammar = "S -> 'é' 'a\nA B -> 'c'\n\tC 'd'\n";
    assert_cmd_snapshot!(kasami(&["check", "-"]).pass_stdin(grammar));
}

#[test]
fn an_error_in_a_huge_line_is_short() {
    let half = "'é' ".repeat(100_000);
    let errors = stderr(&["check", "-"], format!("S -> {half}[z-a] {half}"), 2);
    assert!(errors.contains("<stdin>:1:400006") && errors.len() < 800, "{errors}");
}

#[test]
fn unreadable_files_are_bad_input() {
    assert!(stderr(&["check", "missing.cfg"], "", 2).contains("cannot read missing.cfg"));
    assert!(stderr(&["check", "-"], b"PK\x03\x04\0\0\0\0", 2).contains("binary data"));
    assert!(stderr(&["check", "-"], "", 2).contains("there are no rules"));
}

#[test]
fn a_guessed_encoding_is_noted_unless_only_comments_need_it() {
    assert!(stderr(&["check", "-"], b"S -> '\xF6'", 0).contains("Windows-1252"));
    assert_eq!(stderr(&["check", "-"], b"# \xF6\nS -> 'a'", 0), "");
    assert_eq!(stderr(&["check", "-", "--encoding", "latin-1"], b"S -> '\xF6'", 0), "");
}

#[test]
fn a_limit_names_its_flag() {
    assert_cmd_snapshot!(kasami(&["check", "-", "--max-file-size", "4"]).pass_stdin("S -> a"));
}

#[test]
fn a_failed_run_leaves_the_output_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.cfg");
    let args = ["convert", "-", "--to", "cfg", "-o", path.to_str().unwrap()];
    assert_eq!(stdout(&args, "S → a"), "");
    stderr(&args, "S a", 2);
    assert_eq!(fs::read_to_string(&path).unwrap(), "S -> a\n");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn output_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    symlink("file", &link).unwrap();
    let args = ["convert", "-", "--to", "cfg", "-o", link.to_str().unwrap()];
    stdout(&args, "S -> a");
    fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
    stdout(&args, "S -> b");
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&file).unwrap(), "S -> b\n");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);

    let log = fs::File::options().append(true).open(&file).unwrap();
    let args = ["convert", file.to_str().unwrap(), "--to", "cfg", "-o", "/dev/stdout"];
    assert!(kasami(&args).stdout(log).status().unwrap().success());
    assert_eq!(fs::read_to_string(&file).unwrap(), "S -> b\nS -> b\n");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "S -> a").unwrap();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = kasami(&["check", file.path().to_str().unwrap()]);
    let output = command.stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupted_run_leaves_the_old_file_and_no_other() {
    use std::io::Write;

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("answers");
    fs::write(&path, "old").unwrap();
    let mut command = kasami(&["parse", "fixtures/textbook/anbn.cfg", "--lines", "-", "-o"]);
    let mut child = command.arg(&path).stdin(Stdio::piped()).spawn().unwrap();
    // This is more than a pipe holds, so the program is at work once it has been written.
    let mut words = child.stdin.take().unwrap();
    words.write_all("aabb\n".repeat(20_000).as_bytes()).unwrap();
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);

    let kill = format!("kill -TERM {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    assert_eq!(child.wait().unwrap().code(), None);
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn the_memory_limit_keeps_under_the_cap_of_the_process() {
    let parse = r#"ulimit -v 1572864; exec "$0" parse - "$1" --engine textbook --threads 1"#;
    let mut command = Command::new("sh");
    command.args(["-c", parse, env!("CARGO_BIN_EXE_kasami"), &"a".repeat(100_000)]);
    let output = command.pass_stdin("S -> SS | a").spawn_with_info(None).1;
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(3), "{said}");
    assert!(said.contains("512 MiB"), "{said}");
}

#[test]
fn what_would_surprise_is_said() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.jff");
    assert!(
        stderr(&["cnf", "-", "-o", path.to_str().unwrap()], "S -> a", 0).contains("says jflap")
    );

    let anbn = "fixtures/textbook/anbn.cfg";
    assert!(stderr(&["combine", "union", "-", anbn], "S -> 'if'", 0).contains("`if` is one token"));
    let grades = run(&["grade", "-", anbn], "S -> 'ab'").stdout;
    assert!(String::from_utf8(grades).unwrap().contains("`ab` is one token in the reference"));

    let expression = ["check", "-", "--format", "textbook-regex"];
    assert!(stderr(&expression, "(0U1)*", 0).contains("`U` is read as a character"));
}
