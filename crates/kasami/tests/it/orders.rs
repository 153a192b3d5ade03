//! `kasami orders`.

use std::fs;

use insta_cmd::assert_cmd_snapshot;

use crate::support::{json, kasami, stderr, stdout};

const BLOW_UP: &str = "fixtures/textbook/blow-up.cfg";

#[test]
fn the_table_in_each_format() {
    assert_cmd_snapshot!("text", kasami(&["orders", BLOW_UP]));
    let few = [
        "orders",
        BLOW_UP,
        "--max-rules",
        "200",
        "--order",
        "bin-first",
        "--order",
        "sipser",
        "--order",
        "bin,unit",
    ];
    assert_cmd_snapshot!("markdown", kasami(&few).arg("--markdown"));
    assert_cmd_snapshot!("csv", kasami(&few).arg("--csv"));
}

#[test]
fn twenty_permutations_are_valid() {
    let report = json(&["orders", "-"], "S -> aSb | ε");
    let orders = report["grammars"][0]["orders"].as_array().unwrap();
    let lists: Vec<_> = orders.iter().filter(|row| row["named"] == false).collect();
    assert_eq!((lists.len(), lists.iter().filter(|row| row["valid"] == true).count()), (120, 20));
}

#[test]
fn the_gate_fails_when_a_size_grows() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sizes.json");
    let file = path.to_str().unwrap();
    stdout(&["orders", "-", "--save", file], "S -> aSb | ab");
    let saved = fs::read(&path).unwrap();

    let gate = ["orders", "-", "--baseline", file];
    stdout(&gate, "S -> aSb | ab");
    stdout(&gate, "S -> ab");
    let grown = stderr(&[&gate[..], &["--save", file]].concat(), "S -> aSb | ab | c", 1);
    assert!(
        grown.contains("`bin-first` grew from 7 rules of size 19 to 9 rules of size 23"),
        "{grown}"
    );
    assert_eq!(fs::read(&path).unwrap(), saved);

    let limited = stderr(&[&gate[..], &["--max-rules", "4"]].concat(), "S -> aSb | ab", 1);
    assert!(limited.contains("now blows up"));
    let other = ["orders", "fixtures/textbook/anbn.cfg", "--baseline", file];
    assert!(stderr(&other, "", 1).contains("is not in the baseline"));
}

#[test]
fn a_baseline_of_another_version_is_refused() {
    let gate = ["orders", BLOW_UP, "--baseline", "-"];
    assert!(stderr(&gate, r#"{"version": 2, "sizes": []}"#, 2).contains("its version is 2"));
    assert!(stderr(&gate, "S -> a", 2).contains("as a baseline"));
}
