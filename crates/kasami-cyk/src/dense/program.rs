//! A circuit's weights in one semiring.
//!
//! What the arrays leave out, the empty word and the rules of preterminals, is summed on small
//! packed forests.

use kasami_core::id::{Id, IdVec};
use kasami_core::linear::{LinearSystem, Step};
use kasami_core::{Budget, Limit, LimitExceeded};

use super::Arrays;
use super::circuit::{Label, SymbolId};
use crate::forest::{Hypergraph, Node, NodeId, PackedForest};
use crate::semiring::Measure;

#[derive(Debug)]
pub(super) struct Program<Cell> {
    /// One for each link.
    pub(super) factors: Vec<Cell>,
    /// What follows all the links between sums, any number of times round each cycle.
    pub(super) closure: Vec<Step<Cell>>,
}

/// The value of an atom over one token.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seed<Cell> {
    pub(super) atom: SymbolId,
    pub(super) position: usize,
    pub(super) value: Cell,
}

/// The values of some nodes that need no chart, and of all below them.
#[derive(Debug)]
pub(super) struct Leaves<Value> {
    pub(super) forest: PackedForest,
    pub(super) values: IdVec<NodeId, Value>,
}

impl<Value: Copy> Leaves<Value> {
    pub(super) fn new(
        roots: impl IntoIterator<Item = Node>,
        measure: &impl Measure<Value = Value>,
        graph: &Hypergraph<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, LimitExceeded> {
        let forest = PackedForest::under(roots, graph, budget)?;
        Ok(Self { values: forest.inside(measure, graph.compiled, budget)?, forest })
    }

    pub(super) fn value(&self, node: Node) -> Value {
        self.values[self.forest.id(node)]
    }
}

impl<Cell: Copy> Program<Cell> {
    pub(super) fn try_map<T>(&self, map: impl Fn(Cell) -> Option<T>) -> Option<Program<T>> {
        let step =
            |&Step { target, source, factor }| Some(Step { target, source, factor: map(factor)? });
        Some(Program {
            factors: self.factors.iter().map(|&factor| map(factor)).collect::<Option<_>>()?,
            closure: self.closure.iter().map(step).collect::<Option<_>>()?,
        })
    }
}

type Seeds<Cell> = (Vec<Seed<Cell>>, Leaves<Cell>);

impl Arrays<'_> {
    /// Also gives the values of the empty word.
    pub(super) fn program<Cell: Copy, M: Measure<Value = Cell>>(
        self,
        measure: &M,
        budget: &Budget<'_>,
    ) -> Result<(Program<Cell>, Leaves<Cell>), LimitExceeded> {
        let (circuit, graph) = (self.circuit, self.leaves());
        // Whichever word comes first does this, so it must not count against that word's steps.
        let limits = budget.limits().with(Limit::Steps, u64::MAX);
        let mut budget = Budget::new("the weights of the empty word", &limits);
        let empty_node = |label| match label {
            Label::EmptyBefore(state) | Label::EmptyAfter(state) => Some(graph.span(state, 0, 0)),
            Label::One | Label::Rule(_) => None,
        };
        let trie = &self.compiled.trie;
        let beginnings = trie.branches().filter(|&state| trie.place(state).can_be_empty);
        let roots = (beginnings.map(|state| graph.span(state, 0, 0)))
            .chain(circuit.labels.iter().filter_map(|&label| empty_node(label)));
        let empties = Leaves::new(roots, measure, &graph, &mut budget)?;
        let factor = |&label: &Label| match label {
            Label::Rule(rule) => measure.of_rule(self.compiled, rule),
            _ => empty_node(label).map_or(measure.one(), |node| empties.value(node)),
        };
        let factors: Vec<Cell> = circuit.labels.iter().map(factor).collect();

        let mut closure = Vec::new();
        let mut members = vec![None; circuit.sums.len()];
        for component in &circuit.components {
            for (member, &sum) in component.iter().enumerate() {
                members[sum] = Some(member);
            }
            let (mut matrix, mut onwards) = (vec![Vec::new(); component.len()], Vec::new());
            for (column, &source) in component.iter().enumerate() {
                for link in circuit.links(SymbolId::from_index(source)) {
                    let (target, factor) = (circuit.targets[link].index(), factors[link]);
                    // No link leads back to an earlier component.
                    match members[target] {
                        Some(row) => matrix[row].push((column, factor)),
                        None => onwards.push(Step { target, source, factor }),
                    }
                }
            }
            let system =
                LinearSystem::over(measure, |weight| measure.star(weight), &matrix, &limits)?;
            closure.extend(system.steps().iter().map(|step| Step {
                target: component[step.target],
                source: component[step.source],
                factor: step.factor,
            }));
            closure.append(&mut onwards);
        }
        Ok((Program { factors, closure }, empties))
    }

    /// The atoms that match each token, in the order of the tokens.
    pub(super) fn seeds<Cell: Copy>(
        self,
        measure: &impl Measure<Value = Cell>,
        budget: &mut Budget<'_>,
    ) -> Result<Seeds<Cell>, LimitExceeded> {
        let lexicon = &self.compiled.lexicon;
        let mut matches = Vec::new();
        for (position, &letter) in self.letters.iter().enumerate() {
            let atoms = lexicon.atoms_of(lexicon.class_of(letter));
            let bytes = (matches.len() + atoms.len()) * size_of::<[Seed<Cell>; 2]>();
            budget.limits().check(Limit::Memory, bytes as u64, "the chart")?;
            matches.extend(atoms.iter().map(|&atom| (atom, position)));
        }
        let node = |(atom, position)| Node::preterminal(lexicon.symbol(atom), position);
        let roots = matches.iter().copied().filter_map(node);
        let tokens = Leaves::new(roots, measure, &self.leaves(), budget)?;
        let seed = |(atom, position)| Seed {
            atom: self.circuit.atom(atom),
            position,
            value: node((atom, position)).map_or(measure.one(), |node| tokens.value(node)),
        };
        Ok((matches.into_iter().map(seed).collect(), tokens))
    }
}
