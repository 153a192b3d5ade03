//! Small grammars that are full of the things that break grammar tools.

use kasami_core::{CharClass, Grammar, GrammarBuilder, Symbol, Terminal, Weight};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::subsequence;
use proptest::test_runner::RngSeed;

/// Plain names, and names that a pass might want for its helpers.
const NAMES: [&str; 10] = ["S", "A", "B", "C", "S_0", "S_1", "A_1", "S_2", "T_a", "T_1"];

/// A proptest configuration that tries the same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(0x6b61_7361_6d69),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Grammars over `a`, `b` and the class `[ab]`, with ε-rules, unit cycles, useless and undefined
/// symbols, and names that look like helpers.
pub fn arbitrary_grammar() -> impl Strategy<Value = Grammar> {
    grammars(false)
}

/// Like [`arbitrary_grammar`], with weights. Each nonterminal's weights sum to less than 1, so
/// every word's total weight is finite.
pub fn arbitrary_weighted_grammar() -> impl Strategy<Value = Grammar> {
    grammars(true)
}

#[derive(Clone, Debug)]
enum Part {
    Terminal(Terminal),
    /// An index into the names, wrapped around.
    Nonterminal(usize),
}

fn grammars(is_weighted: bool) -> impl Strategy<Value = Grammar> {
    let either = Terminal::from(CharClass::new(['a'..='b']).expect("not empty"));
    let part = prop_oneof![
        4 => Just(Part::Terminal('a'.into())),
        4 => Just(Part::Terminal('b'.into())),
        1 => Just(Part::Terminal(either)),
        9 => (0..60usize).prop_map(Part::Nonterminal),
    ];
    let rhs = prop_oneof![5 => vec(part.clone(), 0..=2), 3 => vec(part, 2..=4)];
    let alternatives = prop_oneof![12 => vec((rhs, 1..=9u8), 2..=4), 1 => Just(Vec::new())];
    (subsequence(NAMES.to_vec(), 1..=5), vec(alternatives, 5)).prop_map(move |(names, bodies)| {
        let mut builder = GrammarBuilder::new();
        let ids: Vec<_> = names.iter().map(|name| builder.nonterminal(name)).collect();
        for (&lhs, alternatives) in ids.iter().zip(bodies) {
            for (parts, share) in alternatives {
                let rhs: Vec<Symbol> = (parts.into_iter())
                    .map(|part| match part {
                        Part::Terminal(terminal) => builder.terminal(terminal).into(),
                        Part::Nonterminal(index) => ids[index % ids.len()].into(),
                    })
                    .collect();
                let weight = Weight::new(f64::from(share) / 64.0).filter(|_| is_weighted);
                builder.rule(lhs, rhs).weight(weight);
            }
        }
        builder.build(ids[0])
    })
}
