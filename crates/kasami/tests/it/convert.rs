//! `kasami convert`.

use insta_cmd::assert_cmd_snapshot;
use serde_json::json;

use crate::support::{json, kasami, stdout};

#[test]
fn json_has_the_documented_shape() {
    let rhs = json!([{"t": "a"}, {"n": "S"}, {"class": [[48, 57]]}]);
    let expected = json!({"start": "S", "rules": [{"lhs": "S", "rhs": rhs, "weight": 0.5}]});
    assert_eq!(json(&["convert", "-", "--to", "json"], "S -> 'a' S [0-9] [0.5]"), expected);
}

#[test]
fn json_reads_back() {
    let text = "%split words\n%hidden A\nS -> 'a' A [0.1] | ε [0.9]\nA -> [^a] [1.0]\n";
    let json = stdout(&["convert", "-", "--to", "json"], text);
    assert_eq!(stdout(&["convert", "-", "--to", "cfg"], json), text);
}

#[test]
fn bad_json_is_an_error_at_its_place() {
    let json = r#"{"start": "S", "rules": [{"lhs": "S", "rhs": [{"class": [[57, 48]]}]}]}"#;
    assert_cmd_snapshot!(kasami(&["convert", "-", "--to", "cfg"]).pass_stdin(json));
}

#[test]
fn reading_options_apply() {
    let args =
        ["convert", "-", "--to", "cfg", "--epsilon", "e", "--start", "T", "--split", "words"];
    assert_eq!(stdout(&args, "S → aSb | e\nT → SS"), "%split words\nT -> SS\nS -> aSb | ε\n");
}
