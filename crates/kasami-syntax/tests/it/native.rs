//! Reading the native notation.

use kasami_core::Split;
use kasami_syntax::Style::{Packed, Quoted, Spaced};
use kasami_syntax::{ReadOptions, Style, Undefined, read};

use crate::support::{errors, reading, rules, underlined};

#[track_caller]
fn check(text: &str, style: Style, expected: &str) {
    let reading = reading(text);
    assert_eq!((reading.style, &*rules(&reading)), (Some(style), expected));
    assert_eq!(reading.diagnostics, []);
}

#[track_caller]
fn check_warning(text: &str, expected: &str) {
    assert_eq!(underlined(text, &reading(text).diagnostics), [expected]);
}

#[test]
fn packed_text() {
    check("S -> aSb | ε", Packed, "S -> 'a' S 'b' | ε");
    check("S -> [S] | SS |", Packed, "S -> '[' S ']' | S S | ε");
    check("T -> aTa | b#", Packed, "T -> 'a' T 'a' | 'b' '#'");
    check("I -> I1 | a", Packed, "I -> I '1' | 'a'");
    check("S0 -> S1\nS -> a", Packed, "S0 -> S '1'; S -> 'a'");
    check("E -> aE'\nE' -> +E'E’ | eps", Packed, "E -> 'a' E'; E' -> '+' E' E' | ε");
    check("S -> A₁A_10A_{1}; A_1 -> a", Packed, "S -> A_1 A_1 '0' A_1; A_1 -> 'a'");
    check("E -> E + E | (E) | a", Packed, "E -> E '+' E | '(' E ')' | 'a'");
}

#[test]
fn spaced_text() {
    check("E -> E + E | id", Spaced, "E -> E '+' E | 'id'");
    check(
        "S -> NP V\nNP-> Sam\nV -> don't | can't",
        Spaced,
        "S -> NP V; NP -> 'Sam'; V -> \"don't\" | \"can't\"",
    );
    check("S -> N N\nN -> Bob | NUM", Spaced, "S -> N N; N -> 'Bob' | 'NUM'");
    check("S -> a eps\neps -> b => c", Spaced, "S -> 'a' `eps`; `eps` -> 'b' '=>' 'c'");
}

#[test]
fn quoted_text() {
    check("S -> A ';A->b'; A -> 'c'\n%split words", Quoted, "S -> A $'\\x3BA->b'; A -> 'c'");
    check("a -> \"a\" a | \"'d\" # why", Quoted, "a -> 'a' a | \"'d\"");
    check("S -> ( S ) | [a-c] '\\' | [01]", Quoted, "S -> '(' S ')' | [a-c] '\\' | [0-1]");
    check("S -> S'b' | \\\n  'c'", Quoted, "S -> S 'b' | 'c'");
    check("S -> ‘o’clock’\u{a0}“b”", Quoted, "S -> 'o’clock' 'b'");
    check("S -> 'a' [0.5]| 'b' [4e-05] | [2]", Quoted, "S -> 'a' [0.5] | 'b' [4e-5] | ε [2.0]");
}

#[test]
fn every_arrow_empty_word_and_line_end() {
    for arrow in ["->", "→", "::=", "⟶", "=>", "-->"] {
        for empty in ["ε", "ϵ", "λ", "Λ", "epsilon", "eps", "lambda", "''", "%empty", ""] {
            for (body, style) in [("aS", Packed), ("a S", Spaced), ("'a' S", Quoted)] {
                check(&format!("# x\r\nS{arrow}{body}\r\t| {empty}"), style, "S -> 'a' S | ε");
            }
        }
    }
}

#[test]
fn treebank_and_course_dialects() {
    let treebank =
        "S -> S|<,-''> '' [1.0]\nS|<,-''> -> , [1.0]\n, -> ',' [1.0]\n'' -> \"''\" [1.0]";
    let expected = "S -> `S|<,-''>` `''` [1.0]; `S|<,-''>` -> `,` [1.0]; `,` -> ',' [1.0]; `''` -> \"''\" [1.0]";
    check(treebank, Quoted, expected);
    check("TOP ; 1.0\nN -> a ; 1\nTOP -> N N ; 0.5", Spaced, "TOP -> N N [0.5]; N -> 'a' [1.0]");
    check("A -> b # 0.7\nA -> A A # 0.3", Spaced, "A -> 'b' [0.7] | A A [0.3]");
}

#[test]
fn declared_terminals_settle_the_empty_word() {
    check(
        "Terminals:\na b\nVariables:\nS\nProductions:\nS -> a S b;\nS -> e;",
        Spaced,
        "S -> 'a' S 'b' | ε",
    );
    check("Terminals = {a, e}\nStart = T\nS -> e | &\nT -> aS", Packed, "T -> 'a' S; S -> 'e' | ε");
    check("a b\nVariables:\nS\nProductions:\nS -> a S b | _", Spaced, "S -> 'a' S 'b' | ε");
    check("1. S -> aA\n2. A -> b", Packed, "S -> 'a' A; A -> 'b'");
}

#[test]
fn doubtful_text_says_how_it_was_read() {
    check_warning("S -> aSb | e", "e: `e` is read as a terminal");
    check_warning(
        "S -> aS | εb",
        "ε: `ε` is read as nothing, though other symbols stand beside it",
    );
    check_warning("S -> aS | ∅", "∅: `∅` is read as a terminal");
    check_warning("S -> aS | b.", ".: `.` is read as a terminal");
    check_warning("S -> S[N=sg] | 'a'", "[N=sg]: `[N=sg]` is read as a class of characters");
    check_warning("S -> aB", "B: `B` has no rules, so it derives nothing");
    check_warning("D -> '<' D | Empty", "Empty: `Empty` has no rules, so it derives nothing");
    check_warning("S -> a B", "B: `B` is read as a terminal, since it has no rules");
    check_warning("S -> a b | Scd", "Scd: `Scd` is read as one terminal");
    check_warning("S -> a S b | ab", "ab: `ab` is read as one terminal");
    check_warning("Sum -> Sum + x | (Sum)", "(Sum): `(Sum)` is read as one terminal");
    check_warning("S -> [0-9]S | a", "[0-9]: `[0-9]` is read as it stands, not as a class");
    check_warning("S -> a | b | a", "a: this alternative is repeated");
    check_warning(r"S -> '\n'", r"'\n': `'\n'` is read as a backslash and a letter, as in NLTK");
    check_warning(r"S -> '\\'", r"'\\': `'\\'` is read as two backslashes, as in NLTK");
    check_warning("S -> a(b | c)d", "(: `(` is read as a terminal");
    check_warning("S -> aSb | empty", "empty: `empty` is read as a terminal");
    check_warning("S -> 0 | 1 | ... | 9", "...: `...` is read as it stands, not as a range");
    check_warning(
        "A -> a\nS -> AA",
        "A: the first left side is the start symbol, and never leads to `S`",
    );
    check_warning("S → a*b", "*: `*` is read as a terminal");
    check_warning(
        "A grammar\nS -> a",
        "A grammar: this line has no arrow, and is skipped as a title",
    );
    check_warning(
        "S -> aA\nA ->",
        "->: nothing follows this arrow, which is read as the empty word",
    );
}

#[test]
fn options_override_the_text() {
    let mut options = ReadOptions::default();
    options.epsilon = Some("e".into());
    options.start = Some("T".into());
    options.undefined = Undefined::Terminal;
    options.split = Some(Split::Words);
    let reading = read("%start S\n%split chars\nS -> aB | e\nT -> S", &options).unwrap();
    assert_eq!(rules(&reading), "T -> S; S -> 'a' 'B' | ε");
    assert_eq!(reading.grammar.split(), Split::Words);
    assert_eq!(errors("S -> a", &options), [": the start symbol `T` has no rules"]);
}

#[test]
fn all_errors_come_at_once() {
    let text =
        "S -> 'a\nA B -> 'c'\nC 'd'\nD -> [z-a]\nE -> [0.5] 'x'\nF -> G -> 'h'\n%foo\nH -> [-0.5]";
    let expected = [
        "'a: this quote is never closed",
        "A B: not context-free: the left side `A B` has several symbols",
        "C 'd': this line has no arrow",
        "[z-a]: the range `z-a` runs backwards",
        "'x': `'x'` comes after the weight",
        "->: this rule has a second arrow",
        "%foo: `%foo` is not a directive",
        "-0.5: `-0.5` cannot be a weight of `H`",
    ];
    assert_eq!(errors(text, &ReadOptions::default()), expected);
}

#[test]
fn broken_textbook_grammars_are_not_read_another_way() {
    let errors = |text| errors(text, &ReadOptions::default());
    assert_eq!(
        errors("S -> aSB | a\naB -> ab"),
        ["aB: not context-free: the left side `aB` has several symbols"]
    );
    assert_eq!(
        errors("S -> aSb\na -> b"),
        ["a: not context-free: the left side `a` is a terminal"]
    );
    assert_eq!(errors("-> a"), ["->: this rule has no left side"]);
    assert_eq!(errors("S aA\nA -> a"), ["S aA: this line has no arrow"]);
    assert_eq!(errors("# nothing\n"), [": there are no rules"]);
}
