//! From a regular expression to a finite automaton.

use kasami_core::id::IdVec;
use kasami_core::{Budget, Limit, LimitExceeded, Limits, Split};

use super::{Count, Node, NodeId, Regex};
use crate::steps::Refinement;
use crate::{Nfa, NfaBuilder, StateId};

const TASK: &str = "the expression's automaton";

impl Regex {
    /// An automaton for the same language, linear in the expression with its counts written out.
    /// It is Thompson's, less the ε-moves that concatenation and union do not need.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn to_nfa(&self, limits: &Limits) -> Result<Nfa, LimitExceeded> {
        self.build(limits, None)
    }

    /// The steps by which one arrow with the whole expression becomes [its automaton](Self::to_nfa).
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn refinements(&self, limits: &Limits) -> Result<Vec<Refinement>, LimitExceeded> {
        let mut steps = Vec::new();
        self.build(limits, Some(&mut steps))?;
        Ok(steps)
    }

    fn build(
        &self,
        limits: &Limits,
        mut log: Option<&mut Vec<Refinement>>,
    ) -> Result<Nfa, LimitExceeded> {
        let mut budget = Budget::new(TASK, limits);
        let mut builder = NfaBuilder::new();
        let (start, end) = (builder.fresh_state(), builder.fresh_state());
        builder.accept(end);
        let mut labels = IdVec::filled(self.nodes.all.len(), None);
        let mut split = Split::Chars;

        // No job adds a way into its first state or out of its last, so jobs can share them.
        let mut pending = vec![(start, self.root, end)];
        let mut jobs = 0;
        while let Some((from, node, to)) = pending.pop() {
            let (first_new, known) = (pending.len(), builder.move_count());
            match &self.nodes[node] {
                Node::Terminal(terminal) => {
                    let label = labels[node].get_or_insert_with(|| {
                        if terminal.as_class().is_none() {
                            split = Split::Words;
                        }
                        builder.label(terminal.clone())
                    });
                    builder.add(from, Some(*label), to);
                }
                Node::Union(parts) => pending.extend(parts.iter().map(|&part| (from, part, to))),
                Node::Concat(parts) => match parts.split_last() {
                    None => builder.add(from, None, to),
                    Some((&last, before)) => {
                        let from = chain(from, before.iter().copied(), &mut builder, &mut pending);
                        pending.push((from, last, to));
                    }
                },
                &Node::Repeat(body, count) => {
                    let copies = count.max.unwrap_or(count.min) as usize;
                    limits.check_growing(
                        Limit::States,
                        copies.saturating_add(builder.states.count()),
                        TASK,
                    )?;
                    repeat((from, body, to), count, &mut builder, &mut pending);
                }
            }
            if let (Some(log), Some(operator)) = (&mut log, operator(&self.nodes[node])) {
                let mut arrow = |job| self.nodes.arrow(job, &mut budget);
                let mut parts = builder.arrows_after(known);
                for &job in &pending[first_new..] {
                    parts.push(arrow(job)?);
                }
                parts.sort_by_key(|part| (part.from != from, part.to == to));
                log.push(Refinement { arrow: arrow((from, node, to))?, operator, parts });
            }
            pending[first_new..].reverse();
            jobs += pending.len() - first_new;
            builder.check(limits, TASK)?;
            limits.check_growing(Limit::Rules, jobs / 2, TASK)?;
        }
        builder.set_split(split);
        Ok(builder.build(start))
    }
}

fn operator(node: &Node) -> Option<&'static str> {
    match node {
        Node::Union(_) => Some("union"),
        Node::Concat(parts) if !parts.is_empty() => Some("concatenation"),
        Node::Repeat(..) => Some("repetition"),
        Node::Concat(_) | Node::Terminal(_) => None,
    }
}

/// An expression that is to lead from one state to another.
type Job = (StateId, NodeId, StateId);

/// Leads from a state through some parts in a row, and returns the state after them.
fn chain(
    from: StateId,
    parts: impl Iterator<Item = NodeId>,
    builder: &mut NfaBuilder,
    pending: &mut Vec<Job>,
) -> StateId {
    parts.fold(from, |from, part| {
        let next = builder.fresh_state();
        pending.push((from, part, next));
        next
    })
}

fn repeat(
    (mut from, body, to): Job,
    count: Count,
    builder: &mut NfaBuilder,
    pending: &mut Vec<Job>,
) {
    let copies = |count: u32| std::iter::repeat_n(body, count as usize);
    match count {
        Count { max: Some(0), .. } => builder.add(from, None, to),
        Count { min, max: Some(max) } => {
            for copy in 0..max {
                if copy >= min {
                    builder.add(from, None, to);
                }
                let next = if copy + 1 == max { to } else { builder.fresh_state() };
                pending.push((from, body, next));
                from = next;
            }
        }
        Count { min: 0, max: None } => {
            let looping = builder.fresh_state();
            builder.add(from, None, looping);
            pending.push((looping, body, looping));
            builder.add(looping, None, to);
        }
        Count { min, max: None } => {
            from = chain(from, copies(min - 1), builder, pending);
            let (before, after) = (builder.fresh_state(), builder.fresh_state());
            pending.push((before, body, after));
            for (from, to) in [(from, before), (after, before), (after, to)] {
                builder.add(from, None, to);
            }
        }
    }
}
