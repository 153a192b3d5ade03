//! The answers against brute force, and on grammars that are made to be hard.

mod ambiguity;
mod comparison;
mod lr;
mod support;
mod tally;
mod words;
