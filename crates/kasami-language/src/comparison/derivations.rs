//! Proving that an edit loses no word.
//!
//! If the second grammar derives the right side of each rule of the first from the nonterminal of
//! the same name, it can follow every derivation of the first, step by step.

use kasami_core::analysis::useful_rules;
use kasami_core::id::Id;
use kasami_core::{Budget, Grammar, GrammarBuilder, NonterminalId, Split, Symbol};
use kasami_cyk::Parser;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::search::parsing_steps;

/// Whether that proves the first language to lie within the second.
pub(super) fn is_simulated(first: &Grammar, second: &Grammar, budget: &mut Budget<'_>) -> bool {
    let Some(missing) = missing_rules(first, second) else { return false };
    let parser = Parser::new(&grammar_of_forms(second)).with_limits(budget.limits_for_part());
    let size = second.size().symbols;
    missing.iter().all(|(lhs, rhs)| {
        let form: Vec<String> = [goal(*lhs)].into_iter().chain(rhs.iter().map(token)).collect();
        budget.spend(parsing_steps(form.len(), size)).is_ok() && parser.accepts(form) == Ok(true)
    })
}

/// What the second grammar has to derive, in its own symbols, if it has them all.
fn missing_rules(first: &Grammar, second: &Grammar) -> Option<Vec<(NonterminalId, Vec<Symbol>)>> {
    let terminals: FxHashMap<_, _> =
        second.terminals().map(|id| (second.terminal(id), id)).collect();
    let namesake = |id| second.nonterminal(first.name(id));
    let translate = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(id) => terminals.get(first.terminal(id)).map(|&id| Symbol::from(id)),
        Symbol::Nonterminal(id) => namesake(id).map(Symbol::from),
    };
    let own: FxHashSet<_> = second.rules().map(|rule| (rule.lhs(), rule.rhs())).collect();
    let mut missing = vec![(second.start(), vec![namesake(first.start())?.into()])];
    for rule in useful_rules(first) {
        let rhs: Vec<Symbol> = rule.rhs().iter().map(translate).collect::<Option<_>>()?;
        let lhs = namesake(rule.lhs())?;
        if !own.contains(&(lhs, &rhs[..])) {
            missing.push((lhs, rhs));
        }
    }
    Some(missing)
}

/// Its words are a [`goal`], and then a [`token`] for each symbol of a form that the goal derives.
fn grammar_of_forms(grammar: &Grammar) -> Grammar {
    let mut builder = GrammarBuilder::new();
    builder.set_split(Split::Words);
    let start = builder.nonterminal("forms");
    let copy = |builder: &mut GrammarBuilder, symbol: &Symbol| match symbol {
        Symbol::Terminal(_) => Symbol::from(builder.token(&token(symbol))),
        Symbol::Nonterminal(_) => builder.nonterminal(&token(symbol)).into(),
    };
    for nonterminal in grammar.nonterminals() {
        let name = token(&nonterminal.into());
        let lhs = builder.nonterminal(&name);
        let [goal, itself] = [goal(nonterminal), name].map(|it| Symbol::from(builder.token(&it)));
        builder.rule(start, [goal, lhs.into()]);
        builder.rule(lhs, [itself]);
        for rule in grammar.rules_of(nonterminal) {
            let rhs: Vec<Symbol> = rule.rhs().iter().map(|it| copy(&mut builder, it)).collect();
            builder.rule(lhs, rhs);
        }
    }
    builder.build(start)
}

fn goal(nonterminal: NonterminalId) -> String {
    format!("goal{}", nonterminal.index())
}

fn token(symbol: &Symbol) -> String {
    match symbol {
        Symbol::Terminal(id) => format!("t{}", id.index()),
        Symbol::Nonterminal(id) => format!("n{}", id.index()),
    }
}
