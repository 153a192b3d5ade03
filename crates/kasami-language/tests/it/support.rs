//! Grammars that the shorthand cannot write.

use kasami_core::{Grammar, GrammarBuilder, Symbol};

/// `Aᵢ` is some copies of `Aᵢ₊₁`, and the last is any of the `ends`, which are one token or ε.
pub(crate) fn tower(height: usize, copies: usize, ends: &[&str]) -> Grammar {
    let mut builder = GrammarBuilder::new();
    let floors: Vec<_> = (0..=height).map(|at| builder.nonterminal(&format!("A{at}"))).collect();
    for pair in floors.windows(2) {
        builder.rule(pair[0], vec![Symbol::from(pair[1]); copies]);
    }
    for end in ends {
        let token = builder.token(end);
        builder.rule(floors[height], [token.into()]);
    }
    builder.build(floors[0])
}
