//! Any bytes, in whichever format they are taken for, give errors in place or a document.
#![no_main]

use kasami::ReadOptions;
use kasami_fuzz::{checked_document, limits};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = ReadOptions::default();
    options.limits = limits();
    for (name, lenient) in [
        ("a.txt", false),
        ("a.txt", true),
        ("a.ebnf", false),
        ("a.bnf", false),
        ("a.pda", false),
        ("a.re", true),
    ] {
        options.lenient = lenient;
        if let Some(document) = checked_document(name, bytes, &options) {
            _ = document.parser().with_limits(limits()).accepts_text("a+(b) c");
        }
    }
});
