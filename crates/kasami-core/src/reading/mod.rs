//! What the readers of grammars, automata and expressions share.

mod lints;

pub use lints::{at_repeat, unlikely_start};
