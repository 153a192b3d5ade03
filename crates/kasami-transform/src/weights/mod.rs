//! Sums over infinitely many derivations. A sum that diverges is `f64::INFINITY`.

mod empty;
mod linear;

pub(crate) use empty::weights_of_empty;
pub(crate) use linear::LinearSystem;

/// A product in which zero wins over infinity: a tree of weight zero adds nothing to any sum.
pub(crate) fn times(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

/// The total weight of going round a loop any number of times: 1 + w + w² + …
pub(crate) fn star(weight: f64) -> f64 {
    // A double root such as that of `S → S S [0.5] | ε [0.5]` is found only to half of the digits,
    // so a loop this close to 1 cannot be told from one that diverges.
    const MARGIN: f64 = 2.5e-7;
    if weight < 1.0 - MARGIN { 1.0 / (1.0 - weight) } else { f64::INFINITY }
}
