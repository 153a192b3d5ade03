//! Tests of the pictures.

mod text;
