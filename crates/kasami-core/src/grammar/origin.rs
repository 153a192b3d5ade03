//! Where a rule came from.

use std::ops::Range;

use crate::{Rule, RuleId};

/// A range of bytes in the text that a grammar was read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The byte offsets.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Where it begins in its text. Both count from 1, and the column counts characters.
    pub fn line_and_column(self, text: &str) -> (usize, usize) {
        let before = &text[..text.floor_char_boundary(self.start as usize)];
        let in_line = before.chars().rev().take_while(|&character| character != '\n');
        (before.matches('\n').count() + 1, in_line.count() + 1)
    }

    /// The shortest span that holds both.
    #[must_use]
    pub fn join(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// Offsets past 4 GiB are clamped.
impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        let clamp = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { start: clamp(range.start), end: clamp(range.end) }
    }
}

/// Where a rule came from: a span of text, or a pass and the rules that it was made from.
/// The default is a rule that a program made from nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    span: Option<Span>,
    pass: Option<&'static str>,
    sources: [Option<RuleId>; 2],
}

impl Origin {
    /// A rule that somebody wrote.
    pub fn written(span: Span) -> Self {
        Self { span: Some(span), ..Self::default() }
    }

    /// A rule that a pass made from rules of its input. The first two of them are remembered, and
    /// the first hands down its span.
    pub fn made_by<'g>(pass: &'static str, sources: impl IntoIterator<Item = Rule<'g>>) -> Self {
        let mut sources = sources.into_iter();
        let (first, second) = (sources.next(), sources.next());
        Self {
            span: first.and_then(|rule| rule.origin().span),
            pass: Some(pass),
            sources: [first.map(Rule::id), second.map(Rule::id)],
        }
    }

    /// The text of the rule, or of the written rule that it descends from.
    pub fn span(&self) -> Option<Span> {
        self.span
    }

    /// The name of the pass that made the rule.
    pub fn pass(&self) -> Option<&'static str> {
        self.pass
    }

    /// The rules that it was made from, in the grammar that [that pass](Self::pass) was given.
    pub fn sources(&self) -> impl Iterator<Item = RuleId> + use<> {
        self.sources.into_iter().flatten()
    }
}
