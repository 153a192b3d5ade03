//! From a finite automaton to a regular expression, by eliminating its states.

use std::collections::{BTreeMap, BTreeSet};

use kasami_core::id::{Id, IdVec};
use kasami_core::{Budget, Limit, LimitExceeded, Limits};

use super::{Node, NodeId, Nodes, Regex};
use crate::steps::{Arrow, Elimination};
use crate::{Interner, Nfa, StateId};

const TASK: &str = "the regular expression";

impl Nfa {
    /// An expression for the same language. States are eliminated in the order that adds least to
    /// it, by the weights of Delgado and Morais, and it is simplified as it grows. If the minimal
    /// deterministic automaton is not much larger, that is tried too, and wins if it saves a third.
    ///
    /// # Errors
    ///
    /// If it would be longer than a file may be. It can be exponential in the states.
    pub fn to_regex(&self, limits: &Limits) -> Result<Regex, LimitExceeded> {
        Ok(self.shorter_elimination(limits, false)?.0)
    }

    /// The steps that lead to [its expression](Self::to_regex).
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn elimination(&self, limits: &Limits) -> Result<Elimination, LimitExceeded> {
        Ok(self.shorter_elimination(limits, true)?.1)
    }

    fn shorter_elimination(
        &self,
        limits: &Limits,
        is_logged: bool,
    ) -> Result<(Regex, Elimination), LimitExceeded> {
        let modest = limits.get(Limit::States).min(4 * self.states().count() as u64 + 64);
        let minimal =
            self.determinise(&limits.with(Limit::States, modest)).map(|dfa| dfa.minimise());
        let second =
            minimal.and_then(|minimal| minimal.to_nfa().eliminate_states(limits, is_logged));
        let size = |regex: &Regex| regex.nodes.size(regex.root);
        let (regex, steps) = match (self.eliminate_states(limits, is_logged), second) {
            (Ok(first), Ok(second)) if 3 * size(&second.0) < 2 * size(&first.0) => second,
            (Err(_), Ok(second)) => second,
            (first, _) => return first,
        };
        Ok((regex, Elimination { is_of_minimal: true, ..steps }))
    }

    fn eliminate_states(
        &self,
        limits: &Limits,
        is_logged: bool,
    ) -> Result<(Regex, Elimination), LimitExceeded> {
        let nfa = self.trim();
        let states = nfa.states();
        let [start, end] = [0, 1].map(|extra| StateId::from_index(states.count() + extra));
        let vertices = IdVec::filled(states.count() + 2, Vertex::default());
        let mut graph = Graph {
            nodes: Nodes::default(),
            vertices,
            look_ups: 0,
            budget: Budget::new(TASK, limits),
        };
        let empty = graph.nodes.empty_word();
        graph.connect(start, empty, states.start());
        states.accepting().for_each(|state| graph.connect(state, empty, end));
        for transition in nfa.transitions() {
            let label = transition
                .label
                .map_or(empty, |label| graph.nodes.add(Node::Terminal(label.clone())));
            graph.connect(transition.from, label, transition.to);
            graph.check(label)?;
        }

        let (mut arrows, mut removals) = (Vec::new(), Vec::new());
        if is_logged {
            let ends = nfa.transitions().map(|step| (step.from, step.to));
            let last = states.accepting().map(|state| (state, end));
            arrows = graph.arrows([(start, states.start())].into_iter().chain(ends).chain(last))?;
        }

        let mut costs: IdVec<StateId, _> = states.iter().map(|state| graph.cost(state)).collect();
        let mut queue: BTreeSet<_> = costs.iter().map(|(state, &cost)| (cost, state)).collect();
        while let Some((_, state)) = queue.pop_first() {
            let [sources, targets] = graph.eliminate(state)?;
            if is_logged {
                let ends =
                    sources.iter().flat_map(|&from| targets.iter().map(move |&to| (from, to)));
                removals.push((state, graph.arrows(ends)?));
            }
            for neighbour in sources.into_iter().chain(targets).filter(|&other| other < start) {
                queue.remove(&(costs[neighbour], neighbour));
                costs[neighbour] = graph.cost(neighbour);
                queue.insert((costs[neighbour], neighbour));
            }
        }
        let whole = graph.vertices[start].leaving.labels.get(&end).copied();
        let root = whole.unwrap_or_else(|| graph.nodes.nothing());
        let steps = Elimination { is_of_minimal: false, automaton: nfa, arrows, removals };
        Ok((Regex { nodes: graph.nodes, root }, steps))
    }
}

/// An automaton with at most one transition from a state to another, labelled with an expression.
struct Graph {
    nodes: Nodes,
    vertices: IdVec<StateId, Vertex>,
    /// The work that has not been paid for yet.
    look_ups: usize,
    budget: Budget<'static>,
}

#[derive(Clone, Default)]
struct Vertex {
    entering: Edges,
    leaving: Edges,
    looping: Option<NodeId>,
}

#[derive(Clone, Default)]
struct Edges {
    labels: BTreeMap<StateId, NodeId>,
    size: u128,
}

impl Edges {
    fn set(&mut self, other: StateId, label: Option<NodeId>, nodes: &Nodes) {
        let old = match label {
            Some(label) => self.labels.insert(other, label),
            None => self.labels.remove(&other),
        };
        let size = |label: Option<NodeId>| label.map_or(0, |label| u128::from(nodes.size(label)));
        self.size = self.size + size(label) - size(old);
    }
}

impl Graph {
    fn label(&self, from: StateId, to: StateId) -> Option<NodeId> {
        let vertex = &self.vertices[from];
        if from == to { vertex.looping } else { vertex.leaving.labels.get(&to).copied() }
    }

    /// The arrows between some states as they are now, each once.
    fn arrows(
        &mut self,
        ends: impl Iterator<Item = (StateId, StateId)>,
    ) -> Result<Vec<Arrow>, LimitExceeded> {
        let mut arrows = Vec::new();
        for (from, to) in ends.collect::<Interner<_>>() {
            if let Some(label) = self.label(from, to) {
                arrows.push(self.nodes.arrow((from, label, to), &mut self.budget)?);
            }
        }
        Ok(arrows)
    }

    fn connect(&mut self, from: StateId, label: NodeId, to: StateId) {
        let label = self.label(from, to).map_or(label, |old| self.nodes.union(old, label));
        let vertex = &mut self.vertices[from];
        if from == to {
            vertex.looping = Some(label);
        } else {
            vertex.leaving.set(to, Some(label), &self.nodes);
            self.vertices[to].entering.set(from, Some(label), &self.nodes);
        }
        // Joining labels costs about as much as some dozens of the steps of other constructions.
        self.look_ups +=
            32 + if let Node::Union(terms) = &self.nodes[label] { terms.len() } else { 0 };
    }

    /// How much longer the labels get without a state. Ties go to short labels, so that a chain
    /// is joined in a balanced tree and not copied at each step.
    fn cost(&self, state: StateId) -> (u128, u128) {
        let Vertex { entering, leaving, looping } = &self.vertices[state];
        let (ins, outs) = (entering.labels.len() as u128, leaving.labels.len() as u128);
        let looping = looping.map_or(0, |label| u128::from(self.nodes.size(label)));
        let growth = entering.size * outs.saturating_sub(1)
            + leaving.size * ins.saturating_sub(1)
            + looping * (ins * outs).saturating_sub(1);
        (growth, entering.size + leaving.size)
    }

    /// Leads every path round a state, and returns the states before and after it.
    fn eliminate(&mut self, state: StateId) -> Result<[Vec<StateId>; 2], LimitExceeded> {
        let Vertex { entering, leaving, looping } = std::mem::take(&mut self.vertices[state]);
        let looping = looping.unwrap_or_else(|| self.nodes.empty_word());
        let middle = self.nodes.star(looping);
        for &to in leaving.labels.keys() {
            self.vertices[to].entering.set(state, None, &self.nodes);
        }
        for (&from, &before) in &entering.labels {
            self.vertices[from].leaving.set(state, None, &self.nodes);
            for (&to, &after) in &leaving.labels {
                let label = self.nodes.concat(&[before, middle, after]);
                self.connect(from, label, to);
                self.check(label)?;
            }
        }
        Ok([entering, leaving].map(|edges| edges.labels.into_keys().collect()))
    }

    fn check(&mut self, label: NodeId) -> Result<(), LimitExceeded> {
        let size = usize::try_from(self.nodes.size(label)).unwrap_or(usize::MAX);
        self.budget.check_growing(Limit::FileSize, size)?;
        self.budget.check_growing(Limit::Memory, self.nodes.bytes.saturating_mul(4))?;
        self.budget.look_up(std::mem::take(&mut self.look_ups))
    }
}
