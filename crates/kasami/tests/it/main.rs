//! Tests that run the binary.

mod check;
mod combine;
mod convert;
mod files;
mod orders;
mod parse;
mod rewrite;
mod sets;
mod support;
mod textbook;
