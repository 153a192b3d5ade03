//! Tests of the pictures.

mod pictures;
mod report;
mod text;
