//! The LL(1) table, and its conflicts.

use std::collections::BTreeMap;

use super::{Lookahead, Next, NonterminalSet, nullable};
use crate::id::IdVec;
use crate::{
    Alphabet, Grammar, GrammarBuilder, LetterId, NonterminalId, Rule, RuleId, Symbol, Terminal,
    TerminalId,
};

/// Rules between which one token of lookahead cannot choose.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ll1Conflict {
    /// Their left side.
    pub nonterminal: NonterminalId,
    /// Two or more rules, in order.
    pub rules: Vec<RuleId>,
    /// The tokens that predict just these rules. Where classes overlap, this is the overlap.
    pub tokens: Vec<Terminal>,
    /// Whether the end of the word predicts just these rules.
    pub at_end: bool,
}

/// Which rules each token predicts. A column is a letter, or `None` for the end of the word.
#[derive(Debug)]
pub struct Ll1Table<'g, 'l> {
    grammar: &'g Grammar,
    lookahead: &'l Lookahead,
    alphabet: Alphabet,
    letters: IdVec<TerminalId, Vec<LetterId>>,
    nullable: NonterminalSet,
}

impl<'g, 'l> Ll1Table<'g, 'l> {
    /// The table of a grammar with these sets. Its rows are made when they are asked for.
    pub fn new(grammar: &'g Grammar, lookahead: &'l Lookahead) -> Self {
        let alphabet = grammar.alphabet();
        let letters = grammar.terminals().map(|id| alphabet.letters_in(grammar.terminal(id)));
        Self {
            grammar,
            lookahead,
            letters: letters.collect(),
            alphabet,
            nullable: nullable(grammar),
        }
    }

    /// The letters of its columns.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// A nonterminal's cells that hold a rule.
    pub fn row(&self, nonterminal: NonterminalId) -> BTreeMap<Option<LetterId>, Vec<RuleId>> {
        let mut cells = BTreeMap::<_, Vec<RuleId>>::new();
        for rule in self.grammar.rules_of(nonterminal).map(Rule::id) {
            for column in self.columns(self.lookahead.predict(rule)) {
                let cell = cells.entry(column).or_default();
                if cell.last() != Some(&rule) {
                    cell.push(rule);
                }
            }
        }
        cells
    }

    /// Whether a rule is in a column by its FIRST set, and not just by what follows it.
    pub fn may_begin(&self, rule: RuleId, column: Option<LetterId>) -> bool {
        for &symbol in self.grammar.rule(rule).rhs() {
            let first = match symbol {
                Symbol::Terminal(id) => &[Next::Terminal(id)],
                Symbol::Nonterminal(id) => self.lookahead.first(id),
            };
            if self.columns(first).any(|own| own == column) {
                return true;
            }
            if !self.nullable.contains_symbol(symbol) {
                break;
            }
        }
        false
    }

    fn columns(&self, set: &[Next]) -> impl Iterator<Item = Option<LetterId>> {
        let letters = set.iter().flat_map(|&next| match next {
            Next::Terminal(id) => &self.letters[id][..],
            Next::End => &[],
        });
        letters.copied().map(Some).chain(set.contains(&Next::End).then_some(None))
    }
}

/// The cells of the LL(1) table that hold several rules, those with the same rules taken together.
/// The grammar is LL(1) if there is none.
pub fn ll1_conflicts(
    grammar: &Grammar,
    lookahead: &Lookahead,
) -> impl Iterator<Item = Ll1Conflict> {
    let table = Ll1Table::new(grammar, lookahead);
    let has_choice = |&lhs: &NonterminalId| grammar.rules_of(lhs).len() > 1;
    grammar.nonterminals().filter(has_choice).flat_map(move |nonterminal| {
        let (cells, alphabet) = (table.row(nonterminal), table.alphabet());
        let mut columns = BTreeMap::<Vec<RuleId>, Vec<Option<LetterId>>>::new();
        for (column, rules) in cells.into_iter().filter(|(_, rules)| rules.len() > 1) {
            columns.entry(rules).or_default().push(column);
        }
        let conflict = |(rules, columns): (_, Vec<Option<LetterId>>)| Ll1Conflict {
            nonterminal,
            rules,
            tokens: columns.iter().flatten().map(|&id| alphabet.terminal(id).clone()).collect(),
            at_end: columns.contains(&None),
        };
        columns.into_iter().map(conflict).collect::<Vec<_>>()
    })
}

/// The grammar as a top-down parser takes it. Readers make left-recursive rules of `x*` and `x+`,
/// but the author wrote a loop, which is LL(1) just if its right-recursive form is.
///
/// Only [shorthand](Grammar::is_shorthand) is rewritten: `H → β | H α` becomes `H → β T` and
/// `T → ε | α T`, and `H` serves as `T` where β is just ε. Symbols keep their ids.
pub fn with_right_recursive_repetition(grammar: &Grammar) -> Grammar {
    let is_loop = |rule: Rule<'_>| rule.rhs().first() == Some(&rule.lhs().into());
    let mut builder = GrammarBuilder::with_symbols_of(grammar);
    let mut tails = grammar.per_nonterminal(None);
    for helper in grammar.nonterminals() {
        if !grammar.is_shorthand(helper) || !grammar.rules_of(helper).any(is_loop) {
            continue;
        }
        if grammar.rules_of(helper).all(|rule| is_loop(rule) || rule.rhs().is_empty()) {
            tails[helper] = Some(helper);
        } else {
            let tail = builder.fresh_nonterminal(grammar.name(helper));
            builder.hide(tail);
            builder.rule(tail, []);
            tails[helper] = Some(tail);
        }
    }
    for rule in grammar.rules() {
        let (lhs, head, tail) = match tails[rule.lhs()] {
            Some(tail) if is_loop(rule) => (tail, &rule.rhs()[1..], tail),
            Some(tail) if tail != rule.lhs() => (rule.lhs(), rule.rhs(), tail),
            _ => {
                builder.keep(rule);
                continue;
            }
        };
        let rhs = head.iter().copied().chain([tail.into()]);
        builder.rule(lhs, rhs).weight(rule.weight()).origin(*rule.origin());
    }
    builder.build(grammar.start())
}
