//! Bars that are only layout, and layout that stands for bars.

use kasami_core::reading::{Doubt, Evidence};
use kasami_core::{Leniency, Problem};

use super::{Spanned, Token, is_head};
use crate::Diagnostic;

/// A bar before the first alternative is layout in some files, and the empty word in others. It is
/// layout where most rules with a choice have one, since few grammars make most names optional.
pub(crate) fn drop_leading_bars(
    text: &str,
    tokens: &mut Vec<Spanned<'_>>,
    leniency: Leniency,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let is_bar = |token: &Spanned<'_>| matches!(token.1, Token::Bar);
    let (mut leading, mut others) = (Vec::new(), 0);
    for body in tokens.split(|token| matches!(token.1, Token::Defines)).skip(1) {
        match body {
            [bar @ (start, _, end), ..] if is_bar(bar) => leading.push(*start..*end),
            _ => others += usize::from(body.iter().any(is_bar)),
        }
    }
    let Some(first) = leading.first() else { return };
    // As in ML, each alternative then has a line of its own.
    let begins_line = text[..first.start].trim_end_matches([' ', '\t']).ends_with('\n');
    let evidence = match leading.len() {
        count if count >= 3 && count > others && begins_line => Evidence::Strong,
        count if count >= 3 || (count > 1 && begins_line) => Evidence::Even,
        _ => Evidence::None,
    };
    let doubt = Doubt::new(Problem::DoubtfulOperator, text, first.clone(), "mere layout")
        .literally("following an empty alternative");
    if doubt.settle(evidence, leniency, diagnostics) {
        tokens.retain(|token| leading.binary_search_by_key(&token.0, |bar| bar.start).is_err());
    }
}

/// In a text with no bars, the lines below a defining symbol may be one alternative each. They must
/// be if a rule names itself, since it could not end otherwise.
pub(crate) fn part_stacked_lines<'t>(
    text: &str,
    tokens: Vec<Spanned<'t>>,
    leniency: Leniency,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Spanned<'t>> {
    if tokens.iter().any(|(_, token, _)| matches!(token, Token::Bar | Token::Comma)) {
        return tokens;
    }
    let (mut breaks, mut evidence) = (Vec::new(), Evidence::Even);
    let (mut head, mut depth, mut names_itself) = (None, 0usize, false);
    for (at, &(start, ref token, end)) in tokens.iter().enumerate() {
        if is_head(&tokens[at..]) {
            (head, depth, names_itself) = (Some(at), 0, false);
        }
        let Some(head) = head.filter(|&head| at > head + 1) else { continue };
        let is_element = matches!(token, Token::Atom(_) | Token::Open(_));
        if at > head + 2 && depth == 0 && is_element && text[tokens[at - 1].2..start].contains('\n')
        {
            breaks.push(at);
        }
        let is_optional = matches!(tokens.get(at + 1), Some((_, Token::Postfix(_), _)));
        names_itself |=
            depth == 0 && !is_optional && text[start..end] == text[tokens[head].0..tokens[head].2];
        if names_itself && breaks.last().is_some_and(|&last| last > head) {
            evidence = Evidence::Strong;
        }
        match token {
            Token::Open(_) => depth += 1,
            Token::Close(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    let Some(&(start, _, end)) = breaks.first().map(|&at| &tokens[at]) else { return tokens };
    let doubt =
        Doubt::new(Problem::DoubtfulLayout, text, start..end, "the start of another alternative");
    if !doubt.literally("going on with the line above").settle(evidence, leniency, diagnostics) {
        return tokens;
    }
    let mut parted = Vec::with_capacity(tokens.len() + breaks.len());
    for (at, token) in tokens.into_iter().enumerate() {
        if breaks.binary_search(&at).is_ok() {
            parted.push((token.0, Token::Bar, token.0));
        }
        parted.push(token);
    }
    parted
}
