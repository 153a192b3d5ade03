//! The native notation: what people type from a textbook, and what NLTK reads.
//!
//! What a right side means depends on the whole file, so reading has stages: [`layout`] finds the
//! rules and their left sides, [`style`] chooses a style from them, [`lexer`] and the LALRPOP
//! grammar cut up each right side in that style, and [`lower`] gives the symbols their meaning.
//! All of these are literal; [`repairs`] tries the other readings, and [`oddities`] names what is
//! still hard to believe.

mod groups;
mod headers;
mod layout;
mod lexer;
mod lints;
mod lower;
mod meanings;
mod names;
mod oddities;
mod precedence;
mod print;
mod prose;
mod repairs;
mod style;

generated_parser!(grammar, "/native/grammar.rs");

pub(crate) use names::{canonical, is_empty_word};
pub(crate) use precedence::{spelling as directive_spelling, token as directive_token};
pub use print::Printer;
pub(crate) use print::left_sides;
pub(crate) use repairs::{read, read_bare_bnf};
pub use style::Style;
