//! An automaton in any of the spellings of courses has the same words.

use kasami_automata::{Machine, ReadOptions, is_automaton, read};
use kasami_core::Limits;
use kasami_testkit::{language, seeded};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

const MOVES: &[&str] = &[
    "P L -> Q",
    "δ(P, L) = Q",
    "δ(P,L) = {Q}",
    "(P, L) → Q",
    "P, L -> Q",
    "P -L-> Q",
    "P --L--> Q",
    "P -> Q : L",
    "P ➔ Q on L",
    "P: L -> Q",
    "\\delta(P, L) = Q",
];
const STACK_MOVES: &[&str] = &[
    "P L, X -> Q Y",
    "P L X -> Q, Y",
    "δ(P, L, X) = (Q, Y)",
    "δ(P, L, X) = {(Q, Y)}",
    "(P, L, X) → (Q, Y)",
    "P -> Q : L, X → Y",
    "P -> Q L, X/Y",
    "P L, X/Y -> Q",
    "P --L, X → Y--> Q",
];
const HEADS: &[&str] = &[
    "%start q0\n%accept q2",
    "Start: q0\nFinal: q2",
    "q0 = q0\nF = {q2}",
    "Initial state = q0\nAccepting states: {q2}",
];

fn words(text: &str) -> Vec<String> {
    let (machine, _): (Machine, _) =
        read(text, &ReadOptions::default()).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    language(&machine.to_grammar(&Limits::default()).unwrap(), 4)
        .iter()
        .map(|word| word.concat())
        .collect()
}

fn fill(shape: &str, from: usize, label: &str, to: usize) -> String {
    shape.replace('P', &format!("q{from}")).replace('Q', &format!("q{to}")).replace('L', label)
        + "\n"
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn finite_spellings_mix(
        moves in vec((0..3usize, select(&["a", "b", "ε"][..]), 0..3usize, select(MOVES)), 1..8),
        head in select(HEADS),
    ) {
        let (mut plain, mut typed) = (format!("{}\n", HEADS[0]), format!("{head}\n"));
        for (from, label, to, shape) in moves {
            plain += &fill(MOVES[0], from, label, to);
            typed += &fill(shape, from, label, to);
        }
        prop_assert_eq!(words(&typed), words(&plain), "{}", typed);
    }

    #[test]
    fn tables_in_any_ruling(
        cells in vec(vec(0..3usize, 0..3), 6),
        (gap, none) in (select(&["  ", "\t", " | "][..]), select(&["∅", "-", "{}", "Ø"][..])),
    ) {
        let (mut plain, mut table) = (format!("{}\n", HEADS[0]), format!("δ{gap}a{gap}b\n"));
        for (from, (mark, row)) in ["→", "", "*"].iter().zip(cells.chunks(2)).enumerate() {
            table += &format!("{mark}q{from}");
            for (label, targets) in ["a", "b"].iter().zip(row) {
                plain.extend(targets.iter().map(|&to| fill(MOVES[0], from, label, to)));
                let names: Vec<String> = targets.iter().map(|to| format!("q{to}")).collect();
                table += gap;
                table += &if names.is_empty() { none.to_owned() } else { format!("{{{}}}", names.join(", ")) };
            }
            table += "\n";
        }
        prop_assert!(is_automaton(&table), "{}", table);
        prop_assert_eq!(words(&table), words(&plain), "{}", table);
    }

    #[test]
    fn pushdown_spellings_mix(
        moves in vec((0..3usize, select(&["a", "b", "ε"][..]), select(&["A", "Z", "ε"][..]), 0..3usize, "[AZ]{0,2}", select(STACK_MOVES)), 1..7),
    ) {
        let head = "%pda\n%start q0\n%accept q2\n%stack Z\nq2 b A -> q2\nq1 b Z -> q0\nq0 b Z -> q1 Z\n";
        let (mut plain, mut typed) = (head.to_owned(), head.to_owned());
        for (from, label, pop, to, push, shape) in moves {
            let push = if push.is_empty() { "ε" } else { &push };
            let spaced: String = push.chars().flat_map(|symbol| [symbol, ' ']).collect();
            plain += &fill("P L X -> Q Y", from, label, to).replace('X', pop).replace('Y', &spaced);
            typed += &fill(shape, from, label, to).replace('X', pop).replace('Y', push);
        }
        prop_assert_eq!(words(&typed), words(&plain), "{}", typed);
    }
}
