//! Many orders tried on one grammar.

use kasami_core::analysis::Form;
use kasami_core::{Grammar, LimitExceeded, Limits, Size};
use rayon::prelude::*;

use crate::{Pass, Pipeline};

/// How each of some orders fares on one grammar.
#[derive(Clone, Debug)]
pub struct Comparison {
    trials: Vec<Trial>,
}

/// One order run on one grammar.
#[derive(Clone, Debug)]
pub struct Trial {
    order: Pipeline,
    sizes: Vec<Size>,
    reached: Result<Option<Form>, LimitExceeded>,
}

impl Comparison {
    /// The named orders, then the 120 permutations of `start`, `bin`, `del`, `unit` and `term`.
    pub fn standard_orders() -> Vec<Pipeline> {
        const FIVE: [Pass; 5] = [Pass::Start, Pass::Bin, Pass::Del, Pass::Unit, Pass::Term];
        let extend = |stem: Vec<Pass>| -> Vec<Vec<Pass>> {
            let unused = FIVE.into_iter().filter(|pass| !stem.contains(pass));
            unused.map(|pass| [&stem[..], &[pass]].concat()).collect()
        };
        let lists = FIVE
            .iter()
            .fold(vec![Vec::new()], |stems, _| stems.into_iter().flat_map(extend).collect());
        Pipeline::named_orders().into_iter().chain(lists.into_iter().map(Pipeline::new)).collect()
    }

    /// Runs the orders in parallel, in the caller's rayon pool. One that would pass a limit stops
    /// before the pass that would, and its trial says so.
    pub fn new(grammar: &Grammar, orders: &[Pipeline], limits: &Limits) -> Self {
        Self { trials: orders.par_iter().map(|order| Trial::new(grammar, order, limits)).collect() }
    }

    /// A trial for each order, in the order given.
    pub fn trials(&self) -> &[Trial] {
        &self.trials
    }

    /// The smallest result among the orders that reach [`Form::Cnf`] on every grammar, and so keep
    /// ε. Ties go to fewer rules, and then to the earlier order.
    pub fn best(&self) -> Option<&Trial> {
        let valid =
            self.trials.iter().filter(|trial| trial.order.promised_cnf() == Some(Form::Cnf));
        let finished = valid.filter_map(|trial| Some((trial, trial.size()?)));
        finished.min_by_key(|(_, size)| (size.symbols, size.rules)).map(|(trial, _)| trial)
    }
}

impl Trial {
    fn new(grammar: &Grammar, order: &Pipeline, limits: &Limits) -> Self {
        let mut sizes = Vec::new();
        let outcome = order.run_watched(grammar, limits, |_, _, after| {
            sizes.push(after.size());
            Ok(())
        });
        let forms = order.promised_cnf().into_iter().chain([Form::Cnf, Form::CnfClassic]);
        let reached =
            outcome.map(|outcome| forms.into_iter().find(|form| form.holds(&outcome.grammar)));
        Self { order: order.clone(), sizes, reached }
    }

    /// The order that was run.
    pub fn order(&self) -> &Pipeline {
        &self.order
    }

    /// The size after each pass that finished.
    pub fn sizes(&self) -> &[Size] {
        &self.sizes
    }

    /// The size of the result, if there is one.
    pub fn size(&self) -> Option<Size> {
        self.sizes.last().copied().filter(|_| self.reached.is_ok())
    }

    /// The Chomsky form that the result is in. An order may reach one here without
    /// [promising](Pipeline::promised_cnf) it.
    pub fn reached(&self) -> Option<Form> {
        *self.reached.as_ref().ok()?
    }

    /// The limit that stopped the order, if one did.
    pub fn blow_up(&self) -> Option<&LimitExceeded> {
        self.reached.as_ref().err()
    }
}
