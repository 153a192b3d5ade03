//! What an ABNF text may mean otherwise than RFC 5234 has it.

use kasami_core::{Code, Hint, Problem};

use super::core_rules;
use crate::Diagnostic;
use crate::extended::{Node, Spanned, Token, is_head};

pub(super) fn all(text: &str, tokens: &[Spanned<'_>]) -> impl Iterator<Item = Diagnostic> + use<> {
    [list(tokens), replaced_core_rule(text, tokens), bytes(tokens)].into_iter().flatten()
}

fn list(tokens: &[Spanned<'_>]) -> Option<Diagnostic> {
    let &(start, _, end) = tokens.iter().find(|(_, token, _)| matches!(token, Token::List(_)))?;
    let note =
        Problem::Assumed.note("`#` is read as HTTP's list, with commas between its elements");
    Some(note.at(start..end).with_hint("spaces and tabs may stand round a comma; empty elements, which only a recipient tolerates, may not"))
}

/// A file that defines `char` and uses `CHAR` most likely takes them for two rules.
fn replaced_core_rule(text: &str, tokens: &[Spanned<'_>]) -> Option<Diagnostic> {
    let slice = |at: usize| &text[tokens[at].0..tokens[at].2];
    core_rules::names().find_map(|core| {
        let own = (0..tokens.len())
            .find(|&at| is_head(&tokens[at..]) && slice(at).eq_ignore_ascii_case(core))?;
        let used = (0..tokens.len())
            .find(|&at| slice(at) == core && slice(own) != core && !is_head(&tokens[at..]))?;
        let message =
            format!("`{core}` is this file's {}, and not the core rule", Code(slice(own)));
        let warning = Problem::Redefined.warning(message).at(tokens[used].0..tokens[used].2);
        (slice(own + 1) == "=").then(|| {
            warning
                .also_at(tokens[own].0..tokens[own].2, "it is defined here")
                .with_hint("names ignore case; to use both, rename the file's rule")
        })
    })
}

/// Ranges that end where UTF-8's continuation bytes or all bytes do, in a file with no larger number.
fn bytes(tokens: &[Spanned<'_>]) -> Option<Diagnostic> {
    let mut first = None;
    for (start, token, end) in tokens {
        let last = match token {
            Token::Atom(Node::Class(class)) => class.ranges().next_back().map(|range| *range.end()),
            Token::Atom(Node::Text(text)) => text.chars().max(),
            _ => None,
        };
        match last {
            Some('\u{100}'..) => return None,
            Some('\u{bf}' | '\u{ff}') if matches!(token, Token::Atom(Node::Class(class)) if !class.first().is_ascii()) => {
                first = first.or(Some(*start..*end))
            }
            _ => {}
        }
    }
    let hint = Hint::from("to parse a file byte by byte, give it with ")
        .option("file")
        .text(" and ")
        .setting("encoding", "latin-1");
    Some(
        Problem::Assumed
            .note("these numbers look like bytes, and are read as Unicode code points")
            .at(first?)
            .with_hint(hint),
    )
}
