//! `kasami convert`.

use insta_cmd::assert_cmd_snapshot;
use kasami_testkit::language;
use serde_json::json;

use crate::support::{json, kasami, stderr, stdout};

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

#[test]
fn gbnf_loses_its_left_recursion_and_says_so() {
    let grammar = "root ::= path\npath ::= step | \"h\"\nstep ::= path \"/\" [ab]\n";
    assert_cmd_snapshot!(kasami(&["convert", "-", "--to", "gbnf"]).pass_stdin(grammar));
}

#[test]
fn gbnf_keeps_the_language_of_what_llama_cpp_would_refuse() {
    for text in [
        "S -> ASa | b | U\nA -> ε | b",
        "S -> SS | A | ε\nA -> S | ab",
        "root ::= (\"a\"? \"b\"?)* \"b\"",
        "S -> a | B\nB -> Bb",
    ] {
        let read = |text: &str| kasami_syntax::read(text, &Default::default()).unwrap().grammar;
        let gbnf = stdout(&["convert", "-", "--to", "gbnf"], text);
        assert_eq!(language(&read(&gbnf), 6), language(&read(text), 6), "{gbnf}");
        assert_eq!(stderr(&["convert", "-", "--to", "gbnf"], gbnf, 0), "");
    }
}

#[test]
fn weights_are_dropped_only_when_asked() {
    assert!(
        stderr(&["convert", "-", "--to", "bnf"], "S -> 'a' [0.5]", 2).contains("--drop-weights")
    );
    let result = json(&["convert", "-", "--to", "bnf", "--drop-weights"], "S -> 'a' [0.5]");
    assert_eq!(result, json!({"format": "bnf", "text": "<S> ::= \"a\"\n"}));
}
