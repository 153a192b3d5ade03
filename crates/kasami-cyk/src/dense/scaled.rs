//! Totals in plain floating-point numbers, kept in range by a power of two for each token.
//!
//! A cell holds its total divided by `2^(potential[end] - potential[start])`. Potentials cancel in
//! a product, so the inner loops know nothing of them, and being whole they change no digit. They
//! begin as the tokens' own weights, and follow the growth of the chart from band to band. If the
//! cells of one span differ too much for any potential, the caller starts again in wide numbers.

use kasami_core::id::Id;
use kasami_core::{Budget, LimitExceeded};

use super::Arrays;
use super::chart::{ABSENT, Chart, Diagonal};
use super::circuit::SymbolId;
use super::distant::BAND;
use super::inside::{Inside, Keep};
use super::program::{Program, Seed};
use crate::semiring::{LANES, Real, WideFloat};

/// How many binary places the longest spans may drift from 1 before the potentials change.
const MOST_DRIFT: f64 = 128.0;

/// The total and its chart, unless they do not fit in plain numbers.
pub(super) fn fill(
    arrays: Arrays<'_>,
    program: &Program<f64>,
    seeds: &[Seed<WideFloat>],
    keep: Keep,
    budget: &mut Budget<'_>,
) -> Result<Option<(WideFloat, Chart<f64>)>, LimitExceeded> {
    let mut scales = vec![None; arrays.letters.len()];
    for seed in seeds.iter().filter(|seed| !seed.value.is_zero()) {
        let scale = scales[seed.position].get_or_insert(seed.value.exponent);
        *scale = seed.value.exponent.max(*scale);
    }
    let narrowed = |&Seed { atom, position, value }: &Seed<WideFloat>| {
        let value = Real::narrowed(value, -scales[position].unwrap_or(0.0))?;
        Some(Seed { atom, position, value })
    };
    let Some(seeds) = seeds.iter().map(narrowed).collect() else { return Ok(None) };
    // The potential of the end of the word.
    let mut scale: f64 = scales.into_iter().flatten().sum();

    let inside = Inside::new(arrays, Real, program, seeds, keep, Some(&arrays.compiled.dense.pool));
    let chart = inside.fill_with(budget, |inside| {
        if let Some(changes) = changes_of_potential(inside) {
            scale += changes[arrays.letters.len()];
            inside.front.is_in_range &= rescale(inside, &changes);
        }
    })?;
    Ok(chart.map(|chart| (WideFloat::new(arrays.root(&chart).unwrap_or(0.0), scale), chart)))
}

/// Cuts the word into spans of the greatest length that has any row, and spreads the exponent of
/// each evenly over its tokens. `None` if they are all near enough to 1.
fn changes_of_potential(inside: &Inside<'_, Real>) -> Option<Vec<f64>> {
    let Arrays { circuit, letters, .. } = inside.front.arrays;
    let sums = || SymbolId::up_to(circuit.sums.len());
    let mut latest = inside.chart.diagonals.iter().enumerate().rev().take(BAND);
    let (shorter, diagonal) =
        latest.find(|(_, rows)| sums().any(|sum| rows.offset(sum).is_some()))?;
    let (length, width) = (shorter + 1, letters.len() - shorter);
    let exponent_near = |start: usize| {
        let starts = start.min(width.saturating_sub(LANES))..width.min(start + LANES);
        let cells = sums().filter_map(|sum| diagonal.row(sum)).flat_map(|row| &row[starts.clone()]);
        let largest = cells.copied().fold(0.0, f64::max);
        (largest > 0.0).then(|| WideFloat::new(largest, 0.0).exponent)
    };
    let exponents: Vec<Option<f64>> =
        (0..letters.len()).step_by(length).map(exponent_near).collect();
    let fallback = exponents.iter().flatten().copied().find(|drift| drift.abs() > MOST_DRIFT)?;

    let (mut changes, mut change) = (vec![0.0], 0.0);
    for position in 0..letters.len() {
        change += exponents[position / length].unwrap_or(fallback) / length as f64;
        changes.push(f64::round(change));
    }
    Some(changes)
}

/// Says whether all cells are still in range.
fn rescale(inside: &mut Inside<'_, Real>, changes: &[f64]) -> bool {
    let shifts = |length: usize, first: usize| {
        changes[first..]
            .iter()
            .zip(changes.iter().skip(first + length))
            .map(|(start, end)| start - end)
    };
    let mut is_in_range = true;
    let mut rescale_row = |length: usize, row: &mut [f64]| {
        for (cell, shift) in row.iter_mut().zip(shifts(length, 0)) {
            is_in_range &= Real::shift(cell, shift);
        }
    };
    for (length, Diagonal { offsets, cells, .. }) in (1..).zip(&mut inside.chart.diagonals) {
        for &offset in offsets.iter().filter(|&&offset| offset != ABSENT) {
            rescale_row(length, &mut cells[offset as usize..]);
        }
    }
    let last = &mut inside.front.last;
    for symbol in &last.symbols {
        let offset = last.offsets[symbol.index()] as usize;
        rescale_row(inside.chart.diagonals.len(), &mut last.cells[offset..]);
    }
    // These are sums of products of cells that are in range, so they fit.
    for (length, first, row) in inside.distant.rows_mut() {
        for (cell, shift) in row.iter_mut().zip(shifts(length, first)) {
            *cell = WideFloat::new(*cell, shift).to_f64();
        }
    }
    is_in_range
}
