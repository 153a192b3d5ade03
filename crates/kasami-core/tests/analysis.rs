//! The analyses, on worked examples and against brute force.

use kasami_core::analysis::{self, Form, ShortestWords, UnitGraph};
use kasami_core::{Grammar, GrammarBuilder, Limit, Limits, NonterminalId, TerminalId};
use kasami_testkit::{Forest, Word, arbitrary_grammar, grammar, languages, seeded};
use proptest::prelude::*;

fn names(grammar: &Grammar, ids: impl IntoIterator<Item = NonterminalId>) -> String {
    ids.into_iter().map(|id| grammar.name(id)).collect()
}

fn groups(grammar: &Grammar, groups: Vec<Vec<NonterminalId>>) -> Vec<String> {
    groups.into_iter().map(|group| names(grammar, group)).collect()
}

fn spell(grammar: &Grammar, terminals: impl IntoIterator<Item = TerminalId>) -> Word {
    terminals.into_iter().map(|id| grammar.terminal(id).example_token().into()).collect()
}

#[test]
fn nullable_symbols_are_found_round_by_round() {
    let g = grammar("S -> AB; A -> aA | ε; B -> bB | A");
    let nullable = analysis::nullable(&g);
    assert_eq!(groups(&g, nullable.rounds().map(<[_]>::to_vec).collect()), ["A", "B", "S"]);
}

#[test]
fn what_only_a_dead_rule_reaches_is_useless() {
    let g = grammar("S -> AB | b | U; A -> C; C -> c; B -> bB");
    assert_eq!(names(&g, analysis::reachable(&g).iter()), "SABUC");
    assert_eq!(names(&g, analysis::generating(&g).iter()), "SAC");
    assert_eq!(names(&g, analysis::useless(&g)), "ABUC");
    assert_eq!(names(&g, analysis::undefined(&g)), "U");
}

#[test]
fn cycles_that_add_no_token_leave_a_language_finite() {
    for text in ["X -> Y | p; Y -> X", "S -> SE | a; E -> EE | ε", "S -> a | B; B -> bB", "S -> aS"]
    {
        assert!(analysis::is_finite(&grammar(text)), "{text}");
    }
    assert!(!analysis::is_finite(&grammar("S -> SE | a; E -> F | ε; F -> ε | b")));
}

#[test]
fn the_unit_graph_gives_cycles_and_pairs() {
    let g = grammar("S -> A | B; A -> S | a; B -> B | C; C -> cS");
    let graph = UnitGraph::new(&g);
    assert_eq!(groups(&g, graph.cycles()), ["SA", "B"]);
    assert_eq!(groups(&g, graph.components()), ["C", "B", "SA"]);
    let pairs: Vec<_> = graph.pairs().map(|(a, b)| names(&g, [a, b])).collect();
    assert_eq!(pairs.join(" "), "SS SA SB SC AA AS AB AC BB BC CC");
}

#[test]
fn left_recursion_is_found_behind_nullable_symbols() {
    let g = grammar("S -> NSa | A; N -> ε | n; A -> Bb | aS; B -> Ac; R -> rR | AR");
    assert_eq!(groups(&g, analysis::left_recursive_groups(&g)), ["S", "AB"]);
}

#[test]
fn each_form_is_told_from_the_others() {
    let forms = |text| {
        let held = Form::ALL.iter().filter(|form| form.holds(&grammar(text)));
        held.map(|form| form.name()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(forms("R -> RY | x; Y -> y"), "cnf-classic");
    assert_eq!(forms("S -> AA | ε; A -> a"), "cnf");
    assert_eq!(forms("S -> aS | ε"), "linear right-linear strongly-right-linear");
    assert_eq!(forms("S -> Sa | ε"), "linear left-linear strongly-left-linear");
    assert_eq!(forms("S -> aB | ε; B -> b"), "gnf linear right-linear");
    assert_eq!(forms("S -> aSb | ε"), "linear");
}

/// `N0 -> N1 …`, `N1 -> N2 …`, with `copies` of the next nonterminal in each, and `N0 -> N0 N0`.
fn tower(height: usize, copies: usize) -> Grammar {
    let mut builder = GrammarBuilder::new();
    let ids: Vec<_> = (0..=height).map(|n| builder.nonterminal(&format!("N{n}"))).collect();
    for pair in ids.windows(2) {
        builder.rule(pair[0], vec![pair[1].into(); copies]);
    }
    let a = builder.token("a");
    builder.rule(ids[height], [a.into()]);
    builder.rule(ids[0], [ids[0].into(); 2]);
    builder.build(ids[0])
}

#[test]
fn a_long_chain_does_not_overflow_the_stack() {
    let g = tower(100_000, 1);
    assert!(UnitGraph::new(&g).cycles().is_empty());
    let pumping = analysis::pumping_word(&g, &Limits::default()).unwrap().unwrap();
    assert_eq!(pumping.parts.concat().len(), 2);
}

#[test]
fn an_astronomical_pumping_word_is_refused() {
    let g = tower(70, 2);
    assert!(!analysis::is_finite(&g));
    assert_eq!(analysis::pumping_word(&g, &Limits::default()).unwrap_err().limit(), Limit::Memory);
}

/// The length of the longest word with a tree of at most this height, capped to avoid overflow.
fn longest_by_height(grammar: &Grammar, height: usize) -> Option<u128> {
    let mut longest = grammar.per_nonterminal(None::<u128>);
    for _ in 0..height {
        let below = longest.clone();
        for rule in grammar.rules() {
            let parts = rule.rhs().iter().map(|s| s.as_nonterminal().map_or(Some(1), |n| below[n]));
            longest[rule.lhs()] = longest[rule.lhs()].max(parts.sum());
        }
    }
    longest[grammar.start()]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn nullable_and_shortest_words_agree_with_brute_force(g in arbitrary_grammar()) {
        let (nullable, shortest) = (analysis::nullable(&g), ShortestWords::new(&g));
        let generating = analysis::generating(&g);
        for (id, words) in languages(&g, 4).iter() {
            prop_assert_eq!(nullable.contains(id), words.contains(&Word::new()));
            let length = shortest.length(&[id.into()]);
            prop_assert_eq!(generating.contains(id), length.is_some());
            let expected = words.iter().map(|word| word.len() as u64).min();
            prop_assert_eq!(length.filter(|&length| length <= 4), expected);
            if expected.is_some() {
                prop_assert!(words.contains(&spell(&g, shortest.word(&[id.into()]))));
            }
        }
    }

    #[test]
    fn an_infinite_language_has_a_word_that_pumps(g in arbitrary_grammar()) {
        let pumping = analysis::pumping_word(&g, &Limits::default()).unwrap();
        prop_assert_eq!(pumping.is_none(), analysis::is_finite(&g));
        prop_assert_eq!(pumping.is_none(), longest_by_height(&g, 6) == longest_by_height(&g, 30));
        if let Some(pumping) = pumping {
            let [u, v, x, y, z] = pumping.parts;
            prop_assert!(v.len() + y.len() > 0);
            for times in 0..3 {
                let word = spell(&g, [&u[..], &v.repeat(times), &x, &y.repeat(times), &z].concat());
                prop_assert!(Forest::new(&g, &word).accepts(), "{:?}", word);
            }
        }
    }
}
