//! Precedence, from the text to each command. `cargo xtask bison` holds its meaning against Bison.

use kasami::convert::{Kind, Options};
use kasami::{Document, Grammar, GrammarJson};
use kasami_core::{Associativity, GrammarBuilder, Level};
use kasami_syntax::{Printer, Style};
use kasami_testkit::{arbitrary_grammar_with_precedence, seeded};
use proptest::prelude::*;
use serde_json::json;

use crate::support::{json, run, stderr, stdout};

const CALCULATOR: &str = "docs/examples/calculator.cfg";

fn read(text: &str) -> Grammar {
    Document::from_text(text).unwrap_or_else(|error| panic!("{error}\n{text}")).grammar().clone()
}

fn count(grammar: &str, word: &str, flags: &[&str]) -> String {
    let output = run(&[&["parse", "-", word, "--count", "--json"], flags].concat(), grammar);
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    answer["count"].to_string().replace('"', "")
}

fn reads_back(grammar: &Grammar) -> Result<(), TestCaseError> {
    for &style in Style::ALL {
        let text = Printer::new(grammar, style).to_string();
        prop_assert_eq!(&read(&text), grammar, "{}", text);
    }
    prop_assert_eq!(&read(&serde_json::to_string(&GrammarJson::new(grammar)).unwrap()), grammar);
    Ok(())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_native_notation_and_json_keep_it(grammar in arbitrary_grammar_with_precedence()) {
        reads_back(&grammar)?;
    }

    #[test]
    fn any_token_can_be_declared(token in r#"([-'"\\ |#;%$:=>→εa\[\]\n]|->|::=|%prec){1,3}"#) {
        let mut builder = GrammarBuilder::new();
        let (start, operator) = (builder.nonterminal("E"), builder.token(&token));
        builder.precedence().levels.push(Level::new(Associativity::Left, vec![token.clone()]));
        builder.rule(start, [start.into(), operator.into(), start.into()]).precedence_of(&token);
        builder.rule(start, []).action_at(0);
        reads_back(&builder.build(start))?;
    }
}

#[test]
fn strict_settles_what_is_left_and_ignoring_settles_nothing() {
    let yacc = "%token N\n%left '+'\n%%\ne: e '+' e | e '*' e | N;";
    let counts = |word| {
        [&[][..], &["--strict"], &["--ignore-precedence"]].map(|flags| count(yacc, word, flags))
    };
    assert_eq!(counts("N + N + N"), ["1", "1", "2"]);
    assert_eq!(counts("N * N * N"), ["2", "1", "2"]);
    assert_eq!(count(&format!("%glr-parser\n{yacc}"), "N * N * N", &["--strict"]), "2");
    // Without a declaration, `--strict` is only about how to read the text.
    assert_eq!(count("E -> E+E | n", "n+n+n", &["--strict"]), "2");
}

#[test]
fn aliases_and_prec_name_the_same_tokens() {
    let yacc = "%token N PLUS \"+\"\n%left \"+\"\n%%\ne: e PLUS e | e e %prec \"+\" | N;";
    let grammar = read(yacc);
    assert_eq!(grammar.precedence().levels, [Level::new(Associativity::Left, vec!["PLUS".into()])]);
    assert_eq!(grammar.precedence().named_by(grammar.rules().nth(1).unwrap().id()), Some("PLUS"));
}

#[test]
fn left_and_nonassoc_are_different_languages() {
    let [left, neither] = ["left", "nonassoc"]
        .map(|kind| Document::from_text(&format!("%{kind} <\nE -> E<E | n")).unwrap());
    let answer =
        serde_json::to_value(kasami::equiv(&left, &neither, &Default::default()).unwrap()).unwrap();
    assert_eq!(answer["witness"], json!(["n", "<", "n", "<", "n"]), "{answer}");
}

#[test]
fn check_speaks_of_the_language_that_is_left() {
    let facts = json(&["check", "-", "--require", "finite"], "%nonassoc <\nE -> E<E | n");
    assert_eq!(facts["finite"], true);
    // The parser shifts `b` for ever, and so never reduces the first `b` to `A`.
    stderr(&["check", "-", "--require", "non-empty"], "%right b\nS -> Ab\nA -> b | bA", 1);
    assert_eq!(json(&["check", CALCULATOR], "")["pumping"]["nonterminal"], "E");
}

#[test]
fn a_mid_rule_action_makes_a_conflict_that_expect_can_allow() {
    let rules = "%token NAME\n%%\ndecl: NAME { a(); } '(' ')' '{' '}' { b(); } | NAME '(' ')' ';' { c(); };";
    let conflicts = &json(&["check", "-"], rules)["lr_conflicts"];
    assert_eq!(
        (&conflicts["shift_reduce"], &conflicts["cells"][0]["input"]),
        (&json!(1), &json!(["NAME"]))
    );
    stderr(&["check", "-", "--require", "lalr1"], rules, 1);
    stdout(&["check", "-", "--require", "lalr1"], rules.replace("{ a(); }", ""));
    stdout(&["check", "-"], format!("%expect 1\n{rules}"));
    stderr(&["check", "-"], format!("%expect 0\n{rules}"), 1);
}

#[test]
fn what_cannot_keep_it_says_so_once() {
    for args in [
        &["cnf"][..],
        &["orders", "--order", "sipser"],
        &["convert", "--to", "abnf"],
        &["convert", "--to", "pda"],
        &["convert", "--to", "jflap"],
    ] {
        let said = stderr(&[args, &[CALCULATOR]].concat(), "", 0);
        assert_eq!(
            said.lines()
                .filter(|line| line.starts_with("warning") && line.contains("precedence"))
                .count(),
            1,
            "{args:?}: {said}"
        );
    }
    let document = Document::from_text("%left +\nE -> E+E | n").unwrap();
    assert!(
        kasami::convert(&document, Kind::Cfg, &Options::default()).unwrap().diagnostics.is_empty()
    );
}

#[test]
fn declarations_that_cannot_be_meant_are_pointed_out() {
    for (text, code, message) in [
        ("%left +-\nE -> E+E | E-E | n", 0, "`+-` is a terminal of no rule"),
        ("%left +\n%right +\nE -> E+E | n", 0, "`+` has a precedence already"),
        ("%left -\nE -> E-E | -E %prec NEG | n", 0, "`NEG` is in no declaration"),
        ("%left -\nE -> -E %prec | n", 2, "`%prec` takes one token"),
        ("%left\nE -> n", 2, "`%left` takes one or more tokens"),
        ("%expect many\nE -> n", 2, "`%expect` takes a number"),
    ] {
        let said = stderr(&["check", "-"], text, code);
        assert!(said.contains(message), "{said}");
    }
}

#[test]
fn precedence_holds_in_a_text_with_groups() {
    let text =
        "%left '-'\n%left NEG\nE -> E '-' E | '-' E %prec NEG | Atom\nAtom -> 'n' ('.' 'n')*";
    let answer = serde_json::from_str::<serde_json::Value>(&stdout(
        &["parse", "--json", "--count", "--tree", "--", "-", "-n.n.n-n"],
        text,
    ))
    .unwrap();
    assert_eq!(answer["count"], "1");
    assert_eq!(
        answer["tree"],
        json!([
            "E",
            ["E", "-", ["E", ["Atom", "n", ".", "n", ".", "n"]]],
            "-",
            ["E", ["Atom", "n"]]
        ])
    );
}

#[test]
fn without_a_declaration_prec_is_a_symbol() {
    assert_eq!(read("Start -> a %prec b").rules().next().unwrap().rhs().len(), 3);
}
