//! Any text, as a JFLAP file, gives errors in place or content that can be written and read back.
#![no_main]

use kasami_automata::ReadOptions;
use kasami_fuzz::{checked, limits};
use kasami_jflap::{Manner, read, write};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut options = ReadOptions::default();
    options.limits = limits();
    for manner in [Manner::AsMeant, Manner::Strict] {
        let Some(content) = checked(text, read(text, manner, &options)) else { continue };
        _ = content.to_grammar(&limits());
        if let Ok((written, _)) = write(&content, &limits()) {
            read(&written, Manner::AsMeant, &ReadOptions::default()).expect(&written);
        }
    }
});
