//! Small files, and their short words.

use kasami_automata::ReadOptions;
use kasami_core::Limits;
use kasami_jflap::{Content, Manner, read};
use kasami_testkit::language;

pub(crate) fn file(kind: &str, inside: &str) -> String {
    format!("<?xml version=\"1.0\"?><structure>&#13;\n<type>{kind}</type>{inside}</structure>")
}

/// The words of up to four characters, in dictionary order.
pub(crate) fn words(content: &Content) -> Vec<String> {
    let grammar = content.to_grammar(&Limits::default()).unwrap();
    language(&grammar, 4).iter().map(|word| word.concat()).collect()
}

#[track_caller]
pub(crate) fn words_in(text: &str, manner: Manner) -> Vec<String> {
    words(&read(text, manner, &ReadOptions::default()).unwrap().0)
}
