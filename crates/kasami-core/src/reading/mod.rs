//! What the readers of grammars, automata and expressions share.
//!
//! People type what they see on a slide, so a reader may have more than one reading to choose
//! from. `clean` undoes what pasting did to a text, by the tables in [`spellings`]. A reader
//! states each further choice as a [`Doubt`], which becomes a note if it takes the text as meant
//! and a warning if it does not. [`Edited`] leads every position back to the user's own text.

mod clean;
mod doubt;
mod edits;
mod latex;
mod lints;
mod macros;
mod scan;
pub mod spellings;

pub use clean::clean;
pub use doubt::{Doubt, Evidence, Leniency};
pub use edits::{Edited, Edits};
pub use lints::{at_repeat, unlikely_start};
pub use scan::{is_prose, lines, near_line, place_in, raw_lines, unquoted};
pub use unicode_normalization::char::is_combining_mark;
