//! The text format.

use kasami_automata::{Machine, NfaBuilder, ReadOptions, is_automaton, read};
use kasami_core::{Diagnostic, Limits, ReadError};
use kasami_testkit::{language, seeded};
use proptest::prelude::*;

use crate::support::{arbitrary_nfa, arbitrary_pda, paths};

fn machine(text: &str) -> Machine {
    read(text, &ReadOptions::default()).unwrap_or_else(|error| panic!("{error}\n{text}")).0
}

/// Each error or warning after the text that it is about.
fn said(text: &str) -> Vec<String> {
    let (Ok((_, all)) | Err(ReadError::Invalid(all))) = read(text, &ReadOptions::default()) else {
        panic!()
    };
    let place = |each: &Diagnostic| each.span().map_or("", |span| &text[span.range()]);
    all.iter().map(|each| format!("{}: {each}", place(each))).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_finite_automaton_reads_back(nfa in arbitrary_nfa()) {
        prop_assert!(is_automaton(&nfa.to_string()));
        let Machine::Finite(back) = machine(&nfa.to_string()) else { panic!() };
        prop_assert_eq!(back.states().count(), nfa.states().count());
        prop_assert_eq!(paths(&back), paths(&nfa));
    }

    #[test]
    fn a_pushdown_automaton_reads_back(pda in arbitrary_pda()) {
        let limits = Limits::default();
        let back = machine(&pda.to_string()).to_grammar(&limits).unwrap();
        prop_assert_eq!(language(&back, 3), language(&pda.to_grammar(&limits).unwrap(), 3));
    }

    #[test]
    fn any_name_and_token_reads_back(name in r#"[-> ,#%'"\[\]{}\\ελa→\n\u{0}\u{301}\u{feff}]{1,5}"#) {
        let mut builder = NfaBuilder::new();
        let only = builder.state(&name);
        builder.accept(only);
        builder.transition(only, Some(name.as_str().into()), only);
        let nfa = builder.build(only);
        let Machine::Finite(back) = machine(&nfa.to_string()) else { panic!() };
        prop_assert_eq!(back, nfa);
    }

    #[test]
    fn no_text_panics(text in r#"(%start |%accept |%pda|%dfa|->|[-, \n'"\[\]{}\\ε#aq→]){0,30}"#) {
        let _ = read(&text, &ReadOptions::default());
    }
}

#[test]
fn it_can_be_typed_loosely() {
    let text = "# ends in ab\r\n%start p\r%accept {q,r}\n\n  p a,b->p\np a → mid-way\nmid-way [b-c] -> {q,r}, p\n";
    let Machine::Finite(nfa) = machine(text) else { panic!() };
    assert_eq!(nfa.states().count(), 3);
    assert!(nfa.accepts(["b", "a", "c"]) && !nfa.accepts(["a", "b", "a"]));
}

#[test]
fn each_mistake_has_its_place() {
    assert_eq!(
        said("%start p\np a q\np -> q\n%stat p\np 'a -> q"),
        [
            ": this line ends too soon",
            "->: unexpected `->`",
            "%stat: `%stat` is not a directive",
            "': this quote or class is never closed",
        ]
    );
    assert_eq!(said("p a -> q"), [": the automaton has no initial state"]);
    assert_eq!(
        said("%dfa\n%start p\np a -> p\np [a-z] -> q"),
        ["[a-z]: a `%dfa` cannot have a second move from one state on one token"]
    );
    assert_eq!(said("%start p\np a -> p q"), ["q: a finite automaton has no stack"]);
    assert_eq!(said("%states p\n%start p\np a -> q"), ["q: `q` is not among the `%states`"]);
    assert_eq!(
        said("%start p\n%stack Z\np a Z -> p AZ\np b A -> p"),
        ["AZ: `AZ` is read as several stack symbols"]
    );
    assert_eq!(said("%start p\np a Z -> p"), ["Z: `Z` is popped, but is never on the stack"]);
}

#[test]
fn a_pop_may_follow_a_comma() {
    let head = "%pda\n%start p\n%stack Z\n";
    assert_eq!(said(&format!("{head}p a, Z -> p")), ["Z: `Z` is read as what the move pops"]);
    assert!(said(&format!("{head}p a, b -> p\np a, Z ε -> p")).is_empty());
}
