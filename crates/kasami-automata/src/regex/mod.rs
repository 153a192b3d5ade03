//! Regular expressions.

pub(crate) mod course;
mod eliminate;
mod programmers;
mod simplify;
mod textbook;
mod to_nfa;
mod write;

use std::ops::Index;

use kasami_core::id::Id;
use kasami_core::{Diagnostic, Limit, Limits, ReadError, Terminal, define_id};

pub(crate) use programmers::class;
pub use write::WriteError;

use crate::Interner;

/// `a|b` is plainer than `[a-b]`, but more characters than this are plainer as a class.
const MOST_LISTED: usize = 3;

/// A regular expression, which matches whole words. It is [read](Self::read) from text, or made
/// [from an automaton](crate::Nfa::to_regex).
#[derive(Clone, Debug)]
pub struct Regex {
    nodes: Nodes,
    root: NodeId,
}

/// A way of writing regular expressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// That of the `regex` crate, much as in Perl: `|` is union, and `+` is one or more.
    Programmers,
    /// `+`, `∪` or `|` is union, `ε` or `λ` the empty word and `∅` the empty language. White space
    /// is skipped, and `⁺`, `?`, classes and backslashes work.
    Textbook,
    /// JFLAP's, taking `|`, `λ`, `[0-9]` and white space as people mean them, each with a note.
    Jflap,
    /// JFLAP's, in which everything but `+`, `*`, `!` and round brackets stands for itself.
    StrictJflap,
}

impl Regex {
    /// Reads an expression, with notes on how it was taken.
    ///
    /// # Errors
    ///
    /// At a mistake or a feature that has no automaton, or if a limit is reached.
    pub fn read(
        text: &str,
        syntax: Syntax,
        limits: &Limits,
    ) -> Result<(Self, Vec<Diagnostic>), ReadError> {
        // A syntax tree takes hundreds of bytes for each character.
        limits.check(Limit::Memory, text.len() as u64 * 1024, "reading the expression")?;
        match syntax {
            Syntax::Programmers => programmers::read(text, limits),
            _ => textbook::read(text, syntax, limits),
        }
    }
}

impl Syntax {
    /// Whether an expression is the [programmers'](Self::Programmers) or a
    /// [textbook's](Self::Textbook). `None` if it could be either and they differ, as `a+b` does.
    pub fn detect(text: &str) -> Option<Self> {
        let bare = operators(text.trim());
        let has_plus_at_end =
            bare.ends_with('+') || ["+)", "+|"].iter().any(|it| bare.contains(it));
        let has_power = bare.match_indices('^').any(|(at, _)| {
            at > 0
                && bare[at + 1..].starts_with(|next: char| next == '{' || next.is_alphanumeric())
                && !bare[..at].ends_with(['(', '|', ':', ')'])
                || bare[..at].ends_with(')') && !bare.contains("(?")
        });
        let has_set = bare
            .match_indices('{')
            .any(|(at, _)| at == 0 || bare[at + 1..].starts_with(char::is_alphabetic))
            || bare.contains("1}*");
        // As in `(a | b)* a b` and `(0+1)*.1`.
        let is_loosely_typed = bare.contains(" | ")
            || bare.contains(" U ")
            || (bare.contains('+')
                && [").", "*.", ".("].iter().any(|dot| bare.contains(dot))
                && !bare.contains(['|', '[', '?']));
        if (has_power || has_set) && !bare.contains(['\\', '$']) {
            Some(Self::Textbook)
        } else if bare.contains(['\\', '{'])
            || bare.contains("(?")
            || (has_plus_at_end && !bare.contains("^+"))
        {
            Some(Self::Programmers)
        } else if bare.contains(textbook::is_telltale)
            || [" + ", "^*", "^+"].iter().any(|it| bare.contains(it))
        {
            Some(Self::Textbook)
        } else if is_loosely_typed {
            None
        } else if bare.contains(['|', '?', '[', '.', '^', '$']) || !bare.contains(['+', ' ']) {
            Some(Self::Programmers)
        } else {
            None
        }
    }
}

/// An expression less what both syntaxes read alike: escaped marks and the insides of classes.
fn operators(text: &str) -> String {
    let (mut bare, mut is_in_class) = (String::new(), false);
    let mut characters = text.chars();
    while let Some(mut character) = characters.next() {
        if character == '\\' && !characters.next().is_some_and(|it| "dDsSwWpPbBxuAz".contains(it)) {
            character = 'x';
        }
        bare.extend((!is_in_class).then_some(character));
        is_in_class = if is_in_class { character != ']' } else { character == '[' };
    }
    bare
}

define_id! {
    /// One of some [`Nodes`], after its parts.
    struct NodeId;
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Node {
    Terminal(Terminal),
    /// With no parts, the empty word.
    Concat(Vec<NodeId>),
    /// With no parts, the empty language.
    Union(Vec<NodeId>),
    Repeat(NodeId, Count),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Count {
    min: u32,
    max: Option<u32>,
}

impl Count {
    const ANY: Self = Self { min: 0, max: None };
    const SOME: Self = Self { min: 1, max: None };
    const OPTIONAL: Self = Self { min: 0, max: Some(1) };
}

/// Expressions that share their equal parts. Nothing recurses on them.
#[derive(Clone, Debug, Default)]
struct Nodes {
    all: Interner<Node>,
    /// How many terminals each would be written with.
    sizes: Vec<u64>,
    bytes: usize,
}

impl Nodes {
    fn add(&mut self, node: Node) -> NodeId {
        let sum = |parts: &[NodeId]| {
            parts.iter().fold(0u64, |sum, &it| sum.saturating_add(self.size(it)))
        };
        let (size, parts) = match &node {
            Node::Concat(parts) | Node::Union(parts) if parts.len() == 1 => return parts[0],
            Node::Concat(parts) | Node::Union(parts) => (sum(parts), parts.len()),
            Node::Terminal(_) => (1, 0),
            Node::Repeat(body, _) => (self.size(*body), 0),
        };
        let (index, is_new) = self.all.insert_full(node);
        if is_new {
            self.sizes.push(size);
            self.bytes += 2 * size_of::<Node>() + parts * size_of::<NodeId>();
        }
        NodeId::from_index(index)
    }

    fn empty_word(&mut self) -> NodeId {
        self.add(Node::Concat(Vec::new()))
    }

    fn nothing(&mut self) -> NodeId {
        self.add(Node::Union(Vec::new()))
    }

    fn size(&self, node: NodeId) -> u64 {
        self.sizes[node.index()]
    }
}

impl Index<NodeId> for Nodes {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.all[node.index()]
    }
}
