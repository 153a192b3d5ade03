//! Comments in the spellings that the notation itself does not have.

use kasami_core::Problem;
use kasami_core::reading::spellings::ARROWS;
use kasami_core::reading::{self, Doubt, Edits, Evidence, is_prose, unquoted};
use rustc_hash::FxHashSet;

use super::{Page, Repair};
use crate::Style;
use crate::native::layout::{find_arrow, leading_name};
use crate::native::names::{is_bar, is_blank, is_packed_name, trim, words};

/// What begins a remark after a rule.
const OPENERS: [&str; 9] = ["//", "/*", "(*", "#", "--", "%", ";", "(", "{"];

pub(super) fn remarks(page: &Page<'_>) -> Option<Repair> {
    let mut edits = Edits::default();
    let mut block: Option<usize> = None;
    for line in reading::lines(page.text()) {
        let place = page.place(line);
        if (line.starts_with("/*") || line.starts_with("(* ")) && block.is_none() {
            block = Some(place.start);
        }
        if let Some(start) = block.take_if(|_| line.ends_with("*/") || line.ends_with("*)")) {
            edits.replace(start..place.end, "");
        } else if block.is_none() && !line.starts_with(char::is_alphanumeric) && is_comment(line) {
            edits.replace(place, "");
        }
    }
    let are_capitals = page.layout.rules.iter().all(|rule| is_packed_name(rule.lhs));
    let numbers: FxHashSet<&str> = page.layout.right_sides_with("(").filter_map(number).collect();
    for line in page.layout.right_sides_with("/(#-%;{") {
        let number = number(line)
            .filter(|_| numbers.len() > 1 && 2 * numbers.len() > page.layout.rules.len());
        if let Some(remark) = number.or_else(|| trailing(page, line, are_capitals)) {
            edits.replace(page.place(remark), "");
        }
    }
    let doubt = Doubt::new(Problem::DoubtfulLayout, page.text(), edits.first()?.0, "a comment");
    Some(Repair::new(doubt.literally("symbols, not as a comment"), Evidence::Strong, edits))
}

/// BNF takes any line for more of the rule above, even a sentence at the margin.
pub(super) fn sentences(page: &Page<'_>) -> Option<Repair> {
    let (mut edits, mut is_closed) = (Edits::default(), false);
    for line in page.text().lines().filter(|line| !trim(line).is_empty()) {
        let is_apart = line.starts_with(|first: char| first.is_alphabetic() || first == '(');
        if is_closed && is_apart && find_arrow(line).is_none() && page.layout.is_sentence(line) {
            edits.replace(page.place(line), "");
        }
        let is_open =
            trim(line).ends_with(is_bar) || ARROWS.iter().any(|arrow| trim(line).ends_with(arrow));
        is_closed = (is_closed || find_arrow(line).is_some() || line.contains(is_bar)) && !is_open;
    }
    page.repair(edits, Problem::DoubtfulLayout, "a sentence, and skipped", Evidence::Strong)
}

/// A whole line in the manner of LaTeX, Haskell, Lisp or Markdown.
fn is_comment(line: &str) -> bool {
    let mut words = words(line);
    match (words.next(), words.next()) {
        (Some("%"), Some("start" | "style" | "split" | "hidden")) => false,
        (Some("%" | "--" | ";" | ";;"), Some(second)) => find_arrow(second).is_none(),
        (Some(only), None) => {
            only.starts_with("```")
                || (only.len() > 2 && only.chars().all(|next| "-=_".contains(next)))
        }
        _ => false,
    }
}

/// Whether what follows a `{` is like `E.val = T.val }`, the action of a translation scheme.
fn is_action(text: &str) -> bool {
    let Some((target, _)) = text.split_once('=').filter(|_| text.ends_with('}')) else {
        return false;
    };
    let target = trim(target.trim_end_matches(':'));
    let is_attribute = |(symbol, name): (&str, &str)| {
        [symbol, name].iter().all(|part| !part.is_empty() && leading_name(part) == *part)
    };
    target == "$$" || target.split_once('.').is_some_and(is_attribute)
}

/// The `(2.3)` that numbers a displayed rule, with any dots that lead to it.
fn number(line: &str) -> Option<&str> {
    let (head, last) = line.rsplit_once(is_blank)?;
    let inside = last.strip_prefix('(')?.strip_suffix(')')?;
    let is_number = inside.starts_with(|first: char| first.is_ascii_digit())
        && inside.chars().all(|next| next.is_ascii_digit() || next == '.');
    let is_leader = |word: &&str| word.len() > 2 && word.chars().all(|next| ".…-".contains(next));
    let first = words(head).next_back().filter(is_leader).unwrap_or(last);
    is_number.then(|| &line[reading::place_in(line, first).start..])
}

/// The remark that ends one line of a right side.
fn trailing<'t>(page: &Page<'_>, line: &'t str, are_capitals: bool) -> Option<&'t str> {
    /// Each candidate costs a look at the rest of the line.
    const MOST_TRIED: usize = 16;
    let candidates = unquoted(line).filter_map(|(at, first)| {
        let opener = OPENERS
            .iter()
            .find(|opener| first.is_ascii_punctuation() && line[at..].starts_with(**opener))?;
        (line[..at].ends_with(is_blank) || opener.starts_with('/')).then_some((at, *opener))
    });
    for (at, opener) in candidates.take(MOST_TRIED) {
        let (head, tail) = (&line[..at], &line[at + opener.len()..]);
        if page.style == Style::Quoted && opener == "#" {
            return None;
        }
        let is_foreign = |word: &&str| {
            !page.layout.names.contains(word.trim_matches(|next: char| !next.is_alphanumeric()))
                && !page.layout.headers.is_terminal(word)
        };
        let prose = words(tail).filter(is_foreign).filter(|word| is_prose(word)).count();
        let is_far = head.ends_with("  ") || head.ends_with('\t');
        let follows_symbol = !trim(head).is_empty() && !trim(head).ends_with(is_bar);
        let is_among_letters =
            (are_capitals && !words(head).any(is_prose)) || (page.is_bnf && prose > 1);
        let has_bar = tail.contains(is_bar);
        let is_remark = match opener {
            _ if page.layout.names.contains(opener)
                || (page.is_bnf && tail.contains(['<', '⟨'])) =>
            {
                false
            }
            "%" if page.layout.headers.precedence.choose() => false,
            "/*" => tail.ends_with("*/") || (follows_symbol && !has_bar && prose > 0),
            "{" => follows_symbol && is_action(tail),
            "(*" => tail.ends_with("*)") && prose > 0,
            "//" if page.style == Style::Quoted => !tail.contains(['\'', '"']) || prose > 0,
            "//" => {
                prose > 1
                    || (follows_symbol
                        && (is_far
                            || (!has_bar
                                && (prose > 0 || words(tail).filter(is_foreign).count() > 1))))
            }
            "(" => {
                let is_plain = tail.strip_suffix(')').is_some_and(|inside| {
                    !inside.contains(['(', ')', '\'', '"']) && !inside.starts_with(is_blank)
                });
                follows_symbol && is_plain && !has_bar && prose > 0 && (is_far || is_among_letters)
            }
            "#" => {
                follows_symbol
                    && !has_bar
                    && (prose > 0 || (is_far && words(tail).next().is_some()))
            }
            _ => follows_symbol && !has_bar && prose > 0 && (is_far || is_among_letters),
        };
        if is_remark {
            return Some(&line[at..]);
        }
    }
    None
}
