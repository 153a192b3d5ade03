//! `draw` and `report`. What the pictures look like is tested in kasami-render.

use std::fs;

use crate::support::{json, run, stderr, stdout};

const DFA: &str = "%dfa\n%start even\n%accept odd\neven a -> odd\nodd a -> even";
const GRAMMAR: &str = "S -> aSb | T\nT -> ε";

#[test]
fn the_extension_chooses_the_kind_of_picture() {
    let folder = tempfile::tempdir().unwrap();
    for (name, mark) in [("a.svg", "<svg"), ("a.DOT", "digraph"), ("a.tex", r"\begin{tikzpicture}")]
    {
        let path = folder.path().join(name);
        stdout(&["draw", "-", "--word", "ab", "-o", path.to_str().unwrap()], GRAMMAR);
        assert!(fs::read_to_string(path).unwrap().contains(mark), "{name}");
    }
    assert!(stderr(&["draw", "-", "-o", "a.png"], "", 2).contains("cannot draw a `.png` file"));
}

#[test]
fn the_view_follows_from_what_is_given() {
    assert!(stdout(&["draw", "-"], GRAMMAR).contains("<title>Unit rules"));
    assert!(stdout(&["draw", "-", "--word", "ab"], GRAMMAR).contains("<title>Parse tree"));
    assert!(stdout(&["draw", "-"], DFA).contains("<title>Automaton"));
    assert!(
        stdout(&["draw", "-", "--view", "automaton"], "S -> aS | b").contains("<title>Automaton")
    );
    assert!(stderr(&["draw", "-", "--view", "automaton"], GRAMMAR, 2).contains("cannot make"));
    assert!(stderr(&["draw", "-", "--view", "table"], GRAMMAR, 2).contains("`--word` is needed"));
}

#[test]
fn a_rejected_word_has_a_table_and_no_tree() {
    assert!(stderr(&["draw", "-", "--word", "aab"], GRAMMAR, 1).contains("it has no tree"));
    let table = json(&["draw", "-", "--word", "aab", "--view", "table"], GRAMMAR);
    assert_eq!(table["format"], "svg");
    assert!(table["text"].as_str().unwrap().contains("<title>CYK table"));
}

#[test]
fn a_report_judges_each_word() {
    let page = stdout(&["report", "-", "ab", "ba", "ε"], GRAMMAR);
    assert_eq!((page.matches(">accepted<").count(), page.matches(">rejected<").count()), (2, 1));
}

#[test]
fn a_report_shows_the_readers_warnings_and_the_automaton() {
    assert!(stdout(&["report", "-"], "S -> aSb | e").contains("`e` is read as a terminal"));
    assert!(stdout(&["report", "-"], DFA).contains("<title>Automaton"));
}

#[test]
fn a_report_shows_an_automatons_conversions_and_a_grammars_tables() {
    let page = stdout(&["report", "fixtures/automata/ends-in-ab.nfa"], "");
    for part in
        ["The subset construction", "Minimisation", "State elimination", "for each transition"]
    {
        assert_eq!(page.matches(part).count(), 1, "{part}");
    }
    let page = stdout(&["report", "-"], "S -> CC\nC -> cC | d");
    assert!(page.contains("LALR(1): 7 states") && page.contains("LR(1): 10 states"));
    assert!(!page.contains("<details open") && !page.contains("id=\"dfa\""));
    assert!(stdout(&["report", "-", "--orders"], GRAMMAR).contains("<details open"));
}

#[test]
fn an_lr_automaton_has_its_items_and_conflicts() {
    for kind in ["svg", "dot"] {
        let output = run(&["tables", "-", "--method", "slr1", "--draw", kind], "E -> E+E | a");
        let picture = String::from_utf8(output.stdout).unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert_eq!(picture.matches("E → E • + E").count(), 2);
        assert_eq!(picture.matches("shift/reduce on +").count(), 1);
    }
    let refusal = stderr(&["tables", "-", "--method", "ll1", "--draw", "svg"], GRAMMAR, 2);
    assert!(refusal.contains("no automaton"));
}

#[test]
fn pictures_read_a_word_as_parse_does() {
    let drawn =
        |grammar, more: &[&str]| stdout(&[&["draw", "-", "--to", "dot"], more].concat(), grammar);
    let unknown = "%unknown UNK\nS -> 'she' Verb\nVerb -> 'saw' | 'UNK'";
    assert!(drawn(unknown, &["--word", "she ran"]).contains("ran"));
    assert!(drawn(unknown, &["--word", "she ran", "--view", "table"]).contains("Verb"));
    assert!(stdout(&["report", "-", "she ran"], unknown).contains(">accepted<"));

    let weighted = "%token NUM /[0-9]+/\nS -> NUM [0.1] | Heavy [0.9]\nHeavy -> NUM [1.0]";
    assert!(drawn(weighted, &["--word", "12"]).contains("Heavy"));
    assert!(drawn("S -> S [2.0] | 'leaf' [1.0]", &["--word", "leaf"]).contains("leaf"));
}
