//! `kasami combine`.

use kasami_testkit::{all_words, language, word};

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
        (&["intersect", "-", "fixtures/automata/thirds.re"], &[]),
        (&["minus", "-", "fixtures/automata/thirds.re"], &["xy"]),
    ] {
        let result = read(&stdout(&[&["combine"], args].concat(), "S -> xy"));
        assert_eq!(language(&result, 3), expected.iter().map(|it| word(it)).collect(), "{args:?}");
    }
}

#[test]
fn either_operand_of_an_intersection_may_be_the_regular_one() {
    let thirds = "fixtures/automata/thirds.re";
    for (args, stdin, expected) in [
        (["intersect", ANBN, thirds], "", &["", "aaabbb"][..]),
        (["intersect", thirds, ANBN], "", &["", "aaabbb"]),
        (["intersect", "-", ANBN], "S -> aS | bb", &["aabb"]),
        (["intersect", "-", thirds], "a*", &["", "aaa", "aaaaaa"]),
        (["minus", ANBN, thirds], "", &["ab", "aabb"]),
        (["minus", "-", thirds], "a{2,4}", &["aa", "aaaa"]),
    ] {
        let result = read(&stdout(&[&["combine"], &args[..]].concat(), stdin));
        assert_eq!(language(&result, 6), expected.iter().map(|it| word(it)).collect(), "{args:?}");
    }
}

#[test]
fn a_complement_is_over_the_tokens_of_the_language_and_any_that_are_added() {
    let result = read(&stdout(&["combine", "complement", "-", "--alphabet", "b"], "a*"));
    let expected = all_words("ab", 4).into_iter().filter(|word| word.concat().contains('b'));
    assert_eq!(language(&result, 4), expected.collect());
}

#[test]
fn two_languages_that_need_a_stack_are_refused_with_the_reason() {
    let [first, second] =
        ["zeros-match-ones", "ones-match-twos"].map(|name| format!("fixtures/textbook/{name}.cfg"));
    let said = stderr(&["combine", "intersect", &first, &second], "", 2);
    for part in ["not closed under intersection", "`A -> '0' A '1'`", "`B -> '1' B '2'`"] {
        assert!(said.contains(part), "{said}");
    }
    assert!(
        stderr(&["combine", "minus", "-", ANBN], "a*", 2).contains("the second must be regular")
    );
}

#[test]
fn the_wrong_operands_are_refused() {
    assert!(stderr(&["combine", "union", ANBN], "", 2).contains("`union` takes two grammars"));
    assert!(stderr(&["combine", "star", ANBN, ANBN], "", 2).contains("`star` takes one grammar"));
    assert!(stderr(&["combine", "substitute", ANBN, ANBN], "", 2).contains("`--token`"));
}
