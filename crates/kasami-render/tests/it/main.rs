//! Tests of the pictures.

mod pictures;
mod text;
