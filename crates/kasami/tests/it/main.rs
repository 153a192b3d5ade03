//! Tests that run the binary.

mod automata;
mod check;
mod combine;
mod convert;
mod files;
mod grade;
mod language;
mod manual;
mod marks;
mod orders;
mod parse;
mod pictures;
mod precedence;
mod printed;
mod readings;
mod rewrite;
mod sets;
mod source;
mod stored;
mod support;
mod textbook;
mod verdicts;
mod weights;
mod working;
