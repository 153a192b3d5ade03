//! Reading text and looking at the result.

use kasami_syntax::{Diagnostic, Notation, Printer, ReadError, ReadOptions, Reading, Style, read};

#[track_caller]
pub(crate) fn reading(text: &str) -> Reading {
    read(text, &ReadOptions::default()).unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

/// The rules in the quoted style, on one line.
pub(crate) fn rules(reading: &Reading) -> String {
    let printed = Printer::new(&reading.grammar, Style::Quoted).to_string();
    printed.lines().filter(|line| !line.starts_with('%')).collect::<Vec<_>>().join("; ")
}

/// Each diagnostic as the text that it underlines and its message.
pub(crate) fn underlined(text: &str, diagnostics: &[Diagnostic]) -> Vec<String> {
    let place = |diagnostic: &Diagnostic| diagnostic.span().map_or("", |span| &text[span.range()]);
    diagnostics.iter().map(|diagnostic| format!("{}: {diagnostic}", place(diagnostic))).collect()
}

#[track_caller]
pub(crate) fn errors(text: &str, options: &ReadOptions) -> Vec<String> {
    let Err(ReadError::Invalid(errors)) = read(text, options) else {
        panic!("no errors in {text}")
    };
    assert!(errors.iter().all(|error| error.hint().is_some()), "{errors:?}");
    underlined(text, &errors)
}

pub(crate) fn options(notation: Notation) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.notation = Some(notation);
    options
}

/// A valid text in each notation, with most of its features.
pub(crate) const SAMPLES: &[(Notation, &str)] = &[
    (Notation::Native, "%start S\nS -> 'a' S [0.5] | A' [b-d] \"c\" [0.5]\nA' -> ε [1.0] # none\n"),
    (Notation::Native, "Terminals: a b\nS → aS₁ | e;\nS_1 -> S'b;\nS' -> S"),
    (
        Notation::Abnf,
        "a = 1*2(b / %s\"X\") [%x30-39] ; c\n  *DIGIT\nb = %d97.98 0<p>\nb =/ \"y\"\n",
    ),
    (Notation::Gbnf, "root ::= (b | \"\\x41\"){1,2} [^a-c\\]]? # c\nb ::=\n  \"y\"+ . |\n"),
    (
        Notation::Yacc,
        "%{ int i; %}\n%token <t> A \"a\"\n%%\ns: s[x] \"a\" { f('}'); } '+' | %empty;\n%%\n",
    ),
    (Notation::Bnf, "<a> ::= <b c> \"x\" | [ 'y' ] ; note\n<b c> ::= { \"z\" };\n"),
    (Notation::W3cEbnf, "[1] a ::= (b - 'x')* #x41? /* c */\n[2] b ::= [a-z#x30]\n"),
    (Notation::IsoEbnf, "a = 2 * b c, {'x'}-, [\"y\"]; (* c *)\nb c = ('p' | 'q') - 'q';\n"),
    (Notation::WirthEbnf, "a = b {\"x\" b} [\"y\"].\nb = \"0\" … \"9\".\n"),
];
