//! From shorthand to plain rules.
//!
//! Each group or repetition gets a hidden helper `H`, which derives each number of copies in one
//! way only:
//!
//! | Written | Rules |
//! |---|---|
//! | `(x \| y)` | `H → x \| y` |
//! | `x*` | `H → ε \| H x` |
//! | `x+` | `H → x \| H x` |
//! | `x{0,n}` | `Hₙ → ε \| x Hₙ₋₁`, down to `H₁ → ε \| x` |
//! | `x{m,n}` | `m` copies of `x`, and then `x{0,n-m}` |

use std::collections::VecDeque;
use std::iter::repeat_n;

use kasami_core::{
    CharClass, Limit, LimitExceeded, NonterminalId, Origin, Problem, Span, Split, Symbol, Terminal,
};
use rustc_hash::FxHashMap;

use super::sets::{Set, Sets};
use super::{Count, Node, NodeId, Reader, Tree, start};
use crate::assembly::{Assembly, unknown_start};
use crate::diagnostic::Code;
use crate::{Diagnostic, Notation, ReadError, Reading};

pub(super) fn lower(reader: Reader<'_, '_>) -> Result<Reading, ReadError> {
    let Reader { options, notation, tree, diagnostics, start, split, .. } = reader;
    let written = tree.definitions.iter().map(|it| (&*it.name, it.body, Some(it.span)));
    let definitions = written.chain(tree.built_in.iter().map(|&(name, body)| (name, body, None)));
    let mut lowering = Lowering {
        tree: &tree,
        assembly: Assembly::new(options, diagnostics),
        splits_words: options.split.or(split) == Some(Split::Words),
        bodies: FxHashMap::default(),
        sets: Sets::default(),
        jobs: VecDeque::new(),
        owner: ("", None),
        repeated: 0,
    };
    // A broken rule has no definition, which would make errors of good ones.
    if lowering.assembly.has_errors() {
        return Err(ReadError::invalid(lowering.assembly.diagnostics));
    }
    for (name, body, _) in definitions.clone() {
        lowering.assembly.builder.nonterminal(name);
        lowering.bodies.entry(name).or_default().push(body);
    }
    for (name, body, span) in definitions {
        lowering.owner = (name, span);
        lowering.define(body)?;
    }

    let first = tree.definitions.first();
    let asked = options.start.as_deref().map(|asked| lowering.spelling(asked, notation)).or(start);
    if let Some(asked) = asked.filter(|asked| !lowering.bodies.contains_key(asked)) {
        lowering.assembly.diagnostics.push(unknown_start(asked));
    }
    let start =
        asked.or(first.map(|it| &*it.name)).map(|name| lowering.assembly.builder.nonterminal(name));
    let mut reading = lowering.assembly.finish(notation, start, split)?;
    if let Some(first) = first.filter(|_| asked.is_none() && notation != Notation::Yacc) {
        let is_in_difference = |name: &str| {
            lowering.bodies.get(name).is_some_and(|bodies| lowering.sets.has_seen(bodies[0]))
        };
        reading.diagnostics.extend(start::lint(&reading.grammar, first.span, is_in_difference));
        reading.diagnostics.sort_by_key(Diagnostic::span);
    }
    Ok(reading)
}

struct Lowering<'a> {
    tree: &'a Tree<'a>,
    assembly: Assembly<'a>,
    splits_words: bool,
    bodies: FxHashMap<&'a str, Vec<NodeId>>,
    sets: Sets,
    /// Nonterminals whose rules are still to be made.
    jobs: VecDeque<(NonterminalId, Job)>,
    /// The definition at hand, after which helpers are named.
    owner: (&'a str, Option<Span>),
    /// Rules and copies that counts have asked for so far.
    repeated: u64,
}

/// A right side, and where it was written.
type Alternative = (Vec<Symbol>, Option<Span>);

#[derive(Clone, Copy)]
enum Job {
    Empty,
    Once(NodeId),
    Optional(NodeId),
    Any(NodeId),
    Some(Symbol),
    UpTo(Symbol, u64),
}

impl<'a> Lowering<'a> {
    /// How the file spells a name that the user typed.
    fn spelling(&self, asked: &'a str, notation: Notation) -> &'a str {
        let bare = asked.trim_start_matches('<').trim_end_matches('>').replace(' ', "_");
        let is_meant = |name: &&str| {
            *name == bare || (notation == Notation::Abnf && name.eq_ignore_ascii_case(&bare))
        };
        self.tree.definitions.iter().map(|it| &*it.name).find(is_meant).unwrap_or(asked)
    }

    fn define(&mut self, body: NodeId) -> Result<(), LimitExceeded> {
        let lhs = self.assembly.builder.nonterminal(self.owner.0);
        self.jobs.push_back((lhs, Job::Once(body)));
        while let Some((lhs, job)) = self.jobs.pop_front() {
            match job {
                Job::Once(body) => {
                    for (rhs, span) in self.alternatives(body)? {
                        self.add(lhs, rhs, span);
                    }
                }
                Job::Optional(body) | Job::Any(body) => {
                    self.add(lhs, [], None);
                    let again = matches!(job, Job::Any(_)).then_some(Symbol::from(lhs));
                    for (mut rhs, span) in self.alternatives(body)? {
                        // An empty copy is not the same derivation as no copy.
                        if rhs.is_empty() {
                            rhs.push(self.helper(Job::Empty));
                        }
                        self.add(lhs, again.into_iter().chain(rhs), span);
                    }
                }
                Job::Empty => self.add(lhs, [], None),
                Job::Some(one) => {
                    self.add(lhs, [one], None);
                    self.add(lhs, [lhs.into(), one], None);
                }
                Job::UpTo(one, most) => {
                    let fewer = (most > 1).then(|| self.helper(Job::UpTo(one, most - 1)));
                    self.add(lhs, [], None);
                    self.add(lhs, [one].into_iter().chain(fewer), None);
                }
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        lhs: NonterminalId,
        rhs: impl IntoIterator<Item = Symbol>,
        span: Option<Span>,
    ) {
        let origin = span.or(self.owner.1).map(Origin::written).unwrap_or_default();
        self.assembly.builder.rule(lhs, rhs).origin(origin);
    }

    fn alternatives(&mut self, body: NodeId) -> Result<Vec<Alternative>, LimitExceeded> {
        let (mut all, mut pending) = (Vec::new(), vec![body]);
        while let Some(node) = pending.pop() {
            if let Node::Choice(alternatives) = &self.tree[node] {
                pending.extend(alternatives.iter().rev());
            } else if let Some(rhs) = self.symbols(node)? {
                all.push((rhs, self.tree.span(node)));
            }
        }
        Ok(all)
    }

    /// The right side for one alternative, unless a part of it matches nothing.
    fn symbols(&mut self, alternative: NodeId) -> Result<Option<Vec<Symbol>>, LimitExceeded> {
        let (mut rhs, mut pending, mut can_match) = (Vec::new(), vec![alternative], true);
        while let Some(node) = pending.pop() {
            match self.tree[node] {
                Node::Sequence(ref parts) => pending.extend(parts.iter().rev()),
                Node::Choice(ref alternatives) if alternatives.is_empty() => can_match = false,
                Node::Choice(_) => rhs.push(self.helper(Job::Once(node))),
                Node::Repeat(body, count) => self.repeat(body, count, &mut rhs)?,
                Node::Difference(..) => match self.difference(node) {
                    Some(class) => rhs.push(self.terminal(class)),
                    None => can_match = false,
                },
                _ => rhs.extend(self.atom(node)),
            }
        }
        Ok(can_match.then_some(rhs))
    }

    fn repeat(
        &mut self,
        body: NodeId,
        count: Count,
        rhs: &mut Vec<Symbol>,
    ) -> Result<(), LimitExceeded> {
        match count {
            Count { max: Some(0), .. } => return Ok(()),
            Count::ANY => rhs.push(self.helper(Job::Any(body))),
            Count::OPTIONAL => rhs.push(self.helper(Job::Optional(body))),
            Count { min, max } => {
                let optional = max.map_or(0, |max| max - min);
                self.repeated =
                    self.repeated.saturating_add(min).saturating_add(optional.saturating_mul(2));
                let task = format_args!("repetition in {}", Code(self.owner.0));
                self.assembly.options.limits.check(Limit::Rules, self.repeated, task)?;
                let one = self.one_symbol(body);
                rhs.extend(repeat_n(one, (min - u64::from(max.is_none())) as usize));
                rhs.extend(max.is_none().then(|| self.helper(Job::Some(one))));
                rhs.extend((optional > 0).then(|| self.helper(Job::UpTo(one, optional))));
            }
        }
        Ok(())
    }

    /// One symbol for a node, so that a copy of it costs the same whatever its size.
    fn one_symbol(&mut self, node: NodeId) -> Symbol {
        let is_single = match &self.tree[node] {
            Node::Name(name) => self.bodies.contains_key(&**name),
            Node::Text(text) => text.chars().count() == 1,
            Node::Caseless(text) => text.chars().count() == 1,
            Node::Class(_) => true,
            _ => false,
        };
        let only = is_single.then(|| self.atom(node).pop()).flatten();
        only.unwrap_or_else(|| self.helper(Job::Once(node)))
    }

    fn atom(&mut self, node: NodeId) -> Vec<Symbol> {
        let span = self.tree.span(node).unwrap_or(Span::from(0..0));
        let epsilon =
            self.assembly.options.epsilon.as_deref().map(|text| text.trim_matches(['<', '>']));
        let symbol = match self.tree[node] {
            Node::Name(ref name) if self.bodies.contains_key(&**name) => {
                self.assembly.builder.nonterminal(name).into()
            }
            Node::Name(ref word) | Node::Text(ref word)
                if word.is_empty() || epsilon == Some(word) =>
            {
                return Vec::new();
            }
            Node::Name(ref name) if matches!(&**name, "ε" | "ϵ" | "λ") => return Vec::new(),
            Node::Name(ref name) => self.assembly.undefined(name, span),
            Node::Text(ref text) => self.terminal(&**text),
            Node::Caseless(text) if self.splits_words && text.len() > 1 => self.terminal(text),
            Node::Caseless(text) => {
                let cases = |letter: char| {
                    [letter.to_ascii_lowercase(), letter.to_ascii_uppercase()].map(|it| it..=it)
                };
                let classes = text.chars().filter_map(|letter| CharClass::new(cases(letter)));
                return classes.map(|class| self.terminal(class)).collect();
            }
            Node::Class(ref class) => self.terminal(class.clone()),
            Node::Prose(prose) => {
                let warning =
                    Problem::Prose.warning("this is prose for people, so it derives nothing");
                self.assembly
                    .diagnostics
                    .push(warning.at(span).with_hint("replace it by the rules that it describes"));
                self.assembly.builder.nonterminal(prose).into()
            }
            _ => unreachable!("the node has no children"),
        };
        vec![symbol]
    }

    fn difference(&mut self, node: NodeId) -> Option<CharClass> {
        if let Set::Of(class) = self.sets.of(node, self.tree, &self.bodies) {
            return class;
        }
        let error = Problem::NotContextFree
            .error("this difference is not between two sets of characters")
            .with_hint("other differences need not be context-free; write rules for what is left");
        self.assembly.diagnostics.push(error.at(self.tree.span(node).or(self.owner.1)?));
        None
    }

    fn terminal(&mut self, terminal: impl Into<Terminal>) -> Symbol {
        self.assembly.builder.terminal(terminal).into()
    }

    fn helper(&mut self, job: Job) -> Symbol {
        // A long name, copied for each of a million helpers, would take far more than the rules.
        let stem = &self.owner.0[..self.owner.0.floor_char_boundary(64)];
        let helper = self.assembly.builder.fresh_nonterminal(stem);
        self.assembly.builder.hide(helper);
        self.jobs.push_back((helper, job));
        helper.into()
    }
}
