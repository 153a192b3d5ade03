//! Regular expressions, in and out.

use std::collections::BTreeSet;

use kasami_automata::{Nfa, Operation, Regex, Syntax, WriteError};
use kasami_core::{Limit, Limits, ReadError};
use kasami_testkit::{Word, seeded, word};
use proptest::prelude::*;

use crate::support::{LENGTH, arbitrary_nfa, paths};

const SYNTAXES: [Syntax; 4] =
    [Syntax::Programmers, Syntax::Textbook, Syntax::Jflap, Syntax::StrictJflap];

fn read(text: &str, syntax: Syntax) -> Result<Regex, ReadError> {
    Regex::read(text, syntax, &Limits::default()).map(|(regex, _)| regex)
}

fn nfa(text: &str, syntax: Syntax) -> Nfa {
    read(text, syntax).unwrap().to_nfa(&Limits::default()).unwrap()
}

fn difference(a: &Nfa, b: &Nfa) -> Option<Word> {
    let limits = Limits::default();
    let [a, b] = [a, b].map(|nfa| nfa.determinise(&limits).unwrap());
    a.witness(Operation::SymmetricDifference, &b, &limits).unwrap()
}

fn concat(a: &BTreeSet<Word>, b: &BTreeSet<Word>) -> BTreeSet<Word> {
    let all = a.iter().flat_map(|x| b.iter().map(move |y| [&x[..], y].concat()));
    all.filter(|word| word.len() <= LENGTH).collect()
}

/// An expression as programmers write it, with its short words by the definition.
fn arbitrary_expression() -> impl Strategy<Value = (String, BTreeSet<Word>)> {
    let atoms =
        [("a", &["a"][..]), ("b", &["b"]), ("[ab]", &["a", "b"]), ("()", &[""]), ("[a&&b]", &[])];
    let atoms =
        atoms.map(|(text, words)| (text.to_owned(), words.iter().map(|it| word(it)).collect()));
    let counts =
        [("*", 0, 9), ("+", 1, 9), ("?", 0, 1), ("{2}", 2, 2), ("{2,}", 2, 9), ("{1,3}", 1, 3)];
    proptest::sample::select(atoms.to_vec()).prop_recursive(4, 16, 2, move |inner| {
        let repeated = (inner.clone(), proptest::sample::select(counts.to_vec()));
        prop_oneof![
            (inner.clone(), inner.clone())
                .prop_map(|(a, b)| (format!("({}|{})", a.0, b.0), &a.1 | &b.1)),
            (inner.clone(), inner).prop_map(|(a, b)| (a.0 + &b.0, concat(&a.1, &b.1))),
            repeated.prop_map(|((text, words), (sign, min, max))| {
                let powers =
                    std::iter::successors(Some([word("")].into()), |it| Some(concat(it, &words)));
                (format!("({text}){sign}"), powers.take(max + 1).skip(min).flatten().collect())
            }),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn an_expression_has_its_words_in_every_syntax((text, words) in arbitrary_expression()) {
        let original = nfa(&text, Syntax::Programmers);
        prop_assert_eq!(paths(&original), words);
        for syntax in SYNTAXES {
            let written = read(&text, Syntax::Programmers).unwrap().write(syntax, &Limits::default());
            prop_assert_eq!(difference(&nfa(&written.unwrap(), syntax), &original), None);
        }
    }

    #[test]
    fn an_automaton_survives_its_expression(original in arbitrary_nfa()) {
        let limits = Limits::default();
        let regex = original.to_regex(&limits).unwrap();
        for syntax in [Syntax::Programmers, Syntax::Textbook] {
            let text = regex.write(syntax, &limits).unwrap();
            let back = nfa(&text, Syntax::detect(&text).unwrap());
            prop_assert_eq!(paths(&back), paths(&original), "{}", text);
            prop_assert_eq!(difference(&back, &original), None);
        }
    }
}

#[test]
fn every_odd_character_reads_back() {
    let limits = Limits::default();
    for odd in ('\0'..='\u{a0}').chain("ελ∅ø∪·⁺\u{2028}\u{301}😀".chars()) {
        let code = u32::from(odd);
        let text = format!(r"\u{{{code:x}}}[z\u{{{code:x}}}]*\u{{{code:x}}}");
        for syntax in [Syntax::Programmers, Syntax::Textbook] {
            let written = read(&text, Syntax::Programmers).unwrap().write(syntax, &limits).unwrap();
            for syntax in [syntax, Syntax::detect(&written).unwrap()] {
                let back = nfa(written.trim(), syntax);
                assert_eq!(difference(&back, &nfa(&text, Syntax::Programmers)), None, "{written}");
            }
        }
    }
}

#[test]
fn elimination_simplifies() {
    let limits = Limits::default();
    for (given, simplest) in
        [("aa*|()", "a*"), ("(a*|b*)*", "(a|b)*"), ("xay|xby", "x(a|b)y"), ("0|1|2|3", "[0-3]")]
    {
        let regex = nfa(given, Syntax::Programmers).to_regex(&limits).unwrap();
        assert_eq!(regex.write(Syntax::Programmers, &limits).unwrap(), simplest);
    }
}

#[test]
fn each_syntax_has_its_meaning() {
    for (text, syntax, meaning) in [
        ("a+b", Syntax::Programmers, "aa*b"),
        ("^(?i:a)$|^b$", Syntax::Programmers, "a|A|b"),
        ("(a ∪ λ) b^+ + ∅ + c⁺", Syntax::Textbook, "a?b+|c+"),
        ("(a+!)b|λ [0-2]", Syntax::Jflap, "a?b|0|1|2"),
        ("(a+!)b|λ", Syntax::StrictJflap, r"a?b\|λ"),
    ] {
        assert_eq!(
            difference(&nfa(text, syntax), &nfa(meaning, Syntax::Programmers)),
            None,
            "{text}"
        );
    }
}

#[test]
fn a_refusal_names_the_feature_and_its_place() {
    for (text, syntax, place, message) in [
        (r"(a)\1", Syntax::Programmers, r"\1", "not regular"),
        ("a(?=b)", Syntax::Programmers, "(?=", "look-around"),
        (r"a\bc", Syntax::Programmers, r"\b", "word boundaries"),
        ("(^a)*", Syntax::Programmers, "^", "only at the start"),
        ("a*+", Syntax::Programmers, "+", "possessive"),
        ("(a+b", Syntax::Textbook, "(", "never closed"),
        ("(ab)+", Syntax::Jflap, "+", "nothing on its right"),
    ] {
        let Err(ReadError::Invalid(errors)) = read(text, syntax) else { panic!("{text}") };
        assert!(errors[0].message().contains(message), "{errors:?}");
        assert_eq!(&text[errors[0].span().unwrap().range()], place);
    }
}

#[test]
fn what_would_explode_meets_a_limit() {
    let nested = |depth| format!("{}a{}", "(b|".repeat(depth), ")*c".repeat(depth));
    for syntax in [Syntax::Programmers, Syntax::Textbook] {
        assert!(nfa(&nested(1_000), syntax).accepts(["c"]));
        for depth in [1_001, 20_000] {
            let Err(ReadError::Limit(exceeded)) = read(&nested(depth), syntax) else { panic!() };
            assert_eq!(exceeded.limit(), Limit::Nesting);
        }
    }
    let limits = Limits::default().with(Limit::States, 2_000).with(Limit::FileSize, 2_000);
    for text in ["a{4000000000}", "((a{1000}){1000}){1000}"] {
        let regex = read(text, Syntax::Programmers).unwrap();
        assert_eq!(regex.to_nfa(&limits).unwrap_err().limit(), Limit::States);
        assert!(matches!(regex.write(Syntax::Textbook, &limits), Err(WriteError::Limit(_))));
    }
    let wide = nfa("(a|b)*a(a|b){40}", Syntax::Programmers);
    assert_eq!(wide.determinise(&limits).unwrap_err().limit(), Limit::States);
    let minimal =
        nfa("(a|b)*a(a|b){8}", Syntax::Programmers).determinise(&limits).unwrap().minimise();
    assert_eq!(minimal.states().count(), 512);
    assert_eq!(minimal.to_nfa().to_regex(&limits).unwrap_err().limit(), Limit::FileSize);
}
