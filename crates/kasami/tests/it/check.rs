//! `kasami check`.

use insta_cmd::assert_cmd_snapshot;
use serde_json::json;

use crate::support::{json, kasami, run, stdout};

#[test]
fn describes_a_grammar() {
    let grammar = "S -> aSb | A | ε\nA -> S | B\nB -> Bb\nC -> cD | c";
    assert_cmd_snapshot!(
        kasami(&["check", "-", "--require", "cnf,no-useless,non-empty"]).pass_stdin(grammar)
    );
}

#[test]
fn json_has_the_facts() {
    let facts = json(&["check", "-"], "R -> R Y | 'x'\nY -> 'y'");
    let fields =
        ["start", "nonterminals", "terminals", "rules", "size", "empty", "finite", "forms"];
    assert_eq!(
        json!(fields.map(|field| &facts[field])),
        json!(["R", 2, 2, 3, 7, false, false, ["cnf-classic"]])
    );
    assert_eq!(
        facts["pumping"],
        json!({"nonterminal": "R", "u": [], "v": [], "x": ["x"], "y": ["y"], "z": []})
    );
}

#[test]
fn an_empty_language_is_explained() {
    let text = stdout(&["check", "-"], "T -> 'p' U\nU -> T 'q' | 'r' U");
    assert!(
        text.contains("empty: T derives no word") && text.contains("T, U (unproductive)"),
        "{text}"
    );
}

#[test]
fn requirements_decide_the_exit_code() {
    let code = |list| run(&["check", "-", "--require", list], "S -> AA\nA -> a").status.code();
    assert_eq!(
        [code("cnf,no-useless,finite"), code("cnf,gnf"), code("pretty")],
        [0, 1, 2].map(Some)
    );
}

#[test]
fn a_huge_pumping_word_is_not_built() {
    let doubling: String = (0..60).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1)).collect();
    let text = stdout(&["check", "-"], format!("S -> A0 S | 'b'\n{doubling}A60 -> 'a'"));
    assert!(text.contains("infinite; the word that pumps is too long to show"), "{text}");
}
