//! Regular expressions as text.

use std::borrow::Cow;
use std::error::Error;
use std::fmt;

use kasami_core::{Budget, CharClass, Code, Limit, LimitExceeded, Limits, Terminal};

use kasami_core::reading::clean;
use kasami_core::reading::spellings::{EMPTY_SETS, may_be_empty, may_be_empty_set};

use super::textbook::is_telltale;
use super::{Count, MOST_LISTED, Node, NodeId, Nodes, Regex, Syntax, course};
use crate::StateId;
use crate::steps::Arrow;

const TASK: &str = "the regular expression";

/// JFLAP has no classes, so one is written as a union if it has no more members than this.
const MOST_MEMBERS: usize = 256;

impl Regex {
    /// The expression on one line. In the programmers' and the textbook's syntax,
    /// [`Syntax::detect`] never takes it for another language, and a letter that a reader could take
    /// for a sign is escaped.
    ///
    /// # Errors
    ///
    /// If the syntax has no way to write a terminal, or the text would be too long or too deeply
    /// nested to read back.
    pub fn write(&self, syntax: Syntax, limits: &Limits) -> Result<String, WriteError> {
        let is_jflap = matches!(syntax, Syntax::Jflap | Syntax::StrictJflap);
        let plain = is_jflap.then(|| self.without_inner_constants());
        let Self { nodes, root } = plain.as_ref().unwrap_or(self);
        let mut guarded = Vec::new();
        loop {
            let text = nodes.write(*root, syntax, &guarded, limits)?;
            let mut doubted = if is_jflap { Vec::new() } else { course::doubted(&text, syntax) };
            if doubted.is_empty() {
                return Ok(text);
            }
            doubted.retain(|letter| !guarded.contains(letter));
            if doubted.is_empty() {
                // What is left is an operator.
                return Ok(if syntax == Syntax::Programmers {
                    format!("(?:{text})")
                } else {
                    text
                });
            }
            guarded.append(&mut doubted);
        }
    }
}

impl Nodes {
    /// An arrow of a trace. A part that cannot be written is `…`, as the whole will fail too.
    pub(super) fn arrow(
        &self,
        (from, node, to): (StateId, NodeId, StateId),
        budget: &mut Budget<'_>,
    ) -> Result<Arrow, LimitExceeded> {
        let label = match self.write(node, Syntax::Textbook, &[], budget.limits()) {
            Ok(text) => text,
            Err(WriteError::Limit(exceeded)) => return Err(exceeded),
            Err(_) => "…".to_owned(),
        };
        budget.keep::<u32>(64 + label.len() as u64)?;
        Ok(Arrow { from, label, to })
    }

    fn write(
        &self,
        root: NodeId,
        syntax: Syntax,
        guarded: &[char],
        limits: &Limits,
    ) -> Result<String, WriteError> {
        let mut writer = Writer { nodes: self, syntax, guarded, pieces: Vec::new() };
        let (mut text, mut depth) = (String::new(), 0);
        let mut pending = vec![Piece::Node(root, Binding::Union)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Node(node, needed) => {
                    writer.expand(node, needed)?;
                    pending.extend(writer.pieces.drain(..).rev());
                }
                Piece::Copies(_, 0) => {}
                Piece::Copies(node, count) => {
                    pending.extend([
                        Piece::Copies(node, count - 1),
                        Piece::Node(node, Binding::Concat),
                    ]);
                }
                Piece::Optionals(_, 0) => {}
                Piece::Optionals(node, count) => {
                    writer.optional(node);
                    pending.extend([Piece::Optionals(node, count - 1), Piece::Close]);
                    pending.extend(writer.pieces.drain(..).rev().chain([Piece::Open]));
                }
                Piece::Open => (text, depth) = (text + "(", depth + 1),
                Piece::Close => (text, depth) = (text + ")", depth - 1),
                Piece::Text(piece) => text.push_str(&piece),
            }
            limits.check_growing(Limit::FileSize, text.len(), TASK)?;
            limits.check_growing(Limit::Nesting, depth, TASK)?;
        }
        let is_misread = syntax == Syntax::Programmers && Syntax::detect(&text) != Some(syntax);
        Ok(if is_misread { format!("(?:{text})") } else { text })
    }
}

/// Why a regular expression has no text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WriteError {
    /// A terminal is this token of several characters, and expressions are about characters.
    LongToken(Box<str>),
    /// JFLAP has no way to write this terminal: it is an operator, or a large class.
    NotInJflap(Terminal),
    /// The text would be too long, or too deeply nested.
    Limit(LimitExceeded),
}

/// Whether a reader would wonder if a letter is meant as a sign.
fn is_mistakable(letter: char) -> bool {
    let text = letter.to_string();
    !letter.is_ascii()
        && (letter == 'Σ'
            || may_be_empty(&text)
            || may_be_empty_set(&text)
            || clean(&text).is_some())
}

enum Piece {
    /// An expression, in brackets if it binds less tightly than this.
    Node(NodeId, Binding),
    Copies(NodeId, u32),
    Optionals(NodeId, u32),
    Open,
    Close,
    Text(Cow<'static, str>),
}

/// How tightly an expression holds together. A repetition is no atom: `a*?` is not `(a*)?`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Union,
    Concat,
    Atom,
}

struct Writer<'a> {
    nodes: &'a Nodes,
    syntax: Syntax,
    /// The letters that must not stand bare.
    guarded: &'a [char],
    /// The pieces of the node at hand, in order.
    pieces: Vec<Piece>,
}

impl Writer<'_> {
    fn expand(&mut self, node: NodeId, needed: Binding) -> Result<(), WriteError> {
        let binding = match &self.nodes[node] {
            Node::Terminal(terminal) => self.terminal(terminal)?,
            Node::Concat(parts) if parts.is_empty() => self.atom(self.choose(["()", "ε", "!"])),
            Node::Union(parts) if parts.is_empty() => {
                self.atom(self.choose([r"[^\s\S]", "∅", "ø"]))
            }
            Node::Concat(parts) => {
                self.pieces.extend(parts.iter().map(|&part| Piece::Node(part, Binding::Concat)));
                Binding::Concat
            }
            Node::Union(parts) => self.union(parts),
            &Node::Repeat(body, count) => self.repeat(body, count),
        };
        if binding < needed {
            self.pieces.insert(0, Piece::Open);
            self.pieces.push(Piece::Close);
        }
        Ok(())
    }

    fn union(&mut self, parts: &[NodeId]) -> Binding {
        let class = |part: &NodeId| match &self.nodes[*part] {
            Node::Terminal(terminal) => terminal.as_class(),
            _ => None,
        };
        let classes: Vec<CharClass> = parts.iter().filter_map(class).collect();
        let joined = CharClass::new(classes.iter().flat_map(CharClass::ranges))
            .filter(|joined| self.syntax == Syntax::Programmers && joined.count() > MOST_LISTED);
        let mut terms: Vec<Piece> =
            joined.iter().map(|it| Piece::Text(it.to_string().into())).collect();
        let others = parts.iter().filter(|part| joined.is_none() || class(part).is_none());
        terms.extend(others.map(|&part| Piece::Node(part, Binding::Union)));
        self.alternatives(terms)
    }

    fn alternatives(&mut self, terms: Vec<Piece>) -> Binding {
        let binding = if terms.len() == 1 { Binding::Atom } else { Binding::Union };
        let sign = self.choose(["|", " + ", "+"]);
        for (at, term) in terms.into_iter().enumerate() {
            self.pieces.extend((at > 0).then(|| Piece::Text(sign.into())));
            self.pieces.push(term);
        }
        binding
    }

    fn repeat(&mut self, body: NodeId, count: Count) -> Binding {
        let suffix = match count {
            Count::ANY => "*".to_owned(),
            Count::OPTIONAL if self.syntax != Syntax::Programmers => return self.optional(body),
            Count { max: Some(0), .. } => return self.atom(self.choose(["()", "ε", "!"])),
            Count { min, max } if self.syntax != Syntax::Programmers => {
                self.pieces.push(Piece::Copies(body, min));
                let Some(max) = max else { return self.repeat(body, Count::ANY) };
                self.pieces.push(Piece::Optionals(body, max - min));
                return Binding::Concat;
            }
            Count::SOME => "+".to_owned(),
            Count::OPTIONAL => "?".to_owned(),
            Count { min, max: None } => format!("{{{min},}}"),
            Count { min, max: Some(max) } if min == max => format!("{{{min}}}"),
            Count { min, max: Some(max) } => format!("{{{min},{max}}}"),
        };
        self.pieces.extend([Piece::Node(body, Binding::Atom), Piece::Text(suffix.into())]);
        Binding::Concat
    }

    fn optional(&mut self, body: NodeId) -> Binding {
        let empty = Piece::Text(self.choose(["()", "ε", "!"]).into());
        self.alternatives(vec![Piece::Node(body, Binding::Union), empty])
    }

    fn terminal(&mut self, terminal: &Terminal) -> Result<Binding, WriteError> {
        let class = terminal
            .as_class()
            .ok_or_else(|| WriteError::LongToken(terminal.first_token().into()))?;
        if matches!(self.syntax, Syntax::Jflap | Syntax::StrictJflap) {
            if class.count() > MOST_MEMBERS || "()+*!øλ".contains(|it| class.contains(it)) {
                return Err(WriteError::NotInJflap(terminal.clone()));
            }
            let members = class.ranges().flatten().map(|it| Piece::Text(it.to_string().into()));
            let binding = self.alternatives(members.collect());
            // To JFLAP such a character is two, and a star would take only the second.
            return Ok(if class.first() > '\u{ffff}' {
                binding.min(Binding::Concat)
            } else {
                binding
            });
        }
        let text = match class.first() {
            _ if class.count() > 1 => class.to_string(),
            only @ ('\n' | '\r' | '\t') => only.escape_default().to_string(),
            only if r"\.+*?()|[]{}^$".contains(only) => format!("\\{only}"),
            only if is_telltale(only)
                || EMPTY_SETS.contains(&only)
                || is_mistakable(only)
                || (!only.is_ascii() && self.guarded.contains(&only)) =>
            {
                match u32::from(only) {
                    code @ ..=0xffff => format!("[\\u{code:04X}]"),
                    code => format!("[\\U{code:08X}]"),
                }
            }
            only if self.guarded.contains(&only) && only != ' ' => class.to_string(),
            // These would begin a comment, a directive or a tag, or be lost at the end of a line.
            only if only.is_alphanumeric()
                || (only.is_ascii_graphic() && !"#%<".contains(only)) =>
            {
                only.to_string()
            }
            ' ' => r"[\x20]".to_owned(),
            _ => class.to_string(),
        };
        Ok(self.atom(text))
    }

    fn atom(&mut self, text: impl Into<Cow<'static, str>>) -> Binding {
        self.pieces.push(Piece::Text(text.into()));
        Binding::Atom
    }

    fn choose(&self, [programmers, textbook, jflap]: [&'static str; 3]) -> &'static str {
        match self.syntax {
            Syntax::Programmers => programmers,
            Syntax::Textbook => textbook,
            Syntax::Jflap | Syntax::StrictJflap => jflap,
        }
    }
}

impl From<LimitExceeded> for WriteError {
    fn from(exceeded: LimitExceeded) -> Self {
        Self::Limit(exceeded)
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LongToken(token) => {
                write!(
                    out,
                    "a regular expression is about characters, and {} is a token of several",
                    Code(token)
                )
            }
            Self::NotInJflap(terminal) => {
                write!(
                    out,
                    "JFLAP's expressions have no way to write {}",
                    Code(&terminal.to_string())
                )
            }
            Self::Limit(exceeded) => exceeded.fmt(out),
        }
    }
}

impl Error for WriteError {}
