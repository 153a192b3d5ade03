//! LL(1) conflicts.

use std::collections::BTreeMap;

use super::{Lookahead, Next};
use crate::id::IdVec;
use crate::{Grammar, GrammarBuilder, LetterId, NonterminalId, Rule, RuleId, Terminal, TerminalId};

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

/// The cells of the LL(1) table that hold several rules, those with the same rules taken together.
/// The grammar is LL(1) if there is none.
pub fn ll1_conflicts(
    grammar: &Grammar,
    lookahead: &Lookahead,
) -> impl Iterator<Item = Ll1Conflict> {
    let alphabet = grammar.alphabet();
    let letters: IdVec<TerminalId, Vec<LetterId>> =
        grammar.terminals().map(|id| alphabet.letters_in(grammar.terminal(id))).collect();
    let has_choice = |&lhs: &NonterminalId| grammar.rules_of(lhs).len() > 1;
    grammar.nonterminals().filter(has_choice).flat_map(move |nonterminal| {
        // The end of the word is `None`.
        let mut cells = BTreeMap::<Option<LetterId>, Vec<RuleId>>::new();
        for rule in grammar.rules_of(nonterminal).map(|rule| rule.id()) {
            let mut enter = |column| {
                let cell = cells.entry(column).or_default();
                if cell.last() != Some(&rule) {
                    cell.push(rule);
                }
            };
            for &next in lookahead.predict(rule) {
                match next {
                    Next::Terminal(id) => {
                        letters[id].iter().for_each(|&letter| enter(Some(letter)))
                    }
                    Next::End => enter(None),
                }
            }
        }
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
