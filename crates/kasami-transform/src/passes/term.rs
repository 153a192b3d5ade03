//! `term`: terminals leave the right sides of two or more symbols.
//!
//! Adds one nonterminal, with one rule of weight 1, for each such terminal. Keeps ε.

use kasami_core::{Grammar, NonterminalId, Rule, Symbol, TerminalId};

use crate::rewrite::{Rewrite, Run, weight_of};
use crate::{OrderedMap, Result};

pub(crate) fn term(grammar: &Grammar, run: &mut Run) -> Result<Grammar> {
    if grammar
        .rules()
        .all(|rule| rule.rhs().len() < 2 || rule.nonterminals().count() == rule.rhs().len())
    {
        return Ok(grammar.clone());
    }
    let mut out = Rewrite::new(grammar, run);
    let mut stand_ins = StandIns::default();
    let mut rhs = Vec::new();
    for rule in grammar.rules() {
        rule.rhs().clone_into(&mut rhs);
        if rhs.len() >= 2 {
            stand_ins.replace(&mut rhs, rule, &mut out);
        }
        out.add(rule.lhs(), &rhs, weight_of(rule), [rule])?;
    }
    stand_ins.define(&mut out)?;
    Ok(out.finish())
}

/// The nonterminal made for each terminal, and the rule that first needed it.
#[derive(Default)]
pub(super) struct StandIns<'g>(OrderedMap<TerminalId, (NonterminalId, Rule<'g>)>);

impl<'g> StandIns<'g> {
    pub(super) fn replace(
        &mut self,
        symbols: &mut [Symbol],
        rule: Rule<'g>,
        out: &mut Rewrite<'_>,
    ) {
        for symbol in symbols {
            let Symbol::Terminal(terminal) = *symbol else { continue };
            let (stand_in, _) = *self.0.entry(terminal).or_insert_with(|| {
                let name = out.names.stand_in_for(terminal);
                (out.nonterminal(&name), rule)
            });
            *symbol = stand_in.into();
        }
    }

    pub(super) fn define(self, out: &mut Rewrite<'_>) -> Result<()> {
        self.0.into_iter().try_for_each(|(terminal, (stand_in, rule))| {
            out.add(stand_in, &[terminal.into()], 1.0, [rule])
        })
    }
}
