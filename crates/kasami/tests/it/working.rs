//! The working that a course shows: parse tables, and the steps of conversions.

use kasami::convert::{self, Kind};
use kasami::tables::{Method, Options};
use kasami::{Choice, Document};
use kasami_syntax::{Printer, Style};
use kasami_testkit::{all_words_for, arbitrary_grammar, language, seeded};
use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::json;

use crate::support::{json, run, stdout};

/// A finite automaton's text: up to four states, with choices and ε-moves.
fn automaton() -> impl Strategy<Value = String> {
    (vec((0..4u8, 0..3usize, 0..4u8), 1..9), 0..4).prop_map(|(moves, accepting)| {
        let line = |(from, letter, to): (u8, usize, u8)| {
            format!("q{from} {} -> q{to}\n", ["a", "b", "ε"][letter])
        };
        let moves: String = moves.into_iter().map(line).collect();
        format!("%nfa\n%start q0\n%accept q{accepting}\n{moves}")
    })
}

fn converted(document: &Document, to: Kind, trace: bool) -> convert::Converted {
    let mut options = convert::Options::default();
    options.trace = trace;
    kasami::convert(document, to, &options).unwrap()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_table_without_a_conflict_accepts_just_the_language(grammar in arbitrary_grammar()) {
        let document = Document::from_text(&Printer::new(&grammar, Style::Quoted).to_string()).unwrap();
        let words = language(&grammar, 3);
        let gap = if grammar.split() == kasami_core::Split::Words { " " } else { "" };
        for &method in Method::ALL {
            let mut options = Options::default();
            if !kasami::tables(&document, method, &options).unwrap().conflicts.is_empty() {
                continue;
            }
            for word in all_words_for(&grammar, 3) {
                options.word = Some(word.join(gap));
                let accepted = kasami::tables(&document, method, &options).unwrap().accepted;
                prop_assert_eq!(accepted, Some(words.contains(&word)), "{:?} on {:?}", method, word);
            }
        }
    }

    #[test]
    fn a_trace_ends_in_the_untraced_result(text in automaton()) {
        let document = Document::from_text(&text).unwrap();
        for to in [Kind::Dfa, Kind::MinDfa, Kind::Regex, Kind::RightLinear, Kind::LeftLinear] {
            let [plain, traced] = [false, true].map(|trace| converted(&document, to, trace).to_string());
            prop_assert!(traced.ends_with(&plain), "{traced}\n{plain}");
        }
    }

    #[test]
    fn the_last_arrow_of_state_elimination_and_the_table_have_the_language(text in automaton()) {
        let document = Document::from_text(&text).unwrap();
        let mut others = vec![Document::from_text(&converted(&document, Kind::Table, false).to_string()).unwrap()];
        let steps = converted(&document, Kind::TextbookRegex, true).trace.unwrap();
        if let Some(row) = steps.iter().find(|step| step.step == "elimination").and_then(|step| step.rows.last()) {
            others.push(Document::read("last.re", row[2].as_bytes(), &Default::default()).unwrap());
        }
        for other in others {
            prop_assert_eq!(language(other.grammar(), 5), language(document.grammar(), 5));
        }
    }

    #[test]
    fn a_telling_word_is_accepted_from_just_one_of_its_pair(text in automaton()) {
        let document = Document::from_text(&text).unwrap();
        let minimal = converted(&document, Kind::MinDfa, false).to_string();
        let steps = converted(&document, Kind::MinDfa, true).trace.unwrap();
        for row in steps.iter().filter(|step| step.step == "pairs").flat_map(|step| &step.rows) {
            let accepts = |state: &str| {
                let from_state = Document::from_text(&minimal.replace("%start q0", &format!("%start {state}"))).unwrap();
                from_state.parser().accepts(&*row[1].replace('ε', "")).unwrap()
            };
            let (first, second) = row[0].split_once(", ").unwrap();
            prop_assert_ne!(accepts(first), accepts(second), "{:?}\n{}", row, minimal);
        }
    }
}

#[test]
fn states_are_those_of_the_dragon_book() {
    let states = |text, method| {
        json(&["tables", "-", "--method", method], text)["states"].as_array().unwrap().clone()
    };
    let sums = states("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", "slr1");
    assert_eq!(sums.len(), 12);
    assert_eq!(sums[0]["actions"], json!({"(": ["s4"], "id": ["s5"]}));
    assert_eq!(sums[8]["actions"], json!({"+": ["s6"], ")": ["s11"]}));
    assert_eq!(sums[6]["gotos"], json!({"T": 9, "F": 3}));
    assert_eq!(
        ["lr1", "lalr1"].map(|method| states("S -> CC\nC -> cC | d", method).len()),
        [10, 7]
    );
}

#[test]
fn the_least_k_of_ll_k_is_found() {
    let least = |text| json(&["check", "-", "--sets"], text)["ll_k"].clone();
    assert_eq!(
        ["S -> aS | b", "S -> ab | ac", "S -> p | pq | pqr", "S -> Sa | a"].map(least),
        [json!(1), json!(2), json!(3), json!(null)]
    );
}

#[test]
fn an_answer_of_the_wrong_kind_is_told_why() {
    let nfa = "%nfa\n%start p\n%accept q\np a -> p\np a -> q";
    let twins = "%dfa\n%start p\n%accept p q\np a -> q\nq a -> p";
    for (text, requirement, reason) in [
        (nfa, "dfa", "p has two moves on `a`"),
        (nfa, "max-states=1", "it has 2 states"),
        (twins, "minimal-dfa", "p and q"),
        ("S -> SS | a | ε", "cnf", "the start symbol is on a right side"),
        ("S -> a", "dfa", "a grammar"),
    ] {
        let output = run(&["check", "-", "--require", requirement], text);
        let printed = String::from_utf8(output.stdout).unwrap();
        let unmet = printed.lines().find(|line| line.starts_with("not met"));
        assert!(output.status.code() == Some(1) && unmet.unwrap().contains(reason), "{printed}");
    }
    stdout(&["check", "-", "--require", "nfa,dfa,max-states=2"], twins);
}

#[test]
fn a_rejected_word_shows_the_run_that_got_furthest() {
    let output = run(&["parse", "fixtures/automata/anbn.pda", "abb", "--run", "--json"], "");
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(answer["run"], json!(null));
    assert_eq!(answer["furthest_run"].as_array().unwrap().last().unwrap()["read"], 2);
}
