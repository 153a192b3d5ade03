//! Examples from lectures, with the lecturers' answers.

use kasami_core::Limits;
use kasami_core::analysis::Form;
use kasami_testkit::grammar;
use kasami_transform::trace::Detail;

use crate::{listed, outcome, pipeline, rules, run};

pub(crate) const BLOW_UP: &str =
    "A -> BCDEEDCB | CBEDDEBC; B -> 0 | ε; C -> 1 | ε; D -> 2 | ε; E -> 3 | ε";

/// Nonterminals / rules after each pass.
fn sizes(text: &str, passes: &str) -> String {
    let trace = pipeline(passes).trace(&grammar(text), &Limits::default(), Detail::Passes).unwrap();
    let sizes = trace.stages().iter().map(|stage| stage.grammar().size());
    sizes.map(|size| format!("{}/{}", size.nonterminals, size.rules)).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_gives(text: &str, passes: &str, expected: &str) {
    assert_eq!(rules(&run(&grammar(text), passes)), listed(expected));
}

#[test]
fn sizes_pass_by_pass() {
    assert_eq!(sizes(BLOW_UP, "bin-first"), "6/11 18/23 18/48 18/125 18/125");
    assert_eq!(sizes(BLOW_UP, "sipser"), "6/11 6/286 6/565 1394/1953 1394/1953");
    assert_eq!(sizes("A -> BAB | B | ε; B -> 00 | ε", "bin-first"), "3/6 4/7 4/9 4/11 5/12");
    assert_eq!(
        sizes("S -> SXS | ε; X -> ab | ε", "start,del,unit,term,bin-shared"),
        "3/5 3/8 3/12 5/14 6/15"
    );
}

#[test]
fn final_sizes() {
    for (text, order, size) in [
        ("S -> ASA | aB; A -> B | S; B -> b | ε", "kozen", " 5/14"),
        ("S -> aSb | ε", "kozen", " 4/5"),
        ("S -> [S] | SS | ε", "kozen", " 4/6"),
        ("S -> aTb | ε; T -> S | ab", "kozen", " 5/7"),
        ("E -> E+E | E*E | (E) | a | b | c", "bin-first", " 9/19"),
    ] {
        assert!(sizes(text, order).ends_with(size), "{text}: {}", sizes(text, order));
    }
}

#[test]
fn bin_first_ends_in_the_rules_of_the_lecture() {
    assert_gives(
        "A -> BAB | B | ε; B -> 00 | ε",
        "bin-first",
        "A_0 -> BA_1 | ε | T_0T_0 | AB; A -> BA_1 | T_0T_0 | AB; B -> T_0T_0;
         A_1 -> AB | T_0T_0 | BA_1; T_0 -> 0"
            .replace('\n', "")
            .as_str(),
    );
}

#[test]
fn saturation() {
    assert_gives(
        "S -> ASA | aB; A -> B | S; B -> b | ε",
        "saturate",
        "S -> ASA | aB | AS | SA | a; A -> b | ASA | aB | AS | SA | a; B -> b",
    );
}

#[test]
fn merge_finds_recursive_twins() {
    let cnf = run(&grammar("S -> aTb | ε; T -> S | ab"), "kozen");
    let merged = listed("S -> T_aS_1 | T_aT_b; S_1 -> ST_b; T_a -> a; T_b -> b");
    assert_eq!(rules(&run(&cnf, "merge")), merged);
    assert_gives("S -> AB; A -> aB | c; B -> aA | c", "merge", "S -> AA; A -> aA | c");
}

#[test]
fn cleaning() {
    assert_eq!(run(&grammar("S -> AB; A -> aA | a; B -> AB"), "trim").rules().len(), 0);
    assert_gives(
        "S -> AB | C; A -> aA | a; B -> bB; C -> c",
        "generating",
        "S -> C; A -> aA | a; C -> c",
    );
    let order_matters = "S -> AB | b; A -> C; C -> c; B -> bB";
    assert_gives(order_matters, "trim", "S -> b");
    assert_gives(order_matters, "reachable,generating", "S -> b; A -> C; C -> c");
    assert_gives(
        "S -> ABC; A -> aA | ε; B -> bB | ε; C -> ε",
        "del,drop-empty,trim",
        "S -> AB | A | B; A -> aA | a; B -> bB | b",
    );
}

#[test]
fn losing_the_empty_word_is_noted() {
    let notes = |text| outcome(&grammar(text), "ullman").notes().to_vec();
    assert_eq!(notes("S -> aSb | ε")[0].to_string(), "`drop-empty` took ε out of the language");
    assert_eq!(notes("S -> aSb | ab"), []);
}

#[test]
fn a_grammar_in_greibach_form_stays_as_it_is() {
    let balanced = grammar("S -> [B | [SB | [BS | [SBS; B -> ]");
    assert!(Form::Gnf.holds(&balanced));
    assert_eq!(run(&balanced, "proper,greibach,merge-inner"), balanced);
}

#[test]
fn left_recursion_and_factoring_give_the_familiar_rules() {
    assert_gives(
        "E -> E+T | T; T -> T*F | F; F -> (E) | a",
        "left-recursion",
        "E -> TE_1; E_1 -> +TE_1 | ε; T -> FT_1; T_1 -> *FT_1 | ε; F -> (E) | a",
    );
    assert_gives(
        "S -> iCtS | iCtSeS | a; C -> b",
        "left-factor",
        "S -> iCtSS_1 | a; S_1 -> ε | eS; C -> b",
    );
}
