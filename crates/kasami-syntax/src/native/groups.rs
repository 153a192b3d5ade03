//! Reading native text in which some marks are EBNF's operators.

use kasami_core::Problem;

use super::Style;
use super::layout::Layout;
use super::lexer::{self, Token, name_of};
use super::meanings::Meanings;
use crate::extended::{self, Node, Reader};
use crate::{Notation, ReadError, ReadOptions, Reading};

/// `operators` holds their offsets, in order.
pub(super) fn read(
    layout: &Layout<'_>,
    style: Style,
    operators: &[usize],
    options: &ReadOptions,
) -> Result<Reading, ReadError> {
    let invalid = |error| ReadError::Invalid(vec![error]);
    let meanings = Meanings::new(layout, style, options);
    let mut operators = operators.iter().copied().peekable();
    let (mut tokens, mut depth) = (Vec::new(), 0isize);
    for rule in &layout.rules {
        let [lhs, arrow] = [rule.lhs, rule.arrow].map(|part| layout.span(part).range());
        tokens.push((lhs.start, extended::Token::name(name_of(rule.lhs)), lhs.end));
        tokens.push((arrow.start, extended::Token::Defines, arrow.end));
        for line in &rule.lines {
            let line = layout.span(line).range();
            let mut from = line.start;
            while from < line.end {
                let operator = operators.next_if(|&at| at < line.end);
                let to = operator.unwrap_or(line.end);
                for (start, token, end) in
                    lexer::tokens(layout, &[&layout.text[from..to]], rule.arrow, style)
                        .map_err(invalid)?
                {
                    let token = match token {
                        Token::Bar => extended::Token::Bar,
                        Token::Weight(_) => {
                            return Err(invalid(lexer::misplaced_weight(
                                layout,
                                (start..end).into(),
                            )));
                        }
                        Token::Mark(_) if depth > 0 => {
                            let error =
                                Problem::Syntax.error("a group has no precedence of its own");
                            return Err(invalid(
                                error.at(start..end).with_hint("make a rule of it"),
                            ));
                        }
                        Token::Mark(mark) => extended::Token::Atom(Node::Mark(mark)),
                        Token::Item(item) => {
                            let node = meanings
                                .of(&item, false)
                                .map_err(|error| invalid(error.at(start..end)))?;
                            extended::Token::Atom(node.unwrap_or(Node::Text("".into())))
                        }
                    };
                    tokens.push((start, token, end));
                }
                tokens.extend(operator.and_then(|at| {
                    Some((at, extended::Token::operator(&layout.text[at..=at])?, at + 1))
                }));
                match tokens.last().filter(|_| operator.is_some()) {
                    Some((_, extended::Token::Open(_), _)) => depth += 1,
                    Some((_, extended::Token::Close(_), _)) => depth -= 1,
                    _ => {}
                }
                from = to + 1;
            }
        }
    }
    let start = layout.headers.start.map(name_of);
    let mut reader = Reader::new(layout.text, options, Notation::Native);
    reader.start = start.as_deref();
    reader.split = layout.headers.split;
    layout.headers.precedence.fill(&mut reader.precedence, options, &mut reader.diagnostics);
    reader.parse(tokens, extended::right_side)?;
    let mut reading = reader.finish()?;
    reading.diagnostics.extend(layout.headers.precedence.lint(&reading.grammar));
    Ok(Reading { style: Some(style), ..reading })
}
