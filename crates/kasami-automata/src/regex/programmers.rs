//! Reading the programmers' syntax, through regex-syntax.

use std::ops::Range;

use kasami_core::{CharClass, Diagnostic, Hint, Limit, Limits, Problem, ReadError};
use regex_syntax::ast::{self, AssertionKind, Ast};
use regex_syntax::hir::{self, Class, Hir, HirKind};

use super::{Count, MOST_LISTED, Node, NodeId, Nodes, Regex};

/// A class such as `\w` has hundreds of ranges, and is copied a few times on its way.
const BYTES_PER_CLASS: usize = 32 << 10;

pub(super) fn read(text: &str, limits: &Limits) -> Result<(Regex, Vec<Diagnostic>), ReadError> {
    // Each bracket can hold a union, a concatenation and a repetition, which the parser counts too.
    let depth = u32::try_from(limits.get(Limit::Nesting).saturating_mul(4).saturating_add(4));
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(depth.unwrap_or(u32::MAX)).build();
    let ast = parser.parse(text).map_err(|error| refusal(&error, limits))?;
    vet(&ast, limits)?;
    let hir = hir::translate::Translator::new().translate(text, &ast).map_err(|error| {
        ReadError::Invalid(vec![
            Problem::InvalidValue.error(error.kind().to_string()).at(range(error.span())),
        ])
    })?;
    let mut nodes = Nodes::default();
    let Ok(root) = hir::visit(&hir, Lowering { nodes: &mut nodes, finished: Vec::new() });

    let warning = text.char_indices().find(|&(_, character)| "ελ∅".contains(character));
    let warning = warning.map(|(at, character)| {
        Problem::DoubtfulEmptyWord
            .warning(format!("in this syntax, `{character}` is an ordinary character"))
            .at(at..at + character.len_utf8())
            .with_hint(
                Hint::from("write the empty word as `()`, or pass ")
                    .setting("format", "textbook-regex"),
            )
    });
    Ok((Regex { nodes, root }, warning.into_iter().collect()))
}

/// Reads one class, such as `[^a-z]`. An error is a message.
pub(crate) fn class(text: &str) -> Result<CharClass, String> {
    let class = match regex_syntax::parse(text) {
        Ok(hir) => match hir.kind() {
            HirKind::Class(class) => characters(class),
            HirKind::Literal(only) => {
                String::from_utf8_lossy(&only.0).parse::<char>().ok().map(CharClass::from)
            }
            _ => return Err("this is not one class".to_owned()),
        },
        Err(regex_syntax::Error::Parse(error)) => return Err(error.kind().to_string()),
        Err(regex_syntax::Error::Translate(error)) => return Err(error.kind().to_string()),
        Err(error) => return Err(error.to_string()),
    };
    class.ok_or_else(|| "this class holds no character".to_owned())
}

fn characters(class: &Class) -> Option<CharClass> {
    match class {
        Class::Unicode(class) => CharClass::new(class.iter().map(|it| it.start()..=it.end())),
        Class::Bytes(class) => {
            CharClass::new(class.iter().map(|it| it.start().into()..=it.end().into()))
        }
    }
}

fn range(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

fn refusal(error: &ast::Error, limits: &Limits) -> ReadError {
    let diagnostic = match error.kind() {
        ast::ErrorKind::NestLimitExceeded(_) => {
            if let Err(exceeded) = limits.check(Limit::Nesting, u64::MAX, "the expression") {
                return exceeded.into();
            }
            Problem::Limit.error("the expression is nested too deeply")
        }
        ast::ErrorKind::UnsupportedBackreference => Problem::Unsupported
            .error("a backreference is not regular, so it has no finite automaton"),
        ast::ErrorKind::UnsupportedLookAround => Problem::Unsupported
            .error("look-around is not supported")
            .with_hint("`kasami combine intersect` and `minus` can do what it does"),
        other => Problem::Syntax.error(other.to_string()),
    };
    ReadError::Invalid(vec![diagnostic.at(range(error.span()))])
}

/// Where a part of an expression lies.
#[derive(Clone, Copy)]
struct Place {
    depth: usize,
    is_first: bool,
    is_last: bool,
}

/// Checks the limits, and that each anchor is where it always holds.
fn vet(ast: &Ast, limits: &Limits) -> Result<(), ReadError> {
    let mut errors = Vec::new();
    let mut class_bytes = 0;
    let mut pending = vec![(ast, Place { depth: 0, is_first: true, is_last: true })];
    while let Some((ast, place)) = pending.pop() {
        match ast {
            Ast::Group(group) => {
                limits.check_growing(Limit::Nesting, place.depth + 1, "the expression")?;
                pending.push((&group.ast, Place { depth: place.depth + 1, ..place }));
            }
            Ast::Alternation(union) => pending.extend(union.asts.iter().map(|part| (part, place))),
            Ast::Repetition(repetition) => {
                let is_once = repetition.op.kind == ast::RepetitionKind::ZeroOrOne;
                let inner = if is_once {
                    place
                } else {
                    Place { is_first: false, is_last: false, ..place }
                };
                pending.push((&repetition.ast, inner));
                if let (Ast::Repetition(_), ast::RepetitionKind::OneOrMore) =
                    (&*repetition.ast, &repetition.op.kind)
                {
                    let error =
                        Problem::Unsupported.error("possessive repetition is not supported");
                    errors.push(
                        error
                            .at(range(&repetition.op.span))
                            .with_hint("to repeat a repetition, put it in brackets"),
                    );
                }
            }
            Ast::Concat(concat) => {
                let reads = |part: &Ast| !matches!(part, Ast::Flags(_) | Ast::Assertion(_));
                let (first, last) =
                    (concat.asts.iter().position(reads), concat.asts.iter().rposition(reads));
                pending.extend(concat.asts.iter().enumerate().map(|(at, part)| {
                    let is_first = place.is_first && first.is_none_or(|first| at <= first);
                    let is_last = place.is_last && last.is_none_or(|last| at >= last);
                    (part, Place { is_first, is_last, ..place })
                }));
            }
            Ast::Assertion(assertion) => errors.extend(misplaced(assertion, place)),
            Ast::ClassUnicode(_) | Ast::ClassPerl(_) | Ast::ClassBracketed(_) => {
                class_bytes += BYTES_PER_CLASS;
                limits.check_growing(Limit::Memory, class_bytes, "reading the expression")?;
            }
            _ => {}
        }
    }
    if errors.is_empty() { Ok(()) } else { Err(ReadError::invalid(errors)) }
}

fn misplaced(assertion: &ast::Assertion, place: Place) -> Option<Diagnostic> {
    let message = match assertion.kind {
        AssertionKind::StartLine | AssertionKind::StartText if place.is_first => return None,
        AssertionKind::EndLine | AssertionKind::EndText if place.is_last => return None,
        AssertionKind::StartLine | AssertionKind::StartText => {
            "this anchor is supported only at the start"
        }
        AssertionKind::EndLine | AssertionKind::EndText => {
            "this anchor is supported only at the end"
        }
        _ => "word boundaries are not supported",
    };
    let hint = "an expression always matches a whole word";
    Some(Problem::Unsupported.error(message).at(range(&assertion.span)).with_hint(hint))
}

struct Lowering<'a> {
    nodes: &'a mut Nodes,
    finished: Vec<NodeId>,
}

impl hir::Visitor for Lowering<'_> {
    type Output = NodeId;
    type Err = std::convert::Infallible;

    fn visit_post(&mut self, hir: &Hir) -> Result<(), Self::Err> {
        let parts = self.finished.split_off(self.finished.len() - hir.kind().subs().len());
        let node = match hir.kind() {
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                Node::Concat(
                    text.chars().map(|it| self.nodes.add(Node::Terminal(it.into()))).collect(),
                )
            }
            HirKind::Class(class) => match characters(class) {
                Some(class) if class.count() > MOST_LISTED => Node::Terminal(class.into()),
                // The translator makes a class of `a|b`, which its author would not recognise.
                few => {
                    let members = few.iter().flat_map(CharClass::ranges).flatten();
                    Node::Union(
                        members.map(|it| self.nodes.add(Node::Terminal(it.into()))).collect(),
                    )
                }
            },
            HirKind::Repetition(it) => Node::Repeat(parts[0], Count { min: it.min, max: it.max }),
            HirKind::Alternation(_) => Node::Union(parts),
            HirKind::Empty | HirKind::Look(_) | HirKind::Capture(_) | HirKind::Concat(_) => {
                Node::Concat(parts)
            }
        };
        self.finished.push(self.nodes.add(node));
        Ok(())
    }

    fn finish(self) -> Result<NodeId, Self::Err> {
        Ok(self.finished[0])
    }
}
