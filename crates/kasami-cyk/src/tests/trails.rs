//! A tree that is read from remembered steps is the one that a chart gives.

use kasami_core::{Grammar, Limits};
use kasami_testkit::{arbitrary_grammar, grammar, is_tree_of, seeded, word};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::budget;
use crate::sparse::{Stack, Trail};
use crate::tuning::Tuning;
use crate::word::letters_of;
use crate::{Engine, Parser};

/// Says whether the word has a trail.
fn check(grammar: &Grammar, text: &str) -> bool {
    let [mut sparse, tiles] =
        [Engine::Sparse, Engine::Tiles].map(|it| Parser::new(grammar).with_engine(it));
    sparse.tuning = Tuning { least_tokens_to_memoize: 0, memo_allowance: 1 << 40, ..sparse.tuning };
    let (compiled, limits) = (&sparse.compiled, Limits::default());
    let letters = letters_of(&text, &compiled.lexicon, &limits).unwrap();
    let mut stack = Stack::new(&compiled.trie);
    let trail = Trail::of(compiled, &letters, &sparse.tuning, &mut budget(), &mut stack).unwrap();
    if trail.is_some() {
        let [found, truth] = [&sparse, &tiles].map(|it| it.parse(text).unwrap().unwrap());
        assert!(is_tree_of(grammar, &found.tree().unwrap(), &word(text)));
        assert_eq!(found.tree(), truth.tree());
        assert_eq!(found.count(), truth.count());
    }
    trail.is_some()
}

#[test]
fn on_random_grammars() {
    let long_trails = std::cell::Cell::new(0);
    let by_characters = |grammar: &Grammar| grammar.split() != kasami_core::Split::Words;
    let cases =
        (arbitrary_grammar().prop_filter("the text has no spaces", by_characters), "[ab]{1,5}");
    let outcome = TestRunner::new(seeded(600)).run(&cases, |(grammar, pattern)| {
        let parser = Parser::new(&grammar);
        let (mut prefix, mut text) = (parser.prefix(), String::new());
        for wish in pattern.chars().cycle().take(14) {
            let has_trail = check(&grammar, &text);
            long_trails.set(long_trails.get() + usize::from(has_trail && text.len() > 4));
            match [wish, 'a', 'b'].into_iter().find(|it| prefix.push(&it.to_string()).is_ok()) {
                Some(letter) => text.push(letter),
                None => break,
            }
        }
        Ok::<(), TestCaseError>(())
    });
    outcome.unwrap();
    assert!(long_trails.get() > 100, "only {} words had a trail", long_trails.get());
}

#[test]
fn on_lists_with_gaps_whichever_way_they_lean() {
    let text = format!("[{}a]", "(a,[_a__,(a,b,a)]),[(a_),__[b]],".repeat(10));
    for lists in ["L -> V | V,L; W -> _W | EE", "L -> V | L,V; W -> W_ | EE"] {
        let rules = format!("V -> W(L)W | W[L]W | WAW; {lists}; E -> ε; A -> a | B; B -> b");
        assert!(check(&grammar(&rules), &text));
    }
}

#[test]
fn an_ambiguous_or_rejected_word_has_none() {
    let text = "a__,".repeat(200);
    assert!(check(&grammar("L -> aW,L | ε; W -> _W | ε"), &text));
    assert!(!check(&grammar("L -> aWW,L | ε; W -> _W | ε"), &text));
    assert!(!check(&grammar("L -> aW,L | a; W -> _W | ε"), &text));
}
