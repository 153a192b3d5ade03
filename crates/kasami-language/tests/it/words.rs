//! Listing, counting and sampling.

use std::collections::BTreeMap;

use kasami_core::{CharClass, Grammar, GrammarBuilder, Limit, Limits};
use kasami_cyk::Count;
use kasami_language::{Samples, TreeCounts, Word, WordCounts, Words};
use kasami_testkit::{Forest, arbitrary_grammar, grammar, language, seeded};
use proptest::prelude::*;

use crate::support::tower;

fn words(grammar: &Grammar, max_length: u64) -> impl Iterator<Item = Word> + use<> {
    Words::new(grammar, max_length, &Limits::default()).unwrap().map(Result::unwrap)
}

fn word_counts(grammar: &Grammar, max_length: u64) -> Vec<String> {
    let counts = WordCounts::new(grammar, max_length, &Limits::default()).unwrap();
    counts.map(|count| count.unwrap().to_string()).collect()
}

fn samples(grammar: &Grammar, length: u64, seed: u64) -> Samples {
    Samples::new(grammar, length, seed, &Limits::default()).unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn words_counts_and_samples_are_those_of_brute_force(grammar in arbitrary_grammar()) {
        let mut expected = Vec::from_iter(language(&grammar, 5));
        expected.sort_by_key(Vec::len);
        prop_assert_eq!(&Vec::from_iter(words(&grammar, 5)), &expected);

        let trees = TreeCounts::new(&grammar, 5, &Limits::default()).unwrap();
        for (length, (words, trees)) in word_counts(&grammar, 5).into_iter().zip(trees).enumerate() {
            let layer = Vec::from_iter(expected.iter().filter(|word| word.len() == length));
            prop_assert_eq!(words, layer.len().to_string());
            let sum: Option<_> = layer.iter().map(|word| Forest::new(&grammar, word).count()).sum();
            prop_assert_eq!(trees.unwrap(), sum.map_or(Count::Infinite, Count::Finite));

            let drawn = Vec::from_iter(samples(&grammar, length as u64, 1).take(5));
            prop_assert_eq!(drawn.len(), if layer.is_empty() { 0 } else { 5 });
            prop_assert!(drawn.iter().all(|word| layer.contains(&word)));
        }
    }
}

/// `S → [first-last] | token`
fn class_or(first: char, last: char, token: &str) -> Grammar {
    let mut builder = GrammarBuilder::new();
    let start = builder.nonterminal("S");
    let class = builder.terminal(CharClass::new([first..=last]).unwrap());
    for terminal in [class, builder.token(token)] {
        builder.rule(start, [terminal.into()]);
    }
    builder.build(start)
}

#[test]
fn a_long_token_takes_its_place_within_a_class() {
    let listed = Vec::from_iter(words(&class_or('a', 'c', "be"), 1).flatten());
    assert_eq!(listed, ["a", "b", "be", "c"]);
}

#[test]
fn all_of_unicode_is_counted_and_listed_lazily() {
    let any = class_or(char::MIN, char::MAX, "a");
    assert_eq!(word_counts(&any, 1), ["0", "1112064"]);
    assert_eq!(words(&any, 1).nth(0xD800).unwrap(), ["\u{E000}"]);
}

#[test]
fn the_first_words_come_at_once_where_no_automaton_could_hold_their_length() {
    let names = Vec::from_iter('A'..='Z');
    let floors =
        names.windows(2).map(|it| format!("{} -> aa{1}aa | ab{1}ba | bb{1}bb", it[0], it[1]));
    let palindromes = grammar(&(Vec::from_iter(floors).join(";") + "; Z -> ε"));
    let second = words(&palindromes, 100).nth(1).unwrap().concat();
    assert_eq!(second, "a".repeat(49) + "bb" + &"a".repeat(49));
}

#[test]
fn counts_go_far_beyond_listing() {
    let catalan_50 = "1978261657756160653623774456";
    for text in ["S -> (S)S | ε", "S -> SS | (S) | ε"] {
        assert_eq!(word_counts(&grammar(text), 100)[100], catalan_50);
    }
}

#[test]
fn samples_are_uniform_over_trees_with_a_class_counted_by_its_size() {
    let cases = [
        (grammar("S -> (S)S | ε"), 8),
        (grammar("S -> SS | aE | b; E -> ε | F; F -> ε"), 3),
        (class_or('a', 'e', "c"), 1),
    ];
    for (grammar, length) in cases {
        let mut drawn = BTreeMap::<Word, f64>::new();
        for word in samples(&grammar, length, 3).take(20_000) {
            *drawn.entry(word).or_default() += 1.0;
        }
        let layer = Vec::from_iter(words(&grammar, length).filter(|it| it.len() as u64 == length));
        let trees = |word: &Word| -> f64 {
            Forest::new(&grammar, word).count().unwrap().to_string().parse().unwrap()
        };
        let all: f64 = layer.iter().map(trees).sum();
        for word in &layer {
            let expected = 20_000.0 * trees(word) / all;
            assert!((drawn[word] - expected).abs() < 4.0 * expected.sqrt(), "{word:?}");
        }
    }
}

#[test]
fn a_seed_fixes_the_samples_even_where_counts_overflow_a_float() {
    let brackets = grammar("S -> (S)S | [S]S | ε");
    let first = |seed| samples(&brackets, 1000, seed).next().unwrap();
    assert_eq!(first(1), first(1));
    assert_ne!(first(1), first(2));
    let round = first(1).iter().filter(|token| *token == "(").count();
    assert!((200..300).contains(&round), "{round}");
}

#[test]
fn what_cannot_be_done_is_refused() {
    let limits = Limits::default();
    let refusal = Samples::new(&grammar("S -> SS | a"), 1_000_000, 0, &limits).unwrap_err();
    assert_eq!(refusal.limit(), Limit::Steps);

    let doubling = tower(60, 2, &["a"]);
    assert_eq!(words(&doubling, 1_000_000_000).count(), 0);
    let few = limits.with(Limit::Steps, 1_000_000);
    let listed = Vec::from_iter(Words::new(&doubling, u64::MAX, &few).unwrap());
    assert!(matches!(listed[..], [Err(_)]));
}

#[test]
fn long_chains_and_long_rules_need_no_stack() {
    assert_eq!(Vec::from_iter(words(&tower(50_000, 1, &["a", ""]), 9)), [vec![], vec!["a"]]);
    assert_eq!(words(&tower(1, 50_000, &["a", "b"]), 50_000).nth(1).unwrap()[49_999], "b");
}
