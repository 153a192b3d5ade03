//! `kasami cnf`, `kasami gnf` and `kasami transform`, and the mistakes that other tools make there.

use insta_cmd::assert_cmd_snapshot;
use kasami_core::analysis::{self, Form};
use kasami_testkit::{language, weights};
use serde_json::json;

use crate::support::{json, kasami, stderr, stdout};
use crate::textbook::read;

const BLACKBOARD: &str = "fixtures/textbook/blackboard.cfg";
const OPTIONAL_PARTS: &str = "fixtures/stress/optional-parts.cfg";

#[test]
fn what_is_printed_reads_back_with_the_same_language() {
    for text in [
        "L -> '[' L ']' | L 'x' | ε",
        "P -> 'u' P 'v' 'v' | 'w'",
        "C -> 'if' E 'then' 'go' T\nE -> 'ok'\nT -> 'else' 'stop' | ε",
        "R -> R Y | 'x'\nY -> 'y'",
        "X -> Y | 'p'\nY -> Z | 'q'\nZ -> X | Z",
        "F -> F '&' F | '!' F | 't'",
        "B -> B B | '{' B '}' | ε",
        "Expr -> Expr + T_plus | id\nT_plus -> T_id | Expr_1",
        "S -> 0S1 | S_1\nS_1 -> 1 | T_0\nT_0 -> ε",
        "S -> ε",
    ] {
        for (command, form) in [("cnf", Form::Cnf), ("gnf", Form::Gnf)] {
            let result = read(&stdout(&[command, "-"], text));
            assert!(form.holds(&result), "{command} of {text}");
            assert_eq!(language(&result, 6), language(&read(text), 6), "{command} of {text}");
        }
    }
}

#[test]
fn a_packed_grammar_stays_packed() {
    for order in ["compact", "bin-first", "ullman"] {
        let cnf = stdout(&["cnf", "fixtures/textbook/expressions.cfg", "--order", order], "");
        assert!(!cnf.contains('\''), "{cnf}");
    }
}

#[test]
fn weights_survive_and_nothing_useless_remains() {
    let text = "S -> U [0.25] | V V V [0.75]\nU -> 'u' [1.0]\nV -> 'v' [0.5] | 'w' [0.5]";
    let cnf = read(&stdout(&["cnf", "-"], text));
    assert_eq!(weights(&cnf, 3), weights(&read(text), 3));
    assert_eq!(analysis::useless(&cnf), []);
}

#[test]
fn what_is_lost_is_said() {
    assert!(stderr(&["cnf", "-"], "S -> S [1.0] | 'a' [1.0]", 0).contains("diverges"));
    assert!(stderr(&["cnf", BLACKBOARD, "--order", "ullman"], "", 0).contains("took ε out"));
    let empty = stderr(&["cnf", "-"], "T -> 'p' U\nU -> T 'q' | 'r' U", 0);
    assert!(empty.contains("the language is empty: no word is derived from T, U"), "{empty}");
}

#[test]
fn optional_parts_are_small_or_refused_with_the_better_way() {
    assert!(read(&stdout(&["cnf", OPTIONAL_PARTS], "")).rules().len() < 250);
    assert_cmd_snapshot!(kasami(&["cnf", OPTIONAL_PARTS, "--order", "sipser"]));
}

#[test]
fn an_order_that_fails_is_explained() {
    let args = ["cnf", "-", "--order", "start,bin,unit,del,term"];
    let reason = "`del` makes unit rules, so `unit` must come after it";
    assert!(stderr(&args, "S -> AA\nA -> a | ε", 2).contains(reason));
    assert!(stderr(&args, "S -> AA\nA -> a", 0).contains(reason));
    assert!(stderr(&["cnf", "-", "--order", "fast"], "", 2).contains("`fast` is not a pass"));
}

#[test]
fn traces_show_passes_and_steps() {
    assert_cmd_snapshot!("passes", kasami(&["cnf", BLACKBOARD, "--order", "bin-first", "--trace"]));
    assert_cmd_snapshot!(
        "steps",
        kasami(&["cnf", BLACKBOARD, "--order", "bin-first", "--trace=steps"])
    );
}

#[test]
fn a_trace_still_reads_as_the_result() {
    let plain = stdout(&["gnf", BLACKBOARD], "");
    for flags in [&["--trace"][..], &["--trace=steps", "--json"]] {
        let traced = stdout(&[&["gnf", BLACKBOARD], flags].concat(), "");
        assert_eq!(read(&stdout(&["convert", "-", "--to", "cfg"], traced)), read(&plain));
    }
}

#[test]
fn a_trace_in_json_has_the_changes() {
    let result = json(&["transform", "-", "--passes", "unit", "--trace=steps"], "S -> A\nA -> a");
    let added = &result["trace"][0]["steps"][0]["changes"][1];
    assert_eq!(
        (&added["change"], &added["rule"]),
        (&json!("added"), &json!({"lhs": "S", "rhs": [{"t": "a"}]}))
    );
}
