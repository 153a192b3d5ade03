//! `kasami combine`.

use kasami_testkit::{language, word};

use crate::support::{stderr, stdout};
use crate::textbook::read;

const ANBN: &str = "fixtures/textbook/anbn.cfg";

#[test]
fn each_operation_prints_a_grammar_for_its_language() {
    for (args, expected) in [
        (&["union", "-", ANBN][..], &["", "ab", "xy"][..]),
        (&["concat", "-", ANBN], &["xy"]),
        (&["substitute", "-", ANBN, "--token", "x"], &["y", "aby"]),
        (&["star", "-"], &["", "xy"]),
        (&["plus", "-"], &["xy"]),
        (&["reverse", "-"], &["yx"]),
        (&["prefix", "-"], &["", "x", "xy"]),
        (&["suffix", "-"], &["", "y", "xy"]),
    ] {
        let result = read(&stdout(&[&["combine"], args].concat(), "S -> xy"));
        assert_eq!(language(&result, 3), expected.iter().map(|it| word(it)).collect(), "{args:?}");
    }
}

#[test]
fn the_wrong_operands_are_refused() {
    assert!(stderr(&["combine", "union", ANBN], "", 2).contains("`union` takes two grammars"));
    assert!(stderr(&["combine", "star", ANBN, ANBN], "", 2).contains("`star` takes one grammar"));
    assert!(stderr(&["combine", "substitute", ANBN, ANBN], "", 2).contains("`--token`"));
}
