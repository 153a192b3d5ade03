//! `draw` and `report`. What the pictures look like is tested in kasami-render.

use std::fs;

use crate::support::{json, stderr, stdout};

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
