//! A grammar cut by an automaton.

use kasami_automata::{Nfa, intersect, subtract};
use kasami_core::{Limits, analysis};
use kasami_testkit::{arbitrary_weighted_grammar, grammar, language, seeded, weights};
use proptest::prelude::*;

use crate::support::{arbitrary_nfa, paths};

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn words_keep_their_weights_and_nothing_is_useless(
        grammar in arbitrary_weighted_grammar(),
        nfa in arbitrary_nfa(),
    ) {
        let limits = Limits::default();
        let (dfa, regular) = (nfa.determinise(&limits).unwrap(), paths(&nfa));
        let original = weights(&grammar, 3);
        for (cut, is_inside) in [(intersect(&grammar, &dfa, &limits), true), (subtract(&grammar, &dfa, &limits), false)] {
            let cut = cut.unwrap();
            prop_assert_eq!(analysis::useless(&cut), []);
            let mut expected = language(&grammar, 3);
            expected.retain(|word| regular.contains(word) == is_inside);
            prop_assert_eq!(language(&cut, 3), expected);
            for (word, weight) in weights(&cut, 3) {
                prop_assert!((weight / original[&word] - 1.0).abs() < 1e-6);
            }
        }
    }
}

#[test]
fn a_small_product_has_the_triples_of_the_textbook_and_no_helpers() {
    let limits = Limits::default();
    let even = Nfa::from_grammar(&grammar("E -> aO | bE | ε; O -> aE | bO"), &limits).unwrap();
    let cut = intersect(&grammar("S -> aSb | ε"), &even.determinise(&limits).unwrap(), &limits);
    let rules: Vec<String> = cut.unwrap().rules().map(|rule| rule.to_string()).collect();
    assert_eq!(rules, ["S_0_0 -> 'a' S_1_0 'b'", "S_0_0 -> ε", "S_1_0 -> 'a' S_0_0 'b'"]);
}
