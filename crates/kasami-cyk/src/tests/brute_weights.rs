//! Sums over all trees straight from the definition: every rule, every way to share a span among
//! its symbols, again and again until nothing changes.

use kasami_core::id::Id;
use kasami_core::{Grammar, Rule, Symbol};

pub(super) trait Sum: Clone + PartialEq {
    fn of(weight: Option<f64>) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
}

/// `node` gives the factor of one rule over one span.
pub(super) fn sum<T: Sum>(
    grammar: &Grammar,
    word: &[String],
    node: impl Fn(Rule<'_>, usize, usize) -> T,
) -> T {
    let side = word.len() + 1;
    let empty = vec![vec![vec![T::of(None); side]; side]; grammar.nonterminals().len()];
    let mut table = empty.clone();
    for _ in 0..500 {
        let mut next = empty.clone();
        for (rule, start) in grammar.rules().flat_map(|rule| (0..side).map(move |at| (rule, at))) {
            let mut reached = vec![T::of(None); side];
            reached[start] = T::of(Some(1.0));
            for &symbol in rule.rhs() {
                let mut further = vec![T::of(None); side];
                for (middle, end) in
                    (start..side).flat_map(|at| (at..side).map(move |end| (at, end)))
                {
                    let part = match symbol {
                        Symbol::Nonterminal(id) => table[id.index()][middle][end].clone(),
                        Symbol::Terminal(id) => {
                            let fits =
                                end == middle + 1 && grammar.terminal(id).matches(&word[middle]);
                            T::of(fits.then_some(1.0))
                        }
                    };
                    further[end] = further[end].plus(&reached[middle].times(&part));
                }
                reached = further;
            }
            for (end, cell) in next[rule.lhs().index()][start].iter_mut().enumerate().skip(start) {
                *cell = cell.plus(&reached[end].times(&node(rule, start, end)));
            }
        }
        if next == table {
            return table[grammar.start().index()][0][word.len()].clone();
        }
        table = next;
    }
    panic!("the sums do not settle")
}

/// The sum of the weights, and the sum of each weight times a score that adds up over its nodes.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Scored(pub(super) f64, pub(super) f64);

impl Sum for Scored {
    fn of(weight: Option<f64>) -> Self {
        Self(weight.unwrap_or(0.0), 0.0)
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0, self.0 * other.1 + self.1 * other.0)
    }
}

pub(super) const MOST_TREES: usize = 7;

/// The greatest few weights.
#[derive(Clone, PartialEq)]
pub(super) struct Heaviest(pub(super) Vec<f64>);

impl Heaviest {
    fn among(mut weights: Vec<f64>) -> Self {
        weights.sort_by(|a, b| b.total_cmp(a));
        weights.truncate(MOST_TREES);
        Self(weights)
    }
}

impl Sum for Heaviest {
    fn of(weight: Option<f64>) -> Self {
        Self(Vec::from_iter(weight))
    }

    fn plus(&self, other: &Self) -> Self {
        Self::among([&self.0[..], &other.0].concat())
    }

    fn times(&self, other: &Self) -> Self {
        Self::among(self.0.iter().flat_map(|a| other.0.iter().map(move |b| a * b)).collect())
    }
}
