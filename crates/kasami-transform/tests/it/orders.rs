//! Which orders work, why the others do not, and how they compare.

use std::collections::BTreeMap;

use kasami_core::analysis::Form;
use kasami_core::{Limit, Limits};
use kasami_testkit::grammar;
use kasami_transform::{Comparison, Pipeline};

use crate::pipeline;
use crate::textbook::BLOW_UP;

fn permutations() -> Vec<Pipeline> {
    Comparison::standard_orders().into_iter().filter(|order| order.name().is_none()).collect()
}

#[test]
fn the_twenty_promised_orders_are_those_that_work() {
    let hard = grammar("S -> ASA | aB | ε; A -> B | S; B -> b | ε | BBb");
    let comparison = Comparison::new(&hard, &permutations(), &Limits::default());
    assert_eq!(comparison.trials().len(), 120);
    for trial in comparison.trials() {
        assert_eq!(trial.reached(), trial.order().promised_cnf(), "{}", trial.order());
    }
    assert_eq!(comparison.trials().iter().filter(|trial| trial.reached().is_some()).count(), 20);
}

#[test]
fn the_valid_orders_fall_in_three_groups_on_the_blow_up() {
    let mut valid = permutations();
    valid.retain(|order| order.promised_cnf() == Some(Form::Cnf));
    let mut groups = BTreeMap::new();
    for trial in Comparison::new(&grammar(BLOW_UP), &valid, &Limits::default()).trials() {
        let size = trial.size().unwrap();
        *groups.entry((size.nonterminals, size.rules)).or_insert(0) += 1;
    }
    assert_eq!(groups, BTreeMap::from([((18, 125), 10), ((700, 1259), 5), ((1394, 1953), 5)]));
}

#[test]
fn an_order_that_blows_up_is_a_row_like_any_other() {
    let limits = Limits::default().with(Limit::Rules, 200);
    let comparison = Comparison::new(&grammar(BLOW_UP), &Pipeline::named_orders(), &limits);
    let sipser = &comparison.trials()[2];
    assert_eq!((sipser.sizes().len(), sipser.size()), (1, None));
    assert!(sipser.blow_up().unwrap().advice().unwrap().contains("2^8"));
    assert_eq!(comparison.best().unwrap().order().name(), Some("compact"));
}

#[test]
fn a_list_that_cannot_work_is_explained() {
    for (passes, reason) in [
        ("start,bin,unit,del,term", "`del` makes unit rules, so `unit` must come after it"),
        ("start,del,unit,term", "nothing removes long right sides, so `bin` must be added"),
        (
            "del,start,unit,bin,term",
            "`start` leaves an ε-rule on the old start symbol, so `del` must come after it",
        ),
        ("saturate,bin", "nothing removes terminals beside other symbols, so `term` must be added"),
    ] {
        let obstacles = pipeline(passes).obstacles_to_cnf();
        assert_eq!(obstacles.iter().map(ToString::to_string).collect::<Vec<_>>(), [reason]);
    }
}

#[test]
fn orders_read_back_from_their_names() {
    for order in Comparison::standard_orders() {
        assert_eq!(pipeline(&order.to_string()), order);
    }
    let error = "start,bim".parse::<Pipeline>().unwrap_err();
    assert!(error.to_string().starts_with("`bim` is not a pass"));
}
