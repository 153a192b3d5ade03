//! `kasami words`, `sample`, `equiv`, `overlap` and `ambiguity`.

use insta_cmd::assert_cmd_snapshot;
use kasami_testkit::word;
use serde_json::{Value, json};

use crate::support::{kasami, run, stderr, stdout};

const PALINDROMES: &str = "fixtures/textbook/palindromes.cfg";
const BRACKETS: &str = "fixtures/textbook/brackets.cfg";

/// The exit code, and the JSON.
fn ask(args: &[&str], stdin: &str) -> (i32, Value) {
    let output = run(&[args, &["--json"]].concat(), stdin);
    (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).unwrap())
}

fn textbook(name: &str) -> String {
    format!("fixtures/textbook/{name}.cfg")
}

#[test]
fn both_grammars_for_equal_counts_agree() {
    let [first, second] = ["equal-counts", "equal-counts-by-debt"].map(textbook);
    let (code, answer) = ask(&["equiv", &first, &second, "--max-length", "40"], "");
    assert_eq!(
        (code, &answer["verdict"], &answer["checked_length"]),
        (0, &json!("agree"), &json!(40))
    );
}

#[test]
fn the_mistakes_of_the_lectures_are_caught() {
    for (given, meant, witness) in [
        ("faulty-palindromes", "palindromes", "aa"),
        ("non-palindromes", "not-even-palindromes", "a"),
    ] {
        let (code, answer) = ask(&["equiv", &textbook(given), &textbook(meant)], "");
        assert_eq!((code, &answer["verdict"]), (1, &json!("different")));
        assert_eq!((&answer["witness"], &answer["in"]), (&json!(word(witness)), &json!("second")));
    }
}

#[test]
fn overlap_finds_a_common_word_or_says_how_far_it_looked() {
    let [first, second] = ["zeros-match-ones", "ones-match-twos"].map(textbook);
    let (code, answer) = ask(&["overlap", &first, &second], "");
    assert_eq!((code, &answer["witness"]), (0, &json!(word("012"))));
    let (code, answer) =
        ask(&["overlap", PALINDROMES, &textbook("non-palindromes"), "--max-length", "9"], "");
    assert_eq!(
        (code, &answer["verdict"], &answer["checked_length"]),
        (1, &json!("none-found"), &json!(9))
    );
}

#[test]
fn other_answers_to_the_exercises_agree() {
    for (name, other) in [
        (
            "at-most-or-equal",
            "S -> XC | Y\nX -> aXb | Xb | ε\nC -> Cc | ε\nY -> aYc | B\nB -> Bb | ε",
        ),
        ("a-matches-b-and-c", "S -> aSXS | XSaS | ε\nX -> b | c"),
        ("unary-sums", "S -> 1S1 | 1+1T11\nT -> 1T1 | ="),
        ("regular-expression", "S -> SA | Sbbaa | ε\nA -> Ab | ab"),
        ("equal-middle", "S -> aSX | bSX | aa | bb\nX -> a | b"),
        ("middle-a", "S -> XSa | XSb | a\nX -> a | b"),
    ] {
        let path = format!("fixtures/exercises/{name}.cfg");
        let (code, answer) = ask(&["equiv", &path, "-", "--max-length", "16"], other);
        assert_eq!((code, &answer["checked_length"]), (0, &json!(16)), "{name}: {answer}");
    }
}

#[test]
fn a_subset_looks_one_way_only() {
    let faulty = &textbook("faulty-palindromes");
    let code =
        |first, second| ask(&["equiv", first, second, "--subset", "--max-length", "12"], "").0;
    assert_eq!([code(faulty, PALINDROMES), code(PALINDROMES, faulty)], [0, 1]);
}

#[test]
fn classes_are_compared_by_their_characters() {
    let against = |grammar| ask(&["equiv", PALINDROMES, "-", "--max-length", "9"], grammar).1;
    assert_eq!(against("S -> 'a' S 'a' | 'b' S 'b' | [ab] | ''")["verdict"], "agree");
    assert_eq!(against("S -> 'a' S 'a' | 'b' S 'b' | [a-c] | ''")["witness"], json!(["c"]));
}

#[test]
fn a_very_ambiguous_grammar_is_compared_quickly() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("first.cfg");
    std::fs::write(&path, "S -> S S | T\nT -> 'x' | 'y' | S 'x'").unwrap();
    let against = |it| ask(&["equiv", path.to_str().unwrap(), "-", "--max-length", "60"], it).1;
    assert_eq!(against("A -> 'x' A | 'y' A | 'x' | 'y'")["verdict"], "agree");
    let wrong = "A -> 'x' A | 'y' 'x' A | 'x' | 'y' | 'y' 'x'";
    assert_eq!(against(wrong)["witness"], json!(["y", "y"]));
}

#[test]
fn falling_short_of_the_length_is_a_limit() {
    let args = ["ambiguity", PALINDROMES, "--max-length", "1000000000", "--max-steps", "2M"];
    let (code, answer) = ask(&args, "");
    assert_eq!((code, &answer["verdict"]), (3, &json!("none-found")));
    let message = stderr(&args, "", 3);
    assert!(
        message.contains(&format!("length {} was reached", answer["checked_length"])),
        "{message}"
    );
    assert!(message.contains("--max-steps"), "{message}");
}

#[test]
fn an_ambiguity_in_the_empty_word_shows_its_trees_and_rules() {
    let grammar = "S -> Gap 't'\nGap -> P | Q\nP -> 'p' | ε\nQ -> 'q' | ε";
    assert_cmd_snapshot!(kasami(&["ambiguity", "-"]).pass_stdin(grammar));
    let (_, answer) = ask(&["ambiguity", "-"], grammar);
    assert_eq!(answer["trees"], json!([["S", ["Gap", ["P"]], "t"], ["S", ["Gap", ["Q"]], "t"]]));
}

#[test]
fn an_lr_grammar_is_proved_unambiguous() {
    let (code, answer) = ask(&["ambiguity", &textbook("precedence")], "");
    assert_eq!(
        (code, &answer["verdict"], &answer["trees"]),
        (0, &json!("unambiguous"), &json!([]))
    );
}

#[test]
fn recursion_cycles_and_optional_parts_are_listed_and_counted() {
    let fields = Vec::from_iter((1..=24).map(|at| format!("'f{at}'")));
    let rules = fields.iter().enumerate().map(|(at, field)| format!("F{at} -> {field} | ε\n"));
    let row = (0..24).map(|at| format!(" F{at}")).collect::<String>();
    for (grammar, expected) in [
        ("N -> N '0' | N '1' | '1'", &[0, 1, 2, 4, 8, 16][..]),
        ("F -> F '&' F | '!' F | 't'", &[0, 1, 1, 2, 3, 5]),
        ("X -> Y | 'p'\nY -> Z | 'q'\nZ -> X | Z", &[0, 2, 0]),
        ("T -> 'p' U\nU -> T 'q' | 'r' U", &[0, 0, 0]),
        (&format!("Row ->{row}\n{}", rules.collect::<String>()), &[1, 24, 276, 2024]),
    ] {
        let args = ["words", "-", "--json", "--max-length", &(expected.len() - 1).to_string()];
        assert_eq!(stdout(&args, grammar).lines().count(), expected.iter().sum::<usize>());
        let rows = stdout(&[&args[..], &["--count"]].concat(), grammar);
        let counts =
            rows.lines().map(|row| serde_json::from_str::<Value>(row).unwrap()["words"].take());
        assert!(counts.eq(expected.iter().map(|count| json!(count.to_string()))), "{rows}");
    }
}

#[test]
fn listed_and_sampled_words_can_be_parsed_back() {
    let listed = stdout(&["words", BRACKETS, "--limit", "4"], "");
    assert_eq!(listed, "ε\n[]\n[[]]\n[][]\n");
    let sampled = stdout(&["sample", BRACKETS, "--length", "30", "-n", "5"], "");
    assert!(sampled.lines().map(str::len).eq([30; 5]));
    assert_eq!(stdout(&["parse", BRACKETS, "--lines", "-"], listed + &sampled).lines().count(), 9);
}

#[test]
fn a_length_that_has_no_word_or_costs_too_much_says_so() {
    assert!(stderr(&["sample", BRACKETS, "--length", "7"], "", 1).contains("no word of length 7"));
    assert!(stderr(&["sample", BRACKETS, "--length", "1000000"], "", 3).contains("--max-steps"));
    stderr(&["words", BRACKETS, "--count", "--max-length", "1000000000"], "", 3);
}
