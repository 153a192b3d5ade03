//! The nodes of a forest, and the ways to derive each.

use kasami_core::id::Id;
use kasami_core::{LetterId, Limits, NonterminalId, RuleId, Symbol, define_id};

use super::Record;
use crate::compile::{Compiled, Part, StateId};
use crate::word::Position;

/// A word's chart, seen as the nodes of a packed forest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Nodes<'f> {
    pub(super) compiled: &'f Compiled,
    pub(super) limits: &'f Limits,
    pub(super) letters: &'f [LetterId],
    pub(super) record: &'f Record,
}

/// Something that derives a span in some tree of the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// A phrase if the state is a root, and otherwise the beginning of a right side.
    Span {
        state: StateId,
        start: Position,
        end: Position,
    },
    Lexical {
        nonterminal: NonterminalId,
        start: Position,
    },
}

define_id! {
    /// Orders the ways of one node: a rule's number, or how many tokens the last part takes.
    pub(super) struct Rank;
}

impl Rank {
    pub(super) const FIRST: Self = Self(0);

    pub(super) fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// One way to derive a node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Way {
    pub(super) rank: Rank,
    pub(super) rule: Option<RuleId>,
    /// From left to right. Terminals and the empty beginning of a rule need no node.
    pub(super) parts: [Option<Node>; 2],
}

impl Way {
    #[inline]
    fn by_rule(rule: RuleId, body: Option<Node>) -> Self {
        Self { rank: Rank::from_index(rule.index()), rule: Some(rule), parts: [None, body] }
    }
}

impl Node {
    /// The empty word is derived alike everywhere, so all empty spans are one.
    #[inline]
    fn span(state: StateId, start: Position, end: Position) -> Self {
        let nowhere = Position::from_index(0);
        let (start, end) = if start == end { (nowhere, nowhere) } else { (start, end) };
        Self::Span { state, start, end }
    }

    #[inline]
    fn lexical(symbol: Symbol, start: Position) -> Option<Self> {
        symbol.as_nonterminal().map(|nonterminal| Self::Lexical { nonterminal, start })
    }
}

impl Nodes<'_> {
    pub(super) fn root(&self) -> Node {
        Node::span(
            StateId::ACCEPT,
            Position::from_index(0),
            Position::from_index(self.letters.len()),
        )
    }

    /// Every way to derive a node, by rank.
    pub(super) fn ways(&self, node: Node) -> impl Iterator<Item = Way> {
        let first = self.way_from(node, Rank::FIRST);
        std::iter::successors(first, move |way| self.way_from(node, way.rank.next()))
    }

    /// The first way to derive a node that has at least some rank.
    #[inline(always)]
    pub(super) fn way_from(&self, node: Node, least: Rank) -> Option<Way> {
        let earliest = RuleId::from_index(least.index());
        match node {
            Node::Span { state, start, end } if self.compiled.trie.is_root(state) => {
                let (rule, ending) = self.ending(state, (start, end), earliest)?;
                Some(Way::by_rule(rule, (ending != state).then(|| Node::span(ending, start, end))))
            }
            Node::Span { state, start, end } => {
                let latest = end.index().checked_sub(least.index())?;
                let split = self.split(state, (start, end), Position::from_index(latest))?;
                Some(self.way_by_split(state, (start, end), split))
            }
            Node::Lexical { nonterminal, start } => {
                let letter = self.letters[start.index()];
                let entry = self.compiled.lexicon.rule_from(nonterminal, letter, earliest)?;
                Some(Way::by_rule(entry.rule, Node::lexical(entry.rhs, start)))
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
        match (trie.endings(root), &self.record) {
            (&[only], _) => (only.0 >= earliest).then_some(only),
            (endings, _) if start == end => {
                let later = &endings[endings.partition_point(|&(rule, _)| rule < earliest)..];
                later.iter().copied().find(|&(_, state)| trie.place(state).can_be_empty)
            }
            (_, Record::Sparse(arrivals)) => arrivals.ending(trie, root, (start, end), earliest),
            (_, Record::Tiles(chart)) => {
                chart.ending(self.compiled, root, (start.index(), end.index()), earliest)
            }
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
                return match &self.record {
                    Record::Sparse(arrivals) => arrivals.split(state, (start, end), latest),
                    Record::Tiles(chart) => chart
                        .split(self.compiled, state, (start.index(), end.index()), latest.index())
                        .map(Position::from_index),
                };
            }
        };
        (only <= latest).then_some(only)
    }

    #[inline(always)]
    fn way_by_split(
        &self,
        state: StateId,
        (start, end): (Position, Position),
        split: Position,
    ) -> Way {
        let place = self.compiled.trie.place(state);
        let before = (place.parent != place.root).then(|| Node::span(place.parent, start, split));
        let last = match self.compiled.trie[state].part {
            Part::Phrase(root) => Some(Node::span(root, split, end)),
            Part::Atom(atom) => Node::lexical(self.compiled.lexicon.symbol(atom), split),
        };
        Way {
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
            Node::Lexical { start, .. } => Cycle { states: &[], start, end: start },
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

define_id! {
    /// A node of one [`Cycle`].
    pub(super) struct MemberId;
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
    pub(super) fn member(self, node: Node) -> Option<MemberId> {
        match node {
            Node::Span { state, start, end } if (start, end) == (self.start, self.end) => {
                self.states.binary_search(&state).ok().map(MemberId::from_index)
            }
            _ => None,
        }
    }
}
