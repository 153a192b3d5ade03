//! Between finite automata and grammars.

use kasami_automata::{FromGrammarError, Nfa};
use kasami_core::analysis::Form;
use kasami_core::{Limit, Limits};
use kasami_testkit::{all_words_for, arbitrary_grammar, grammar, language, seeded};
use proptest::prelude::*;

use crate::support::{LENGTH, arbitrary_nfa, has_path, paths};

fn convert(text: &str) -> Result<Nfa, FromGrammarError> {
    Nfa::from_grammar(&grammar(text), &Limits::default().with(Limit::States, 1000))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_automaton_survives_both_linear_forms(nfa in arbitrary_nfa()) {
        let limits = Limits::default();
        for (form, grammar) in [
            (Form::RightLinear, nfa.to_grammar()),
            (Form::StronglyRightLinear, nfa.to_right_linear(&limits).unwrap()),
            (Form::StronglyLeftLinear, nfa.to_left_linear(&limits).unwrap()),
        ] {
            prop_assert!(form.holds(&grammar));
            prop_assert_eq!(language(&grammar, LENGTH), paths(&nfa));
            prop_assert_eq!(paths(&Nfa::from_grammar(&grammar, &limits).unwrap()), paths(&nfa));
        }
    }

    #[test]
    fn a_grammar_that_converts_keeps_its_language(grammar in arbitrary_grammar()) {
        match Nfa::from_grammar(&grammar, &Limits::default()) {
            Ok(nfa) => {
                let words = all_words_for(&grammar, LENGTH).into_iter().filter(|word| has_path(&nfa, word));
                prop_assert_eq!(language(&grammar, LENGTH), words.collect());
            }
            Err(_) => prop_assert!(!Form::RightLinear.holds(&grammar) && !Form::LeftLinear.holds(&grammar)),
        }
    }
}

#[test]
fn groups_may_recur_on_different_sides() {
    for text in [
        "S -> LRL; L -> La | Mb | ε; M -> LR; R -> bR | a",
        "S -> AbS | A; A -> AB | ε; B -> aB | b",
        "S -> a | aSbU; U -> U",
    ] {
        assert_eq!(paths(&convert(text).unwrap()), language(&grammar(text), LENGTH), "{text}");
    }
}

#[test]
fn the_rules_in_the_way_are_named() {
    let message = |text| convert(text).unwrap_err().to_string();
    assert_eq!(message("S -> aSb | ε"), "`S -> 'a' S 'b'` is neither left-linear nor right-linear");
    assert_eq!(
        message("S -> aT | ε; T -> Sb"),
        "`T -> S 'b'` recurs on the left but `S -> 'a' T` on the right"
    );
}

#[test]
fn shared_tails_and_heads_are_not_copied_but_doubling_meets_the_limit() {
    let chain = |rules: fn(char, char) -> String| {
        let levels = ('A'..='Y').zip('B'..).map(|(upper, lower)| rules(upper, lower));
        convert(&format!("{}; Z -> a", levels.collect::<Vec<_>>().join(";")))
    };
    assert_eq!(chain(|x, y| format!("{x} -> a{y} | b{y}")).unwrap().states().count(), 27);
    assert_eq!(chain(|x, y| format!("{x} -> {y}a | {y}b")).unwrap().states().count(), 27);
    assert!(matches!(chain(|x, y| format!("{x} -> {y}{y}")), Err(FromGrammarError::Limit(_))));
}
