//! Tests of the pictures.

mod graphs;
mod pictures;
mod report;
mod text;
