//! Random Yacc files, and words that are in a language or near it.

use std::collections::BTreeSet;

use kasami_core::{Associativity, Grammar, Symbol};
use rand::RngExt;
use rand::rngs::ChaCha8Rng;
use rand::seq::{IndexedRandom, IteratorRandom, SliceRandom};

const TOKENS: [&str; 4] = ["A", "B", "C", "D"];
const NONTERMINALS: [&str; 3] = ["s", "t", "u"];

/// A small grammar with many conflicts, some declarations, `%prec` and mid-rule actions.
pub(super) fn grammar(random: &mut ChaCha8Rng) -> String {
    let mut text = String::from("%token A B C D P\n");
    let mut declared = [&TOKENS[..], &["P"]].concat();
    declared.shuffle(random);
    declared.truncate(random.random_range(0..=declared.len()));
    for level in declared.chunks(random.random_range(1..=2)) {
        let associativity = Associativity::ALL.choose(random).expect("there are four");
        text += &format!("%{} {}\n", associativity.name(), level.join(" "));
    }
    if random.random_bool(0.05) {
        text += "%no-default-prec\n";
    }
    text += "%%\n";
    let nonterminals = &NONTERMINALS[..random.random_range(1..=3)];
    let symbols = [&TOKENS[..], nonterminals, nonterminals].concat();
    for lhs in nonterminals {
        // Bison refuses an empty language, and Kasami merges a repeated rule.
        let mut bodies = BTreeSet::from([vec![*TOKENS.choose(random).expect("there are four")]]);
        for _ in 0..random.random_range(1..=4) {
            let length = random.random_range(0..=4);
            bodies.insert((0..length).filter_map(|_| symbols.choose(random).copied()).collect());
        }
        let mut bodies = Vec::from_iter(bodies);
        bodies.shuffle(random);
        for mut body in bodies {
            while random.random_bool(0.12) {
                body.insert(random.random_range(0..=body.len()), "{}");
            }
            if random.random_bool(0.2) {
                body.extend(["%prec", ["A", "B", "P"].choose(random).expect("there are three")]);
            }
            text += &format!("{lhs}: {} ;\n", body.join(" "));
        }
    }
    text
}

/// Words that the rules alone derive, and each of those with a token left out.
pub(super) fn words(grammar: &Grammar, random: &mut ChaCha8Rng) -> BTreeSet<Vec<String>> {
    let mut words = BTreeSet::new();
    for _ in 0..grammar.rules().len().clamp(10, 200) * 40 {
        let Some(mut word) = derive(grammar, random) else { continue };
        words.insert(word.clone());
        if !word.is_empty() {
            word.remove(random.random_range(0..word.len()));
            words.insert(word);
        }
    }
    words
}

/// Gives up on a derivation that grows long. Later steps lean to the shorter of two rules.
fn derive(grammar: &Grammar, random: &mut ChaCha8Rng) -> Option<Vec<String>> {
    let (mut word, mut pending) = (Vec::new(), vec![Symbol::from(grammar.start())]);
    for step in 0..150 {
        match pending.pop() {
            None => return Some(word),
            Some(Symbol::Terminal(id)) => {
                word.push(grammar.terminal(id).first_token().into_owned())
            }
            Some(Symbol::Nonterminal(id)) => {
                let drawn = (0..=step / 8).filter_map(|_| grammar.rules_of(id).choose(random));
                pending.extend(drawn.min_by_key(|rule| rule.rhs().len())?.rhs().iter().rev());
            }
        }
    }
    None
}
