//! The automata, checked against running them.

mod explanations;
mod precedence;
mod support;
mod tables;
