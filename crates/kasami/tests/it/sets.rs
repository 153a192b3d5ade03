//! `kasami check --sets` and `--rounds`.

use insta_cmd::assert_cmd_snapshot;
use serde_json::json;

use crate::support::{json, kasami, run};

#[test]
fn sets_conflicts_and_rounds() {
    let grammar = "S -> iSX | a\nX -> eS | ε";
    assert_cmd_snapshot!(kasami(&["check", "-", "--sets", "--rounds"]).pass_stdin(grammar));
}

#[test]
fn a_nullable_first_symbol_does_not_make_the_rule_nullable() {
    let facts = json(&["check", "-", "--sets"], "Num -> Sign Dig\nSign -> '-' | ε\nDig -> '7'");
    assert_eq!(
        [&facts["first"]["Num"], &facts["nullable"], &facts["follow"]["Sign"], &facts["can_end"]],
        [&json!(["-", "7"]), &json!(["Sign"]), &json!(["7"]), &json!(["Num", "Dig"])]
    );
}

#[test]
fn ll1_can_be_required_and_sees_classes_overlap() {
    let code = |grammar| run(&["check", "-", "--require", "ll1"], grammar).status.code();
    assert_eq!([code("S -> [a-z] | '0'"), code("S -> [a-z] | 'q' S")], [Some(0), Some(1)]);
}

#[test]
fn lr_classes_are_reported_and_can_be_required() {
    let grammar = "S -> L=R | R\nL -> *R | a\nR -> L";
    let facts = json(&["check", "-", "--sets"], grammar);
    assert_eq!(
        ["lr0", "slr1", "lalr1", "lr1"].map(|class| &facts[class]),
        [false, false, true, true]
    );
    let code = |required| run(&["check", "-", "--require", required], grammar).status.code();
    assert_eq!([code("slr1"), code("lalr1,no-ambiguity")], [Some(1), Some(0)]);
}
