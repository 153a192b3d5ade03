//! Tests of reading and writing, through the public API.

mod decoding;
mod native;
mod printing;
mod support;
