//! Any text, as an automaton and as an expression, gives errors in place or a machine that can be
//! written and read back.
#![no_main]

use kasami_automata::{Machine, ReadOptions, Regex, Syntax, read};
use kasami_fuzz::{checked, limits};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut options = ReadOptions::default();
    options.limits = limits();
    if let Some(machine) = checked(text, read(text, &options)) {
        _ = machine.to_grammar(&limits());
        let written = match machine {
            Machine::Finite(nfa) => nfa.to_string(),
            Machine::Pushdown(pda) => pda.to_string(),
            _ => unreachable!("the text is an automaton"),
        };
        read(&written, &ReadOptions::default()).expect(&written);
    }
    for syntax in [Syntax::Programmers, Syntax::Textbook, Syntax::Jflap, Syntax::StrictJflap] {
        let Some(regex) = checked(text, Regex::read(text, syntax, &limits())) else { continue };
        _ = regex.to_nfa(&limits()).map(|nfa| nfa.determinise(&limits()));
        for syntax in [Syntax::Programmers, Syntax::Textbook] {
            if let Ok(written) = regex.write(syntax, &limits()) {
                Regex::read(&written, syntax, &Default::default()).expect(&written);
            }
        }
    }
});
