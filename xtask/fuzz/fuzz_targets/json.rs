//! Any bytes, as the JSON of a grammar or an automaton, give errors in place or a document that
//! prints as text that reads back.
#![no_main]

use kasami::{Format, ReadOptions};
use kasami_fuzz::{checked_document, limits};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = ReadOptions::default();
    options.limits = limits();
    options.format = Some(Format::Json);
    if let Some(document) = checked_document("a.json", bytes, &options) {
        let printed = document.printer().to_string();
        let back = kasami_syntax::read(&printed, &Default::default()).expect(&printed);
        // A slash that would end its pattern gains a backslash.
        if !printed.contains(r"\/") {
            assert_eq!(&back.grammar, document.grammar());
        }
    }
});
