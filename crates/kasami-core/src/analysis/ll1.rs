//! LL(1) conflicts.

use std::collections::BTreeMap;

use super::{Lookahead, Next};
use crate::id::IdVec;
use crate::{Grammar, LetterId, NonterminalId, RuleId, Terminal, TerminalId};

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
