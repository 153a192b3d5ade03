//! The part of a grammar that matters to its language.

use kasami_core::{Grammar, GrammarBuilder, Rule, analysis};

/// The rules that are in the tree of some word.
pub(crate) fn useful_rules(grammar: &Grammar) -> impl Iterator<Item = Rule<'_>> {
    let useful = analysis::useful(grammar);
    grammar.rules().filter(move |rule| {
        useful.contains(rule.lhs()) && rule.nonterminals().all(|part| useful.contains(part))
    })
}

/// Those rules without their weights. Symbols keep their ids.
pub(crate) fn useful_part(grammar: &Grammar) -> Grammar {
    let mut builder = GrammarBuilder::with_symbols_of(grammar);
    for rule in useful_rules(grammar) {
        builder.rule(rule.lhs(), rule.rhs().iter().copied());
    }
    builder.build(grammar.start())
}
