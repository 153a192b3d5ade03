//! Languages and weights, by applying every rule until nothing changes.

use std::collections::{BTreeMap, BTreeSet};

use kasami_core::id::IdVec;
use kasami_core::{Grammar, NonterminalId, Rule, Symbol, Terminal};

/// A word as its tokens.
pub type Word = Vec<String>;

type Weights = BTreeMap<Word, f64>;

/// Every word of at most `max_length` characters from `letters`, shortest first.
pub fn all_words(letters: &str, max_length: usize) -> Vec<Word> {
    words_over(&crate::word(letters), max_length)
}

/// Every word of at most `max_length` of the tokens that a [random grammar](crate::arbitrary_grammar)
/// may have, shortest first: `a`, `b`, and `ab` if this one has that.
pub fn all_words_for(grammar: &Grammar, max_length: usize) -> Vec<Word> {
    let mut tokens = crate::word("ab");
    if grammar.used_terminals().any(|id| grammar.terminal(id).matches("ab")) {
        tokens.push("ab".to_owned());
    }
    words_over(&tokens, max_length)
}

fn words_over(tokens: &[String], max_length: usize) -> Vec<Word> {
    let mut words = vec![Word::new()];
    let mut extended = 0;
    while let Some(stem) = words.get(extended).filter(|stem| stem.len() < max_length).cloned() {
        words.extend(tokens.iter().map(|last| [stem.clone(), vec![last.clone()]].concat()));
        extended += 1;
    }
    words
}

/// The words of the language with at most `max_length` tokens. Classes must be small.
pub fn language(grammar: &Grammar, max_length: usize) -> BTreeSet<Word> {
    languages(grammar, max_length)[grammar.start()].clone()
}

/// Like [`language`], for every nonterminal.
pub fn languages(grammar: &Grammar, max_length: usize) -> IdVec<NonterminalId, BTreeSet<Word>> {
    let derived = fixed_point(grammar, max_length, |_| 1.0, f64::max);
    derived.values().iter().map(|words| words.keys().cloned().collect()).collect()
}

/// Each short word of the language, with the sum of the weights of its trees.
///
/// # Panics
///
/// If the sums do not settle.
pub fn weights(grammar: &Grammar, max_length: usize) -> BTreeMap<Word, f64> {
    fixed_point(grammar, max_length, weight_of, |a, b| a + b)[grammar.start()].clone()
}

/// Each short word of the language, with the weight of its heaviest tree.
///
/// # Panics
///
/// If a cycle makes trees ever heavier.
pub fn best_weights(grammar: &Grammar, max_length: usize) -> BTreeMap<Word, f64> {
    fixed_point(grammar, max_length, weight_of, f64::max)[grammar.start()].clone()
}

fn weight_of(rule: Rule<'_>) -> f64 {
    rule.weight().map_or(1.0, |weight| weight.get())
}

fn fixed_point(
    grammar: &Grammar,
    max_length: usize,
    weigh: fn(Rule<'_>) -> f64,
    add: fn(f64, f64) -> f64,
) -> IdVec<NonterminalId, Weights> {
    let insert = |words: &mut Weights, word: Word, weight: f64| {
        words.entry(word).and_modify(|sum| *sum = add(*sum, weight)).or_insert(weight);
    };
    let terminals: IdVec<_, Weights> =
        grammar.terminals().map(|terminal| tokens_of(grammar.terminal(terminal))).collect();
    let mut derived = grammar.per_nonterminal(Weights::new());
    for _ in 0..10_000 {
        let mut next = grammar.per_nonterminal(Weights::new());
        for rule in grammar.rules() {
            let mut stems = Weights::from([(Word::new(), weigh(rule))]);
            for &symbol in rule.rhs() {
                let endings = match symbol {
                    Symbol::Terminal(terminal) => &terminals[terminal],
                    Symbol::Nonterminal(nonterminal) => &derived[nonterminal],
                };
                for (stem, weight) in std::mem::take(&mut stems) {
                    for (ending, factor) in endings {
                        if stem.len() + ending.len() <= max_length {
                            insert(&mut stems, [&stem[..], ending].concat(), weight * factor);
                        }
                    }
                }
            }
            stems
                .into_iter()
                .for_each(|(word, weight)| insert(&mut next[rule.lhs()], word, weight));
        }
        if next.values().iter().zip(derived.values()).all(|(new, old)| has_settled(new, old)) {
            return next;
        }
        derived = next;
    }
    panic!("the weights of {grammar:?} do not settle");
}

fn has_settled(new: &Weights, old: &Weights) -> bool {
    new.len() == old.len()
        && new.values().zip(old.values()).all(|(a, b)| (a - b).abs() <= a * 1e-13)
}

fn tokens_of(terminal: &Terminal) -> Weights {
    match terminal {
        Terminal::Token(token) => Weights::from([(vec![token.to_string()], 1.0)]),
        Terminal::Class(class) => {
            assert!(class.count() <= 64, "{class} is too large to list");
            class.ranges().flatten().map(|member| (vec![member.to_string()], 1.0)).collect()
        }
    }
}
