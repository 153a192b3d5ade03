//! What the notations with groups and repetition share.
//!
//! A notation's lexer makes [`Token`]s, [`Reader`] cuts them into rules, the notation's LALRPOP
//! grammar turns each right side into nodes of one [`Tree`], and [`lower`] makes plain rules of
//! those. Parsing rule by rule is what lets every broken rule have its own error.

mod bars;
pub(crate) mod brackets;
mod differences;
mod lower;
mod ranges;
mod repetition;
mod sets;
mod start;
mod strings;
mod terminals;
mod token;
mod tree;

generated_parser!(grammar, "/extended/grammar.rs");

use kasami_core::reading::{is_prose, near_line};
use kasami_core::{Limit, Precedence, Problem, Span, Split};
use lalrpop_util::ParseError;

pub(crate) use bars::{drop_leading_bars, part_stacked_lines};
pub(crate) use ranges::join_ranges;
pub(crate) use strings::Strings;
pub(crate) use terminals::{PASS, finish_with_lexer};
pub(crate) use token::{
    Bracket, Spanned, Token, drop_soft_breaks, is_head, lex, meaningless, pattern, unclosed,
    unquote,
};
pub(crate) use tree::{Count, Definition, Node, NodeId, Tree};

use crate::diagnostic::Code;
use crate::{Diagnostic, Notation, ReadError, ReadOptions, Reading};

/// What a notation's parser makes of the tokens of one right side.
pub(crate) type Parsed<'t> = Result<NodeId, ParseError<usize, Token<'t>, &'static str>>;

/// Parses a right side of BNF or of any EBNF.
pub(crate) fn right_side<'t>(tree: &mut Tree<'t>, tokens: Vec<Spanned<'t>>) -> Parsed<'t> {
    grammar::RightSideParser::new().parse(tree, tokens)
}

/// A text on its way to a grammar.
pub(crate) struct Reader<'a, 't> {
    pub(crate) text: &'t str,
    pub(crate) options: &'a ReadOptions,
    pub(crate) notation: Notation,
    pub(crate) tree: Tree<'t>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The start symbol that the text or its notation names.
    pub(crate) start: Option<&'t str>,
    /// How words are split; `None` lets the terminals decide.
    pub(crate) split: Option<Split>,
    pub(crate) precedence: Precedence,
}

impl<'a, 't> Reader<'a, 't> {
    pub(crate) fn new(text: &'t str, options: &'a ReadOptions, notation: Notation) -> Self {
        let (tree, diagnostics, start, precedence) = Default::default();
        Self {
            text,
            options,
            notation,
            tree,
            diagnostics,
            start,
            precedence,
            split: Some(Split::Chars),
        }
    }

    /// Adds a definition for each name that has a defining symbol after it.
    pub(crate) fn parse(
        &mut self,
        tokens: Vec<Spanned<'t>>,
        parse: impl Fn(&mut Tree<'t>, Vec<Spanned<'t>>) -> Parsed<'t>,
    ) -> Result<(), ReadError> {
        let mut bounds: Vec<usize> =
            (0..tokens.len()).filter(|&at| is_head(&tokens[at..])).collect();
        bounds.push(tokens.len());
        self.judge_preamble(&tokens[..bounds[0]], bounds.len() > 1);
        let mut tokens = tokens.into_iter().skip(bounds[0]);
        for rule in bounds.windows(2) {
            let (Some((start, Token::Atom(Node::Name(name)), end)), Some((from, _, to))) =
                (tokens.next(), tokens.next())
            else {
                unreachable!("a rule starts with its head");
            };
            let body: Vec<Spanned<'t>> = tokens.by_ref().take(rule[1] - rule[0] - 2).collect();
            let last = body.last().map_or(from..to, |&(start, _, end)| start..end);
            let parsed = match self.first_fault(&body)? {
                Some(fault) => Err(fault),
                None => {
                    parse(&mut self.tree, body).map_err(|error| self.explain(error, last.into()))
                }
            };
            match parsed {
                Ok(body) => {
                    let (span, is_addition) =
                        (Span::from(start..end), &self.text[from..to] == "=/");
                    self.tree.definitions.push(Definition { name, span, body, is_addition });
                }
                Err(error) => self.diagnostics.push(error),
            }
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<Reading, ReadError> {
        lower::lower(self)
    }

    /// Words above the first rule are a title. Terminals and bars are a rule that lost its head,
    /// unless they stand in sentences.
    pub(crate) fn judge_preamble(&mut self, tokens: &[Spanned<'t>], has_rules: bool) {
        let (Some(&(start, ..)), Some(&(.., end))) = (tokens.first(), tokens.last()) else {
            return;
        };
        let is_syntax = |&(start, ref token, end): &Spanned<'t>| match token {
            Token::Atom(Node::Text(_) | Node::Caseless(_)) => {
                self.text[start..].starts_with(['"', '%'])
            }
            Token::Bar => &self.text[start..end] == "|",
            Token::Defines => true,
            _ => false,
        };
        let is_in_sentence = |&(at, ref token, _): &Spanned<'t>| {
            let line = self.text[..at].rsplit('\n').next().unwrap_or_default();
            let near = &line[line.ceil_char_boundary(line.len().saturating_sub(200))..];
            let words = near.split_whitespace().filter(|word| is_prose(word));
            let is_sentence = words.count() >= 5 && !near.contains([':', '=']);
            // As in `(X|Y) -- either of them`.
            let is_legend = near_line(&self.text[at..]).contains(" -- ");
            !matches!(token, Token::Defines) && (is_sentence || is_legend)
        };
        let is_title = tokens.iter().filter(|token| is_syntax(token)).take(100).all(is_in_sentence);
        let diagnostic = if has_rules && is_title {
            Problem::SkippedText.warning("this is not a rule, and is skipped as a title")
        } else {
            Problem::Syntax.error("this is not a rule")
        };
        self.diagnostics.push(diagnostic.at(start..end).with_hint(self.notation.hint()));
    }

    /// The first mistake that the lexer found, or the first bracket without a partner.
    fn first_fault(&self, body: &[Spanned<'t>]) -> Result<Option<Diagnostic>, ReadError> {
        let mut open = Vec::new();
        let unpaired = |start: usize, end: usize, problem: &str| {
            let message = format!("this {} {problem}", Code(&self.text[start..end]));
            Problem::Unclosed
                .error(message)
                .at(start..end)
                .with_hint("brackets come in pairs; quote one that is a terminal")
        };
        for &(start, ref token, end) in body {
            match *token {
                Token::Invalid(ref error) if error.hint().is_some() => {
                    return Ok(Some((**error).clone()));
                }
                Token::Invalid(ref error) => {
                    return Ok(Some((**error).clone().with_hint(self.notation.hint())));
                }
                Token::Open(bracket) => {
                    open.push((bracket, start, end));
                    let line = std::fmt::from_fn(|out| {
                        write!(
                            out,
                            "the rule on line {}",
                            self.text[..start].matches('\n').count() + 1
                        )
                    });
                    self.options.limits.check(Limit::Nesting, open.len() as u64, line)?;
                }
                Token::Close(bracket)
                    if open.pop().is_none_or(|(opened, ..)| opened != bracket) =>
                {
                    return Ok(Some(unpaired(start, end, "has no opening bracket of its kind")));
                }
                _ => {}
            }
        }
        Ok(open.pop().map(|(_, start, end)| unpaired(start, end, "is never closed")))
    }

    fn explain(&self, error: ParseError<usize, Token<'t>, &str>, last: Span) -> Diagnostic {
        let error = match error {
            ParseError::UnrecognizedToken { token: (_, Token::Break, end), .. } => {
                let line = self.text[end..].lines().next().unwrap_or_default();
                Problem::Syntax
                    .error("this line neither starts a rule nor continues one")
                    .at(end..end + line.len())
            }
            ParseError::UnrecognizedToken { token: (start, _, end), .. } => Problem::Syntax
                .error(format!("{} cannot come here", Code(&self.text[start..end])))
                .at(start..end),
            _ => Problem::Syntax
                .error(format!("something must follow {}", Code(&self.text[last.range()])))
                .at(last),
        };
        error.with_hint(self.notation.hint())
    }
}
