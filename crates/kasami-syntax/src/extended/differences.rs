//! `A - B` where the sides are more than sets of characters.
//!
//! Each side is lowered to a grammar of its own. If that of `B` has a finite automaton, the
//! difference is context-free, by the product construction of Bar-Hillel, Perles and Shamir.

use std::rc::Rc;

use kasami_automata::{FromGrammarError, Nfa, subtract};
use kasami_core::{Grammar, Limit, LimitExceeded, Problem, Split, analysis};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lower::{File, Lowering};
use super::{Node, NodeId};
use crate::assembly::Assembly;
use crate::{Diagnostic, Notation};

#[derive(Default)]
pub(super) struct Differences<'a> {
    /// With `None`, nothing is left, or there was an error.
    solved: FxHashMap<NodeId, Option<Rc<Grammar>>>,
    names: FxHashSet<&'a str>,
    /// The symbols and unsolved differences of all the sides so far.
    lowered: u64,
}

/// What a side refers to.
#[derive(Default)]
pub(super) struct Needs<'a> {
    pub(super) names: Vec<&'a str>,
    /// Only those that are not solved yet.
    pub(super) differences: Vec<NodeId>,
}

impl Differences<'_> {
    /// What a difference came to, if it is solved.
    pub(super) fn grammar(&self, node: NodeId) -> Option<Option<Rc<Grammar>>> {
        self.solved.get(&node).cloned()
    }

    /// Whether some difference is made from a name.
    pub(super) fn uses(&self, name: &str) -> bool {
        self.names.contains(name)
    }
}

/// Solves a difference, after those that its sides hold.
pub(super) fn solve(
    file: &mut File<'_>,
    root: NodeId,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<(), LimitExceeded> {
    let (mut pending, mut begun) = (vec![root], FxHashSet::default());
    while let Some(&node) = pending.last() {
        let Node::Difference(whole, except) = file.tree[node] else {
            unreachable!("only differences are pending")
        };
        if file.differences.solved.contains_key(&node) {
            pending.pop();
            continue;
        }
        let (mut inner, mut said) = (Vec::new(), Vec::new());
        let whole = side(file, whole, &mut inner, &mut said)?;
        let except = side(file, except, &mut inner, &mut said)?;
        if !inner.is_empty() && begun.insert(node) {
            pending.extend(inner);
            continue;
        }
        let limits = &file.options.limits;
        let outcome = match Nfa::from_grammar(&except, limits) {
            _ if !inner.is_empty() => Err(Problem::Unsupported.error("this difference is made from itself").with_hint("give what is taken away from a name of its own, whose rules do not lead back here")),
            Ok(nfa) => Ok(subtract(&whole, &nfa.determinise(limits)?, limits)?),
            Err(FromGrammarError::Limit(exceeded)) => return Err(exceeded),
            Err(_) => Err(Problem::NotContextFree.error("the rules of what this difference takes away are not regular").with_hint("such a difference need not be context-free; write rules for what is left")),
        };
        // The rules that the sides name get their warnings where they stand.
        let span = file.tree.span(node).unwrap_or((0..0).into());
        diagnostics.extend(
            said.into_iter().filter(|each| each.span().is_some_and(|own| span.join(own) == span)),
        );
        let left = outcome.map_err(|error| diagnostics.push(error.at(span))).ok();
        file.differences
            .solved
            .insert(node, left.filter(|left| !analysis::is_empty(left)).map(Rc::new));
    }
    Ok(())
}

/// The grammar of one side, which is right only if it adds nothing to `inner`.
fn side<'a>(
    file: &mut File<'a>,
    node: NodeId,
    inner: &mut Vec<NodeId>,
    said: &mut Vec<Diagnostic>,
) -> Result<Grammar, LimitExceeded> {
    let (options, split) = (file.options, file.split);
    let mut lowering = Lowering::new(file, Assembly::new(options, Vec::new()));
    lowering.needs = Some(Needs::default());
    let start = lowering.hidden();
    lowering.define(start, node)?;
    let mut done = FxHashSet::default();
    while let Some(name) = lowering.needs.as_mut().and_then(|needs| needs.names.pop()) {
        if done.insert(name) {
            let lhs = lowering.assembly.builder.nonterminal(name);
            for body in lowering.file.bodies[name].clone() {
                lowering.define(lhs, body)?;
            }
        }
    }
    inner.extend(lowering.needs.into_iter().flat_map(|needs| needs.differences));
    let reading =
        lowering.assembly.finish(Notation::Ebnf, Some(start), split.or(Some(Split::Words)));
    let reading = reading.expect("lowering a side makes only warnings");
    said.extend(reading.diagnostics);
    file.differences.names.extend(done);
    file.differences.lowered += (reading.grammar.size().symbols + inner.len()) as u64;
    options.limits.check(Limit::Rules, file.differences.lowered, "the differences")?;
    Ok(reading.grammar)
}
