//! Right sides as they were written, with their shorthand.

use std::borrow::Cow;
use std::ops::{Index, Range};

use kasami_core::id::IdVec;
use kasami_core::{CharClass, Diagnostic, Problem, Span, define_id};

use crate::precedence::Mark;

define_id! {
    /// A node of a [`Tree`].
    pub(crate) struct NodeId;
}

/// The definitions of a file. Nodes refer to each other by id, so depth costs no stack.
#[derive(Default)]
pub(crate) struct Tree<'t> {
    pub(crate) definitions: Vec<Definition<'t>>,
    /// Rules that the notation supplies, such as ABNF's `DIGIT`.
    pub(crate) built_in: Vec<(&'static str, NodeId)>,
    pub(crate) nodes: IdVec<NodeId, Node<'t>>,
    spans: IdVec<NodeId, Option<Span>>,
}

pub(crate) struct Definition<'t> {
    pub(crate) name: Cow<'t, str>,
    /// Where the name stands.
    pub(crate) span: Span,
    pub(crate) body: NodeId,
    /// It was written with ABNF's `=/`.
    pub(crate) is_addition: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Node<'t> {
    Name(Cow<'t, str>),
    /// One token, or its characters if words are split into those.
    Text(Cow<'t, str>),
    /// Text whose ASCII letters match in either case.
    Caseless(&'t str),
    Class(CharClass),
    /// A description for people, with its delimiters.
    Prose(&'t str),
    /// A regular expression, as programmers write them.
    Pattern(&'t str),
    Mark(Mark<'t>),
    Sequence(Vec<NodeId>),
    /// With no alternatives, it matches nothing.
    Choice(Vec<NodeId>),
    Repeat(NodeId, Count),
    /// Copies of the first node, with the second between them.
    List(NodeId, NodeId, Count),
    Difference(NodeId, NodeId),
}

/// How often something may be repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Count {
    pub(crate) min: u64,
    pub(crate) max: Option<u64>,
}

impl Count {
    pub(crate) const ANY: Self = Self { min: 0, max: None };
    pub(crate) const SOME: Self = Self { min: 1, max: None };
    pub(crate) const OPTIONAL: Self = Self { min: 0, max: Some(1) };

    pub(crate) const fn exactly(times: u64) -> Self {
        Self { min: times, max: Some(times) }
    }

    /// Reads `3`, or two optional bounds around a separator. A number too large for `u64` is left
    /// for the limit on rules to refuse.
    pub(crate) fn parse(text: &str, separator: char) -> Result<Self, Diagnostic> {
        let number = |digits: &str| {
            (!digits.trim().is_empty()).then(|| digits.trim().parse().unwrap_or(u64::MAX))
        };
        let (min, max) = text.split_once(separator).unwrap_or((text, text));
        match (number(min).unwrap_or(0), number(max)) {
            (min, Some(max)) if max < min => Err(Problem::InvalidValue
                .error(format!("no count is at least {min} and at most {max}"))),
            (min, max) => Ok(Self { min, max }),
        }
    }
}

impl<'t> Tree<'t> {
    pub(crate) fn atom(&mut self, node: Node<'t>, place: Range<usize>) -> NodeId {
        // A rule's place is that of its symbols.
        let span = (!matches!(node, Node::Mark(_))).then(|| place.into());
        self.add(node, span)
    }

    pub(crate) fn add(&mut self, node: Node<'t>, span: Option<Span>) -> NodeId {
        self.spans.push(span);
        self.nodes.push(node)
    }

    pub(crate) fn sequence(&mut self, parts: Vec<NodeId>) -> NodeId {
        self.group(parts, Node::Sequence)
    }

    pub(crate) fn choice(&mut self, alternatives: Vec<NodeId>) -> NodeId {
        self.group(alternatives, Node::Choice)
    }

    pub(crate) fn repeat(&mut self, body: NodeId, count: Count) -> NodeId {
        self.add(Node::Repeat(body, count), self.spans[body])
    }

    pub(crate) fn difference(&mut self, whole: NodeId, except: NodeId) -> NodeId {
        self.add(Node::Difference(whole, except), self.span_of(&[whole, except]))
    }

    /// Any one character that a node does not match.
    pub(crate) fn complement(&mut self, sign: Range<usize>, except: NodeId) -> NodeId {
        let any = self.atom(Node::Class(crate::escape::any_character()), sign);
        self.difference(any, except)
    }

    /// From a node's first atom to its last, if it has any.
    pub(crate) fn span(&self, node: NodeId) -> Option<Span> {
        self.spans[node]
    }

    fn group(&mut self, parts: Vec<NodeId>, kind: fn(Vec<NodeId>) -> Node<'t>) -> NodeId {
        if let [only] = parts[..] {
            return only;
        }
        let span = self.span_of(&parts);
        self.add(kind(parts), span)
    }

    fn span_of(&self, parts: &[NodeId]) -> Option<Span> {
        parts.iter().filter_map(|&part| self.spans[part]).reduce(Span::join)
    }
}

impl<'t> Index<NodeId> for Tree<'t> {
    type Output = Node<'t>;

    fn index(&self, node: NodeId) -> &Node<'t> {
        &self.nodes[node]
    }
}
