//! Warnings for text that has two plausible readings. Each says which was taken, and how to get
//! the other.

use kasami_core::Span;
use rustc_hash::FxHashSet;

use super::Style;
use super::layout::Layout;
use super::lexer::Item;
use super::lower::{Parsed, whole_number};
use super::names::{is_bar, is_empty_word, is_packed_name, words};
use super::style::{alternatives, has_spaced_symbols, symbols};
use crate::diagnostic::Code;
use crate::{Diagnostic, ReadOptions, Undefined};

/// Whether some courses write the empty word so. `?` is what a code page makes of `ε`.
pub(super) fn may_be_empty(word: &str) -> bool {
    matches!(
        word,
        "e" | "&" | "_" | "@" | "\"" | "?" | "∈" | "€" | "Є" | "є" | "Ɛ" | "Epsilon" | "EPSILON"
    )
}

/// Doubts about a style that the file did not declare.
pub(super) fn about_style(
    layout: &Layout<'_>,
    style: Style,
    options: &ReadOptions,
) -> Vec<Diagnostic> {
    let warn = |text: &str, reading: &str, hint: &str| {
        Diagnostic::warning(format!("{} is read as {reading}", Code(text)))
            .at(layout.span(text))
            .with_hint(hint)
    };
    if style == Style::Quoted {
        return Vec::new();
    }
    let is_open = |word: &&str| {
        !layout.names.contains(word)
            && !layout.headers.is_terminal(word)
            && options.epsilon.as_deref() != Some(word)
    };
    let terminals = || alternatives(layout).flat_map(symbols).filter(is_open);
    let mut doubts = Vec::new();
    doubts.extend(layout.right_sides().find_map(comment_in).map(|comment| {
        warn(comment, "symbols, not as a comment", "put a comment on a line of its own")
    }));
    doubts.extend(terminals().find_map(range_in).map(|range| {
        warn(
            range,
            "it stands, not as a class",
            "classes belong to the quoted style: quote the terminals, or add `%style quoted`",
        )
    }));
    if style == Style::Packed {
        let is_word =
            |word: &&str| word.len() > 1 && word.bytes().all(|next| next.is_ascii_lowercase());
        let word = terminals().find(is_word).filter(|_| has_spaced_symbols(layout));
        doubts.extend(word.map(|word| {
            warn(
                word,
                "a terminal for each letter",
                "if it is one token, put spaces between all symbols; if not, add `%style packed`",
            )
        }));
        return doubts;
    }

    let singles: FxHashSet<char> = terminals().filter_map(|word| word.parse().ok()).collect();
    let has_capitals_only = layout.rules.iter().all(|rule| is_packed_name(rule.lhs));
    let is_run = |word: &&str| {
        let has_name = word
            .split(|next: char| "()[]{}+*,;=?".contains(next))
            .any(|part| layout.names.contains(part));
        has_name
            || (has_capitals_only
                && word.chars().nth(1).is_some()
                && word.chars().all(|next| singles.contains(&next)))
    };
    doubts.extend(terminals().find(is_run).map(|word| {
        warn(
            word,
            "one terminal",
            "if it is several symbols, put spaces between them; if not, add `%style spaced`",
        )
    }));
    if has_capitals_only && options.undefined != Undefined::Terminal {
        doubts.extend(terminals().find(|word| is_packed_name(word)).map(|word| {
            warn(
                word,
                "a terminal, since it has no rules",
                "if it is a nonterminal, give it a rule or pass `--style packed`",
            )
        }));
    }
    doubts
}

/// The `# like this` at the end of a line.
fn comment_in(line: &str) -> Option<&str> {
    let comment = &line[line.find(" # ").or_else(|| line.find(" // "))? + 1..];
    let is_prose = |word: &str| word.len() > 2 && word.chars().all(char::is_lowercase);
    (!comment.contains(is_bar) && words(comment).any(is_prose)).then_some(comment)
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

/// Doubts that remain whatever the style is.
pub(super) fn about_symbols(
    layout: &Layout<'_>,
    style: Style,
    rules: &[Parsed<'_, '_>],
    options: &ReadOptions,
) -> Vec<Diagnostic> {
    let all = || rules.iter().flat_map(|(_, alternatives)| alternatives);
    let items = || all().flat_map(|alternative| &alternative.items);
    let warn = |span: Span, reading: &str, hint: &str| {
        let text = Code(&layout.text[span.range()]);
        Diagnostic::warning(format!("{text} is read as {reading}")).at(span).with_hint(hint)
    };
    let terminal = |item: &Item<'_>| match *item {
        Item::Bare(_) => true,
        Item::Name(word) => style == Style::Spaced && !layout.names.contains(word),
        _ => false,
    };
    let bare_terminals = || {
        items()
            .filter(|(item, _)| terminal(item))
            .map(|&(_, span)| (&layout.text[span.range()], span))
    };
    let is_empty = |word: &str| is_empty_word(word) || options.epsilon.as_deref() == Some(word);
    let mut doubts = Vec::new();

    if !layout.headers.terminals.is_empty() {
        let is_known = |word| {
            layout.headers.is_terminal(word) || is_empty(word) || may_be_empty(word) || word == "#"
        };
        doubts.extend(bare_terminals().find(|&(word, _)| !is_known(word)).map(|(_, span)| {
            warn(
                span,
                "a terminal, though it is not declared",
                "add it to the terminals, or give it a rule",
            )
        }));
    } else if options.epsilon.is_none() && !bare_terminals().any(|(word, _)| is_empty(word)) {
        let alone: FxHashSet<Span> =
            all().filter(|each| each.items.len() == 1).map(|each| each.items[0].1).collect();
        let suspects = || bare_terminals().filter(|&(word, _)| may_be_empty(word));
        let in_company: FxHashSet<&str> =
            suspects().filter(|(_, span)| !alone.contains(span)).map(|(word, _)| word).collect();
        doubts
            .extend(suspects().find(|(word, _)| !in_company.contains(word)).map(|(word, span)| {
            let quote = if word.chars().all(char::is_alphanumeric) { "" } else { "'" };
            warn(
                span,
                "a terminal",
                &format!(
                    "if it is the empty word, write `ε` or pass `--epsilon {quote}{word}{quote}`"
                ),
            )
        }));
    }

    for (rule, _) in rules.iter().filter(|(rule, _)| rule.lines.iter().all(|line| line.is_empty()))
    {
        let warning =
            Diagnostic::warning("nothing follows this arrow, which is read as the empty word");
        doubts.push(warning.at(layout.span(rule.arrow)).with_hint("write `ε` if that is meant"));
    }
    if all().any(|each| each.weight.is_some()) {
        doubts.extend(all().find(|each| each.weight.is_none()).map(|each| {
            let warning = Diagnostic::warning("this alternative has no weight, so it weighs 1");
            warning.at(each.span).with_hint("other alternatives have weights; write one as `[0.5]`")
        }));
    }
    doubts.extend(
        all().find(|each| whole_number(each).is_some()).and_then(|each| each.items.last()).map(
            |&(_, span)| {
                warn(span, "a class of digits", "if it is a weight, give it a decimal point")
            },
        ),
    );
    doubts.extend(items().find_map(|(item, span)| match item {
        Item::Quoted(token)
            if matches!(&**token, r"\n" | r"\t" | r"\r") && span.range().len() == 4 =>
        {
            Some(warn(
                *span,
                "a backslash and a letter, as in NLTK",
                &format!("for the control character, write `$'{token}'`"),
            ))
        }
        Item::Class(class)
            if layout.names.contains(&class[1..class.len() - 1])
                && class[1..].starts_with(char::is_alphabetic)
                && !class.contains('-') =>
        {
            Some(warn(
                *span,
                "a class of characters",
                "for brackets around a nonterminal, write `'['` and `']'`",
            ))
        }
        _ => None,
    }));
    if style == Style::Quoted {
        let follows_group = |span: Span| {
            layout.text[..span.range().start]
                .ends_with(|last: char| last.is_alphanumeric() || ")]'\"".contains(last))
        };
        let operator = bare_terminals()
            .find(|&(word, span)| matches!(word, "*" | "+" | "?") && follows_group(span));
        doubts.extend(operator.map(|(_, span)| {
            warn(span, "a terminal", "if it is an operator, pass `--format ebnf`")
        }));
    }
    doubts
}
