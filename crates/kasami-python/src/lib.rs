//! The native half of the Python package. It takes plain values, runs a job of `kasami` away from
//! the interpreter's lock, and gives back the job's JSON. `python/kasami` makes objects of that.

mod grading;
mod grammar;
mod language;
mod parsing;
mod pictures;
mod reports;
mod rewriting;
mod stream;
mod weights;
mod worker;

use std::ffi::OsString;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::grading::{grade, gradebook, gradescope};
    #[pymodule_export]
    use super::grammar::{Grammar, read};
    #[pymodule_export]
    use super::language::{ambiguity, check, compare, counts, sample, texts, words};
    #[pymodule_export]
    use super::parsing::{accepts, accepts_all, answer, answer_all};
    #[pymodule_export]
    use super::pictures::{draw, draw_tree, report, tables};
    #[pymodule_export]
    use super::rewriting::{combine, convert, orders, transform, write};
    #[pymodule_export]
    use super::run_command;
    #[pymodule_export]
    use super::stream::Stream;
    #[pymodule_export]
    use super::weights::{induce, train};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| kasami::cli::run(arguments))
}

fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("every answer has JSON")
}
