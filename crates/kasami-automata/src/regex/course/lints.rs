//! What does not fit among the few letters and operators of a course's expression.

use std::ops::Range;

use kasami_core::reading::spellings::{EMPTY_SETS, is_debris};
use kasami_core::{Code, Diagnostic, Hint, Problem};

use super::signs::bare;
use crate::Syntax;
use crate::regex::textbook::is_telltale;

/// An expression with more letters is about real text, which may hold anything.
const MOST_LETTERS: usize = 6;

/// What regular definitions are called.
const NAMES: [&str; 6] = ["letter", "digit", "alpha", "char", "vowel", "Letter"];

/// A warning about the first thing that does not fit.
pub(super) fn first(expression: &str, syntax: Syntax) -> Option<Diagnostic> {
    let read_as = |place: Range<usize>, reading: &str, hint: Hint| {
        let message = format!("{} is read as {reading}", Code(&expression[place.clone()]));
        Some(Problem::DoubtfulSymbol.warning(message).at(place).with_hint(hint))
    };
    let literals = literals(expression, syntax);
    let odd = |test: &dyn Fn(char) -> bool| {
        let &(at, sign) = literals.iter().find(|&&(_, next)| test(next))?;
        let hint = "it is no operator of an expression; if it is a letter, put it in `[ ]`";
        read_as(at..at + sign.len_utf8(), "a character to match", hint.into())
    };
    let is_foreign = |next: char| "∩∖⊕⊗⧢¯‾\u{304}\u{305}".contains(next) || is_debris(next);
    if let Some(warning) = odd(&is_foreign).filter(|_| syntax == Syntax::Textbook) {
        return Some(warning);
    }
    if let Some(at) = expression.find("\\ ").filter(|_| syntax == Syntax::Textbook) {
        let hint = "an expression has no difference, though `combine minus` takes one";
        return read_as(at..at + 1, "making the space after it a letter", hint.into());
    }
    if expression.contains('\\') || expression.contains("(?") {
        return None;
    }
    if let Some((place, reading)) =
        textbook_habit(expression).filter(|_| syntax == Syntax::Programmers)
    {
        let hint = Hint::from("for the other syntax, pass ").setting("format", "textbook-regex");
        return read_as(place, reading, hint);
    }
    if expression.contains('[') {
        return None;
    }
    if let Some((at, name)) = NAMES.iter().find_map(|name| expression.match_indices(name).next()) {
        let hint = "an expression has no names; write a class such as `[a-z]`";
        return read_as(at..at + name.len(), "its letters in a row", hint.into());
    }
    let mut letters = Vec::from_iter(
        literals.iter().map(|&(_, next)| next).filter(|next| next.is_alphanumeric()),
    );
    letters.sort_unstable();
    letters.dedup();
    if letters.len() > MOST_LETTERS {
        return None;
    }
    let stranger = stranger(&letters);
    // Whoever writes `.*` is matching real text, and emoji are letters.
    let is_text = expression.contains(".*");
    let is_mark = |next: char| !next.is_alphanumeric() && next < '\u{1f000}' && !is_text;
    odd(&|next| is_mark(next) || Some(next) == stranger)
}

/// The characters that stand for themselves, outside classes, counts and powers.
fn literals(expression: &str, syntax: Syntax) -> Vec<(usize, char)> {
    let is_textbook = syntax == Syntax::Textbook;
    let (mut literals, mut is_in_braces) = (Vec::new(), false);
    for at in bare(expression) {
        let next = expression[at..].chars().next().unwrap_or_default();
        let is_operator = "()|*+?^".contains(next)
            || if is_textbook {
                is_telltale(next)
                    || EMPTY_SETS.contains(&next)
                    || next.is_whitespace()
                    || expression[..at].ends_with('^')
            } else {
                matches!(next, '.' | '$')
            };
        is_in_braces |= next == '{';
        if !is_operator && !is_in_braces {
            literals.push((at, next));
        }
        is_in_braces &= next != '}';
    }
    literals
}

/// The one letter that is not of the usual alphabet of the others, as in `(a+b)n` and `(0+1)4`.
fn stranger(letters: &[char]) -> Option<char> {
    ["abcd", "012"].into_iter().find_map(|usual| {
        let (own, others): (Vec<char>, Vec<char>) =
            letters.iter().partition(|&&next| usual.contains(next));
        let [other] = others[..] else { return None };
        let is_other_kind = other.is_uppercase()
            || !other.is_ascii()
            || other.is_ascii_digit() != usual.starts_with('0');
        (own.len() > 1 || (own.len() == 1 && is_other_kind)).then_some(other)
    })
}

/// An operator of programmers, where it stands as a textbook's does.
fn textbook_habit(expression: &str) -> Option<(Range<usize>, &'static str)> {
    if let Some(at) = expression.find("{0,1}") {
        return Some((at..at + 5, "a count, not as a set"));
    }
    let (has_bars, is_plain) = (expression.contains('|'), !expression.contains(['[', '?']));
    bare(expression).find_map(|at| {
        let &[before, sign, after] = expression.as_bytes().get(at..at + 3)? else { return None };
        let is_infix = (before.is_ascii_alphanumeric() || b")*".contains(&before))
            && (after.is_ascii_alphanumeric() || after == b'(');
        let reading = match sign {
            b'.' if is_infix && is_plain => "any character, not as concatenation",
            b'+' if is_infix && expression[..at].ends_with('(') && !has_bars => {
                "one or more, not as union"
            }
            _ => return None,
        };
        Some((at + 1..at + 2, reading))
    })
}
