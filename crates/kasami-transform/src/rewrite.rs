//! What all passes share: limits, weights, origins and names.

use std::borrow::Cow;

use kasami_core::id::IdVec;
use kasami_core::{
    Budget, Grammar, GrammarBuilder, Limit, Limits, NonterminalId, Origin, Rule, RuleId, Symbol,
    Weight, analysis,
};
use rustc_hash::FxHashMap;

use crate::names::Names;
use crate::{Note, Result, passes};

/// A builder and its grammar each hold every symbol once.
const BYTES_PER_SYMBOL: u64 = 2 * size_of::<Symbol>() as u64;

/// One run of one pass.
pub(crate) struct Run {
    pub(crate) name: &'static str,
    pub(crate) budget: Budget<'static>,
    pub(crate) notes: Vec<Note>,
    pub(crate) follows_del: bool,
    pub(crate) precedes_drop_empty: bool,
}

impl Run {
    pub(crate) fn new(name: &'static str, limits: &Limits) -> Self {
        let (budget, notes) = (Budget::open_ended("the pass", limits), Vec::new());
        Self { name, budget, notes, follows_del: false, precedes_drop_empty: false }
    }

    pub(crate) fn limits(&self) -> &Limits {
        self.budget.limits()
    }

    /// Checks that there is room for some rules, with so many right-side symbols in all.
    pub(crate) fn afford(&self, rules: u64, symbols: u64) -> Result<()> {
        let task = format_args!("`{}`", self.name);
        self.limits().check(Limit::Rules, rules, task)?;
        self.limits().check(Limit::Memory, symbols.saturating_mul(BYTES_PER_SYMBOL), task)
    }

    /// Runs several rewritings as one pass: origins lead back to `input`, past the grammars between.
    pub(crate) fn chain(&mut self, input: &Grammar, links: &[passes::Function]) -> Result<Grammar> {
        let mut grammar = Cow::Borrowed(input);
        let mut ancestors: IdVec<RuleId, Option<RuleId>> =
            input.rules().map(|rule| Some(rule.id())).collect();
        for link in links {
            let next = link(&grammar, self)?;
            let earlier = index_of(&grammar);
            let parent = |rule: Rule<'_>| {
                let itself = earlier.get(&(rule.lhs(), rule.rhs())).copied();
                itself.or_else(|| rule.origin().sources().next())
            };
            ancestors = next.rules().map(|rule| ancestors[parent(rule)?]).collect();
            grammar = Cow::Owned(next);
        }
        let given = index_of(input);
        let mut builder = GrammarBuilder::with_symbols_of(&grammar);
        for rule in grammar.rules() {
            let origin = match given.get(&(rule.lhs(), rule.rhs())) {
                Some(&kept) => *input.rule(kept).origin(),
                None => Origin::made_by(self.name, ancestors[rule.id()].map(|id| input.rule(id))),
            };
            builder
                .rule(rule.lhs(), rule.rhs().iter().copied())
                .weight(rule.weight())
                .origin(origin);
        }
        Ok(builder.build(grammar.start()))
    }
}

/// The grammar that a pass is making.
pub(crate) struct Rewrite<'a> {
    input: &'a Grammar,
    run: &'a mut Run,
    builder: GrammarBuilder,
    pub(crate) names: Names<'a>,
    symbols: u64,
    has_weights: bool,
    /// The rules whose weights are infinite.
    diverging: Vec<(NonterminalId, Vec<Symbol>)>,
}

impl<'a> Rewrite<'a> {
    /// Begins with the symbols of `input` and none of its rules.
    pub(crate) fn new(input: &'a Grammar, run: &'a mut Run) -> Self {
        Self {
            input,
            run,
            builder: GrammarBuilder::with_symbols_of(input),
            names: Names::new(input),
            symbols: 0,
            has_weights: input.is_weighted(),
            diverging: Vec::new(),
        }
    }

    /// A new nonterminal, under a name from [`Self::names`].
    pub(crate) fn nonterminal(&mut self, name: &str) -> NonterminalId {
        self.builder.fresh_nonterminal(name)
    }

    /// A new nonterminal named after one of the input.
    pub(crate) fn helper_of(&mut self, owner: NonterminalId) -> NonterminalId {
        let name = self.names.helper_of(owner);
        self.nonterminal(&name)
    }

    /// Copies a rule of the input.
    pub(crate) fn keep(&mut self, rule: Rule<'_>) -> Result<()> {
        self.add(rule.lhs(), rule.rhs(), weight_of(rule), [rule])
    }

    /// Adds a rule that was made from some of the input's. The weight may be infinite.
    pub(crate) fn add<'g>(
        &mut self,
        lhs: NonterminalId,
        rhs: &[Symbol],
        weight: f64,
        sources: impl IntoIterator<Item = Rule<'g>>,
    ) -> Result<()> {
        self.symbols += rhs.len() as u64;
        self.run.budget.look_up(2)?;
        self.run.afford(self.builder.rule_count() as u64 + 1, self.symbols)?;
        let mut sources = sources.into_iter().peekable();
        let origin = match sources.peek() {
            Some(same) if same.lhs() == lhs && same.rhs() == rhs => *same.origin(),
            _ => Origin::made_by(self.run.name, sources),
        };
        let weight = Weight::new(weight).filter(|_| self.has_weights);
        if self.has_weights && weight.is_none() {
            self.diverging.push((lhs, rhs.to_vec()));
        }
        self.builder.rule(lhs, rhs.iter().copied()).weight(weight).origin(origin);
        Ok(())
    }

    /// Checks that there will be room for so many rules.
    pub(crate) fn foresee(&self, rules: usize) -> Result<()> {
        self.run.afford(rules as u64, 0)
    }

    /// Gives up the weights, before any rule is added.
    pub(crate) fn lose_weights(&mut self, reason: &'static str) {
        if std::mem::take(&mut self.has_weights) {
            self.run.notes.push(Note::WeightsLost { by: self.run.name, reason });
        }
    }

    pub(crate) fn finish(self) -> Grammar {
        let start = self.input.start();
        self.finish_at(start)
    }

    pub(crate) fn finish_at(self, start: NonterminalId) -> Grammar {
        let grammar = self.builder.build(start);
        if self.diverging.is_empty() {
            return grammar;
        }
        // The weight of a rule that no word uses does not matter.
        let useful = analysis::useful(&grammar);
        let is_used = |(lhs, rhs): &&(NonterminalId, Vec<Symbol>)| {
            let parts = rhs.iter().filter_map(|part| part.as_nonterminal());
            parts.chain([*lhs]).all(|part| useful.contains(part))
        };
        let Some(&(lhs, _)) = self.diverging.iter().find(is_used) else { return grammar };
        let nonterminal = grammar.name(lhs).into();
        self.run.notes.push(Note::WeightsDiverge { by: self.run.name, nonterminal });
        grammar.unweighted(grammar.rules())
    }
}

/// A rule's weight, which is 1 in a grammar without any.
pub(crate) fn weight_of(rule: Rule<'_>) -> f64 {
    rule.weight().map_or(1.0, Weight::get)
}

/// Finds a rule by its two sides.
pub(crate) fn index_of(grammar: &Grammar) -> FxHashMap<(NonterminalId, &[Symbol]), RuleId> {
    grammar.rules().map(|rule| ((rule.lhs(), rule.rhs()), rule.id())).collect()
}

/// The nonterminals that have rules, in the order of their first rules.
pub(crate) fn left_sides(grammar: &Grammar) -> impl Iterator<Item = NonterminalId> {
    let mut is_seen = grammar.per_nonterminal(false);
    grammar.rules().map(Rule::lhs).filter(move |&lhs| !std::mem::replace(&mut is_seen[lhs], true))
}

/// Whether the start symbol is on a right side.
pub(crate) fn start_recurs(grammar: &Grammar) -> bool {
    grammar.rules().any(|rule| rule.rhs().contains(&grammar.start().into()))
}
