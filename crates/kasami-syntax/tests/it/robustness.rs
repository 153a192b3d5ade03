//! No text makes a reader panic, overflow its stack or run away.

use kasami_core::Limit;
use kasami_syntax::Notation::{self, Abnf, Bnf, Gbnf, IsoEbnf, Native, W3cEbnf, WirthEbnf, Yacc};
use kasami_syntax::{ReadError, ReadOptions, Target, read, write};
use kasami_testkit::seeded;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::{SAMPLES, options};

const INSERTIONS: &[&str] = &[
    "", "", "\n", "\r", " ", "'", "\"", "“", "’", "`", "\\", "(", ")", "[", "]", "{", "}", "<",
    ">", "|", "/", "*", "?", "-", ".", ",", ";", ":", "=", "::=", "->", "%", "%%", "%x", "#", "#x",
    "/*", "(*", "0", "99", "é", "₁", "𝜀", "\0", "\u{feff}", "%prec", "%start", "@pass",
];

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn mutated_text_gives_a_grammar_or_errors_in_place(
        (own, sample) in select(SAMPLES),
        other in select(Notation::ALL),
        edits in vec((any::<Index>(), 0..6usize, select(INSERTIONS)), 1..5),
    ) {
        let mut text = sample.to_owned();
        for (place, removed, inserted) in edits {
            let start = text.floor_char_boundary(place.index(text.len() + 1));
            text.replace_range(start..text.floor_char_boundary(start + removed), inserted);
        }
        for options in [options(own), options(other), ReadOptions::default()] {
            let diagnostics = match read(&text, &options) {
                Ok(reading) => reading.diagnostics,
                Err(ReadError::Invalid(errors)) => {
                    prop_assert!(!errors.is_empty());
                    errors
                }
                Err(_) => continue,
            };
            prop_assert!(diagnostics.iter().filter_map(|it| it.span()).all(|span| text.get(span.range()).is_some()));
        }
    }
}

/// Each notation's rule for `a`, a terminal, and what stands between two symbols.
const FRAMES: &[(Notation, &str, &str, &str)] = &[
    (Native, "a -> ", "'x'", " "),
    (Abnf, "a = ", "\"x\"", " "),
    (Gbnf, "a ::= ", "\"x\"", " "),
    (Yacc, "%%\na: ", "'x'", " "),
    (Bnf, "<a> ::= ", "\"x\"", " "),
    (W3cEbnf, "a ::= ", "'x'", " "),
    (IsoEbnf, "a = ", "'x'", ", "),
    (WirthEbnf, "a = ", "'x'", " "),
];

fn limit_reached(text: &str, notation: Notation) -> Option<Limit> {
    match read(text, &options(notation)) {
        Err(ReadError::Limit(exceeded)) => Some(exceeded.limit()),
        _ => None,
    }
}

#[test]
fn deep_brackets_reach_the_nesting_limit() {
    for &(notation, head, terminal, _) in
        FRAMES.iter().filter(|frame| !matches!(frame.0, Native | Yacc))
    {
        let nested = |depth| format!("{head}{}{terminal}{}", "(".repeat(depth), ")".repeat(depth));
        assert!(read(&nested(1000), &options(notation)).is_ok());
        assert_eq!(limit_reached(&nested(100_000), notation), Some(Limit::Nesting), "{notation}");
    }
}

#[test]
fn huge_counts_reach_the_limit_on_rules() {
    for (notation, text) in [
        (Abnf, "a = 4000000000\"x\""),
        (Abnf, "a = *99999999999999999999999\"x\""),
        (Gbnf, "a ::= \"x\"{4000000000,}"),
        (IsoEbnf, "a = 4000000000 * 'x';"),
    ] {
        assert_eq!(limit_reached(text, notation), Some(Limit::Rules), "{text}");
    }
}

#[test]
fn a_rule_can_have_a_hundred_thousand_symbols() {
    for &(notation, head, terminal, gap) in FRAMES {
        let text = format!("{head}{}", vec![terminal; 100_000].join(gap));
        assert_eq!(read(&text, &options(notation)).unwrap().grammar.size().symbols, 100_001);
    }
}

#[test]
fn long_runs_are_scanned_once() {
    for (notation, head, piece) in [
        (Bnf, "<a> ::= 'x'\n", "/* x\n"),
        (Bnf, "<a> ::= 'x' ", "/**/ "),
        (Native, "a -> 'x' ", r"\[ "),
        (Native, "a -> 'x' ", r"\`"),
        (Native, "a -> ", "„ "),
        (Bnf, "<a> ::= 'x' ", "-- "),
    ] {
        assert!(read(&format!("{head}{}", piece.repeat(100_000)), &options(notation)).is_ok());
    }
    assert!(read(&format!("a = {}", "b ".repeat(100_000)), &options(WirthEbnf)).is_ok());
    assert!(read(&format!("%%\na: {}", "\"\\".repeat(100_000)), &options(Yacc)).is_err());
}

#[test]
fn depth_without_brackets_needs_no_stack() {
    let stacked = read(&format!("a ::= \"x\"{}", "+".repeat(20_000)), &options(Gbnf)).unwrap();
    assert!(write(&stacked.grammar, Target::Abnf).is_ok());
    let chain: String = (0..20_000).map(|n| format!("a{n} ::= a{} - 'y'\n", n + 1)).collect();
    assert!(read(&format!("{chain}a20000 ::= [x-y]"), &options(W3cEbnf)).is_ok());
}

#[test]
fn differences_that_lead_back_to_each_other_reach_the_limit_on_rules() {
    let mut options = options(W3cEbnf);
    options.limits = options.limits.with(Limit::Rules, 10_000);
    let read = read(&format!("a ::= {}", "a - 'x' ".repeat(1000)), &options);
    assert!(matches!(read, Err(ReadError::Limit(exceeded)) if exceeded.limit() == Limit::Rules));
}
