//! What students' files hold.

use kasami_automata::{Acceptance, ReadOptions};
use kasami_core::{Limit, ReadError};
use kasami_jflap::{Manner, read};

use crate::support::{file, words, words_in};

fn grammar(rules: &[(&str, &str)]) -> String {
    let production = |(left, right): &(&str, &str)| {
        format!("<production><left>{left}</left><right>{right}</right></production>")
    };
    file("grammar", &rules.iter().map(production).collect::<String>())
}

/// As in JFLAP 4, with no wrapper and no names; the ids have a gap.
const STATES: &str = r#"<state id="0"><initial/></state><state id="7"><final/></state>"#;

fn finite(label: &str) -> String {
    file(
        "fa",
        &format!("{STATES}<transition><from>0</from><to>7</to><read>{label}</read></transition>"),
    )
}

/// Transitions `from to read pop push`, in which `_` is an empty field.
fn pushdown(states: &str, moves: &[&str]) -> String {
    let transition = |fields: &&str| {
        let tagged = ["from", "to", "read", "pop", "push"].into_iter().zip(fields.split(' '));
        let inside: String =
            tagged.map(|(tag, it)| format!("<{tag}>{}</{tag}>", it.replace('_', ""))).collect();
        format!("<transition>{inside}</transition>")
    };
    file(
        "pda",
        &format!(
            "<automaton>{states}{}</automaton>",
            moves.iter().map(transition).collect::<String>()
        ),
    )
}

fn said(text: &str, manner: Manner) -> Vec<String> {
    let (Ok((_, all)) | Err(ReadError::Invalid(all))) = read(text, manner, &ReadOptions::default())
    else {
        panic!()
    };
    all.iter().map(ToString::to_string).collect()
}

#[test]
fn the_meaning_is_taken_with_a_note_unless_the_manner_is_strict() {
    let expression = |text| file("re", &format!("<expression>{text}</expression>"));
    for (text, meant, literal) in [
        (grammar(&[("S", "a|b|")]), &["", "a", "b"][..], &["a|b|"][..]),
        (grammar(&[("S", "mAB"), ("A", "n"), ("A", ""), ("B", "λ")]), &["m", "mn"], &["mnλ", "mλ"]),
        (grammar(&[("S", "a b")]), &["ab"], &["a b"]),
        (finite("a,b"), &["a", "b"], &["a,b"]),
        (finite("λ"), &[""], &["λ"]),
        (finite("0 "), &["0"], &["0 "]),
        (finite("0..2"), &["0", "1", "2"], &["0..2"]),
        (finite("a+bc"), &["a", "bc"], &["a+bc"]),
        (expression("a|b"), &["a", "b"], &["a|b"]),
        (pushdown(STATES, &["0 7 a z z"]), &["a"], &[]),
        (pushdown(STATES, &["0 0 a Z0 AZ0", "0 7 b A _"]), &["ab"], &[]),
    ] {
        assert_eq!(words_in(&text, Manner::AsMeant), meant, "{text}");
        assert_eq!(words_in(&text, Manner::Strict), literal, "{text}");
        assert_eq!(
            said(&text, Manner::AsMeant).len(),
            said(&text, Manner::Strict).len() + 1,
            "{text}"
        );
    }
}

#[test]
fn what_is_plain_is_read_without_a_note() {
    for (text, expected) in [
        (finite(","), &[","][..]),
        (finite("+"), &["+"]),
        (finite("/*"), &["/*"]),
        (finite(" "), &[" "]),
        (finite("a&lt;b"), &["a<b"]),
        (finite("[0-2]"), &["0", "1", "2"]),
        (format!("\n {}", finite("a")), &["a"]),
        (grammar(&[("E", "|"), ("", "")]), &["|"]),
    ] {
        assert_eq!(words_in(&text, Manner::AsMeant), expected);
        assert_eq!(said(&text, Manner::AsMeant), [""; 0]);
    }
}

#[test]
fn states_of_one_name_stay_apart() {
    let states =
        r#"<state id="0" name="q"><initial/></state><state id="7" name="q"><final/></state>"#;
    assert_eq!(words_in(&finite("a").replace(STATES, states), Manner::AsMeant), ["a"]);
}

#[test]
fn acceptance_follows_the_final_states_unless_it_is_chosen() {
    let moves = ["0 7 a _ _", "7 0 b Z _"];
    let (with_final, without) =
        (pushdown(STATES, &moves), pushdown(&STATES.replace("<final/>", ""), &moves));
    assert_eq!(words_in(&with_final, Manner::AsMeant), ["a", "aba"]);
    assert_eq!(words_in(&without, Manner::AsMeant), ["ab", "aba"]);
    assert!(said(&without, Manner::AsMeant)[0].contains("by empty stack"));

    let mut options = ReadOptions::default();
    options.acceptance = Some(Acceptance::EmptyStack);
    assert_eq!(words(&read(&with_final, Manner::AsMeant, &options).unwrap().0), ["ab", "aba"]);
}

#[test]
fn jflap_8_has_another_schema() {
    let state = |tag, id| format!("<{tag}><name>A,{id}</name><id>{id}</id></{tag}>");
    let (first, last) = (state("state", 3), state("state", 1));
    let automaton = format!(
        r#"<structure type="editor_panel"><structure type="transition_graph"><structure type="fsa">
        <structure type="transition_set"><fsa_trans><input>10</input>{}{}</fsa_trans></structure>
        <structure type="state_set">{last}{first}</structure>
        <structure type="final_states">{last}</structure><structure type="start_state">{first}</structure>
        </structure></structure></structure>"#,
        state("from", 3),
        state("to", 1),
    );
    assert_eq!(words_in(&automaton, Manner::AsMeant), ["10"]);
    let grammar = r#"<structure type="grammar"><structure type="start_var"><value>T</value></structure>
        <structure type="production_set"><production><rhs/><lhs>B</lhs></production>
        <production><rhs>xB</rhs><lhs>T</lhs></production></structure></structure>"#;
    assert_eq!(words_in(grammar, Manner::AsMeant), ["x"]);
}

#[test]
fn a_refusal_names_its_cause() {
    let entities =
        r#"<!DOCTYPE s [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><structure>&b;</structure>"#;
    for (text, cause) in [
        (file("turing", ""), "a Turing machine"),
        (file("mealy", ""), "a Mealy machine"),
        (grammar(&[("S", "AB"), ("AB", "BA")]), "not context-free: the left side `AB`"),
        (finite("a").replace("<initial/>", ""), "no initial state"),
        (finite("a").replace("<final/>", "<initial/>"), "a second initial state"),
        (finite("a").replace("<to>7", "<to>8"), "no state has the id `8`"),
        (finite("a").replace("</structure>", ""), "cut short"),
        (finite("&"), "not well formed"),
        (entities.to_owned(), "document type"),
        ("<svg/>".to_owned(), "not a JFLAP file"),
    ] {
        let error = read(&text, Manner::AsMeant, &ReadOptions::default()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn deep_xml_meets_the_limit() {
    let text = file("fa", &("<a>".repeat(50_000) + &"</a>".repeat(50_000)));
    let error = read(&text, Manner::AsMeant, &ReadOptions::default()).unwrap_err();
    assert!(matches!(error, ReadError::Limit(exceeded) if exceeded.limit() == Limit::Nesting));
}

#[test]
fn broken_xml_is_underlined_within_the_text() {
    for text in ["<", "<a", "<a é", "<a></b é>"] {
        let read = read(text, Manner::AsMeant, &ReadOptions::default());
        let Err(kasami_core::ReadError::Invalid(errors)) = read else { panic!("{text}") };
        assert!(errors[0].span().is_none_or(|span| text.get(span.range()).is_some()), "{text}");
    }
}
