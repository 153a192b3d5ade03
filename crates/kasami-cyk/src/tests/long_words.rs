//! Words that reach across tiles, on every SIMD level and on several threads.

use kasami_core::{Grammar, Limits};
use kasami_testkit::{arbitrary_grammar, grammar, is_tree_of, seeded, word};
use num_bigint::BigUint;
use proptest::prelude::*;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::{budget, levels};
use crate::compile::Compiled;
use crate::tiles::{self, NodeId};
use crate::word::letters_of;
use crate::{Count, Engine, Parser, Table};

const LENGTHS: [usize; 10] = [63, 64, 65, 255, 256, 257, 511, 512, 513, 1030];

fn random_text(letters: &str, length: usize, seed: u64) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    (0..length)
        .map(|_| char::from(letters.as_bytes()[rng.random_range(0..letters.len())]))
        .collect()
}

/// Checks every cell of the table against a definition of the language.
fn assert_table(grammar: &Grammar, text: &str, holds: impl Fn(usize, usize) -> bool) {
    let table = Table::new(grammar, text, &Limits::default()).unwrap();
    for start in 0..text.len() {
        for end in start + 1..=text.len() {
            let is_there = table.cell(start, end).contains(&grammar.start());
            assert_eq!(is_there, holds(start, end), "{start}..{end} of {text}");
        }
    }
}

#[test]
fn equal_counts_hold_exactly_where_arithmetic_says() {
    let grammar = grammar("S -> SS | aSb | bSa | ab | ba");
    for length in LENGTHS {
        let text = random_text("ab", length, length as u64);
        let mut heights = vec![0];
        text.bytes().for_each(|it| {
            heights.push(heights[heights.len() - 1] + if it == b'a' { 1 } else { -1 })
        });
        assert_table(&grammar, &text, |start, end| heights[start] == heights[end]);
    }
}

/// These tiles are partly full, and never saturate.
#[test]
fn lengths_modulo_three_hold_exactly_where_arithmetic_says() {
    let grammar = grammar("S -> XX; X -> XS | SX | aaa; X -> Y; Y -> aaa");
    assert_table(&grammar, &"a".repeat(1030), |start, end| (end - start) % 6 == 0);
    let grammar = kasami_testkit::grammar(
        "S -> AB; A -> Aa | Ab | a | b; B -> aB | bB | a; S -> TT; T -> aUa | bUb; U -> Ua | Ub | ε",
    );
    let text = random_text("ab", 800, 1);
    let bytes = text.as_bytes();
    assert_table(&grammar, &text, |start, end| {
        let is_t = |from: usize, to: usize| to - from >= 2 && bytes[from] == bytes[to - 1];
        (end - start >= 2 && bytes[end - 1] == b'a')
            || (start + 1..end).any(|at| is_t(start, at) && is_t(at, end))
    });
}

#[test]
fn catalan_numbers_are_exact() {
    let grammar = grammar("S -> SS | a");
    for (engine, length) in [(Engine::Sparse, 65), (Engine::Tiles, 65), (Engine::Auto, 258)] {
        let catalan = (1..length).fold(BigUint::from(1u8), |it, n| it * (4 * n - 2) / (n + 1));
        let parser = Parser::new(&grammar).with_engine(engine);
        let forest = parser.parse("a".repeat(length)).unwrap().unwrap();
        assert_eq!(forest.count().unwrap(), Count::Finite(catalan));
    }
}

#[test]
fn trees_and_errors_agree_across_tiles() {
    let grammar = grammar("E -> E+T | T; T -> F*T | F; F -> (E) | a");
    let [sparse, tiles] =
        [Engine::Sparse, Engine::Tiles].map(|it| Parser::new(&grammar).with_engine(it));
    let whole = format!("{}a{}", "(a+a*".repeat(100), ")*a+a".repeat(100));
    let tree = tiles.parse(&whole).unwrap().unwrap().tree().unwrap();
    assert!(is_tree_of(&grammar, &tree, &word(&whole)));
    assert_eq!(sparse.parse(&whole).unwrap().unwrap().tree().unwrap(), tree);
    for length in &LENGTHS[..9] {
        let broken = format!("{}{}", &whole[..*length], "+*".repeat(200));
        let rejection = tiles.recognize(&broken).unwrap().unwrap_err();
        assert!((*length..length + 2).contains(&rejection.position()));
        assert_eq!(sparse.recognize(&broken).unwrap(), Err(rejection));
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn every_level_and_thread_count_fills_the_same_chart(
        grammar in arbitrary_grammar(),
        length in proptest::sample::select(&LENGTHS),
        letters in proptest::sample::select(&["ab", "aaaaaaab", "a"]),
    ) {
        let compiled = Compiled::new(&grammar, &kasami_core::analysis::generating(&grammar));
        let letters = letters_of(&random_text(letters, length, 7), &compiled.lexicon);
        let truth = by_definition(&compiled, &letters);
        for (level, threads) in levels().into_iter().zip([1, 3, 2, 1, 4]) {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let chart = pool.install(|| tiles::fill(&compiled, &letters, &mut budget(), level)).unwrap();
            for (node, rows) in truth.iter() {
                for (start, ends) in rows.iter().enumerate() {
                    prop_assert!((start + 1..=length).all(|end| chart.has(node, start, end) == ends.bit(end as u64)));
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// The word follows a repeating pattern where it can, so that transitions are taken again.
    #[test]
    fn the_pushdown_automaton_changes_no_answer(grammar in arbitrary_grammar(), pattern in "[ab]{1,9}") {
        let [sparse, tiles] = [Engine::Sparse, Engine::Tiles].map(|it| Parser::new(&grammar).with_engine(it));
        let mut prefix = sparse.prefix();
        let mut text = String::new();
        for wish in pattern.chars().cycle().take(204) {
            text.extend([wish, 'a', 'b'].into_iter().find(|it| prefix.push(&it.to_string()).is_ok()));
        }
        for ending in ["", "ba", "z"] {
            let word = format!("{text}{ending}");
            prop_assert_eq!(sparse.recognize(&word).unwrap(), tiles.recognize(&word).unwrap());
        }
    }
}

#[test]
fn the_pushdown_automaton_keeps_brackets_apart() {
    let grammar = grammar("V -> W(L)W | W[L]W | WaW; L -> V | V,L; W -> W_ | ε");
    let parser = Parser::new(&grammar).with_engine(Engine::Sparse);
    let whole = format!("[{}a]", "(a,[_a__,(a)]),[(a_),__[a]],".repeat(100));
    assert_eq!(parser.accepts(&whole), Ok(true));
    for (at, bracket) in whole.match_indices([')', ']']).step_by(7) {
        let mut broken = whole.clone();
        broken.replace_range(at..=at, if bracket == ")" { "]" } else { ")" });
        assert_eq!(parser.recognize(&broken).unwrap().unwrap_err().position(), at);
    }
}

/// The ends of each node's spans from each start, as the bits of a number.
fn by_definition(
    compiled: &Compiled,
    letters: &[kasami_core::LetterId],
) -> kasami_core::id::IdVec<NodeId, Vec<BigUint>> {
    let binary = compiled.binary();
    let mut ends =
        kasami_core::id::IdVec::filled(binary.len(), vec![BigUint::ZERO; letters.len() + 1]);
    for (start, &letter) in letters.iter().enumerate().rev() {
        for &atom in compiled.lexicon.atoms_of(compiled.lexicon.class_of(letter)).iter() {
            ends[NodeId::from(atom)][start].set_bit(start as u64 + 1, true);
        }
        for middle in start + 1..=letters.len() {
            let mut pending: Vec<NodeId> =
                ends.ids().filter(|&it| ends[it][start].bit(middle as u64)).collect();
            while let Some(node) = pending.pop() {
                for &target in &binary.unit_targets[node] {
                    if !ends[target][start].bit(middle as u64) {
                        ends[target][start].set_bit(middle as u64, true);
                        pending.push(target);
                    }
                }
                for product in &binary.products_by_left[node] {
                    let mut sum = std::mem::take(&mut ends[product.target][start]);
                    sum |= &ends[product.right][middle];
                    ends[product.target][start] = sum;
                }
            }
        }
    }
    ends
}
