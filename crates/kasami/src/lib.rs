//! Everything that the `kasami` command does, as a library.
//!
//! A [`Document`] is a grammar, an automaton or a regular expression, read from bytes in any
//! format. A job is a function from documents to plain data, which serialises as the JSON that the
//! command prints. Nothing here prints, or touches a file.
//!
//! ```
//! use kasami::{Document, SearchOptions};
//!
//! let sums = Document::from_text("E -> E+E | a")?;
//! let pairs = Document::from_text("E -> a+a+E | a")?;
//!
//! let tree = sums.parser().tree("a + a")?;
//! assert_eq!(tree.root().children().count(), 3);
//!
//! let answer = kasami::equiv(&sums, &pairs, &SearchOptions::default())?;
//! assert_eq!(answer.witness.unwrap().concat(), "a+a");
//! # Ok::<(), kasami::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Describe a grammar, and hold it to requirements | [`check()`] |
//! | Parse words | [`Document::parser`] |
//! | Reach a normal form, or run any passes | [`cnf`], [`transform`] |
//! | Compare orders of passes | [`orders()`] |
//! | Make a new language from old ones | [`combine()`] |
//! | Write another notation, or another kind of machine | [`convert()`] |
//! | List, count or draw words | [`words()`], [`count`], [`sample`], [`sample_by_weight`] |
//! | Write those as source text | [`TextWriter`] |
//! | Learn weights from a treebank, or from plain words | [`induce()`], [`Trainer`] |
//! | Compare languages | [`equiv`], [`subset`], [`overlap`], [`Grader`] |
//! | Find a word with two trees, or each ambiguity | [`ambiguity()`], [`ambiguities`] |
//! | Make an LL(1) or LR table, and run it | [`tables()`] |
//! | Make a picture or a page | [`draw()`], [`report()`] |
//!
//! Every job fails with the one [`Error`], and runs under [`Limits`], through which a [`Monitor`]
//! can watch and cancel it. The crates that the jobs stand on are re-exported.

// The command names the library as any other front end does.
#[cfg(feature = "cli")]
extern crate self as kasami;

pub mod ambiguity;
pub mod check;
mod choice;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod combine;
pub mod compare;
pub mod convert;
mod document;
pub mod draw;
mod error;
pub mod grade;
pub mod induce;
mod json;
pub mod orders;
pub mod parse;
pub mod report;
pub mod rewrite;
mod sample_by_weight;
mod search;
mod settings;
pub mod spelling;
pub mod tables;
mod texts;
pub mod train;
pub mod words;
mod worksheet_json;

pub use ambiguity::{ambiguities, ambiguity};
pub use check::check;
pub use choice::Choice;
pub use combine::combine;
pub use compare::{equiv, overlap, subset};
pub use convert::convert;
pub use document::{Companions, Document, Format, ReadOptions, Source};
pub use draw::draw;
pub use error::{Error, MOST_DIAGNOSTICS, Result};
pub use grade::Grader;
pub use induce::induce;
pub use json::{DiagnosticJson, GrammarJson};
pub use kasami_core::{
    Diagnostic, Grammar, Limit, Limits, Monitor, Node, ParseTree, Problem, Severity, Tokens,
};
pub use kasami_language::Word;
pub use orders::orders;
pub use parse::Parser;
pub use report::report;
pub use rewrite::{cnf, transform};
pub use sample_by_weight::{SamplesByWeight, sample_by_weight};
pub use search::{Grounds, SearchOptions};
pub use tables::tables;
pub use texts::TextWriter;
pub use train::Trainer;
pub use words::{count, sample, words};
pub use worksheet_json::WorksheetJson;
pub use {
    kasami_automata, kasami_core, kasami_cyk, kasami_descent, kasami_jflap, kasami_language,
    kasami_lexer, kasami_lr, kasami_render, kasami_syntax, kasami_transform, kasami_treebank,
};
