//! Whatever Kasami prints is taken for what it is, and reads back with no doubt about its meaning.

use std::collections::BTreeSet;

use kasami::convert::{Kind, Options, convert};
use kasami::{Document, ReadOptions};
use kasami_automata::{Acceptance, Machine, NfaBuilder, PdaBuilder};
use kasami_core::{Diagnostic, Grammar, GrammarBuilder, Limits, Problem, Severity, Split, Symbol};
use kasami_syntax::Style;
use kasami_testkit::{language, seeded};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

/// What people also type for something else.
const LETTERS: &[&str] = &[
    "a", "b", "0", "1", "4", "e", "E", "U", "r", "n", "L", "/", ",", ".", ";", ":", "=", "!", "?",
    "*", "+", "-", "|", "(", ")", "[", "]", "{", "}", "<", ">", "\\", "'", "\"", "`", "#", "%",
    "$", "&", "^", "~", "@", "_", "Σ", "φ", "∈", "ε", "λ", "∅", "→", "∪", "−", "ǫ", "𝑎", "𝜀", "а",
    "²", "…",
];
const WORDS: &[&str] = &[
    "id", "or", "eps", "empty", "other", "digit", "any", "where", "->", "::=", "//", "...", "a-z",
    "a,b", "0/1", "{p,q}", "expr", "%start", "\\to", "(a)", "Start:", "a*",
];
const NAMES: &[&str] = &[
    "S", "A", "E", "A1", "A_1", "S'", "Z", "q0", "q_0", "Q0", "Expr", "NP", "VP", "F", "Start",
    "final", "root", "start", "δ", "{p,q}", "*q", "-", "∅", "1", "e", "a", "<S>", "x y",
];

fn terminals() -> impl Strategy<Value = Vec<&'static str>> {
    let any = prop_oneof![select(LETTERS), select(WORDS)];
    let few = (select(LETTERS), 0..3usize).prop_map(|(odd, at)| {
        let mut letters = vec!["a", "b"];
        letters.insert(at, odd);
        letters
    });
    prop_oneof![vec(select(LETTERS), 3), vec(any, 3), few]
}

fn names() -> impl Strategy<Value = Vec<&'static str>> {
    prop_oneof![vec(select(NAMES), 3), Just(vec!["S", "A", "B"])]
}

/// Every name has a word, and the first leads to the others.
fn grammar() -> impl Strategy<Value = Grammar> {
    (names(), terminals(), vec((0..3usize, vec(0..6usize, 0..4)), 0..4)).prop_map(
        |(names, terminals, rules)| {
            let mut builder = GrammarBuilder::new();
            let names = Vec::from_iter(names.iter().map(|name| builder.nonterminal(name)));
            let mut symbols: Vec<Symbol> = names.iter().map(|&name| name.into()).collect();
            symbols.extend(terminals.iter().map(|token| Symbol::from(builder.token(token))));
            let base = [(0, vec![1, 3, 2]), (1, vec![4]), (2, vec![5]), (0, vec![3])];
            for (lhs, rhs) in base.into_iter().chain(rules) {
                builder.rule(names[lhs], rhs.into_iter().map(|at| symbols[at]));
            }
            builder.build(names[0])
        },
    )
}

/// A label of 3 is the empty word. With stack symbols, it is a pushdown automaton.
fn machine() -> impl Strategy<Value = Machine> {
    let moves = vec((0..3usize, 0..4usize, 0..3usize), 0..4);
    (names(), terminals(), moves, proptest::option::weighted(0.2, names())).prop_map(
        |(names, terminals, moves, stack)| {
            let mut builder = NfaBuilder::new();
            let states = Vec::from_iter(names.iter().map(|name| builder.state(name)));
            builder.accept(states[2]);
            for (from, label, to) in [(0, 0, 1), (1, 1, 2)].into_iter().chain(moves) {
                builder.transition(
                    states[from],
                    terminals.get(label).map(|&it| it.into()),
                    states[to],
                );
            }
            let Some(stack) = stack else { return Machine::Finite(builder.build(states[0])) };
            let mut builder = PdaBuilder::from(builder);
            let stack = Vec::from_iter(stack.iter().map(|name| builder.stack_symbol(name)));
            builder.transition(states[0], Some(terminals[2].into()), &[], &stack, states[0]);
            builder.transition(states[2], None, &stack[..1], &[], states[2]);
            Machine::Pushdown(builder.build(states[0], Acceptance::FinalState))
        },
    )
}

fn words(document: &Document) -> BTreeSet<Vec<String>> {
    language(document.grammar(), 3)
}

/// A warning that something may be misread, or the note of a repair.
fn is_alarm(diagnostic: &Diagnostic) -> bool {
    let is_about_reading = diagnostic.problem().is_doubt()
        || matches!(diagnostic.problem(), Problem::Reinterpreted | Problem::SkippedText);
    diagnostic.settings().any(|setting| setting.name() == "strict")
        || (diagnostic.severity() == Severity::Warning && is_about_reading)
}

fn check(document: &Document, kind: Kind, extensions: &[&str]) -> Result<(), TestCaseError> {
    // A notation may refuse what it cannot say.
    let Ok(converted) = convert(document, kind, &Options::default()) else { return Ok(()) };
    let text = converted.to_string();
    let is_spelt_out = matches!(kind, Kind::Abnf | Kind::Gbnf | Kind::Bnf)
        && document.grammar().split() == Split::Words;
    for extension in extensions {
        let copy =
            Document::read(&format!("copy.{extension}"), text.as_bytes(), &ReadOptions::default());
        let copy =
            copy.map_err(|error| TestCaseError::fail(format!("{error} in .{extension}\n{text}")))?;
        let alarm = copy.diagnostics().iter().find(|each| is_alarm(each));
        prop_assert!(alarm.is_none(), "{} in .{}\n{}", alarm.unwrap(), extension, text);
        prop_assert!(
            is_spelt_out || words(&copy) == words(document),
            "other words in .{}\n{}",
            extension,
            text
        );
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn grammars_read_back(grammar in grammar()) {
        let document = Document::from_grammar("g", grammar);
        for &style in Style::ALL {
            check(&document.clone().with_style(style), Kind::Cfg, &["cfg", "txt"])?;
        }
        let others = [
            (Kind::Nltk, "cfg"), (Kind::Abnf, "abnf"), (Kind::Gbnf, "gbnf"), (Kind::Bnf, "bnf"),
            (Kind::Json, "json"), (Kind::Jflap, "jff"), (Kind::Pda, "pda"),
        ];
        for (kind, extension) in others {
            check(&document, kind, &[extension])?;
        }
    }

    #[test]
    fn machines_and_expressions_read_back(machine in machine()) {
        let document = Document::from_machine("m", machine, &Limits::default()).unwrap();
        for kind in [Kind::Nfa, Kind::Dfa, Kind::Table, Kind::Pda, Kind::Cfg, Kind::LeftLinear] {
            check(&document, kind, &["txt"])?;
        }
        for kind in [Kind::Regex, Kind::TextbookRegex] {
            check(&document, kind, &["re", "regex"])?;
        }
        check(&document, Kind::Jflap, &["jff"])?;
    }
}
