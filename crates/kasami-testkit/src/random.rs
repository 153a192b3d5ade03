//! Small grammars that are full of the things that break grammar tools.

use kasami_core::{
    Associativity, CharClass, Grammar, GrammarBuilder, Level, Symbol, Terminal, Weight,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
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
/// symbols, and names that look like helpers. Some have up to ten nonterminals, some hide a few,
/// and some also have the long token `ab`, so that their words are split at spaces.
pub fn arbitrary_grammar() -> impl Strategy<Value = Grammar> {
    grammars(false)
}

/// Like [`arbitrary_grammar`], with weights. Each nonterminal's weights sum to less than 1, so
/// every word's total weight is finite.
pub fn arbitrary_weighted_grammar() -> impl Strategy<Value = Grammar> {
    grammars(true)
}

/// Like [`arbitrary_grammar`], with levels of precedence, `%prec` and mid-rule actions. Some are
/// strict.
pub fn arbitrary_grammar_with_precedence() -> impl Strategy<Value = Grammar> {
    const TOKENS: [&str; 4] = ["a", "b", "ab", "P"];
    let associativities = vec(select(Associativity::ALL.to_vec()), 3);
    let ranks = vec(0..4usize, TOKENS.len());
    let marks = vec((0..12usize, 0..24usize), 40);
    let parts = (arbitrary_grammar(), associativities, ranks, marks, 0..3u8);
    parts.prop_map(|(grammar, associativities, ranks, marks, strictness)| {
        let mut builder = GrammarBuilder::with_symbols_of(&grammar);
        builder.precedence().is_strict = strictness == 0;
        for (rank, associativity) in associativities.into_iter().enumerate() {
            let own = TOKENS.iter().zip(&ranks).filter(|&(_, &own)| own == rank);
            let tokens: Vec<String> = own.map(|(token, _)| token.to_string()).collect();
            if !tokens.is_empty() {
                builder.precedence().levels.push(Level::new(associativity, tokens));
            }
        }
        for (rule, (named, action)) in grammar.rules().zip(marks) {
            let mut draft = builder.rule(rule.lhs(), rule.rhs().iter().copied());
            if let Some(token) = TOKENS.get(named) {
                draft = draft.precedence_of(token);
            }
            if action < rule.rhs().len() {
                draft.action_at(action);
            }
        }
        builder.build(grammar.start())
    })
}

#[derive(Clone, Debug)]
enum Part {
    Terminal(Terminal),
    /// An index into the names, wrapped around.
    Nonterminal(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Visibility {
    Shown,
    Hidden,
    Shorthand,
}

fn grammars(is_weighted: bool) -> impl Strategy<Value = Grammar> {
    let names = prop_oneof![
        3 => subsequence(NAMES.to_vec(), 1..=5),
        1 => subsequence(NAMES.to_vec(), 6..=NAMES.len()),
    ];
    let any_visibility = prop_oneof![
        2 => Just(Visibility::Shown),
        1 => Just(Visibility::Hidden),
        1 => Just(Visibility::Shorthand),
    ];
    let visibilities = prop_oneof![
        2 => Just(vec![Visibility::Shown; NAMES.len()]),
        1 => vec(any_visibility, NAMES.len()),
    ];
    let bodies = prop_oneof![4 => bodies(0), 1 => bodies(3)];
    (names, visibilities, bodies).prop_map(move |(names, visibilities, bodies)| {
        let mut builder = GrammarBuilder::new();
        let mut ids = vec![builder.nonterminal(names[0])];
        for (name, visibility) in names[1..].iter().zip(visibilities) {
            let id = match visibility {
                Visibility::Shorthand => builder.fresh_nonterminal(name),
                _ => builder.nonterminal(name),
            };
            if visibility != Visibility::Shown {
                builder.hide(id);
            }
            ids.push(id);
        }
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

/// For each name, its right sides with their shares of the weight.
fn bodies(long_tokens: u32) -> impl Strategy<Value = Vec<Vec<(Vec<Part>, u8)>>> {
    let either = Terminal::from(CharClass::new(['a'..='b']).expect("not empty"));
    let part = (0..18 + long_tokens, 0..2520usize).prop_map(move |(choice, index)| match choice {
        0..4 => Part::Terminal('a'.into()),
        4..8 => Part::Terminal('b'.into()),
        8 => Part::Terminal(either.clone()),
        9..18 => Part::Nonterminal(index),
        _ => Part::Terminal("ab".into()),
    });
    let rhs = prop_oneof![5 => vec(part.clone(), 0..=2), 3 => vec(part, 2..=4)];
    vec(prop_oneof![12 => vec((rhs, 1..=9u8), 2..=4), 1 => Just(Vec::new())], NAMES.len())
}
