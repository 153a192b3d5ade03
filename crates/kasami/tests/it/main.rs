//! Tests that run the binary.

mod check;
mod convert;
mod files;
mod support;
