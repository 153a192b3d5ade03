//! Jobs that make a grammar, or its text.

use kasami::combine::Operation;
use kasami::convert::{Converted, Kind};
use kasami::kasami_transform::Pipeline;
use kasami::kasami_transform::trace::Detail;
use kasami::orders::Baseline;
use kasami::{Choice, Document, Limits, ReadOptions, Result, Source};
use pyo3::prelude::*;

use crate::grammar::{File, Grammar};
use crate::reports::Notes;
use crate::{json, worker};

/// A grammar, and the job's JSON if a trace was asked for.
type Traced = (Grammar, Option<String>);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Conversion {
    to: String,
    complete: bool,
    drop_weights: bool,
    accept: Option<String>,
    trace: bool,
}

/// No passes are those that lead to the Greibach form.
#[pyfunction]
pub(crate) fn transform(
    py: Python<'_>,
    grammar: &Grammar,
    passes: Option<String>,
    must_reach_cnf: bool,
    trace: bool,
) -> PyResult<Traced> {
    let own_limits = grammar.limits;
    grammar.run(py, move |document, limits, notes| {
        let mut options = kasami::rewrite::Options::default();
        (options.trace, options.limits) = (trace.then_some(Detail::Steps), limits);
        let passes = passes.map_or_else(|| Ok(Pipeline::gnf()), |passes| passes.parse())?;
        let rewrite = if must_reach_cnf { kasami::cnf } else { kasami::transform };
        let rewritten = rewrite(document, &passes, &options)?;
        notes.add(&rewritten.diagnostics, None);
        let traced = trace.then(|| json(&rewritten));
        Ok((Grammar::new(rewritten.into_document(document.name()), own_limits), traced))
    })
}

#[pyfunction]
pub(crate) fn combine(
    py: Python<'_>,
    operation: String,
    first: &Grammar,
    second: Option<&Grammar>,
    token: Option<String>,
    alphabet: String,
) -> PyResult<Grammar> {
    let (second, own_limits) = (second.map(|it| it.document.clone()), first.limits);
    first.run(py, move |first, limits, notes| {
        let mut options = kasami::combine::Options::default();
        (options.token, options.alphabet, options.limits) = (token, alphabet, limits);
        let combined = kasami::combine(
            Operation::pick("operation", &operation)?,
            first,
            second.as_ref(),
            &options,
        )?;
        notes.add(&combined.diagnostics, None);
        Ok(Grammar::new(combined.into_document(&format!("<{operation}>")), own_limits))
    })
}

#[pyfunction]
pub(crate) fn convert(py: Python<'_>, grammar: &Grammar, wish: Conversion) -> PyResult<Traced> {
    let own_limits = grammar.limits;
    grammar.run(py, move |document, limits, notes| {
        let converted = wish.apply(document, limits, notes)?;
        let traced = wish.trace.then(|| json(&converted));
        let document = converted.into_document(document.name(), &limits)?;
        Ok((Grammar::new(document, own_limits), traced))
    })
}

#[pyfunction]
pub(crate) fn write(
    py: Python<'_>,
    grammar: &Grammar,
    wish: Conversion,
    as_json: bool,
) -> PyResult<String> {
    grammar.run(py, move |document, limits, notes| {
        let converted = wish.apply(document, limits, notes)?;
        Ok(if as_json { json(&converted) } else { converted.to_string() })
    })
}

impl Conversion {
    fn apply(&self, document: &Document, limits: Limits, notes: &mut Notes) -> Result<Converted> {
        let mut read = ReadOptions::default();
        if let Some(acceptance) = &self.accept {
            read.set("accept", acceptance)?;
        }
        let mut options = kasami::convert::Options::default();
        (options.complete, options.drop_weights) = (self.complete, self.drop_weights);
        (options.accept, options.trace, options.limits) = (read.accept, self.trace, limits);
        let converted = kasami::convert(document, Kind::pick("to", &self.to)?, &options)?;
        notes.add(&converted.diagnostics, None);
        Ok(converted)
    }
}

/// Also gives the text of a new baseline.
#[pyfunction]
pub(crate) fn orders(
    py: Python<'_>,
    grammars: Vec<PyRef<'_, Grammar>>,
    orders: Vec<String>,
    baseline: Option<File>,
) -> PyResult<(String, String)> {
    let documents = Vec::from_iter(grammars.iter().map(|grammar| grammar.document.clone()));
    let limits = grammars.first().map(|grammar| grammar.limits).unwrap_or_default();
    worker::run(py, limits, move |limits, notes| {
        let mut options = kasami::orders::Options::default();
        options.orders = orders.iter().map(|order| order.parse()).collect::<Result<_, _>>()?;
        options.limits = limits;
        if let Some((name, bytes)) = baseline {
            let (source, _) = Source::decode(&name, &bytes, None, &limits)?;
            options.baseline = Some(Baseline::read(&source)?);
        }
        let report = kasami::orders(&documents, &options);
        notes.add(&report.diagnostics, None);
        Ok((json(&report), Baseline::text_of(&report.grammars)))
    })
}
