//! The pushdown automaton gives the verdicts, errors, trees and counts that a chart gives.

use std::cell::Cell;

use kasami_core::{Grammar, Limits, Split};
use kasami_testkit::{arbitrary_grammar, grammar, is_tree_of, seeded, word};
use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::budget;
use crate::pushdown;
use crate::tuning::Tuning;
use crate::{Count, Engine, Parser};

/// What the automaton found by itself.
#[derive(Debug, Default, PartialEq)]
struct Found {
    tree: bool,
    count: Option<BigUint>,
}

fn check(grammar: &Grammar, text: &str) -> Found {
    let parser = Parser::new(grammar).with_engine(Engine::Textbook);
    let tuning = Tuning {
        least_tokens_for_pushdown: 0,
        extra_credit: 1 << 40,
        extra_memo_misses: 4 * (text.len() % 4),
        least_depth_to_sweep: 2 + text.len() as u32 % 3,
        ..parser.tuning
    };
    let (compiled, limits) = (&parser.compiled, Limits::default());
    let letters = parser.letters(&text).unwrap();
    let verdict = pushdown::parse(compiled, &letters, &tuning, &mut budget()).unwrap().unwrap();
    let recognized = pushdown::recognize(compiled, 0, letters.chunks(5), &tuning, &mut budget());
    assert_eq!(recognized.unwrap(), Some(parser.recognize(text).unwrap()), "{text}");
    let (trace, truth) = match (verdict, parser.parse(text).unwrap()) {
        (Ok(trace), Ok(truth)) => (trace, truth),
        (found, truth) => {
            assert_eq!(found.err(), truth.err(), "{text}");
            return Found::default();
        }
    };
    let tree = trace.tree(compiled, &letters, &limits).unwrap();
    if let Some(tree) = &tree {
        assert!(is_tree_of(grammar, tree, &word(text)));
        assert_eq!(*tree, truth.tree().unwrap(), "{text}");
    }
    let count = trace.count(compiled, &letters, &limits).unwrap();
    if let Some(count) = &count {
        assert_eq!(Count::Finite(count.clone()), truth.count().unwrap(), "{text}");
    }
    Found { tree: tree.is_some(), count }
}

/// Checks each beginning of a word that follows a pattern where it can, and counts the ambiguous
/// ones that needed no chart.
fn check_along(grammar: &Grammar, pattern: &str, ambiguous: &Cell<usize>) {
    let parser = Parser::new(grammar);
    let (mut prefix, mut text) = (parser.prefix(), String::new());
    for wish in pattern.chars().cycle().take(13) {
        let found = check(grammar, &text);
        if found.tree && found.count > Some(1u8.into()) {
            ambiguous.set(ambiguous.get() + 1);
        }
        match [wish, 'a', 'b'].into_iter().find(|it| prefix.push(&it.to_string()).is_ok()) {
            Some(letter) => text.push(letter),
            None => break,
        }
    }
    check(grammar, &format!("{text}{pattern}"));
}

#[test]
fn on_random_grammars() {
    let ambiguous = Cell::new(0);
    let by_characters = |grammar: &Grammar| grammar.split() != Split::Words;
    let grammars = arbitrary_grammar().prop_filter("the text has no spaces", by_characters);
    let outcome =
        TestRunner::new(seeded(600)).run(&(grammars, "[ab]{1,5}"), |(grammar, pattern)| {
            check_along(&grammar, &pattern, &ambiguous);
            Ok(())
        });
    outcome.unwrap();
    assert!(ambiguous.get() > 100, "only {} ambiguous words were counted", ambiguous.get());
}

/// Adjacent repetitions are what makes positions share a frame.
#[test]
fn on_random_grammars_of_repetitions() {
    let ambiguous = Cell::new(0);
    let sides = |symbols: &str| format!("[{symbols}]{{1,3}}( \\| [{symbols}]{{1,3}}){{0,2}}");
    let rules = format!(
        "S -> {}; A -> {}; B -> {}; W -> Wa \\| (ε|a|Wb \\| ε); V -> (Va|Vaa|aV|Vab) \\| (ε|a|b)",
        sides("ABWV"),
        sides("BWVab"),
        sides("WVab"),
    );
    let rules = proptest::string::string_regex(&rules.replace("[ABWV]", "[ABWVb]")).unwrap();
    let outcome =
        TestRunner::new(seeded(400)).run(&(rules, "a{1,6}[ab]{0,4}"), |(rules, pattern)| {
            check_along(&grammar(&rules), &pattern, &ambiguous);
            check_memo(&grammar(&rules), 60, &mut ChaCha8Rng::seed_from_u64(0));
            Ok(())
        });
    outcome.unwrap();
    assert!(ambiguous.get() > 500, "only {} ambiguous words were counted", ambiguous.get());
}

/// Recognition keeps one frame for a whole right-recursive list, whatever else its rules allow.
#[test]
fn on_random_grammars_of_right_recursive_lists() {
    let rules = "S -> [abLM]{0,2}L[abLM]{0,2}; L -> (a|b|ab|M|aM)L \\| (ε|a|b)( \\| [abLM]{1,3})?; \
                 M -> (a|b|bL)M \\| (ε|a|b)( \\| [abS]{1,3})?";
    let rules = proptest::string::string_regex(rules).unwrap();
    let outcome = TestRunner::new(seeded(600)).run(&(rules, "[ab]{1,6}"), |(rules, pattern)| {
        check_along(&grammar(&rules), &pattern, &Cell::new(0));
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn on_lists_with_gaps_whichever_way_they_lean() {
    let text = format!("[{}a]", "(a,[_a__,(a,b,a)]),[(a_),__[b]],".repeat(3));
    for lists in ["L -> V | V,L; W -> _W | EE", "L -> V | L,V; W -> W_ | EE"] {
        let rules = format!("V -> W(L)W | W[L]W | WAW; {lists}; E -> ε; A -> a | B; B -> b");
        assert_eq!(check(&grammar(&rules), &text), Found { tree: true, count: Some(1u8.into()) });
    }
}

/// The memo sheds the frames below its window, and has to get the same ones back.
fn check_memo(grammar: &Grammar, length: usize, rng: &mut ChaCha8Rng) {
    let mut truth = Parser::new(grammar);
    let (mut prefix, mut tokens) = (truth.prefix(), Vec::new());
    let mut wishes = ["(", ")", "[", "]", "a", "b", "é", "_"];
    for _ in 0..length {
        wishes.shuffle(rng);
        // Closing more often than opening keeps the word coming back to the bottom.
        let eager = if rng.random_bool(0.3) { &[")", "]"][..] } else { &[] };
        tokens.extend(eager.iter().chain(&wishes).find(|it| prefix.push(it).is_ok()).copied());
    }
    let mut parser = truth.clone();
    truth.tuning.least_tokens_for_pushdown = usize::MAX;
    for least_depth_to_sweep in [6, 3, 2, 4] {
        parser.tuning = Tuning {
            least_tokens_for_pushdown: 0,
            bytes_per_stretch: 99,
            extra_credit: 5_000 * length as i64,
            extra_memo_misses: length,
            least_depth_to_sweep,
            ..parser.tuning
        };
        let text = tokens.join(if grammar.split() == Split::Words { "\u{2003}" } else { "" });
        assert_eq!(parser.recognize(&text), truth.recognize(&text), "{grammar:?}: {text}");
        if let Some(token) = tokens.iter_mut().rev().nth(rng.random_range(0..length / 10)) {
            *token = "]";
        }
    }
}

#[test]
fn on_long_words_that_nest_at_random() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let spaced = "%split words\nS -> '(' S ')' S | '[' S 'a' S ']' S | 'é' S | ε";
    for rules in [
        grammar("S -> (S)S | [S]S | aS | ε"),
        grammar("S -> SV | ε; V -> (S) | [S] | (S]a | [S)é"),
        grammar("S -> SV | ε; V -> OSC | W[WSW]W | a; O -> W(W; C -> W)W; W -> W_ | ε"),
        // What `_` does depends on a deep frame, and it pops none.
        grammar("S -> (P_)S | [P]S | ε; P -> aP | éP | )P | [ | [_a"),
        kasami_syntax::read(spaced, &Default::default()).unwrap().grammar,
    ] {
        check_memo(&rules, 3000, rng);
    }
}

#[test]
fn a_dangling_else_needs_no_chart() {
    let grammar = grammar("L -> S | LS; S -> iS | iSeS | (L) | a");
    let found = check(&grammar, "iiaeai(iiiaeaea)eiaeiaea");
    assert!(found.tree && found.count > Some(2u8.into()));
}

/// A gap of `n` between two brackets can be divided between them in `n + 1` ways.
#[test]
fn local_ambiguities_multiply_in_little_memory() {
    let grammar = grammar("V -> OC | OLC; L -> V | LV; O -> W[W; C -> W]W; W -> W_ | ε");
    let (mut text, mut truth) = (String::from("["), BigUint::from(1u8));
    for nth in 0..1500usize {
        let gaps = [nth * 7 % 90, nth % 5];
        text += &format!("{}[{}]", "_".repeat(gaps[0]), "_".repeat(gaps[1]));
        truth *= (gaps[0] + 1) * (gaps[1] + 1);
    }
    text.push(']');
    let limits = Limits::default().with(kasami_core::Limit::Memory, 100 * text.len() as u64);
    let parser = Parser::new(&grammar).with_limits(limits);
    let forest = parser.parse(&text).unwrap().unwrap();
    assert_eq!(forest.count().unwrap(), Count::Finite(truth));
    assert!(is_tree_of(&grammar, &forest.tree().unwrap(), &word(&text)));
}

#[test]
fn it_gives_up_where_transitions_never_repeat_or_each_token_unwinds_the_stack() {
    for rules in ["S -> SS | a", "S -> Aa; A -> aA | ε"] {
        let parser = Parser::new(&grammar(rules));
        let letters = parser.letters(&"a".repeat(5000)).unwrap();
        let verdict = pushdown::parse(&parser.compiled, &letters, &parser.tuning, &mut budget());
        assert!(matches!(verdict, Ok(None)));
    }
}
