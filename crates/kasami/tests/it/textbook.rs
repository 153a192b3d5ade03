//! The fixtures against their answers from the lectures, which no regeneration can change.

use std::collections::BTreeSet;

use insta::assert_snapshot;
use kasami_core::Grammar;
use kasami_testkit::{Word, all_words, language, word};
use serde_json::json;

use crate::support::{json, stdout};

fn path(name: &str) -> String {
    format!("fixtures/{name}.cfg")
}

pub(crate) fn read(text: &str) -> Grammar {
    kasami_syntax::read(text, &Default::default()).unwrap().grammar
}

fn words_of(name: &str, max_length: usize) -> BTreeSet<Word> {
    language(&read(&stdout(&["convert", &path(name), "--to", "cfg"], "")), max_length)
}

fn transformed(name: &str, passes: &str) -> String {
    stdout(&["transform", &path(&format!("textbook/{name}")), "--passes", passes], "")
}

#[track_caller]
fn assert_defines(name: &str, letters: &str, max_length: usize, holds: impl Fn(&str) -> bool) {
    let expected = all_words(letters, max_length).into_iter().filter(|word| holds(&word.concat()));
    assert_eq!(words_of(name, max_length), expected.collect(), "{name}");
}

fn count(word: &str, letter: char) -> usize {
    word.matches(letter).count()
}

fn is_palindrome(word: &str) -> bool {
    word.chars().eq(word.chars().rev())
}

#[test]
fn normal_forms_have_the_sizes_of_the_lectures() {
    for (name, order, expected) in [
        ("blow-up", "bin-first", (18, 125)),
        ("blow-up", "sipser", (1394, 1953)),
        ("blackboard", "bin-first", (5, 12)),
        ("repeated-ab", "start,del,unit,term,bin-shared", (6, 15)),
        ("saturation", "kozen", (5, 14)),
        ("anbn", "kozen", (4, 5)),
        ("brackets", "kozen", (4, 6)),
        ("twins", "kozen", (5, 7)),
        ("expressions", "bin-first", (9, 19)),
    ] {
        let size = read(&transformed(name, order)).size();
        assert_eq!((size.nonterminals, size.rules), expected, "{name} under {order}");
    }
}

#[test]
fn normal_forms_look_as_they_do_on_a_blackboard() {
    assert_snapshot!("blow_up", transformed("blow-up", "bin-first"));
    assert_snapshot!("blackboard", transformed("blackboard", "bin-first"));
    assert_snapshot!("repeated_ab", transformed("repeated-ab", "start,del,unit,term,bin-shared"));
    assert_snapshot!("expressions", transformed("expressions", "bin-first"));
}

#[test]
fn cleaning() {
    assert_eq!(json(&["check", &path("textbook/empty-language")], "")["empty"], true);
    assert_eq!(transformed("non-generating", "generating"), "S -> C\nA -> aA | a\nC -> c\n");
    assert_eq!(transformed("trim-order", "trim"), "S -> b\n");
    assert_eq!(transformed("trim-order", "reachable,generating"), "S -> b\nA -> C\nC -> c\n");
    assert_eq!(
        transformed("only-empty", "del,drop-empty,trim"),
        "S -> AB | A | B\nA -> aA | a\nB -> bB | b\n"
    );
    let facts = json(&["check", &path("textbook/all-nullable"), "--rounds"], "");
    assert_eq!(facts["rounds"]["nullable"], json!([["A"], ["B"], ["S"]]));
}

#[test]
fn the_examples_generate_what_they_are_said_to() {
    assert_defines("textbook/repeated-ab", "ab", 6, |it| it == "ab".repeat(it.len() / 2));
    assert_defines("textbook/non-palindromes", "ab", 6, |it| !is_palindrome(it));
    assert_defines("textbook/palindromes", "ab", 6, is_palindrome);
    for name in ["textbook/equal-counts", "textbook/equal-counts-by-debt"] {
        assert_defines(name, "ab", 6, |it| count(it, 'a') == count(it, 'b'));
    }
    assert_defines("textbook/not-divisible-by-five", "01", 7, |it| {
        it.bytes().rev().fold(0, |number, digit| 2 * number + (digit - b'0')) % 5 != 0
    });
    assert_defines("textbook/odd-zeros-even-ones", "01", 6, |it| {
        (count(it, '0') % 2, count(it, '1') % 2) == (1, 0)
    });
    let mut balanced = words_of("textbook/brackets", 8);
    assert!(balanced.remove(&word("")));
    assert_eq!(words_of("textbook/greibach-brackets", 8), balanced);
    let faulty = words_of("textbook/faulty-palindromes", 5);
    assert!(faulty.contains(&word("baaab")) && !faulty.contains(&word("aa")));
}

#[test]
fn the_exercises_meet_their_definitions() {
    assert_defines("exercises/at-most-or-equal", "abc", 6, |it| {
        let [i, j, k] = ['a', 'b', 'c'].map(|letter| count(it, letter));
        it.as_bytes().is_sorted() && (i <= j || i == k)
    });
    assert_defines("exercises/a-matches-b-and-c", "abc", 6, |it| 2 * count(it, 'a') == it.len());
    assert_defines("exercises/unary-sums", "1+=", 8, |it| {
        let sum = |m: usize, n: usize| {
            format!("{}+{}={}", "1".repeat(m), "1".repeat(n), "1".repeat(m + n))
        };
        (1..3).any(|m| (1..3).any(|n| it == sum(m, n)))
    });
    assert_defines("exercises/regular-expression", "ab", 8, is_made_of_pieces);
    assert_defines("exercises/equal-middle", "ab", 6, |it| {
        let (left, right) = it.split_at(it.len() / 2);
        !it.is_empty() && left.len() == right.len() && left.ends_with(&right[..1])
    });
    assert_defines("exercises/middle-a", "ab", 7, |it| {
        it.len() % 2 == 1 && it[it.len() / 2..].starts_with('a')
    });
}

/// Whether a word matches `(abb*|bbaa)*`.
fn is_made_of_pieces(word: &str) -> bool {
    let is_piece = |it: &str| it == "bbaa" || (it.starts_with("ab") && count(it, 'a') == 1);
    word.is_empty()
        || (1..=word.len()).any(|end| is_piece(&word[..end]) && is_made_of_pieces(&word[end..]))
}
