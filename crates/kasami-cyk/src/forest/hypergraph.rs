//! The nodes of a forest, and the edges of each, as they are looked up in a chart.

use kasami_core::id::Id;
use kasami_core::{LetterId, Limits, NonterminalId, RuleId, Symbol, define_id};

use super::Record;
use crate::Parser;
use crate::compile::{Compiled, Part, StateId, Trie};
use crate::word::Position;

/// A word's chart, seen as a packed forest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hypergraph<'f> {
    pub(crate) compiled: &'f Compiled,
    pub(crate) limits: &'f Limits,
    pub(crate) letters: &'f [LetterId],
    /// Empty spans and preterminals need none.
    pub(crate) record: Option<&'f Record>,
    /// The empty word is derived alike everywhere, so all empty spans are one unless this is set.
    pub(crate) places_empty_spans: bool,
}

/// Something that derives a span in some tree of the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// A phrase if the state is a root, and otherwise the beginning of a right side.
    Span {
        state: StateId,
        start: Position,
        end: Position,
    },
    Preterminal {
        nonterminal: NonterminalId,
        start: Position,
    },
}

define_id! {
    /// Orders the edges of one node: a rule's number, or how many tokens the last part takes.
    pub(super) struct Rank;
}

impl Rank {
    pub(super) const FIRST: Self = Self(0);

    pub(super) fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// One way to derive a node: a packed node, or hyperedge.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) rank: Rank,
    pub(super) rule: Option<RuleId>,
    /// From left to right. Terminals and the empty beginning of a rule need no node.
    pub(super) parts: [Option<Node>; 2],
}

impl Edge {
    #[inline]
    fn by_rule(rule: RuleId, body: Option<Node>) -> Self {
        Self { rank: Rank::from_index(rule.index()), rule: Some(rule), parts: [None, body] }
    }
}

impl Node {
    /// The node of a symbol over one token, unless it is a terminal.
    #[inline]
    pub(crate) fn preterminal(symbol: Symbol, position: usize) -> Option<Self> {
        let start = Position::from_index(position);
        symbol.as_nonterminal().map(|nonterminal| Self::Preterminal { nonterminal, start })
    }

    #[inline]
    pub(crate) fn is_empty_span(self) -> bool {
        matches!(self, Self::Span { start, end, .. } if start == end)
    }

    /// Its nonterminal, start and end, unless it is only the beginning of a right side.
    pub(super) fn label(self, trie: &Trie) -> Option<(NonterminalId, usize, usize)> {
        match self {
            Self::Span { state, start, end } => {
                Some((trie.phrase(state)?, start.index(), end.index()))
            }
            Self::Preterminal { nonterminal, start } => {
                Some((nonterminal, start.index(), start.index() + 1))
            }
        }
    }
}

impl<'f> Hypergraph<'f> {
    /// The part that needs no chart.
    pub(crate) fn of_leaves(parser: &'f Parser, letters: &'f [LetterId]) -> Self {
        let Parser { compiled, limits, .. } = parser;
        Self { compiled, limits, letters, record: None, places_empty_spans: false }
    }

    pub(super) fn root(&self) -> Node {
        self.span(StateId::ACCEPT, 0, self.letters.len())
    }

    pub(crate) fn span(&self, state: StateId, start: usize, end: usize) -> Node {
        self.node(state, Position::from_index(start), Position::from_index(end))
    }

    #[inline]
    fn node(&self, state: StateId, start: Position, end: Position) -> Node {
        let nowhere = Position::from_index(0);
        let (start, end) = if start == end && !self.places_empty_spans {
            (nowhere, nowhere)
        } else {
            (start, end)
        };
        Node::Span { state, start, end }
    }

    #[inline(always)]
    fn record(&self) -> &Record {
        self.record.expect("only a span with tokens is looked up")
    }

    /// Every edge of a node, by rank.
    pub(super) fn edges(&self, node: Node) -> impl Iterator<Item = Edge> {
        let first = self.edge_from(node, Rank::FIRST);
        std::iter::successors(first, move |edge| self.edge_from(node, edge.rank.next()))
    }

    /// The same as [`edges`](Self::edges), but linear where a phrase has many.
    pub(super) fn list_edges(&self, node: Node, edges: &mut Vec<Edge>) {
        let trie = &self.compiled.trie;
        edges.clear();
        match (node, self.record) {
            (Node::Span { state, start, end }, Some(Record::Sparse(arrivals)))
                if start < end && trie.endings(state).len() > 1 =>
            {
                let by_rule =
                    |(rule, ending)| Edge::by_rule(rule, Some(self.node(ending, start, end)));
                edges.extend(arrivals.endings(trie, state, (start, end)).map(by_rule));
                edges.sort_unstable_by_key(|edge| edge.rank);
                edges.dedup_by_key(|edge| edge.rank);
            }
            _ => edges.extend(self.edges(node)),
        }
    }

    /// The first edge of a node that has at least some rank.
    #[inline(always)]
    pub(super) fn edge_from(&self, node: Node, least: Rank) -> Option<Edge> {
        let earliest = RuleId::from_index(least.index());
        match node {
            Node::Span { state, start, end } if self.compiled.trie.is_root(state) => {
                let (rule, ending) = self.ending(state, (start, end), earliest)?;
                Some(Edge::by_rule(rule, (ending != state).then(|| self.node(ending, start, end))))
            }
            Node::Span { state, start, end } => {
                let latest = end.index().checked_sub(least.index())?;
                let split = self.split(state, (start, end), Position::from_index(latest))?;
                Some(self.edge_by_split(state, (start, end), split))
            }
            Node::Preterminal { nonterminal, start } => {
                let letter = self.letters[start.index()];
                let entry = self.compiled.lexicon.rule_from(nonterminal, letter, earliest)?;
                Some(Edge::by_rule(entry.rule, Node::preterminal(entry.rhs, start.index())))
            }
        }
    }

    #[inline(always)]
    fn ending(
        &self,
        root: StateId,
        (start, end): (Position, Position),
        earliest: RuleId,
    ) -> Option<(RuleId, StateId)> {
        let trie = &self.compiled.trie;
        let span = (start.index(), end.index());
        match trie.endings(root) {
            &[only] => (only.0 >= earliest).then_some(only),
            endings if start == end => {
                let later = &endings[endings.partition_point(|&(rule, _)| rule < earliest)..];
                later.iter().copied().find(|&(_, state)| trie.place(state).can_be_empty)
            }
            _ => match self.record() {
                Record::Sparse(arrivals) => arrivals.ending(trie, root, (start, end), earliest),
                Record::Tiles(chart) => chart.ending(self.compiled, root, span, earliest),
                Record::Viterbi(chart) => chart.ending(self.compiled, root, span, earliest),
            },
        }
    }

    #[inline(always)]
    fn split(
        &self,
        state: StateId,
        (start, end): (Position, Position),
        latest: Position,
    ) -> Option<Position> {
        let trie = &self.compiled.trie;
        // The node is known to derive its span, so a split that is the only one needs no check.
        let place = trie.place(state);
        let only = match trie[state].part {
            _ if latest < start => return None,
            _ if start == end || place.parent == place.root => start,
            Part::Atom(_) => Position::from_index(end.index() - 1),
            Part::Phrase(_) => {
                let span = (start.index(), end.index());
                let split = match self.record() {
                    Record::Sparse(arrivals) => return arrivals.split(state, (start, end), latest),
                    Record::Tiles(chart) => chart.split(self.compiled, state, span, latest.index()),
                    Record::Viterbi(chart) => {
                        chart.split(self.compiled, state, span, latest.index())
                    }
                };
                return split.map(Position::from_index);
            }
        };
        (only <= latest).then_some(only)
    }

    #[inline(always)]
    fn edge_by_split(
        &self,
        state: StateId,
        (start, end): (Position, Position),
        split: Position,
    ) -> Edge {
        let place = self.compiled.trie.place(state);
        let before = (place.parent != place.root).then(|| self.node(place.parent, start, split));
        let last = match self.compiled.trie[state].part {
            Part::Phrase(root) => Some(self.node(root, split, end)),
            Part::Atom(atom) => {
                Node::preterminal(self.compiled.lexicon.symbol(atom), split.index())
            }
        };
        Edge {
            rank: Rank::from_index(end.index() - split.index()),
            rule: None,
            parts: [before, last],
        }
    }

    /// The nodes that lie on a cycle with one node, in order; none if it is on no cycle.
    #[inline]
    pub(super) fn cycle_through(&self, node: Node) -> Cycle<'_> {
        match node {
            Node::Span { state, start, end } => {
                Cycle { states: self.compiled.cycles().through(state), start, end }
            }
            Node::Preterminal { start, .. } => Cycle { states: &[], start, end: start },
        }
    }
}

/// Nodes over one span that all derive each other.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cycle<'a> {
    states: &'a [StateId],
    start: Position,
    end: Position,
}

impl Cycle<'_> {
    #[inline]
    pub(super) fn is_empty(self) -> bool {
        self.states.is_empty()
    }

    pub(super) fn members(self) -> impl ExactSizeIterator<Item = Node> {
        self.states.iter().map(move |&state| Node::Span { state, start: self.start, end: self.end })
    }

    #[inline]
    pub(super) fn member(self, node: Node) -> Option<usize> {
        match node {
            Node::Span { state, start, end } if (start, end) == (self.start, self.end) => {
                self.states.binary_search(&state).ok()
            }
            _ => None,
        }
    }
}
