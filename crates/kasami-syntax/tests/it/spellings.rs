//! A grammar in any mix of people's spellings is read as it is meant, or draws a warning.

use kasami_core::Severity;
use kasami_syntax::{Leniency, ReadOptions, read};
use kasami_testkit::{language, seeded};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::reading;

const NAMES: [&str; 3] = ["S", "A", "B"];
const ARROWS: &[&str] = &["->", " -> ", " → ", "➔", " −→ ", " \u{f0e0} ", " ⟶ ", " => ", " \\to "];
const BARS: &[&str] = &["|", " | ", " ∣ ", " │ ", "¦", " / ", "/", " or "];
const EMPTY_WORDS: &[&str] = &["ε", "λ", "ǫ", "𝜀", "∈", "Λ", "\u{f065}", "epsilon", "€"];
const BULLETS: &[&str] = &["", "", "• ", "- ", "(a) ", "R1: ", "1. "];
/// What comes between two rules, and after the last.
const LAYOUTS: &[(&str, &str)] = &[
    ("\n", "\n"),
    (", ", ""),
    (", ", "."),
    (",\n", ".\n"),
    (" .\n", " .\n"),
    ("; ", ""),
    ("    ", ""),
    ("  // more follow\n", "  // the last one"),
    ("   (another rule)\n", ""),
];
const FRAMES: &[(&str, &str)] = &[
    ("", ""),
    ("", ""),
    ("P = {", "}"),
    ("G = (V, Σ, P, S)\n", ""),
    ("G = ({S, A, B}, {a, b}, {\n", "\n}, S)"),
];

/// The alternatives of each name. The last of each has only terminals, so every name has words.
fn rules() -> impl Strategy<Value = Vec<Vec<String>>> {
    vec((vec("[ab][abSAB]{1,3}", 0..3), "[ab]{0,2}"), 3).prop_map(|rules| {
        let distinct = |(mut alternatives, last): (Vec<String>, String)| {
            alternatives.retain(|other| *other != last);
            alternatives.dedup();
            [alternatives, vec![last]].concat()
        };
        rules.into_iter().map(distinct).collect()
    })
}

fn italic(letter: char) -> char {
    let offset =
        if letter.is_uppercase() { 0x1d434 - u32::from('A') } else { 0x1d44e - u32::from('a') };
    char::from_u32(u32::from(letter) + offset).unwrap()
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn spellings_mix(
        rules in rules(),
        (arrow, bar, empty, bullet) in (select(ARROWS), select(BARS), select(EMPTY_WORDS), select(BULLETS)),
        ((between, last), (opener, closer)) in (select(LAYOUTS), select(FRAMES)),
        [is_italic, is_spaced] in any::<[bool; 2]>(),
    ) {
        let spell = |symbols: &str| {
            let letters = symbols.chars().map(|letter| if is_italic { italic(letter) } else { letter }.to_string());
            letters.collect::<Vec<_>>().join(if is_spaced { " " } else { "" })
        };
        let bullet = if between.contains('\n') && opener.is_empty() { bullet } else { "" };
        let (mut plain, mut typed) = (String::new(), Vec::new());
        for (name, alternatives) in NAMES.iter().zip(&rules) {
            plain += &format!("{name} -> {}\n", alternatives.join(" | "));
            let spelled = alternatives.iter().map(|rhs| if rhs.is_empty() { empty.to_owned() } else { spell(rhs) });
            typed.push(format!("{bullet}{}{arrow}{}", spell(name), spelled.collect::<Vec<_>>().join(bar)));
        }
        let last = if last.contains("//") && closer == "}" { "" } else { last };
        let text = format!("{opener}{}{last}{closer}", typed.join(between));
        let meant = language(&reading(&format!("%style packed\n{plain}")).grammar, 4);

        let found = read(&text, &ReadOptions::default());
let found = found.map_err(|error| TestCaseError::fail(format!("{error} in\n{text}")))?;
        prop_assert!(found.diagnostics.iter().filter_map(|each| each.span()).all(|span| text.get(span.range()).is_some()));
        if language(&found.grammar, 4) != meant {
            let names_cause = |each: &kasami_core::Diagnostic| {
                each.severity() == Severity::Warning && [bar, empty, ",", "."].iter().any(|cause| each.message().contains(cause.trim()))
            };
            prop_assert!(found.diagnostics.iter().any(names_cause), "{:?} in\n{}", found.diagnostics, text);
        }
    }
}

#[test]
fn the_leniency_chooses_between_two_readings() {
    let words = |text: &str, leniency| {
        let mut options = ReadOptions::default();
        options.leniency = leniency;
        let words = language(&read(text, &options).unwrap().grammar, 3);
        words.iter().map(|word| word.concat()).collect::<Vec<_>>().join(" ")
    };
    let all = [Leniency::Strict, Leniency::Normal, Leniency::Lenient];
    assert_eq!(all.map(|leniency| words("S → a/b", leniency)), ["a/b", "a/b", "a b"]);
    assert_eq!(all.map(|leniency| words("S → aS/b", leniency)), ["", "aab ab b", "aab ab b"]);
}

#[test]
fn rules_keep_their_place_in_the_text_as_typed() {
    let text = "• $S \\to aS$, 𝑆 ➔ 𝑏𝑏";
    let grammar = reading(text).grammar;
    let places = grammar.rules().map(|rule| &text[rule.origin().span().unwrap().range()]);
    assert_eq!(places.collect::<Vec<_>>(), ["aS", "𝑏𝑏"]);
}
