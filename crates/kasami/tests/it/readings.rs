//! What people type is read as they mean it, or draws a diagnostic that names the cause.
//!
//! Each case in `fixtures/readings` is `== NAME` and the file's text, as often as it has files;
//! `$` and a command, with `␣` for a space, `␤` for a line feed and `''` for nothing; and what
//! must hold of the output.

use std::fs;

use crate::support::{ROOT, kasami};

fn check(case: &str) -> Result<(), String> {
    let (files, rest) = case.rsplit_once("\n$ ").expect("a case has a command");
    let folder = tempfile::tempdir().unwrap();
    for file in files.split("\n== ") {
        let (name, text) = file.split_once('\n').unwrap();
        fs::write(folder.path().join(name), format!("{text}\n")).unwrap();
    }
    let mut lines = rest.lines().filter(|line| !line.is_empty());
    let unescape = |arg: &str| arg.replace('␣', " ").replace('␤', "\n").replace("''", "");
    let args: Vec<String> = lines.next().unwrap().split(' ').map(unescape).collect();
    let output = kasami(&[]).args(args).current_dir(folder.path()).output().unwrap();
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    let verdicts = stdout
        .lines()
        .filter_map(|line| line.split(' ').next())
        .filter(|word| matches!(*word, "accepted" | "rejected"));
    let verdicts: Vec<&str> = verdicts.collect();
    for line in lines {
        let holds = match line.split_once(' ').unwrap_or((line, "")) {
            ("words", words) => stdout.replace(' ', "").lines().eq(words.split_whitespace()),
            ("verdicts", expected) => verdicts.join(" ") == expected,
            ("prints", text) => stdout.contains(text),
            ("says", text) => stderr.contains(text),
            ("silent", "") => stderr.is_empty(),
            ("exit", code) => output.status.code() == code.parse().ok(),
            _ => false,
        };
        if !holds {
            return Err(format!("== {case}\nfails at `{line}`:\n{stdout}{stderr}"));
        }
    }
    Ok(())
}

#[test]
fn every_case_has_its_right_result() {
    let (mut count, mut failures) = (0, Vec::new());
    for entry in fs::read_dir(format!("{ROOT}/fixtures/readings")).unwrap() {
        let text = fs::read_to_string(entry.unwrap().path()).unwrap();
        for case in text.strip_prefix("== ").unwrap().split("\n\n\n== ") {
            failures.extend(check(case).err());
            count += 1;
        }
    }
    assert!(count > 150 && failures.is_empty(), "of {count} cases:\n{}", failures.join("\n"));
}
