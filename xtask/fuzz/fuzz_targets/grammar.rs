//! Any bytes, in every notation, give errors in place or a grammar that can be written and read back.
#![no_main]

use kasami_core::Grammar;
use kasami_fuzz::{assert_in_place, limits};
use kasami_syntax::{Notation, Printer, ReadError, ReadOptions, Style, Target, decode, read, write};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = decode(bytes, None) else { return };
    let text = &decoded.text;
    Notation::detect(None, text);
    for &notation in Notation::ALL {
        let mut options = options(notation);
        options.limits = limits();
        match read(text, &options) {
            Ok(reading) => {
                assert_in_place(text, &reading.diagnostics);
                write_and_read(&reading.grammar, reading.style.unwrap_or(Style::Quoted));
                _ = kasami_cyk::Parser::new(&reading.grammar).accepts("ab");
            }
            Err(ReadError::Invalid(errors)) => assert_in_place(text, &errors),
            Err(_) => {}
        }
    }
});

fn write_and_read(grammar: &Grammar, style: Style) {
    let printed = Printer::new(grammar, style).to_string();
    assert_eq!(&read(&printed, &ReadOptions::default()).expect(&printed).grammar, grammar);
    let targets = [
        (Target::Nltk, Notation::Native),
        (Target::Abnf, Notation::Abnf),
        (Target::Gbnf, Notation::Gbnf),
        (Target::Bnf, Notation::Bnf),
    ];
    for (target, notation) in targets {
        if let Ok(written) = write(grammar, target) {
            read(&written.text, &options(notation)).expect(&written.text);
        }
    }
}

fn options(notation: Notation) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.notation = Some(notation);
    options
}
