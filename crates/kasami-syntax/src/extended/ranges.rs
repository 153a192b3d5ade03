//! Ranges of characters that are written as several tokens.

use kasami_core::reading::{Doubt, Evidence};
use kasami_core::{CharClass, Leniency, Problem};

use super::{Node, Spanned, Token};
use crate::Diagnostic;

/// Makes one class of `"a" … "z"`, `"a" | … | "z"` and `"a"-"z"`. The last is pointless as a
/// difference.
pub(crate) fn join_ranges<'t>(
    text: &str,
    tokens: Vec<Spanned<'t>>,
    leniency: Leniency,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Spanned<'t>> {
    let mut joined = Vec::with_capacity(tokens.len());
    let (mut rest, mut takes_quoted_dots) = (&tokens[..], None);
    while let [first, ..] = rest {
        let range = range(rest).filter(|&(_, dots, _)| {
            let (start, Token::Atom(_), end) = rest[dots] else { return true };
            *takes_quoted_dots.get_or_insert_with(|| {
                let doubt = Doubt::new(Problem::DoubtfulOperator, text, start..end, "a range");
                doubt.settle(Evidence::Even, leniency, diagnostics)
            })
        });
        let (token, length) = range.map_or_else(
            || (first.1.clone(), 1),
            |(class, _, length)| (Token::Atom(Node::Class(class)), length),
        );
        joined.push((first.0, token, rest[length - 1].2));
        rest = &rest[length..];
    }
    joined
}

/// The range that some tokens start with, the index of its dots, and how many tokens it has.
fn range(tokens: &[Spanned<'_>]) -> Option<(CharClass, usize, usize)> {
    let token = |at: usize| tokens.get(at).map(|(_, token, _)| token);
    let character = |at: usize| match token(at)? {
        Token::Atom(Node::Text(text)) => text.parse::<char>().ok(),
        _ => None,
    };
    let skip_bar = |at: usize| at + usize::from(matches!(token(at), Some(Token::Bar)));
    let (first, dots) = (character(0)?, skip_bar(1));
    let last = match token(dots)? {
        Token::Ellipsis => skip_bar(dots + 1),
        Token::Minus if dots == 1 => 2,
        Token::Atom(Node::Text(text))
            if dots == 2 && matches!(&**text, "..." | "…") && first.is_alphanumeric() =>
        {
            skip_bar(dots + 1)
        }
        _ => return None,
    };
    let end = character(last).filter(|&end| first < end)?;
    Some((CharClass::new([first..=end])?, dots, last + 1))
}
