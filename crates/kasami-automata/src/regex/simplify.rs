//! Building expressions by the identities that keep them short.

use kasami_core::id::Id;

use super::{Count, Node, NodeId, Nodes, Regex};
use crate::Interner;

/// A new alternative is factored against no more than this many earlier ones.
const MOST_COMPARED: usize = 32;

impl Regex {
    /// The same with `ε` only as an alternative, and `∅` only as the whole. JFLAP refuses the one
    /// in a row, and takes the other for a letter.
    pub(super) fn without_inner_constants(&self) -> Self {
        let mut nodes = Nodes::default();
        let (empty, nothing) = (nodes.empty_word(), nodes.nothing());
        let mut copies: Vec<NodeId> = Vec::new();
        for node in &self.nodes.all {
            let copied = |parts: &[NodeId], unit| {
                parts
                    .iter()
                    .map(|part| copies[part.index()])
                    .filter(|&part| part != unit)
                    .collect::<Vec<_>>()
            };
            let copy = match *node {
                Node::Concat(ref parts) if copied(parts, empty).contains(&nothing) => nothing,
                Node::Concat(ref parts) => nodes.add(Node::Concat(copied(parts, empty))),
                Node::Union(ref parts) => nodes.add(Node::Union(copied(parts, nothing))),
                Node::Repeat(body, count) => match copies[body.index()] {
                    body if body == nothing && count.min > 0 => nothing,
                    body if body == nothing || body == empty || count.max == Some(0) => empty,
                    body => nodes.add(Node::Repeat(body, count)),
                },
                Node::Terminal(_) => nodes.add(node.clone()),
            };
            copies.push(copy);
        }
        Self { nodes, root: copies[self.root.index()] }
    }
}

impl Nodes {
    /// Some expressions in a row, with `x x*` and `x* x` as `x+`, and `x* x*` as `x*`.
    pub(super) fn concat(&mut self, parts: &[NodeId]) -> NodeId {
        let flat: Vec<NodeId> = parts.iter().flat_map(|part| self.factors(part)).copied().collect();
        let mut row: Vec<NodeId> = Vec::with_capacity(flat.len());
        let mut rest = &*flat;
        while let Some((&(mut next), after)) = rest.split_first() {
            rest = after;
            if let Node::Repeat(body, Count::ANY) = self[next] {
                let once = self.factors(&body);
                if row.last().is_some_and(|&last| self.unbounded(last) == Some(body)) {
                    continue;
                } else if row.ends_with(once) {
                    row.truncate(row.len() - once.len());
                    next = self.add(Node::Repeat(body, Count::SOME));
                } else if let Some(after) = rest.strip_prefix(once) {
                    rest = after;
                    next = self.add(Node::Repeat(body, Count::SOME));
                }
            }
            row.push(next);
        }
        self.add(Node::Concat(row))
    }

    /// Either of two expressions, with `x y | x z` as `x (y | z)`, and the same at the other end.
    pub(super) fn union(&mut self, old: NodeId, new: NodeId) -> NodeId {
        let (mut terms, is_optional) = self.terms([old]);
        let mut candidates = terms.iter().copied().enumerate().rev().take(MOST_COMPARED);
        match candidates.find_map(|(at, term)| Some((at, self.factored(term, new)?))) {
            Some((at, factored)) => terms[at] = factored,
            None => terms.push(new),
        }
        terms.extend(is_optional.then(|| self.empty_word()));
        self.plain_union(terms)
    }

    /// Any number of an expression, with `(x* | y | ε)*` as `(x | y)*`.
    pub(super) fn star(&mut self, body: NodeId) -> NodeId {
        let (terms, _) = self.terms([body]);
        let (terms, _) = self.terms(terms.into_iter().map(|it| self.unbounded(it).unwrap_or(it)));
        if terms.is_empty() {
            return self.empty_word();
        }
        let body = self.add(Node::Union(terms));
        self.add(Node::Repeat(body, Count::ANY))
    }

    fn factored(&mut self, a: NodeId, b: NodeId) -> Option<NodeId> {
        let same = |(a, b): &(&NodeId, &NodeId)| a == b;
        let (a, b) = (self.factors(&a), self.factors(&b));
        let (head, a) = a.split_at(a.iter().zip(b).take_while(same).count());
        let b = &b[head.len()..];
        let (a, tail) =
            a.split_at(a.len() - a.iter().rev().zip(b.iter().rev()).take_while(same).count());
        if head.is_empty() && tail.is_empty() {
            return None;
        }
        let [head, a, b, tail] = [head, a, &b[..b.len() - tail.len()], tail]
            .map(<[NodeId]>::to_vec)
            .map(|row| self.add(Node::Concat(row)));
        let middle = self.plain_union([a, b]);
        Some(self.concat(&[head, middle, tail]))
    }

    /// A union without repeats, with `x | ε` as `x?`, and `x+ | ε` as `x*`.
    fn plain_union(&mut self, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        let (mut terms, is_optional) = self.terms(parts);
        if !is_optional {
            return self.add(Node::Union(terms));
        }
        if let Some((at, body)) =
            (0..terms.len()).find_map(|at| Some((at, self.unbounded(terms[at])?)))
        {
            terms[at] = self.add(Node::Repeat(body, Count::ANY));
            return self.add(Node::Union(terms));
        }
        if terms.is_empty() {
            return self.empty_word();
        }
        let body = self.add(Node::Union(terms));
        self.add(Node::Repeat(body, Count::OPTIONAL))
    }

    /// The distinct alternatives of some expressions other than ε, and whether ε is one.
    fn terms(&self, parts: impl IntoIterator<Item = NodeId>) -> (Vec<NodeId>, bool) {
        let (mut terms, mut is_optional) = (Interner::default(), false);
        for mut part in parts {
            if let Node::Repeat(body, Count::OPTIONAL) = self[part] {
                (part, is_optional) = (body, true);
            }
            match &self[part] {
                Node::Union(inner) => terms.extend(inner.iter().copied()),
                Node::Concat(inner) if inner.is_empty() => is_optional = true,
                _ => terms.extend([part]),
            }
        }
        (terms.into_iter().collect(), is_optional)
    }

    fn factors<'a>(&'a self, node: &'a NodeId) -> &'a [NodeId] {
        match &self[*node] {
            Node::Concat(factors) => factors,
            _ => std::slice::from_ref(node),
        }
    }

    /// `x`, if this is `x*` or `x+`.
    fn unbounded(&self, node: NodeId) -> Option<NodeId> {
        match self[node] {
            Node::Repeat(body, Count::ANY | Count::SOME) => Some(body),
            _ => None,
        }
    }
}
