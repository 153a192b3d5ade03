//! FIRST, FOLLOW and LL(1) conflicts, on worked examples and against the plain fixed point.

use std::collections::BTreeSet;

use kasami_core::analysis::{self, Lookahead, Next, ll1_conflicts};
use kasami_core::{CharClass, Grammar, GrammarBuilder, Limits, Symbol, Terminal};
use kasami_testkit::{arbitrary_grammar, grammar, seeded};
use proptest::prelude::*;

fn lookahead(grammar: &Grammar) -> Lookahead {
    Lookahead::new(grammar, &Limits::default()).unwrap()
}

fn spell(grammar: &Grammar, set: &[Next]) -> String {
    let spell = |next: &Next| match *next {
        Next::Terminal(id) => grammar.terminal(id).to_string(),
        Next::End => "$".into(),
    };
    set.iter().map(spell).collect()
}

#[test]
fn the_expression_grammar_is_ll1() {
    let g = grammar("E -> TX; X -> +TX | ε; T -> FY; Y -> *FY | ε; F -> (E) | i");
    let sets = lookahead(&g);
    let row =
        |id| format!("{} {} {}", g.name(id), spell(&g, sets.first(id)), spell(&g, sets.follow(id)));
    let rows: Vec<_> = g.nonterminals().map(row).collect();
    assert_eq!(rows, ["E (i )$", "T (i +)$", "X + )$", "F (i +*)$", "Y * +)$"]);
    assert_eq!(ll1_conflicts(&g, &sets).count(), 0);
}

#[test]
fn the_dangling_else_and_two_empty_ways_conflict() {
    let g = grammar("S -> iSX | a | P | Q; X -> eS | ε; P -> ε; Q -> ε");
    let sets = lookahead(&g);
    let found = ll1_conflicts(&g, &sets).map(|it| (g.name(it.nonterminal), it.tokens, it.at_end));
    let on_else = || vec![Terminal::from('e')];
    assert_eq!(found.collect::<Vec<_>>(), [("S", on_else(), true), ("X", on_else(), false)]);
}

#[test]
fn classes_conflict_where_they_overlap() {
    let class = |range| Terminal::from(CharClass::new([range]).unwrap());
    let mut builder = GrammarBuilder::new();
    let start = builder.nonterminal("S");
    for range in ['a'..='m', 'k'..='z', '0'..='9'] {
        let terminal = builder.terminal(class(range));
        builder.rule(start, [terminal.into()]);
    }
    let g = builder.build(start);
    let sets = lookahead(&g);
    let tokens: Vec<_> = ll1_conflicts(&g, &sets).map(|conflict| conflict.tokens).collect();
    assert_eq!(tokens, [[class('k'..='m')]]);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_sets_are_the_least_fixed_point(g in arbitrary_grammar()) {
        let (nullable, reachable) = (analysis::nullable(&g), analysis::reachable(&g));
        let mut first = g.per_nonterminal(BTreeSet::new());
        let mut follow = first.clone();
        follow[g.start()].insert(Next::End);
        loop {
            let (old_first, old_follow) = (first.clone(), follow.clone());
            let ahead = |symbols: &[Symbol], after: &BTreeSet<Next>| {
                symbols.iter().rev().fold(after.clone(), |rest, &part| match part {
                    Symbol::Terminal(id) => BTreeSet::from([Next::Terminal(id)]),
                    Symbol::Nonterminal(id) if nullable.contains(id) => &old_first[id] | &rest,
                    Symbol::Nonterminal(id) => old_first[id].clone(),
                })
            };
            for rule in g.rules() {
                first[rule.lhs()].extend(ahead(rule.rhs(), &BTreeSet::new()));
                for (at, part) in rule.rhs().iter().enumerate() {
                    if let Some(id) = part.as_nonterminal().filter(|_| reachable.contains(rule.lhs())) {
                        follow[id].extend(ahead(&rule.rhs()[at + 1..], &old_follow[rule.lhs()]));
                    }
                }
            }
            if first == old_first && follow == old_follow {
                break;
            }
        }
        let sets = lookahead(&g);
        for id in g.nonterminals() {
            prop_assert!(sets.first(id).iter().eq(&first[id]) && sets.follow(id).iter().eq(&follow[id]));
        }
    }
}
