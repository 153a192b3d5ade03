//! Every short word of random grammars, against brute force.

use std::collections::BTreeSet;

use kasami_core::{Grammar, GrammarBuilder, Limits, Symbol, TerminalId, Tree, analysis};
use kasami_testkit::{
    self as brute, all_words, all_words_for, arbitrary_grammar, is_tree_of, seeded,
};
use proptest::prelude::*;

use super::parsers;
use crate::{Count, FormParser, FormSymbol, Parser, Table};

const MOST_TREES: usize = 12;

fn first_trees(parser: &Parser, word: &[String]) -> Vec<Tree> {
    let Ok(forest) = parser.parse(word).unwrap() else { return Vec::new() };
    let trees: Vec<Tree> = forest.trees().take(MOST_TREES).map(Result::unwrap).collect();
    assert_eq!(trees[0], forest.tree().unwrap());
    trees
}

/// The grammar of the beginnings of a language's words, where a beginning is followed by the
/// number of the terminal that comes next.
fn continuations(grammar: &Grammar) -> Grammar {
    let generating = analysis::generating(grammar);
    let mut builder = GrammarBuilder::with_symbols_of(grammar);
    let cut: Vec<_> = grammar.nonterminals().map(|_| builder.fresh_nonterminal("Cut")).collect();
    let cut = |whole| cut[grammar.nonterminals().position(|it| it == whole).unwrap()];
    for rule in grammar.rules().filter(|rule| rule.nonterminals().all(|it| generating.contains(it)))
    {
        builder.keep(rule);
        for (at, &symbol) in rule.rhs().iter().enumerate() {
            let last: Symbol = match symbol {
                Symbol::Terminal(terminal) => builder.token(&marker(grammar, terminal)).into(),
                Symbol::Nonterminal(inner) => cut(inner).into(),
            };
            builder.rule(cut(rule.lhs()), rule.rhs()[..at].iter().copied().chain([last]));
        }
    }
    builder.build(cut(grammar.start()))
}

fn marker(grammar: &Grammar, terminal: TerminalId) -> String {
    grammar.terminals().position(|it| it == terminal).unwrap().to_string()
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn counts_and_trees_are_right_on_every_engine(grammar in arbitrary_grammar()) {
        let parsers = parsers(&grammar);
        for word in all_words_for(&grammar, 4) {
            let truth = brute::Forest::new(&grammar, &word);
            let trees = first_trees(&parsers[0], &word);
            let count = truth.count().map_or(Count::Infinite, Count::Finite);
            prop_assert_eq!(Count::Finite(trees.len().into()), count.clone().min(Count::Finite(MOST_TREES.into())));
            prop_assert_eq!(trees.iter().collect::<BTreeSet<_>>().len(), trees.len());
            prop_assert!(trees.iter().all(|tree| is_tree_of(&grammar, tree, &word)));
            for parser in &parsers {
                prop_assert_eq!(parser.accepts(&word).unwrap(), truth.accepts());
                prop_assert_eq!(&first_trees(parser, &word), &trees);
                if let Ok(forest) = parser.parse(&word).unwrap() {
                    prop_assert_eq!(&forest.count().unwrap(), &count);
                }
            }
        }
    }

    #[test]
    fn rejections_name_the_first_wrong_token(grammar in arbitrary_grammar()) {
        let words = brute::language(&grammar, 4);
        let continued = brute::language(&continuations(&grammar), 5);
        let expected_after = |stem: &[String]| -> Vec<TerminalId> {
            let follows = |&next: &_| continued.contains(&[stem, &[marker(&grammar, next)]].concat());
            grammar.terminals().filter(follows).collect()
        };
        let parsers = parsers(&grammar);
        for word in all_words("abz", 3).into_iter().chain(all_words("ab", 4)) {
            let is_wrong = |&at: &usize| {
                !expected_after(&word[..at]).iter().any(|&next| grammar.terminal(next).matches(&word[at]))
            };
            let position = (0..word.len()).find(is_wrong).unwrap_or(word.len());
            for parser in &parsers {
                let Err(rejection) = parser.recognize(&word).unwrap() else {
                    prop_assert!(words.contains(&word));
                    continue;
                };
                prop_assert_eq!(rejection.position(), position);
                prop_assert_eq!(rejection.expected().terminals(), expected_after(&word[..position]));
                prop_assert_eq!(rejection.expected().can_end(), words.contains(&word[..position]));
            }
        }
    }

    #[test]
    fn a_prefix_agrees_with_parsing_afresh(
        grammar in arbitrary_grammar(),
        moves in proptest::collection::vec(0..9usize, 40),
    ) {
        let [reference, .., parser] = parsers(&grammar);
        let mut prefix = parser.prefix();
        let mut tokens: Vec<&str> = Vec::new();
        for choice in moves {
            let probe = [&tokens[..], &["z"]].concat();
            let expected = reference.recognize(&probe).unwrap().unwrap_err().expected().clone();
            prop_assert_eq!(prefix.len(), tokens.len());
            prop_assert_eq!(prefix.is_complete(), expected.can_end());
            prop_assert_eq!(&prefix.expected(), &expected);
            if choice < 7 {
                let token = ["a", "b"][choice % 2];
                let fits = expected.terminals().iter().any(|&it| grammar.terminal(it).matches(token));
                prop_assert_eq!(prefix.push(token).is_ok(), fits);
                tokens.extend(fits.then_some(token));
            } else {
                tokens.truncate(tokens.len().saturating_sub(choice - 6));
                prefix.truncate(tokens.len());
            }
        }
    }

    #[test]
    fn the_table_has_every_nonterminal_over_every_span(grammar in arbitrary_grammar(), text in "[ab]{0,3}z?[ab]{0,3}") {
        let word = brute::word(&text);
        let truth = brute::Forest::new(&grammar, &word);
        let table = Table::new(&grammar, &word, &Limits::default()).unwrap();
        for start in 0..=word.len() {
            for end in start..=word.len() {
                let cell: Vec<_> = grammar.nonterminals().filter(|&it| truth.derives(it, start, end)).collect();
                prop_assert_eq!(table.cell(start, end), cell);
            }
        }
    }

    #[test]
    fn weights_are_right_on_every_engine(grammar in brute::arbitrary_weighted_grammar()) {
        let (totals, bests) = (brute::weights(&grammar, 3), brute::best_weights(&grammar, 3));
        for parser in parsers(&grammar) {
            for (word, total) in &totals {
                let forest = parser.parse(word).unwrap().unwrap();
                let best = forest.best_tree().unwrap();
                prop_assert!(is_tree_of(&grammar, &best, word));
                prop_assert!((best.log_weight(&grammar) - bests[word].ln()).abs() < 1e-9);
                prop_assert!((forest.log_total_weight().unwrap() - total.ln()).abs() < 1e-9);
            }
        }
    }

    #[test]
    fn forms_take_as_few_steps_as_a_search_finds(grammar in arbitrary_grammar()) {
        let parser = FormParser::new(&grammar, Limits::default());
        let mut seen = BTreeSet::new();
        let mut forms = BTreeSet::from([vec![Symbol::from(grammar.start())]]);
        for steps in 0..3 {
            let mut next = BTreeSet::new();
            for form in forms.into_iter().filter(|form| seen.insert(form.clone())) {
                for (at, symbol) in form.iter().enumerate() {
                    let rules = symbol.as_nonterminal().into_iter().flat_map(|it| grammar.rules_of(it));
                    next.extend(rules.map(|rule| [&form[..at], rule.rhs(), &form[at + 1..]].concat()));
                }
                let tokens: Vec<_> = grammar.terminals().map(|it| grammar.terminal(it).first_token()).collect();
                let symbols: Vec<_> = form.iter().map(|&symbol| match symbol {
                    Symbol::Terminal(it) => FormSymbol::Token(&tokens[kasami_core::id::Id::index(it)]),
                    Symbol::Nonterminal(it) => FormSymbol::Nonterminal(it),
                }).collect();
                let derivation = parser.derive(&symbols).unwrap().unwrap();
                // A class may match the token sooner than the terminal that the search used.
                let has_class = grammar.used_terminals().any(|it| grammar.terminal(it).to_string().len() > 1);
                // Nor does a hidden nonterminal take a step of its own.
                let hides = grammar.nonterminals().any(|id| grammar.is_hidden(id));
                prop_assert!(derivation.steps() == steps || ((has_class || hides) && derivation.steps() < steps));
                prop_assert_eq!(derivation.forms(kasami_core::Direction::Leftmost).count(), derivation.steps() + 1);
            }
            forms = next;
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn a_switch_at_any_position_changes_nothing(grammar in arbitrary_grammar(), text in "[ab]{6,14}") {
        let word = brute::word(&text);
        let [reference, .., mut auto] = parsers(&grammar);
        let answer = |parser: &Parser| {
            let count = parser.parse(&word).unwrap().map(|forest| forest.count().unwrap());
            (count, first_trees(parser, &word))
        };
        let truth = answer(&reference);
        for position in 0..=word.len() + 1 {
            auto.tuning.work_between_audits = 0;
            auto.tuning.switch_after = Some(position);
            prop_assert_eq!(&answer(&auto), &truth);
        }
    }
}
