#![cfg(feature = "graphs")]

use kasami_automata::{Machine, ReadOptions, read};
use kasami_render::Picture;
use kasami_testkit::seeded;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::pictures::{assert_no_labels_overlap, hostile_grammar, texts};

fn picture(text: &str) -> Picture<'static> {
    match read(text, &ReadOptions::default()).unwrap().0 {
        Machine::Finite(nfa) => Picture::finite_automaton(&nfa),
        Machine::Pushdown(pda) => Picture::pushdown_automaton(&pda),
        other => panic!("{other:?}"),
    }
}

fn labels(picture: &Picture<'_>) -> Vec<String> {
    texts(&picture.svg()).into_iter().map(|(text, _)| text).collect()
}

#[test]
fn parallel_moves_share_an_arrow() {
    let nfa = picture("%nfa\n%start p\n%accept q\np a, ',', ε -> q\nq b -> p, q");
    assert_eq!(labels(&nfa), ["a,',',ε", "b", "p", "q", "b"]);
    assert_eq!(nfa.svg().matches("<ellipse").count(), 3);
}

#[test]
fn a_unit_graph_has_an_arrow_for_each_unit_rule() {
    let picture = Picture::unit_graph(&hostile_grammar());
    assert_eq!(picture.svg().matches("<polygon").count(), 9);
    assert!(labels(&picture).contains(&"</script>".to_owned()));
}

#[test]
fn a_large_automaton_is_a_sentence_but_for_graphviz() {
    let moves: String = (0..500).map(|state| format!("q{state} a -> q{}\n", state + 1)).collect();
    let picture = picture(&format!("%nfa\n%start q0\n%accept q0\n{moves}"));
    assert!(matches!(&labels(&picture)[..], [sentence] if sentence.contains("too many to draw")));
    assert_eq!(picture.dot().matches("->").count(), 501);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_labels_overlap(moves in vec((0..7, select(&["a", "b", "ε", "'a long token'", "日"][..]), 0..7), 1..30)) {
        let moves: String = moves.iter().map(|(from, label, to)| format!("q{from} {label} -> q{to}\n")).collect();
        let svg = picture(&format!("%nfa\n%start q0\n%accept q0\n{moves}")).svg();
        prop_assert!(svg.contains("<ellipse"));
        assert_no_labels_overlap(&svg);
    }
}
