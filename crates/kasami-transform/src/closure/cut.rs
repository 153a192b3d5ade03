//! Prefixes and suffixes, by the three-copy construction.

use std::borrow::Cow;

use kasami_core::analysis::{self, Form};
use kasami_core::id::IdVec;
use kasami_core::{Grammar, LimitExceeded, Limits, NonterminalId, Symbol};

use super::reverse;
use crate::passes::trim::restricted;
use crate::rewrite::{Rewrite, Run};
use crate::{Outcome, Pipeline};

/// Every beginning of every word, ε and the whole word included.
///
/// The grammar is put in Chomsky form unless it is in one. Each nonterminal `A` then has three
/// copies: `A_L` lies left of the cut, `A_S` is split by it, and `A_R` lies right of it. The result
/// has no weights.
///
/// # Errors
///
/// If the Chomsky form or the result would be too large.
pub fn prefix(grammar: &Grammar, limits: &Limits) -> Result<Outcome, LimitExceeded> {
    cut(grammar, Run::new("prefix", limits))
}

/// Every ending of every word: the mirror image of [`prefix`].
///
/// # Errors
///
/// Like [`prefix`].
pub fn suffix(grammar: &Grammar, limits: &Limits) -> Result<Outcome, LimitExceeded> {
    let mirrored = cut(&reverse(grammar), Run::new("suffix", limits))?;
    Ok(Outcome { grammar: reverse(&mirrored.grammar), ..mirrored })
}

fn cut(grammar: &Grammar, mut run: Run) -> crate::Result<Outcome> {
    let mut cnf = Cow::Borrowed(grammar);
    if !Form::Cnf.holds(grammar) && !Form::CnfClassic.holds(grammar) {
        let outcome = Pipeline::compact().run(grammar, run.limits())?;
        (cnf, run.notes) = (Cow::Owned(outcome.grammar), outcome.notes);
    }
    let cnf = cnf.without_unused_symbols();
    let mut out = Rewrite::new(&cnf, &mut run);
    out.lose_weights("a part of a word has a tree for each way to complete it");
    let copies_of = |original| {
        ['L', 'S', 'R'].map(|side| {
            let name = out.names.marked(original, side);
            out.nonterminal(&name)
        })
    };
    let copies: IdVec<NonterminalId, [NonterminalId; 3]> =
        cnf.nonterminals().map(copies_of).collect();

    let [_, start, _] = copies[cnf.start()];
    if !analysis::is_empty(&cnf) {
        out.add(start, &[], 1.0, [])?;
    }
    for rule in cnf.rules() {
        let [left, split, right] = copies[rule.lhs()];
        let mut add = |lhs, rhs: &[Symbol]| out.add(lhs, rhs, 1.0, [rule]);
        match *rule.rhs() {
            [Symbol::Nonterminal(b), Symbol::Nonterminal(c)] => {
                let [b_left, b_split, b_right] = copies[b].map(Symbol::from);
                let [c_left, c_split, c_right] = copies[c].map(Symbol::from);
                add(left, &[b_left, c_left])?;
                add(split, &[b_left, c_split])?;
                add(split, &[b_split, c_right])?;
                add(right, &[b_right, c_right])?;
            }
            [terminal] => {
                add(left, &[terminal])?;
                add(split, &[terminal])?;
                add(right, &[])?;
            }
            _ => {}
        }
    }
    let whole = out.finish_at(start);
    Ok(Outcome { grammar: restricted(&whole, &analysis::useful(&whole)), notes: run.notes })
}
