//! Weights in arrays: CKY for any grammar and any [semiring](crate::semiring), with no pruning.
//!
//! The grammar becomes a [circuit] of products and sums. The [chart] has a *diagonal* for each
//! length of span, and in it a *row* for each symbol that derives some span of that length, with a
//! cell for each start. All the spans of one length are independent, so they are a vector's lanes:
//! the grammar is read once for a whole diagonal, and the same loops serve a short sentence under a
//! large grammar and a long strand under a small one.
//!
//! | Module | Does |
//! |---|---|
//! | [`inside`] | Fills the chart, a band of diagonals at a time |
//! | [`diagonal`] | One diagonal: its products, then its unit rules |
//! | [`distant`] | The splits that are far from both ends of a span, which is the cubic part |
//! | [`scaled`] | Keeps plain floating-point numbers in range |
//! | [`outside`] | Goes back over a full chart, for expectations |
//! | [`viterbi`] | Answers the forest's questions from a chart of best weights |
//! | [`count`] | Counts trees exactly |
//! | [`lengths`] | Sums over all words at once, for drawing them |

mod chart;
mod circuit;
mod count;
mod diagonal;
mod distant;
mod inside;
mod lengths;
mod outside;
mod program;
mod rows;
mod scaled;
mod scratch;
mod viterbi;
mod wiring;

use std::sync::{Arc, OnceLock};

use kasami_core::{Budget, LetterId, Limit, LimitExceeded};

pub(crate) use count::Measured;
pub(crate) use lengths::{WordWeights, choose};
pub(crate) use viterbi::ViterbiChart;

use crate::Parser;
use crate::compile::Compiled;
use crate::forest::{Expectations, Hypergraph};
use crate::semiring::{Real, Viterbi, Wide, WideFloat};
use chart::{Chart, Pool};
use circuit::{Circuit, Need};
use inside::{Inside, Keep};
use program::{Leaves, Program};

/// What is worked out once for a grammar, when it is first needed.
#[derive(Debug, Default)]
pub(crate) struct Prepared {
    circuit: OnceLock<Circuit>,
    viterbi: OnceLock<(Program<f64>, Leaves<f64>)>,
    /// One for each kind of [`Wide`].
    totals: [OnceLock<TotalPrograms>; 2],
    pool: Arc<Pool<f64>>,
}

#[derive(Debug)]
struct TotalPrograms {
    wide: Program<WideFloat>,
    /// The same in plain numbers, if they can hold it.
    plain: Option<Program<f64>>,
}

/// A word that is not empty, about to be summed over.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arrays<'a> {
    parser: &'a Parser,
    compiled: &'a Compiled,
    circuit: &'a Circuit,
    letters: &'a [LetterId],
}

/// A full chart of totals.
enum Totals<'a> {
    Plain(Chart<f64>, &'a Program<f64>),
    Wide(Chart<WideFloat>, &'a Program<WideFloat>),
}

/// About how many nanoseconds a chart would take if every symbol derived every span.
pub(crate) fn estimate_steps(compiled: &Compiled, tokens: usize) -> u64 {
    let (circuit, tokens) = (circuit(compiled), tokens as f64);
    let vectors = tokens * (1.0 + tokens / 16.0);
    let per_vector = circuit.size() as f64 + circuit.cubic_products.len() as f64 * tokens / 6.0;
    (vectors * per_vector) as u64
}

/// Whether two charts of a word are long enough to be worth two threads, and sure to fit together.
pub(crate) fn suits_two_charts(parser: &Parser, tokens: usize) -> bool {
    let most_bytes = || {
        let circuit = circuit(&parser.compiled);
        let lasting = circuit.needs.values()[..circuit.first_atom()]
            .iter()
            .filter(|&&need| need == Need::Always);
        let cells = (tokens as f64 + 64.0).powi(2) / 2.0 * lasting.count() as f64;
        cells * size_of::<(f64, WideFloat)>() as f64
    };
    tokens >= inside::LEAST_TOKENS_TO_SHARE
        && rayon::current_num_threads() > 1
        && most_bytes() <= parser.limits.get(Limit::Memory) as f64
}

fn circuit(compiled: &Compiled) -> &Circuit {
    compiled.dense.circuit.get_or_init(|| Circuit::new(compiled))
}

/// A failure is not kept, since it may not happen under other limits.
fn get_or_try<T>(
    cell: &OnceLock<T>,
    make: impl FnOnce() -> Result<T, LimitExceeded>,
) -> Result<&T, LimitExceeded> {
    match cell.get() {
        Some(made) => Ok(made),
        None => make().map(|made| cell.get_or_init(|| made)),
    }
}

impl<'a> Arrays<'a> {
    pub(crate) fn new(parser: &'a Parser, letters: &'a [LetterId]) -> Self {
        Self { parser, compiled: &parser.compiled, circuit: circuit(&parser.compiled), letters }
    }

    pub(crate) fn viterbi(self, budget: &mut Budget<'_>) -> Result<ViterbiChart, LimitExceeded> {
        let Prepared { viterbi, pool, .. } = &self.compiled.dense;
        let (program, _) = get_or_try(viterbi, || self.program(&Viterbi, budget))?;
        let (seeds, tokens) = self.seeds(&Viterbi, budget)?;
        let inside = Inside::new(self, Viterbi, program, seeds, Keep::Factors, Some(pool));
        Ok(ViterbiChart::new(inside.fill(budget)?, tokens))
    }

    pub(crate) fn total(
        self,
        measure: Wide,
        budget: &mut Budget<'_>,
    ) -> Result<WideFloat, LimitExceeded> {
        Ok(self.totals(measure, Keep::Factors, budget)?.0)
    }

    /// Gives the total. Nothing is found if that is zero or infinite.
    pub(crate) fn expectations(
        self,
        found: &mut Expectations,
        budget: &mut Budget<'_>,
    ) -> Result<WideFloat, LimitExceeded> {
        let (total, totals) = self.totals(Wide::Weights, Keep::All, budget)?;
        match totals {
            _ if total.is_zero() || total.is_infinite() => {}
            Totals::Plain(chart, program) => self.outside(Real, program, &chart, found, budget)?,
            Totals::Wide(chart, program) => {
                self.outside(Wide::Weights, program, &chart, found, budget)?;
            }
        }
        Ok(total)
    }

    fn totals(
        self,
        measure: Wide,
        keep: Keep,
        budget: &mut Budget<'_>,
    ) -> Result<(WideFloat, Totals<'a>), LimitExceeded> {
        let TotalPrograms { wide, plain } =
            get_or_try(&self.compiled.dense.totals[measure as usize], || {
                let (wide, _) = self.program(&measure, budget)?;
                let plain = wide.try_map(|factor| Real::narrowed(factor, 0.0));
                Ok(TotalPrograms { wide, plain })
            })?;
        let (seeds, _) = self.seeds(&measure, budget)?;
        if let Some(plain) = plain
            && let Some((total, chart)) = scaled::fill(self, plain, &seeds, keep, budget)?
        {
            return Ok((total, Totals::Plain(chart, plain)));
        }
        let chart = Inside::new(self, measure, wide, seeds, keep, None).fill(budget)?;
        Ok((self.root(&chart).unwrap_or(WideFloat::ZERO), Totals::Wide(chart, wide)))
    }

    /// The start symbol's cell over the whole word, if it has a row there.
    fn root<Cell: Copy>(self, chart: &Chart<Cell>) -> Option<Cell> {
        chart.cell(self.circuit.goal, 0, self.letters.len())
    }

    fn leaves(self) -> Hypergraph<'a> {
        Hypergraph::of_leaves(self.parser, self.letters)
    }
}
