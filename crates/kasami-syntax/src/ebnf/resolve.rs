//! Settling the tokens whose meaning depends on where the rules begin and on which names have any.

use std::borrow::Cow;

use kasami_core::reading::{is_prose, near_line};
use kasami_core::{Code, Leniency, Problem};
use rustc_hash::FxHashMap;

use super::heads;
use crate::extended::{Bracket, Count, Node, Spanned, Token, is_head, meaningless};
use crate::{Diagnostic, Notation, escape};

/// A defining symbol defines only after a name that begins a line or follows a rule's end, and `:`
/// only in a file that has more of those than of the others.
pub(super) fn definers(text: &str, tokens: &mut [Spanned<'_>]) {
    let (mut heads, mut may_begin) = (Vec::new(), true);
    for at in 0..tokens.len() {
        let (start, ref token, end) = tokens[at];
        let follows_name = at > 0 && matches!(tokens[at - 1].1, Token::Atom(Node::Name(_)));
        match token {
            Token::Defines => heads.push((
                at,
                follows_name && (may_begin || &text[start..end] == "::="),
                text[start..end].ends_with(':'),
            )),
            Token::Atom(Node::Name(_)) => {
                may_begin |= at > 0 && starts_line(text, tokens, at);
                continue;
            }
            _ => {}
        }
        may_begin = matches!(token, Token::End);
    }
    let count = |is_colon| heads.iter().filter(|head| head.1 && head.2 == is_colon).count();
    let defines_with_colon = count(true) > count(false);
    for &(at, _, _) in heads
        .iter()
        .filter(|&&(_, is_head, is_colon)| !is_head || (is_colon && !defines_with_colon))
    {
        let (start, _, end) = tokens[at];
        tokens[at].1 = Token::Invalid(meaningless(&text[start..end]).at(start..end).into());
    }
}

fn starts_line(text: &str, tokens: &[Spanned<'_>], at: usize) -> bool {
    text[tokens[at - 1].2..tokens[at].0].contains(['\n', '\r'])
}

/// Joins ISO's names of several words, in which gaps have no effect, and parts `a-b` where only
/// `a` and `b` have rules.
pub(super) fn names<'t>(
    text: &'t str,
    tokens: &[Spanned<'t>],
    joins_names: bool,
) -> Vec<Spanned<'t>> {
    let is_name = |token: &Spanned<'_>| matches!(token.1, Token::Atom(Node::Name(_)));
    let mut runs: Vec<&[Spanned<'t>]> = Vec::new();
    let mut at = 0;
    for run in tokens.chunk_by(|one, next| joins_names && is_name(one) && is_name(next)) {
        at += run.len();
        // A left side stays on one line, so that neither a title nor a rule that lacks its `;` runs into it.
        let last_line = (1..run.len())
            .rfind(|&inner| starts_line(text, run, inner))
            .filter(|_| is_head(&tokens[at - 1..]));
        let (above, own) = run.split_at(last_line.unwrap_or(0));
        runs.extend([above, own].into_iter().filter(|part| !part.is_empty()));
    }
    let joined = |run: &[Spanned<'t>], gap: &str| -> String {
        let words = run.iter().filter_map(|(_, token, _)| {
            if let Token::Atom(Node::Name(word)) = token { Some(&**word) } else { None }
        });
        words.collect::<Vec<_>>().join(gap)
    };
    let mut defined = FxHashMap::default();
    for [name, next] in runs.array_windows() {
        if matches!(next[0].1, Token::Defines) {
            defined.entry(joined(name, "")).or_insert_with(|| joined(name, "_"));
        }
    }

    let mut resolved = Vec::with_capacity(tokens.len());
    let mut add = |run: &[Spanned<'t>]| {
        let (start, end, key) = (run[0].0, run[run.len() - 1].2, joined(run, ""));
        let written = &text[start..end];
        let parts = |mark| {
            written
                .split(mark)
                .all(|part| defined.contains_key(part) || part.parse::<char>().is_ok())
        };
        if !is_name(&run[0]) {
            resolved.push(run[0].clone());
        } else if let Some(name) = defined.get(&key) {
            resolved.push((
                start,
                Token::name(if name == written {
                    Cow::Borrowed(written)
                } else {
                    name.clone().into()
                }),
                end,
            ));
        } else if run.len() == 1 && written.bytes().all(|digit| digit.is_ascii_digit()) {
            resolved.push((start, Token::text(written), end));
        } else if let Some(mark) = ['-', '.']
            .into_iter()
            .find(|&mark| run.len() == 1 && written.contains(mark) && parts(mark))
        {
            for part in written.split(mark) {
                let place = kasami_core::reading::place_in(text, part);
                if place.start > start {
                    resolved.push((
                        place.start - 1,
                        if mark == '-' { Token::Minus } else { Token::End },
                        place.start,
                    ));
                }
                resolved.push((
                    place.start,
                    if defined.contains_key(part) { Token::name(part) } else { Token::text(part) },
                    place.end,
                ));
            }
        } else {
            resolved.push((start, Token::name(joined(run, "_")), end));
        }
    };
    for run in runs {
        // Names with only a comma missing between them.
        let is_several = run.len() > 1
            && !defined.contains_key(&joined(run, ""))
            && run.chunks(1).any(|word| defined.contains_key(&joined(word, "")));
        run.chunks(if is_several { 1 } else { run.len() }).for_each(&mut add);
    }
    // The ends of `a … z` are characters.
    for at in 0..resolved.len() {
        let is_dots = |other: usize| matches!(resolved.get(other), Some((_, Token::Ellipsis, _)));
        let written = &text[resolved[at].0..resolved[at].2];
        if written.len() == 1
            && is_name(&resolved[at])
            && !defined.contains_key(written)
            && [at.wrapping_sub(2), at.wrapping_sub(1), at + 1, at + 2].into_iter().any(is_dots)
        {
            resolved[at].1 = Token::text(written);
        }
    }
    resolved
}

/// Whether some left side after the first is several words on one line.
pub(super) fn has_spaced_name(text: &str, tokens: &[Spanned<'_>]) -> bool {
    let is_name = |at: usize| matches!(tokens[at].1, Token::Atom(Node::Name(_)));
    let heads = (0..tokens.len()).filter(|&at| matches!(tokens[at].1, Token::Defines));
    heads.skip(1).any(|at| at > 1 && is_name(at - 2) && !starts_line(text, tokens, at - 1))
}

/// Drops what follows the last rule after a blank line: a sentence, or anything after a terminator.
pub(super) fn postscript(text: &str, tokens: &mut Vec<Spanned<'_>>) -> Option<Diagnostic> {
    let last_rule = (0..tokens.len()).rfind(|&at| is_head(&tokens[at..]))?;
    let names = heads::names(text);
    let precedes_sentence = |at: usize| {
        let Some(&(start, ..)) = tokens.get(at + 1) else { return false };
        let line = near_line(&text[start..]);
        let is_unknown = |word: &&str| is_prose(word) && !names.contains(word);
        text[..start].ends_with("\n\n")
            && !line.contains(['"', '|'])
            && line.split_whitespace().take(8).filter(is_unknown).count() > 2
    };
    let end = (last_rule + 2..tokens.len())
        .find(|&at| &text[tokens[at].0..tokens[at].2] == ";" || precedes_sentence(at))?;
    let &(start, ref next, _) = tokens.get(end + 1)?;
    let has_alternatives = text[start..].lines().any(|line| line.trim_start().starts_with('|'));
    let is_apart = text[tokens[end].2..start].matches('\n').count() > 1
        && !matches!(next, Token::End)
        && !has_alternatives;
    let place = start..tokens.last().filter(|_| is_apart)?.2;
    tokens.truncate(end + 1);
    Some(
        Problem::SkippedText
            .warning("this follows the last rule, and is skipped")
            .at(place)
            .with_hint("put it in a comment"),
    )
}

/// Settles full stops, stray semicolons, dots that are no range, `{x}-`, and marks that can only
/// be terminals which lack their quotes.
pub(super) fn marks<'t>(
    text: &'t str,
    tokens: Vec<Spanned<'t>>,
    dialect: Notation,
    leniency: Leniency,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Spanned<'t>> {
    let slice = |at: usize| &text[tokens[at].0..tokens[at].2];
    let token = |at: usize| tokens.get(at).map(|(_, token, _)| token);
    let ends_rule = |at: usize| at + 1 == tokens.len() || is_head(&tokens[at + 1..]);
    let touches_left = |at: usize| at > 0 && tokens[at - 1].2 == tokens[at].0;
    let first_rule = (0..tokens.len()).find(|&at| is_head(&tokens[at..])).unwrap_or(tokens.len());
    let (stops, others): (Vec<usize>, Vec<usize>) =
        (first_rule..tokens.len()).filter(|&at| ends_rule(at)).partition(|&at| slice(at) == ".");
    let ends_with_stops = dialect != Notation::W3cEbnf || stops.len() > others.len();
    let has_postfix = (0..tokens.len()).any(|at| {
        matches!(token(at), Some(Token::Postfix(_)))
            && (touches_left(at) || matches!(token(at.wrapping_sub(1)), Some(Token::Close(_))))
    });

    let (mut resolved, mut any, mut bare, mut infix) =
        (tokens[..first_rule].to_vec(), None, None, None);
    for at in first_rule..tokens.len() {
        let before = resolved.last().map(|(_, token, _)| token);
        let follows_element =
            matches!(before, Some(Token::Atom(_) | Token::Close(_) | Token::Postfix(_)));
        let precedes_element = !ends_rule(at)
            && matches!(
                token(at + 1),
                Some(Token::Atom(_) | Token::Open(_) | Token::Prefix(_) | Token::Not)
            );
        // A colon that touches a name labels it, in some parser generators.
        let is_apart = !slice(at).contains([':', '@', '!', '&', '$'])
            || !(text[..tokens[at].0].ends_with(char::is_alphanumeric)
                || text[tokens[at].2..]
                    .starts_with(|next: char| next.is_alphanumeric() || "\"'(".contains(next)));
        let is_bare = match tokens[at].1 {
            Token::Invalid(_) => {
                slice(at) == "->"
                    || is_apart
                        && slice(at).chars().all(|next| {
                            "<>=%^&$:!@".contains(next)
                                || (!next.is_ascii() && !"“”‘’".contains(next))
                        })
            }
            Token::Postfix(_) => {
                slice(at).len() == 1
                    && (!follows_element
                        || (slice(at) != "?"
                            && !has_postfix
                            && precedes_element
                            && !starts_line(text, &tokens, at + 1)))
            }
            Token::Minus => !follows_element && !precedes_element,
            // As in `{ , name }` and `{ statement ; }`, these neither join nor end anything.
            Token::Comma => matches!(before, Some(Token::Open(_))),
            Token::End => {
                slice(at) == ";"
                    && (matches!(before, Some(Token::Open(_)))
                        || matches!(token(at + 1), Some(Token::Close(_))))
            }
            _ => false,
        };
        let is_infix = matches!(slice(at), "+" | "*")
            && !is_bare
            && !touches_left(at)
            && matches!(before, Some(Token::Atom(_)))
            && precedes_element
            && !starts_line(text, &tokens, at + 1);
        infix = infix.or(is_infix.then_some(at));
        let settled = match tokens[at].1 {
            _ if is_bare && leniency != Leniency::Strict => {
                bare.get_or_insert(at);
                Token::text(slice(at))
            }
            Token::End
                if slice(at) == "."
                    && !(ends_rule(at) && ends_with_stops)
                    && leniency != Leniency::Strict =>
            {
                any.get_or_insert(at);
                Token::Atom(Node::Class(escape::any_character()))
            }
            Token::End
                if matches!(token(at + 1), Some(Token::Bar | Token::End))
                    && slice(at + 1) != "." =>
            {
                continue;
            }
            Token::Minus
                if matches!(before, Some(Token::Close(Bracket::Curly))) && !precedes_element =>
            {
                Token::Postfix(Count::SOME)
            }
            Token::Ellipsis => Token::Atom(Node::Prose(slice(at))),
            ref other => other.clone(),
        };
        resolved.push((tokens[at].0, settled, tokens[at].2));
    }
    let place = |at: usize| tokens[at].0..tokens[at].2;
    diagnostics.extend(any.map(|at| {
        Problem::Reinterpreted
            .note("`.` is read as any character")
            .at(place(at))
            .with_hint("if it is a terminal, quote it")
    }));
    diagnostics.extend(infix.filter(|_| leniency != Leniency::Strict).map(|at| {
        let warning = Problem::DoubtfulOperator
            .warning(format!("`{}` is read as repeating what is before it", slice(at)));
        warning.at(place(at)).with_hint(
            "if that is meant, leave out the space before it; if it is a terminal, quote it",
        )
    }));
    diagnostics.extend(bare.map(|at| {
        let warning = Problem::DoubtfulOperator
            .warning(format!("{} is read as a terminal, though it has no quotes", Code(slice(at))));
        warning.at(place(at)).with_hint("quote it if that is meant")
    }));
    resolved
}
