//! Any bytes, in every notation, give errors in place or a grammar that can be written and read back.
#![no_main]

use kasami_core::Grammar;
use kasami_fuzz::{checked, limits};
use kasami_syntax::{Notation, Printer, ReadOptions, Style, Target, decode, read, write};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = decode(bytes, None) else { return };
    let text = &decoded.text;
    Notation::detect(None, text);
    for &notation in Notation::ALL {
        let mut options = options(notation);
        options.limits = limits();
        let reading = read(text, &options).map(|it| ((it.grammar, it.style), it.diagnostics));
        if let Some((grammar, style)) = checked(text, reading) {
            write_and_read(&grammar, style.unwrap_or_default());
            _ = kasami_cyk::Parser::new(&grammar).accepts("ab");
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
            // Text for NLTK cannot name its style, and may have no quote to show it.
            let mut options = options(notation);
            options.style = (target == Target::Nltk).then_some(Style::Quoted);
            read(&written.text, &options).expect(&written.text);
        }
    }
}

fn options(notation: Notation) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.notation = Some(notation);
    options
}
