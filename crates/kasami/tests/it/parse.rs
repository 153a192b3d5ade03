use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use insta_cmd::assert_cmd_snapshot;
use serde_json::{Value, json};

use crate::support::{json, kasami, run, stderr};

const EXPRESSIONS: &str = "fixtures/textbook/expressions.cfg";
const NON_PALINDROMES: &str = "fixtures/textbook/non-palindromes.cfg";

/// The answers and the exit code of `parse … --json`.
fn answers(args: &[&str], stdin: impl Into<Vec<u8>>) -> (Vec<Value>, i32) {
    let output = run(&[&["parse", "--json"], args].concat(), stdin);
    let lines = String::from_utf8(output.stdout).unwrap();
    (
        lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect(),
        output.status.code().unwrap(),
    )
}

fn field(answers: &[Value], name: &str) -> Value {
    answers.iter().map(|answer| answer[name].clone()).collect()
}

#[test]
fn shows_trees_a_derivation_and_the_table() {
    let args = [
        "parse",
        EXPRESSIONS,
        "a+b*c",
        "--count",
        "--trees",
        "5",
        "--derivation",
        "rightmost",
        "--table",
    ];
    assert_cmd_snapshot!(kasami(&args));
}

#[test]
fn underlines_the_first_wrong_token() {
    assert_cmd_snapshot!(kasami(&[
        "parse",
        EXPRESSIONS,
        "c++",
        "(a",
        "a + 日",
        "",
        "a*b",
        "--next"
    ]));
}

#[test]
fn every_engine_rejects_at_the_third_token() {
    for engine in ["auto", "sparse", "tiles", "textbook"] {
        let (answers, code) = answers(&[EXPRESSIONS, "c++", "--count", "--engine", engine], "");
        assert_eq!(code, 1);
        assert_eq!(field(&answers, "error_at"), json!([2]));
        assert_eq!(field(&answers, "count"), json!(["0"]));
        assert_eq!(field(&answers, "expected"), json!([["(", "a", "b", "c"]]));
    }
}

#[test]
fn trees_are_nested_arrays() {
    let answer =
        json(&["parse", "-", "ab", "--tree", "--derivation", "leftmost"], "S -> ASb | ε\nA -> a");
    assert_eq!(answer["tree"], json!(["S", ["A", "a"], ["S"], "b"]));
    assert_eq!(answer["derivation"], json!([["S"], ["A", "S", "b"], ["a", "S", "b"], ["a", "b"]]));
}

#[test]
fn forms_take_the_textbook_number_of_steps() {
    let steps = |start, forms: &[&str]| {
        field(
            &answers(&[&[NON_PALINDROMES, "--form", "--start", start], forms].concat(), "").0,
            "steps",
        )
    };
    assert_eq!(steps("T", &["aba", "XX", "XXX", "T", "X <T> X"]), json!([5, 2, 2, 0, 1]));
    assert_eq!(steps("X", &["aba"]), json!([null]));
    assert_eq!(steps("S", &["ε"]), json!([null]));
    assert_cmd_snapshot!(kasami(&[
        "parse",
        NON_PALINDROMES,
        "--form",
        "XaTbX",
        "--derivation",
        "leftmost"
    ]));
}

#[test]
fn a_lone_epsilon_is_the_empty_word_unless_it_is_a_terminal() {
    assert_eq!(json(&["parse", "-", "ε", "--tree"], "S -> a | ε")["tree"], json!(["S"]));
    assert_eq!(json(&["parse", "-", "ε", "--tree"], "S -> 'ε' | ''")["tree"], json!(["S", "ε"]));
}

#[test]
fn the_best_tree_comes_with_its_weight_and_the_total() {
    let grammar = "S -> A [0.25] | B [0.75]\nA -> 'x' [1.0]\nB -> 'x' [0.5] | 'y' [0.5]";
    let answer = json(&["parse", "-", "x", "--best"], grammar);
    assert_eq!(answer["tree"], json!(["S", ["B", "x"]]));
    assert!((answer["log_weight"].as_f64().unwrap().exp() - 0.375).abs() < 1e-12);
    assert!((answer["log_total_weight"].as_f64().unwrap().exp() - 0.625).abs() < 1e-12);
    assert!(
        stderr(&["parse", "-", "x", "--best"], "S -> S [2.0] | 'x' [1.0]", 2)
            .contains("more than 1")
    );
}

#[test]
fn lines_are_answered_in_order_on_any_number_of_threads() {
    let words: Vec<String> =
        (0..3_000).map(|n| "a+".repeat(n % 7) + ["a", "", "b"][n % 3]).collect();
    let truth: Value = (0..3_000)
        .map(|n| ["1", "1", "2", "5", "14", "42", "132", "0"][if n % 3 == 1 { 7 } else { n % 7 }])
        .collect();
    for threads in ["1", "4"] {
        let (answers, code) = answers(
            &[EXPRESSIONS, "--lines", "-", "--count", "--threads", threads],
            words.join("\n"),
        );
        assert_eq!((field(&answers, "count"), code), (truth.clone(), 1));
        assert_eq!(answers[2_998]["line"], 2_999);
    }
}

#[test]
fn lines_may_be_saved_in_any_way() {
    let text = "a+b\n\né\nc\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let variants: [Vec<u8>; 8] = [
        text.trim_end().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("\u{feff}{text}").into(),
        text.chars().map(|it| it as u8).collect(),
        utf16(&format!("\u{feff}{text}").replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ];
    for bytes in variants {
        let (answers, _) = answers(&[EXPRESSIONS, "--lines", "-"], bytes);
        assert_eq!(field(&answers, "accepted"), json!([true, false, false, true]));
        assert_eq!(answers[2]["found"], "é");
    }
}

#[test]
fn a_line_at_a_limit_loses_no_other() {
    for length in [2_000, 200_000] {
        let lines = format!("a\n{}a\nb+\n", "a+".repeat(length));
        let (answers, code) =
            answers(&[EXPRESSIONS, "--lines", "-", "--max-memory", "100K"], lines);
        assert_eq!((field(&answers, "accepted"), code), (json!([true, null, false]), 3));
    }
}

#[test]
fn a_line_is_answered_before_the_next_is_written() {
    let mut command = kasami(&["parse", EXPRESSIONS, "--lines", "-"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (line, verdict) in [("\n", "rejected"), ("a+b\r", "accepted"), ("\na\n", "accepted")] {
        stdin.write_all(line.as_bytes()).unwrap();
        assert!(answers.next().unwrap().unwrap().starts_with(verdict));
    }
    drop(stdin);
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn a_file_is_one_word_with_lines_and_columns() {
    let (answers, _) = answers(&[EXPRESSIONS, "--file", "-"], "\u{feff}a +\r\n (b * )\r\n");
    assert_eq!([&answers[0]["line"], &answers[0]["column"], &answers[0]["error_at"]], [2, 7, 5]);
    assert!(stderr(&["parse", EXPRESSIONS, "--file", "-"], *b"a+\xe9", 2).contains("offset 2"));
}

#[test]
fn deep_nesting_prints() {
    let word = "(".repeat(200_000) + "a" + &")".repeat(200_000);
    for format in [&["--json"][..], &[]] {
        let output =
            run(&[&["parse", EXPRESSIONS, "--file", "-", "--tree"], format].concat(), word.clone());
        assert!(output.status.success());
        assert_eq!(output.stdout.iter().filter(|&&byte| byte == b'E').count(), 200_001);
    }
}
