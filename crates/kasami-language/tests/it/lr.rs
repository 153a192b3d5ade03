//! The LR classes.

use kasami_core::Limits;
use kasami_language::LrClass;
use kasami_testkit::grammar;

#[test]
fn each_class_is_wider_than_the_last() {
    for (text, expected) in [
        ("S -> (S) | a", Some(LrClass::Lr0)),
        ("S -> Sb | a", Some(LrClass::Slr1)),
        ("E -> E+T | T; T -> T*a | a", Some(LrClass::Slr1)),
        ("S -> L=R | R; L -> *R | a; R -> L", Some(LrClass::Lalr1)),
        ("S -> aAd | bBd | aBe | bAe; A -> c; B -> c", Some(LrClass::Lr1)),
        ("S -> Abc | Bbd; A -> a; B -> a", None),
        ("S -> S | a", None),
        ("S -> a | U; U -> UU; V -> VV | a", Some(LrClass::Lr0)),
    ] {
        assert_eq!(
            LrClass::of(&grammar(text), &Limits::default()).unwrap().ok(),
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_conflict_names_its_token_and_rules() {
    let grammar = grammar("S -> iS | iSeS | a");
    let conflict = LrClass::of(&grammar, &Limits::default()).unwrap().unwrap_err();
    assert_eq!((conflict.next, conflict.is_shift), (Some('e'.into()), true));
    let rules = [conflict.reduce, conflict.other.unwrap()].map(|id| grammar.rule(id).to_string());
    assert_eq!(rules, ["S -> 'i' S", "S -> 'i' S 'e' S"]);
}
