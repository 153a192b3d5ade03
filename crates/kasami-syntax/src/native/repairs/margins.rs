//! What stands to the right of the rules with no mark before it: probabilities, and remarks.

use kasami_core::Problem;
use kasami_core::reading::{Doubt, Edits, Evidence, is_prose};

use super::{Page, Repair};
use crate::Style;
use crate::native::lexer::is_decimal_weight;
use crate::native::names::{is_bar, is_blank, trim, words};
use crate::native::style::alternatives;

/// `0.4` or `(0.4)` after every alternative.
pub(super) fn probabilities(page: &Page<'_>) -> Option<Repair> {
    let (mut edits, mut count) = (Edits::default(), 0);
    for alternative in alternatives(&page.layout).map(trim).filter(|text| !text.is_empty()) {
        let (_, last) = alternative.rsplit_once(is_blank)?;
        let number = last.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(last);
        let value = number.parse::<f64>().ok().filter(|value| (0.0..=1.0).contains(value))?;
        count += usize::from(number.contains('.'));
        edits.replace(page.place(last), format!("[{value:?}]"));
    }
    page.repair(edits, Problem::DoubtfulWeight, "a weight", Evidence::Strong).filter(|_| count > 1)
}

/// A column of examples, remarks or numbers, after a wide gap.
pub(super) fn column(page: &Page<'_>) -> Option<Repair> {
    if page.style == Style::Quoted {
        return None;
    }
    let layout = &page.layout;
    let count_prose = |text: &str| {
        let is_symbol = |word: &str| {
            layout.names.contains(word)
                || layout.headers.is_terminal(word)
                || page.options.is_token(word)
        };
        words(text).filter(|word| is_prose(word) && !is_symbol(word)).count()
    };
    let mut remarks = Vec::new();
    for line in layout.right_sides() {
        let last = trim(line.rsplit(is_bar).next()?);
        let Some(gap) = [last.find("   "), last.find('\t')].into_iter().flatten().min() else {
            continue;
        };
        let tail = trim(&last[gap..]);
        if tail.starts_with('%') || is_decimal_weight(tail) {
            continue;
        }
        if page.is_bnf && tail.contains(['<', '⟨']) {
            return None;
        }
        let prose = count_prose(tail);
        // The gaps of this text line its symbols up.
        if prose < 2 && words(tail).any(|word| layout.names.contains(word)) {
            return None;
        }
        let is_among_letters = page.style == Style::Packed && count_prose(&last[..gap]) == 0;
        let evidence = match prose {
            _ if is_label(tail, page) => Evidence::Strong,
            0 => Evidence::None,
            _ if is_among_letters => Evidence::Strong,
            _ => Evidence::Even,
        };
        remarks.push((tail, evidence));
    }
    let telling = remarks.iter().filter(|&&(_, evidence)| evidence > Evidence::None);
    let &(first, least) = telling.min_by_key(|&&(_, evidence)| evidence)?;
    let mut edits = Edits::default();
    for (tail, evidence) in remarks {
        if evidence == Evidence::Strong || least == Evidence::Even {
            edits.replace(page.place(tail), "");
        }
    }
    let doubt = Doubt::new(Problem::DoubtfulLayout, page.text(), page.place(first), "a comment");
    Some(Repair::new(doubt.literally("symbols, not as a comment"), least, edits))
}

/// Whether a text is like `(4.1)`, `(ii)`, `[rule 2]`, `(PlusExp)` or `← base`.
fn is_label(text: &str, page: &Page<'_>) -> bool {
    let is_number = |word: &str| word.chars().all(|next| next.is_ascii_digit() || next == '.');
    let inside = text.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    match Vec::from_iter(words(inside.unwrap_or_default()))[..] {
        [only] => {
            let is_name = only.len() > 2
                && only.starts_with(char::is_uppercase)
                && only.contains(char::is_lowercase)
                && !page.layout.names.contains(only)
                && page.style == Style::Spaced;
            is_number(only) || is_name || only.chars().all(|next| "ivx".contains(next))
        }
        [name, number] => is_prose(name) && is_number(number),
        _ => text.starts_with('←') || text.starts_with("<--"),
    }
}
