//! Equality, inclusion and overlap.

use std::collections::BTreeSet;

use kasami_core::{Grammar, GrammarBuilder, Limit, Limits, Symbol};
use kasami_language::{Answer, Method, Search, Side, Verdict, Word};
use kasami_testkit::{Forest, arbitrary_grammar, grammar, language, seeded};
use kasami_transform::Pipeline;
use proptest::prelude::*;

use crate::support::tower;

const DEPTH: usize = 6;

fn assert_is_sound<'a>(answer: &Answer<Word>, witnesses: impl Iterator<Item = &'a Word>) {
    let witnesses = BTreeSet::from_iter(witnesses);
    let least = witnesses.iter().map(|word| word.len()).min();
    if let Verdict::Found { witness, is_shortest } = &answer.verdict {
        assert!(witness.len() > DEPTH || witnesses.contains(witness), "{answer:?}");
        if *is_shortest {
            return assert_eq!(least, Some(witness.len()).filter(|&length| length <= DEPTH));
        }
    }
    assert!(least.is_none_or(|least| least as u64 > answer.checked_length), "{answer:?}");
}

/// A small effort makes the later methods take their turn.
fn assert_all_are_sound(first: &Grammar, second: &Grammar, effort: u32) {
    let (a, b) = (language(first, DEPTH), language(second, DEPTH));
    for search in [Search::new().up_to(DEPTH as u64), Search::new().with_effort(1 << effort)] {
        let answer = search.difference(first, second).unwrap();
        assert_eq!(answer.shortfall, None);
        if let Some(found) = answer.witness().filter(|found| found.word.len() <= 2 * DEPTH) {
            assert_eq!(Forest::new(first, &found.word).accepts(), found.side == Side::First);
        }
        assert_is_sound(&answer.map(|found| found.word), a.symmetric_difference(&b));
        assert_is_sound(&search.excess(first, second).unwrap(), a.difference(&b));
        assert_is_sound(&search.overlap(first, second).unwrap(), a.intersection(&b));
    }
}

fn without_rule(grammar: &Grammar, index: usize) -> Grammar {
    let mut builder = GrammarBuilder::with_symbols_of(grammar);
    let kept = grammar.rules().enumerate().filter(|(at, _)| *at != index % grammar.rules().len());
    kept.for_each(|(_, rule)| builder.keep(rule));
    builder.build(grammar.start())
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn two_grammars(first in arbitrary_grammar(), second in arbitrary_grammar(), effort in 12..21u32) {
        assert_all_are_sound(&first, &second, effort);
    }

    #[test]
    fn a_grammar_and_its_normal_form_less_a_rule(
        grammar in arbitrary_grammar(),
        rule in 0..1000usize,
        effort in 12..21u32,
    ) {
        let normal = Pipeline::bin_first().run(&grammar, &Limits::default()).unwrap();
        assert_all_are_sound(&grammar, &without_rule(normal.grammar(), rule), effort);
        assert_all_are_sound(&without_rule(&grammar, rule), &grammar, effort);
    }
}

#[test]
fn each_answer_names_the_cheapest_method_that_gives_it() {
    let search = Search::new().up_to(40);
    for (first, second, method, is_proved) in [
        (
            "S -> aSb | ε | U; U -> U",
            "T -> ε @0.5 | aVb @0.5; V -> aTb | ε",
            Method::Renaming,
            true,
        ),
        ("S -> aS | ε", "S -> Saa | a | ε", Method::Automata, true),
        ("S -> SS | (S) | ε", "S -> SS | (S)S | ε", Method::Derivations, true),
        ("S -> (S)S | ε", "S -> S(S) | ε", Method::Fingerprints, false),
        ("S -> (S)S | ε", "S -> SS | (S) | ε", Method::WordSets, false),
    ] {
        let answer = search.difference(&grammar(first), &grammar(second)).unwrap();
        assert_eq!((answer.method, answer.verdict == Verdict::Proved), (method, is_proved));
        assert!(answer.witness().is_none() && answer.checked_length >= 40);
    }
}

#[test]
fn one_automaton_decides_overlap_and_inclusion() {
    let (matched, search) = (grammar("S -> aSb | ε"), Search::new());
    let overlap = search.overlap(&grammar("S -> aaS | B | a; B -> bbB | b"), &matched).unwrap();
    let excess = search.excess(&matched, &grammar("S -> aS | B; B -> bB | ε")).unwrap();
    assert_eq!((overlap.verdict, overlap.method), (Verdict::Proved, Method::Automata));
    assert_eq!((excess.verdict, excess.method), (Verdict::Proved, Method::Automata));
}

/// Brackets of two kinds that nest at most so deep.
fn shallow_brackets(depth: usize) -> Grammar {
    let mut builder = GrammarBuilder::new();
    let levels = Vec::from_iter((0..=depth).map(|at| builder.nonterminal(&format!("D{at}"))));
    for (at, &level) in levels.iter().enumerate() {
        builder.rule(level, []);
        for (&inner, pair) in levels.get(at + 1).into_iter().cycle().zip([["(", ")"], ["[", "]"]]) {
            let [open, close] = pair.map(|token| Symbol::from(builder.token(token)));
            builder.rule(level, [open, inner.into(), close, level.into()]);
        }
    }
    builder.build(levels[0])
}

#[test]
fn fingerprints_find_a_difference_among_more_words_than_could_be_listed() {
    let all = grammar("S -> (S)S | [S]S | ε");
    let answer = Search::new().difference(&shallow_brackets(30), &all).unwrap();
    let Verdict::Found { witness, is_shortest: true } = answer.verdict else {
        panic!("{answer:?}")
    };
    assert_eq!(witness.word.concat(), "(".repeat(31) + &")".repeat(31));
    assert_eq!((witness.side, answer.method), (Side::Second, Method::Fingerprints));
}

#[test]
fn sampling_finds_a_difference_that_ambiguity_hides() {
    let common = "S -> SS | (S) | [S] | <S> | ε";
    let more = format!("{common} | TTTT; T -> tttttttttt");
    let search = Search::new().with_effort(1 << 24);
    let answer =
        search.difference(&grammar("S -> (S)S | [S]S | <S>S | ε"), &grammar(&more)).unwrap();
    let Verdict::Found { witness, is_shortest: false } = answer.verdict else {
        panic!("{answer:?}")
    };
    assert_eq!((witness.word.concat(), answer.method), ("t".repeat(40), Method::Sampling));
}

#[test]
fn falling_short_of_a_length_says_how_far_it_came() {
    let limits = Limits::default().with(Limit::Steps, 1 << 22);
    let search = Search::new().up_to(1_000_000_000).with_limits(limits);
    let answer = search.difference(&grammar("S -> (S)S | ε"), &grammar("S -> S(S) | ε")).unwrap();
    assert_eq!(answer.shortfall.unwrap().limit(), Limit::Steps);
    assert!((20..200).contains(&answer.checked_length));
}

#[test]
fn words_too_long_to_write_prove_nothing() {
    for height in [60, 70] {
        let [first, second] = ["a", "b"].map(|end| tower(height, 2, &[end]));
        let answer = Search::new().with_effort(1 << 22).difference(&first, &second).unwrap();
        assert_eq!(answer.verdict, Verdict::NoneFound);
    }
}
