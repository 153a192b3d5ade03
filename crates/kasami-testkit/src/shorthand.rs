//! Tiny grammars and words as text, for crates that do not depend on `kasami-syntax`.

use kasami_core::{Associativity, Grammar, GrammarBuilder, Level, Symbol, Weight};

use crate::Word;

/// Reads `S -> aSb @0.5 | ε; T -> …`: capitals are nonterminals, other characters are terminals,
/// and `@` gives a weight. `%left +-;` and its kin declare a level of precedence.
///
/// # Panics
///
/// On anything else.
pub fn grammar(text: &str) -> Grammar {
    let mut builder = GrammarBuilder::new();
    let mut start = None;
    for line in text.split(';') {
        if let Some((name, tokens)) =
            line.trim().strip_prefix('%').and_then(|rest| rest.split_once(' '))
        {
            let associativity = Associativity::ALL.into_iter().find(|known| known.name() == name);
            builder
                .precedence()
                .levels
                .push(Level::new(associativity.expect("a known one"), word(tokens)));
            continue;
        }
        let (lhs, alternatives) = line.split_once("->").expect("an arrow");
        let lhs = builder.nonterminal(lhs.trim());
        start.get_or_insert(lhs);
        for alternative in alternatives.split('|') {
            let (body, weight) = alternative.split_once('@').unwrap_or((alternative, ""));
            let rhs: Vec<Symbol> = (body.chars())
                .filter(|&character| !character.is_whitespace() && character != 'ε')
                .map(|character| match character {
                    'A'..='Z' => builder.nonterminal(&character.to_string()).into(),
                    _ => builder.terminal(character).into(),
                })
                .collect();
            builder.rule(lhs, rhs).weight(weight.trim().parse().ok().and_then(Weight::new));
        }
    }
    builder.build(start.expect("a rule"))
}

/// The word with a token for each character.
pub fn word(text: &str) -> Word {
    text.chars().map(String::from).collect()
}
