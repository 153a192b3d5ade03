//! `kasami grade`.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{kasami, stderr};

const JFLAP: &str = "<structure><type>grammar</type>\
    <production><left>S</left><right>aSb</right></production>\
    <production><left>S</left><right/></production></structure>";

pub(crate) fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// The exit code and the standard output of a run in a folder.
pub(crate) fn grade(folder: &TempDir, args: &[&str]) -> (i32, String) {
    let output = kasami(&[&["grade"], args].concat()).current_dir(folder).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn each_file_is_one_row_whatever_it_holds() {
    let folder = folder(&[
        ("key.jff", JFLAP),
        (".DS_Store", "\0"),
        ("a-same.cfg", "T -> aTb | ε"),
        ("b/nested.gbnf", "root ::= (\"a\" inner)?\ninner ::= root \"b\""),
        ("c-more.cfg", "S -> aSb | SS | ε"),
        ("d-less.cfg", "S -> aSb | ab"),
        ("e-binary.jff", "\0\0\u{1}\0\0\0"),
        ("f-explosive.abnf", "s = 999999999\"a\""),
        ("g-cut.jff", &JFLAP[..60]),
    ]);
    let args = ["key.jff", ".", "--json", "--require", "no-ambiguity", "--max-rules", "20"];
    let (code, lines) = grade(&folder, &args);
    let rows = Vec::from_iter(lines.lines().map(|it| serde_json::from_str::<Value>(it).unwrap()));
    let verdicts = Vec::from_iter(rows.iter().map(|row| row["verdict"].as_str().unwrap()));
    assert_eq!(verdicts.join(" "), "equal agree different different unreadable unknown unreadable");
    assert_eq!(code, 1);

    let mistake =
        |row: &Value| json!([row["witness"], row["wrongly"], row["unmet"][0]["requirement"]]);
    assert_eq!(mistake(&rows[2]), json!([["a", "b", "a", "b"], "accepted", "no-ambiguity"]));
    assert_eq!(mistake(&rows[3]), json!([[], "rejected", null]));
    assert!(rows[4..].iter().all(|row| row["notes"][0].is_string()));
}

#[test]
fn no_cell_is_a_formula() {
    let folder =
        folder(&[("key.cfg", "S -> 1"), ("=A1.cfg", "S -> 1 | -1"), ("@b.cfg", "S -> '1' | '+'")]);
    assert_eq!(grade(&folder, &["key.cfg", "=A1.cfg", "@b.cfg", "-o", "marks.csv"]).0, 1);
    assert_eq!(
        fs::read_to_string(folder.path().join("marks.csv")).unwrap(),
        "file,verdict,checked_length,witness,wrongly,unmet,notes\n\
         '=A1.cfg,different,2,'-1,accepted,,\n\
         '@b.cfg,different,1,'+,accepted,,\n"
    );
}

#[test]
fn the_exit_code_tells_passing_from_failing_from_not_knowing() {
    let folder = folder(&[("key.cfg", "S -> (S)S | ε"), ("all/left.cfg", "S -> S(S) | ε")]);
    let code = |more: &[&str]| grade(&folder, &[&["key.cfg", "all"], more].concat()).0;
    assert_eq!(code(&[]), 0);
    assert_eq!(code(&["--require", "cnf"]), 1);
    assert_eq!(code(&["--max-length", "100000", "--max-steps", "1M"]), 3);
    assert!(stderr(&["grade", "-", "nowhere"], "S -> a", 2).contains("cannot read nowhere"));
}

#[cfg(unix)]
#[test]
fn a_loop_of_links_is_walked_once() {
    let folder = folder(&[("key.cfg", "S -> a"), ("all/one.cfg", "T -> a")]);
    std::os::unix::fs::symlink(".", folder.path().join("all/again")).unwrap();
    assert_eq!(grade(&folder, &["key.cfg", "all"]), (0, "all/one.cfg  equal\n\n1 equal\n".into()));
}
