//! Automata, expressions and JFLAP files, wherever a grammar is taken.

use std::fs;

use kasami_testkit::{all_words, language};
use serde_json::json;

use crate::support::{ROOT, json, run, stderr, stdout};
use crate::textbook::read;

fn convert(text: &str, to: &[&str]) -> String {
    stdout(&[&["convert", "-", "--to"], to].concat(), text)
}

/// A fixture, less its comments.
fn fixture(name: &str) -> String {
    let text = fs::read_to_string(format!("{ROOT}/fixtures/{name}")).unwrap();
    text.split_inclusive('\n').filter(|line| !line.starts_with('#')).collect()
}

fn words(text: &str, options: &[&str]) -> Vec<String> {
    let grammar = read(&convert(text, &[&["cfg"], options].concat()));
    language(&grammar, 5).iter().map(|word| word.concat()).collect()
}

#[test]
fn the_textbook_grammars_go_to_their_automata_and_back_unchanged() {
    for name in ["not-divisible-by-five", "odd-zeros-even-ones"] {
        let grammar = fixture(&format!("textbook/{name}.cfg"));
        let dfa = convert(&grammar, &["dfa"]);
        assert_eq!(dfa, fixture(&format!("automata/{name}.dfa")));
        assert_eq!(convert(&dfa, &["right-linear"]), grammar);
    }
}

#[test]
fn the_automaton_for_fifths_agrees_with_arithmetic() {
    let all = all_words("01", 12);
    let lines: String = all.iter().map(|word| word.concat() + "\n").collect();
    let answers =
        run(&["parse", "fixtures/automata/not-divisible-by-five.dfa", "--lines", "-"], lines);
    let answers = String::from_utf8(answers.stdout).unwrap();
    let number = |word: &Vec<String>| {
        word.iter().rev().fold(0, |high, bit| 2 * high + u32::from(bit == "1"))
    };
    let accepted: Vec<bool> = answers.lines().map(|line| line.starts_with("accepted")).collect();
    assert_eq!(accepted, Vec::from_iter(all.iter().map(|word| number(word) % 5 != 0)));
}

#[test]
fn every_kind_of_result_reads_back_as_the_same_language() {
    let expected = words(&fixture("exercises/regular-expression.cfg"), &[]);
    let expression = fixture("automata/blocks.regex");
    for kind in [
        "cfg",
        "nfa",
        "dfa",
        "min-dfa",
        "regex",
        "textbook-regex",
        "pda",
        "right-linear",
        "left-linear",
    ] {
        for option in [None, Some("--jflap"), Some("--json").filter(|_| !kind.ends_with("regex"))] {
            let written = convert(&expression, &Vec::from_iter([kind].into_iter().chain(option)));
            assert_eq!(words(&written, &[]), expected, "{written}");
        }
    }
}

#[test]
fn a_name_that_ends_in_jff_gets_a_jflap_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("minimal.jff");
    convert("a*b", &["min-dfa", "--complete", "-o", path.to_str().unwrap()]);
    assert_eq!(fs::read_to_string(&path).unwrap().matches("<transition>").count(), 6);
}

#[test]
fn the_options_of_reading_reach_the_readers() {
    let homework = fixture("automata/homework.jff");
    assert_eq!(words(&homework, &["--strict"]), ["a,bab", "ab"]);
    assert_eq!(words(&homework, &["--start", "q1"]), [""]);
    let pda = "%pda\n%start p\n%accept q\np a ε -> q X\nq b X -> r";
    assert_eq!(words(pda, &[]), ["a"]);
    assert_eq!(words(pda, &["--accept", "empty-stack"]), ["", "ab"]);
    assert_eq!(words("a+b", &["--format", "regex"]), ["aaaab", "aaab", "aab", "ab"]);
    assert_eq!(words("a+b", &[]), ["a", "b"]);
    assert!(stderr(&["check", "-"], "a+b", 0).contains("`+` is taken as union"));
}

#[test]
fn a_broken_grammar_is_not_taken_for_an_expression() {
    for text in ["S > aSb|ab", "S=aS|b", "S aSb|ab", "S-aS|b", "<s>a|b"] {
        let output = run(&["check", "-", "--json"], text);
        assert!(!String::from_utf8_lossy(&output.stdout).contains("regex"), "{text}");
    }
}

#[test]
fn an_xml_declaration_names_the_code_page() {
    let text = fixture("automata/homework.jff").replace("UTF-8", "ISO-8859-2").replace("a,b", "?");
    let bytes = text
        .replace(">?<", ">\x01<")
        .bytes()
        .map(|byte| if byte == 1 { 0xB3 } else { byte })
        .collect::<Vec<_>>();
    stdout(&["parse", "-", "łab"], bytes);
}

#[test]
fn a_run_lists_the_configurations() {
    let run = |file, word| json(&["parse", file, word, "--run"], "")["run"].take();
    assert_eq!(
        run("fixtures/automata/ends-in-ab.nfa", "ab"),
        json!([["p"], ["p", "q"], ["p", "r"]])
    );
    let steps = run("fixtures/automata/anbn.pda", "ab");
    assert_eq!(steps[1], json!({"state": "p", "read": 1, "stack": ["A", "Z"]}));
    assert_eq!(steps[4], json!({"state": "r", "read": 2, "stack": []}));
    assert!(stderr(&["parse", "-", "a", "--run"], "S -> a", 2).contains("needs an automaton"));
}

#[test]
fn refusals_name_their_cause() {
    let unlisted = r#"{"type": "nfa", "states": ["p"], "start": "q", "transitions": []}"#;
    for (text, options, code, cause) in [
        ("S -> aSa | a", &["dfa"][..], 2, "may be regular all the same"),
        ("(a|b)*a(a|b){40}", &["dfa", "--max-states", "500"], 3, "--max-states"),
        ("S -> 'if' S | ε", &["regex"], 2, "--split chars"),
        ("S -> 'A'", &["jflap"], 2, "for a nonterminal"),
        ("a*\nb*", &["dfa", "--format", "regex"], 2, "<stdin>:2:1"),
        ("# twice\n(a)\\1", &["dfa"], 2, "<stdin>:2:4"),
        (unlisted, &["dfa"], 2, "`q` is not among the states"),
        ("a*", &["nfa", "--complete"], 2, "only for `dfa`"),
    ] {
        let said = stderr(&[&["convert", "-", "--to"], options].concat(), text, code);
        assert!(said.contains(cause), "{said}");
    }
}
