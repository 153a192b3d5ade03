//! Every pass keeps its promises on random grammars.

use std::collections::HashSet;

use kasami_core::analysis::{self, Form};
use kasami_core::{Grammar, Limits, Rule};
use kasami_testkit::{arbitrary_grammar, language, seeded};
use kasami_transform::{Note, Pass, Pipeline, Property};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::run;

fn holds(property: Property, grammar: &Grammar) -> bool {
    let start = grammar.start();
    grammar.rules().all(|rule: Rule<'_>| match property {
        Property::StartApart => !rule.rhs().contains(&start.into()),
        Property::ShortRules => rule.rhs().len() <= 2,
        Property::NoInnerEmptyRules => !rule.rhs().is_empty() || rule.lhs() == start,
        Property::NoEmptyRules => !rule.rhs().is_empty(),
        Property::NoUnitRules => rule.unit_target().is_none(),
        Property::TerminalsApart => {
            rule.rhs().len() < 2 || rule.nonterminals().count() == rule.rhs().len()
        }
        _ => panic!("{property:?} has no test"),
    })
}

fn assert_keeps_language(pipeline: &Pipeline, grammar: &Grammar) -> Grammar {
    let outcome = pipeline.run(grammar, &Limits::default()).unwrap();
    let mut expected = language(grammar, 4);
    if outcome.notes().iter().any(|note| matches!(note, Note::EmptyWordLost { .. })) {
        assert!(expected.remove(&Vec::new()), "{pipeline} lost an ε that was not there");
    }
    assert_eq!(language(outcome.grammar(), 4), expected, "{pipeline}");
    outcome.into_grammar()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn each_pass_keeps_the_language(grammar in arbitrary_grammar()) {
        for &pass in Pass::ALL {
            assert_keeps_language(&Pipeline::new([pass]), &grammar);
        }
    }

    #[test]
    fn named_orders_reach_their_forms(grammar in arbitrary_grammar()) {
        for order in Pipeline::named_orders() {
            let cnf = assert_keeps_language(&order, &grammar);
            prop_assert!(order.promised_cnf().unwrap().holds(&cnf), "{order}: {cnf:?}");
        }
        prop_assert_eq!(analysis::useless(&run(&grammar, "compact")), []);
    }

    #[test]
    fn greibach_form_is_reached(grammar in arbitrary_grammar()) {
        let gnf = assert_keeps_language(&Pipeline::gnf(), &grammar);
        prop_assert!(Form::Gnf.holds(&gnf), "{gnf:?}");
        prop_assert_eq!(analysis::useless(&gnf), []);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn passes_establish_and_destroy_only_what_they_declare(
        grammar in arbitrary_grammar(),
        preparation in vec(select(&Pass::ALL[..13]), 0..5),
    ) {
        use Property::*;
        let limits = Limits::default().with(kasami_core::Limit::Rules, 2_000);
        let Ok(before) = Pipeline::new(preparation).run(&grammar, &limits) else { return Ok(()) };
        let before = before.grammar();
        for &pass in Pass::ALL {
            let Ok(after) = pass.apply(before, &limits) else { continue };
            let is_spared = pass.needs().is_some_and(|needs| needs.iter().all(|&need| holds(need, before)));
            for property in [StartApart, ShortRules, NoInnerEmptyRules, NoEmptyRules, NoUnitRules, TerminalsApart] {
                let survives = holds(property, before) && (is_spared || !pass.destroys().contains(&property));
                if survives || pass.establishes().contains(&property) {
                    prop_assert!(holds(property, after.grammar()), "{pass} {property:?} {before:?}");
                }
            }
        }
    }

    #[test]
    fn no_left_recursion_remains(grammar in arbitrary_grammar()) {
        prop_assert!(analysis::left_recursive_groups(&run(&grammar, "left-recursion")).is_empty());
    }

    #[test]
    fn no_two_factored_rules_begin_alike(grammar in arbitrary_grammar()) {
        let factored = run(&grammar, "left-factor");
        let mut seen = HashSet::new();
        prop_assert!(factored.rules().all(|rule| seen.insert((rule.lhs(), rule.rhs().first()))));
    }

    #[test]
    fn merging_twice_finds_nothing_more(grammar in arbitrary_grammar()) {
        let merged = run(&grammar, "bin,term,merge");
        prop_assert_eq!(run(&merged, "merge"), merged);
    }
}
