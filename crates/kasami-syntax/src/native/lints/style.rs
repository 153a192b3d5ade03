//! Lints for the style.

use kasami_core::{Hint, Problem};
use rustc_hash::FxHashSet;

use super::read_as;
use crate::native::layout::Layout;
use crate::native::names::is_packed_name;
use crate::native::style::{alternatives, has_spaced_symbols, symbols};
use crate::{Diagnostic, ReadOptions, Style, Undefined};

/// Lints for a style that the file did not declare.
pub(in crate::native) fn about_style(
    layout: &Layout<'_>,
    style: Style,
    options: &ReadOptions,
) -> Vec<Diagnostic> {
    let warn = |problem, text, reading, hint: &str| {
        read_as(layout, problem, layout.span(text), reading, hint)
    };
    if style == Style::Quoted {
        return Vec::new();
    }
    let is_open = |word: &&str| {
        !layout.names.contains(word)
            && !layout.headers.is_terminal(word)
            && !options.tokens.as_ref().is_some_and(|tokens| tokens.contains(*word))
            && options.epsilon.as_deref() != Some(word)
    };
    let terminals = || alternatives(layout).flat_map(symbols).filter(is_open);
    let mut warnings = Vec::new();
    warnings.extend(terminals().find_map(range_in).map(|range| {
        warn(
            Problem::DoubtfulOperator,
            range,
            "it stands, not as a class",
            "classes belong to the quoted style: quote the terminals, or add `%style quoted`",
        )
    }));
    let lone = || alternatives(layout).map(str::trim).filter(is_open);
    warnings.extend(lone().find(|&word| matches!(word, "..." | "…")).map(|dots| {
        warn(
            Problem::DoubtfulOperator,
            dots,
            "it stands, not as a range",
            "list the alternatives, or use a class such as `[0-9]` in the quoted style",
        )
    }));
    if style == Style::Packed {
        let is_word = |word: &&str| {
            word.len() > 1
                && word.bytes().all(|next| next.is_ascii_lowercase())
                && word.bytes().any(|next| next > b'd')
        };
        let word = terminals().find(is_word).filter(|_| has_spaced_symbols(layout));
        warnings.extend(word.map(|word| {
            warn(
                Problem::DoubtfulSymbol,
                word,
                "a terminal for each letter",
                "if it is one token, put spaces between all symbols; if not, add `%style packed`",
            )
        }));
        return warnings;
    }

    let singles: FxHashSet<char> = terminals().filter_map(|word| word.parse().ok()).collect();
    let has_capitals_only = layout.rules.iter().all(|rule| is_packed_name(rule.lhs));
    let is_run = |word: &&str| {
        let is_of_singles =
            word.chars().nth(1).is_some() && word.chars().all(|next| singles.contains(&next));
        let first = layout.names.packed_prefix(word).filter(|&first| layout.names.contains(first));
        let is_name_and_letters =
            first.is_some_and(|first| !word[first.len()..].contains(char::is_uppercase));
        // As in `aExprb`.
        let has_inner_name = word.char_indices().skip(1).take(8).any(|(at, next)| {
            next.is_uppercase()
                && word[..at].chars().all(|before| before.is_lowercase() || before.is_ascii_digit())
                && (at + 1..=word.len().min(at + 32))
                    .any(|end| word.get(at..end).is_some_and(|name| layout.names.contains(name)))
        });
        has_inner_name || (has_capitals_only && (is_of_singles || is_name_and_letters))
    };
    warnings.extend(terminals().find(is_run).map(|word| {
        warn(
            Problem::DoubtfulSymbol,
            word,
            "one terminal",
            "if it is several symbols, put spaces between them; if not, add `%style spaced`",
        )
    }));
    if has_capitals_only && options.undefined != Undefined::Terminal {
        warnings.extend(terminals().find(|word| is_packed_name(word)).map(|word| {
            let hint = Hint::from("if it is a nonterminal, give it a rule or pass ")
                .setting("style", "packed");
            read_as(
                layout,
                Problem::DoubtfulSymbol,
                layout.span(word),
                "a terminal, since it has no rules",
                hint,
            )
        }));
    }
    warnings
}

/// The `[0-9]` in a word.
fn range_in(word: &str) -> Option<&str> {
    let is_range = |window: &[u8]| {
        matches!(
            window,
            [b'[', b'0'..=b'9', b'-', b'0'..=b'9']
                | [b'[', b'a'..=b'z', b'-', b'a'..=b'z']
                | b"[A-Z"
        )
    };
    let start = word.as_bytes().windows(4).position(is_range)?;
    Some(&word[start..=start + word[start..].find(']')?])
}
