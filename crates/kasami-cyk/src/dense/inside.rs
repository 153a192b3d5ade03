//! Filling a chart, in bands of [`BAND`] diagonals.
//!
//! While one thread makes the diagonals of a band, one after another, the others already sum the
//! [distant](super::distant) splits of the next band, which need only the bands before.

use std::sync::Arc;

use fearless_simd::dispatch;
use kasami_core::id::{Id, IdVec};
use kasami_core::{Budget, Limit, LimitExceeded, Limits};

use super::Arrays;
use super::chart::{ABSENT, Chart, Diagonal, PADDING, Pool, stride};
use super::circuit::{Circuit, Need, SymbolId};
use super::diagonal::{self, Job};
use super::distant::{BAND, Distant};
use super::program::{Program, Seed};
use super::scratch::{Rows, Scratch};
use crate::semiring::{LANES, Vectorized};

/// Which rows a chart is left with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keep {
    /// Those that longer spans are made from, and every phrase's.
    Factors,
    /// All that an outside pass needs.
    All,
}

pub(super) struct Inside<'a, R: Vectorized> {
    pub(super) chart: Chart<R::Cell>,
    pub(super) front: Front<'a, R>,
    /// For the band that comes next, and a buffer for the one after it.
    pub(super) distant: Distant<R::Cell>,
    further: Distant<R::Cell>,
}

/// What it takes to make the next diagonal.
pub(super) struct Front<'a, R: Vectorized> {
    pub(super) arrays: Arrays<'a>,
    ring: R,
    program: &'a Program<R::Cell>,
    seeds: Vec<Seed<R::Cell>>,
    keep: Keep,
    /// For each symbol, bit `d` says whether it has a row `d` diagonals before the last.
    recent_lengths: IdVec<SymbolId, u64>,
    /// The last diagonal, with the rows that the chart does not keep.
    pub(super) last: Scratch<R::Cell>,
    next: Scratch<R::Cell>,
    live_products: Vec<u32>,
    /// Of the chart.
    bytes: usize,
    /// No cell so far was too large or too small for the semiring.
    pub(super) is_in_range: bool,
}

/// Waking a thread takes about as long as filling a smaller chart does.
pub(super) const LEAST_TOKENS_TO_SHARE: usize = 160;

impl<'a, R: Vectorized> Inside<'a, R> {
    pub(super) fn new(
        arrays: Arrays<'a>,
        ring: R,
        program: &'a Program<R::Cell>,
        seeds: Vec<Seed<R::Cell>>,
        keep: Keep,
        pool: Option<&Arc<Pool<R::Cell>>>,
    ) -> Self {
        let symbols = arrays.circuit.len();
        let mut chart = Chart::new(symbols, pool);
        let [last, next] = [(); 2].map(|()| Scratch::new(symbols, chart.spare.pop()));
        let front = Front {
            arrays,
            ring,
            program,
            seeds,
            keep,
            recent_lengths: IdVec::filled(symbols, 0),
            last,
            next,
            live_products: vec![0; arrays.circuit.products.len() + 1],
            bytes: 0,
            is_in_range: true,
        };
        Self { chart, front, distant: Distant::default(), further: Distant::default() }
    }

    pub(super) fn fill(self, budget: &mut Budget<'_>) -> Result<Chart<R::Cell>, LimitExceeded> {
        Ok(self.fill_with(budget, |_| {})?.expect("the semiring has no range to leave"))
    }

    /// `None` if a cell leaves the semiring's range.
    pub(super) fn fill_with(
        mut self,
        budget: &mut Budget<'_>,
        mut between_bands: impl FnMut(&mut Self) + Send,
    ) -> Result<Option<Chart<R::Cell>>, LimitExceeded> {
        let Arrays { letters, circuit, .. } = self.front.arrays;
        let is_shared = letters.len() >= LEAST_TOKENS_TO_SHARE
            && !circuit.cubic_products.is_empty()
            && rayon::current_num_threads() > 1;
        let mut fill = || {
            while self.front.is_in_range {
                self.add_band(is_shared, budget)?;
                if self.chart.diagonals.len() == letters.len() {
                    break;
                }
                between_bands(&mut self);
            }
            Ok::<(), LimitExceeded>(())
        };
        // Inside the pool, nobody has to be woken between one band and the next.
        if is_shared {
            rayon::scope(|_| fill())?
        } else {
            fill()?
        }

        let Self { mut chart, front, .. } = self;
        chart.leave([front.last.into_spare(), front.next.into_spare()]);
        Ok(front.is_in_range.then_some(chart))
    }

    fn add_band(&mut self, is_shared: bool, budget: &mut Budget<'_>) -> Result<(), LimitExceeded> {
        let Self { chart, front, distant, further } = self;
        let Chart { diagonals, short_lengths, spare, .. } = chart;
        let (arrays, limits) = (front.arrays, *budget.limits());
        let tokens = arrays.letters.len();
        let first = diagonals.len() + 1;
        let next_first = (first + 1).next_multiple_of(BAND);

        budget.spend(further.plan(arrays.circuit, diagonals, next_first, tokens))?;
        let beside = distant.bytes() + further.bytes();
        limits.check(Limit::Memory, (front.bytes + beside) as u64, "the chart")?;
        let bytes_before = front.bytes;
        let mut band = Vec::with_capacity(BAND);
        let mut near = || {
            for _ in first..next_first.min(tokens + 1) {
                let done = [&diagonals[..], &band[..]];
                budget.spend(front.compute(done, short_lengths, distant, beside, &limits)?)?;
                let diagonal = spare.pop().unwrap_or_default();
                let length = diagonals.len() + band.len() + 1;
                band.push(front.store(length, diagonal, short_lengths, beside, &limits)?);
            }
            Ok::<(), LimitExceeded>(())
        };
        let mut far = || further.sum::<R>(arrays, diagonals, is_shared);
        if is_shared {
            rayon::join(near, far).0?
        } else {
            near().map(|()| far())?
        }
        diagonals.append(&mut band);
        std::mem::swap(distant, further);
        budget.reach(diagonals.len() as u64);

        // Rows that have lasted this long are likely to go on, so a chart that will not fit is
        // refused now, and not after minutes.
        if first >= 4 * BAND {
            let (each, left) = ((front.bytes - bytes_before) / BAND, tokens - diagonals.len());
            let forecast = front.bytes as u64 + each as u64 * left as u64 / 2;
            limits.check(Limit::Memory, forecast, "the chart")?;
        }
        Ok(())
    }
}

impl<R: Vectorized> Front<'_, R> {
    /// Makes the diagonal after those that are done, in `next`, and says how many steps that took.
    fn compute(
        &mut self,
        done: [&[Diagonal<R::Cell>]; 2],
        short_lengths: &IdVec<SymbolId, u64>,
        distant: &Distant<R::Cell>,
        bytes_beside: usize,
        limits: &Limits,
    ) -> Result<u64, LimitExceeded> {
        let Arrays { circuit, letters, parser, .. } = self.arrays;
        let length = done[0].len() + done[1].len() + 1;
        let width = letters.len() + 1 - length;
        let (mut short, mut recent) = ([Rows::NONE; 64], [Rows::NONE; 64]);
        let all = done[0].iter().chain(done[1]).map(Rows::of);
        short.iter_mut().zip(all.clone()).for_each(|(slot, rows)| *slot = rows);
        recent.iter_mut().zip(all.rev()).for_each(|(slot, rows)| *slot = rows);
        let job = Job {
            ring: self.ring,
            circuit,
            program: self.program,
            length,
            width,
            short_lengths,
            recent_lengths: &self.recent_lengths,
            windows: Distant::<R::Cell>::windows_left_near(length),
            short: &short,
            recent: &recent,
            last: self.last.rows(),
            distant,
        };

        let live = job.list_live_products(&mut self.live_products);
        let seeds = if length == 1 { &self.seeds[..] } else { &[] };
        let rows =
            circuit.sums.len() + live.len() + seeds.len().min(circuit.len() - circuit.first_atom());
        let cells = rows * stride(width);
        // However much memory is allowed, an offset has to fit in 32 bits.
        let bytes = match u32::try_from(cells + PADDING) {
            Ok(_) => (self.bytes + bytes_beside + 2 * cells * size_of::<R::Cell>()) as u64,
            Err(_) => u64::MAX,
        };
        limits.with(Limit::Memory, limits.get(Limit::Memory).min(u64::MAX - 1)).check(
            Limit::Memory,
            bytes,
            "the chart",
        )?;
        self.next.begin(circuit.sums.len(), cells, stride(width), seeds, R::ZERO);

        let next = &mut self.next;
        self.is_in_range &=
            dispatch!(parser.tuning.level, simd => diagonal::compute(simd, &job, live, next));
        Ok((circuit.len() + cells / LANES * length.min(4 * BAND)) as u64)
    }

    /// Copies the rows that have to last out of `next`, which then becomes `last`.
    fn store(
        &mut self,
        length: usize,
        mut diagonal: Diagonal<R::Cell>,
        short_lengths: &mut IdVec<SymbolId, u64>,
        bytes_beside: usize,
        limits: &Limits,
    ) -> Result<Diagonal<R::Cell>, LimitExceeded> {
        std::mem::swap(&mut self.last, &mut self.next);
        let Arrays { circuit, letters, .. } = self.arrays;
        let stride = stride(letters.len() + 1 - length);
        let least = if self.keep == Keep::All { Need::NextDiagonal } else { Need::Always };
        let lasting = || self.last.symbols.iter().filter(|&&symbol| circuit.needs[symbol] >= least);
        let (cells, symbols) = (lasting().count() * stride + PADDING, symbols_at(circuit, length));
        self.bytes += cells * size_of::<R::Cell>() + symbols * size_of::<u32>();
        limits.check(Limit::Memory, (self.bytes + bytes_beside) as u64, "the chart")?;

        diagonal.offsets.clear();
        diagonal.offsets.resize(symbols, ABSENT);
        diagonal.cells.restart(cells, R::ZERO);
        for &symbol in lasting() {
            diagonal.offsets[symbol.index()] = diagonal.cells.len() as u32;
            diagonal.cells.extend_from_slice(&self.last.rows().row(symbol)[..stride]);
        }
        diagonal.cells.extend_from_slice(&[R::ZERO; PADDING]);
        diagonal.products.clear();
        if self.keep == Keep::All {
            let nth = |symbol: &SymbolId| symbol.index().checked_sub(circuit.sums.len());
            let products = self.last.symbols.iter().filter(|&&symbol| !circuit.is_atom(symbol));
            diagonal.products.extend(products.filter_map(nth).map(|nth| nth as u32));
            self.bytes += size_of_val(diagonal.products.as_slice());
        }

        for lengths in self.recent_lengths.values_mut() {
            *lengths <<= 1;
        }
        let bit = 1u64.unbounded_shl(length as u32 - 1);
        for &symbol in &self.last.symbols {
            self.recent_lengths[symbol] |= 1;
            short_lengths[symbol] |= bit;
        }
        Ok(diagonal)
    }
}

fn symbols_at(circuit: &Circuit, length: usize) -> usize {
    if length == 1 { circuit.len() } else { circuit.first_atom() }
}
