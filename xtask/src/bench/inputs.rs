//! The benchmark's words, the same on every run.

use kasami_core::{Grammar, Symbol};
use rand::rngs::ChaCha8Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

pub(super) fn seeded() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(1965)
}

/// `a+a*a+a…`, with an odd number of tokens.
pub(super) fn expression(tokens: usize) -> String {
    "a+a*".chars().cycle().take(tokens).collect()
}

pub(super) fn shuffled(text: &str) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    characters.shuffle(&mut seeded());
    characters.into_iter().collect()
}

pub(super) fn random(letters: &str, tokens: usize) -> String {
    random_text(&mut seeded(), letters, tokens)
}

fn random_text(rng: &mut ChaCha8Rng, letters: &str, tokens: usize) -> String {
    let letters: Vec<char> = letters.chars().collect();
    (0..tokens).filter_map(|_| letters.choose(rng)).collect()
}

/// An RNA sequence that folds completely, made by pairing and branching at random.
pub(super) fn folded_rna(tokens: usize) -> String {
    const PAIRS: [(char, char); 6] =
        [('a', 'u'), ('u', 'a'), ('c', 'g'), ('g', 'c'), ('g', 'u'), ('u', 'g')];
    let mut rng = seeded();
    let (mut sequence, mut unpaired) = (String::new(), Vec::new());
    while sequence.len() < tokens {
        let can_open = sequence.len() + unpaired.len() < tokens;
        if let Some(closing) = unpaired.pop_if(|_| !can_open || rng.random()) {
            sequence.push(closing);
        } else {
            let (opening, closing) = PAIRS[rng.random_range(0..PAIRS.len())];
            sequence.push(opening);
            unpaired.push(closing);
        }
    }
    sequence
}

/// A pretty-printed array of records, just over some size.
pub(super) fn json(bytes: usize) -> String {
    array(bytes, record)
}

/// Likewise, of values that nest at random.
pub(super) fn irregular_json(bytes: usize) -> String {
    array(bytes, |rng| nested(rng, 9))
}

/// The names of the tokens of an array of records, just over some number.
pub(super) fn json_tokens(tokens: usize) -> String {
    let (mut rng, mut names) = (seeded(), vec!["["]);
    while names.len() < tokens {
        push_names(&record(&mut rng), &mut names);
        names.push(",");
    }
    names.join(" ") + " null ]"
}

fn push_names(value: &Value, names: &mut Vec<&str>) {
    let (opening, key, closing, parts): (_, &[_], _, Vec<_>) = match value {
        Value::Array(parts) => ("[", &[], "]", parts.iter().collect()),
        Value::Object(parts) => ("{", &["STRING", ":"], "}", parts.values().collect()),
        Value::String(_) => return names.push("STRING"),
        Value::Number(_) => return names.push("NUMBER"),
        Value::Bool(is_true) => return names.push(if *is_true { "true" } else { "false" }),
        Value::Null => return names.push("null"),
    };
    names.push(opening);
    for (nth, part) in parts.into_iter().enumerate() {
        names.extend((nth > 0).then_some(","));
        names.extend(key);
        push_names(part, names);
    }
    names.push(closing);
}

fn array(bytes: usize, element: fn(&mut ChaCha8Rng) -> Value) -> String {
    let mut rng = seeded();
    let mut text = String::from("[\n");
    while text.len() < bytes {
        text += &format!("{:#},\n", element(&mut rng));
    }
    text + "null\n]\n"
}

fn nested(rng: &mut ChaCha8Rng, depth: u32) -> Value {
    let (size, letters) = (rng.random_range(0..5), rng.random_range(1..12));
    match rng.random_range(0..if depth == 0 { 4 } else { 10 }) {
        0 => json!(rng.random_range(-999..99_999)),
        1 => json!(f64::from(rng.random_range(0..99_999)) / 1e3),
        2 => json!(random_text(rng, "abcdefgh ", letters)),
        3 => json!(rng.random::<bool>()),
        4..7 => (0..size).map(|_| nested(rng, depth - 1)).collect(),
        _ => (0..size)
            .map(|_| (random_text(rng, "abcdefgh", letters), nested(rng, depth - 1)))
            .collect(),
    }
}

fn record(rng: &mut ChaCha8Rng) -> Value {
    let mut prose = |most| {
        let length = rng.random_range(1..most);
        random_text(rng, "abcdefghijklmnopqrstuvwxyzeeettaaoin     A.,é\"", length)
    };
    let (name, note, tags) = (prose(20), prose(80), [prose(10), prose(10)]);
    json!({
        "id": rng.random_range(0..1_000_000),
        "name": name,
        "active": rng.random::<bool>(),
        "position": {"x": rng.random_range(-1.0..1.0), "y": rng.random_range(0.0..1e-9), "z": null},
        "tags": tags,
        "scores": (0..rng.random_range(0..6)).map(|_| rng.random_range(-99..999)).collect::<Vec<i32>>(),
        "note": note,
    })
}

/// Sentences made by choosing rules at random. A derivation that runs on too long is cut short,
/// which gives some sentences that the grammar rejects.
pub(super) fn sentences(grammar: &Grammar, count: usize) -> Vec<String> {
    let mut rng = seeded();
    let mut sentence = || {
        let (mut tokens, mut pending) = (Vec::new(), vec![Symbol::from(grammar.start())]);
        for _ in 0..60 {
            match pending.pop() {
                Some(Symbol::Terminal(terminal)) => {
                    tokens.push(grammar.terminal(terminal).first_token())
                }
                Some(Symbol::Nonterminal(lhs)) => {
                    let rules: Vec<_> = grammar.rules_of(lhs).collect();
                    pending.extend(
                        rules.choose(&mut rng).iter().flat_map(|rule| rule.rhs().iter().rev()),
                    );
                }
                None => break,
            }
        }
        tokens.join(" ")
    };
    (0..count).map(|_| sentence()).collect()
}
