//! What courses type for the signs of a textbook's expression: `U`, `e`, `Σ`, `.` and `{0,1}`.

use std::ops::Range;

use kasami_core::reading::spellings::{EMPTY_NAMES, LIKELY_EMPTY, LIKELY_EMPTY_SETS};
use kasami_core::reading::{Doubt, Edits, Evidence};
use kasami_core::{Leniency, Problem};

use super::Judge;

/// The edits that spell such signs plainly, in the expression at a place in a text. `alphabet` is
/// what the text declares `Σ` to be.
pub(super) fn spell_plainly(
    text: &str,
    place: Range<usize>,
    alphabet: Option<&str>,
    epsilon: Option<&str>,
    judge: &mut Judge,
) -> Edits {
    let expression = &text[place.clone()];
    let mut edits = Edits::default();
    let mut respell =
        |sign: &str, plain: &str, meant: &str, evidence: &dyn Fn(&str, &str) -> Evidence| {
            if !expression.contains(sign) {
                return;
            }
            let found = bare(expression).filter(|&at| expression[at..].starts_with(sign));
            let found: Vec<(usize, Evidence)> = found
                .map(|at| (at, evidence(&expression[..at], &expression[at + sign.len()..])))
                .collect();
            let Some(least) = found.iter().map(|&(_, evidence)| evidence).min() else { return };
            let placed = |at: usize| place.start + at..place.start + at + sign.len();
            let doubt = Doubt::new(Problem::DoubtfulSymbol, text, placed(found[0].0), meant)
                .literally("a character to match");
            if Some(sign) == epsilon || judge.takes(&doubt, least) {
                for &(at, _) in &found {
                    edits.replace(placed(at), plain.to_owned());
                }
            }
        };
    let has_other_capitals =
        expression.contains(|next: char| next.is_ascii_uppercase() && next != 'U');
    let is_infix = |before: &str, after: &str| {
        !before.trim_end().is_empty()
            && !before.trim_end().ends_with(['(', '+', '|'])
            && !after.trim_start().is_empty()
            && !after.trim_start().starts_with([')', '+', '|', '*'])
    };
    let is_operand = |before: &str, after: &str| {
        !before.ends_with(char::is_alphanumeric) && !after.starts_with(char::is_alphanumeric)
    };

    for union in ["U", "u", "or"] {
        respell(union, "+", "union", &|before, after| match before.ends_with(' ')
            && after.starts_with(' ')
        {
            _ if !is_infix(before, after) => Evidence::None,
            true if union == "u" => Evidence::Even,
            true => Evidence::Strong,
            false if union == "U" && !has_other_capitals => Evidence::Even,
            false => Evidence::None,
        });
    }
    // Kasami never writes `∪` for a union, so an expression that has one was typed.
    let if_typed = if expression.contains('∪') { Evidence::Strong } else { Evidence::Even };
    for (sign, plain, meant, evidence) in [
        (".", " ", "concatenation", Evidence::Even),
        ("◦", " ", "concatenation", if_typed),
        ("•", " ", "concatenation", if_typed),
        ("⋅", " ", "concatenation", if_typed),
        ("∙", " ", "concatenation", if_typed),
        ("∨", "+", "union", Evidence::Even),
    ] {
        respell(sign, plain, meant, &|before, after| {
            if is_infix(before, after) { evidence } else { Evidence::None }
        });
    }
    for sign in [",", "/"] {
        respell(sign, "+", "union", &|before, after| {
            let is_in_pair = before
                .get(before.len().saturating_sub(2)..)
                .is_some_and(|opening| opening.starts_with('(') || opening.starts_with(sign));
            if is_in_pair && is_infix(before, after) { Evidence::Even } else { Evidence::None }
        });
    }
    let is_among_few = !expression.contains(|next: char| matches!(next, 'd' | 'f'..='w'));
    for &word in EMPTY_NAMES
        .iter()
        .chain(LIKELY_EMPTY)
        .chain(&["e", "E", "!"])
        .chain(&epsilon)
        .filter(|word| !word.starts_with(['(', '<', '\\']))
    {
        respell(word, "ε", "the empty word", &|before, after| match word {
            _ if !is_operand(before, after) => Evidence::None,
            "e" | "E" | "!" if !is_among_few => Evidence::None,
            _ if word.is_ascii() => Evidence::Even,
            _ => Evidence::Strong,
        });
    }
    for sign in LIKELY_EMPTY_SETS {
        respell(sign.encode_utf8(&mut [0; 4]), "∅", "the empty language", &|_, _| Evidence::Even);
    }
    let letters = alphabet.map_or_else(
        || usual_alphabet(expression),
        |list| {
            list.split([',', ' ']).filter(|letter| !letter.is_empty()).map(String::from).collect()
        },
    );
    let any = format!(
        "({})",
        letters
            .iter()
            .map(|letter| if letter.contains(char::is_alphanumeric) {
                letter.clone()
            } else {
                format!("\\{letter}")
            })
            .collect::<Vec<_>>()
            .join("+")
    );
    respell("Σ", &any, &format!("`{any}`"), &|_, _| {
        if alphabet.is_some() { Evidence::Strong } else { Evidence::Even }
    });

    if judge.leniency != Leniency::Strict && !judge.is_printed {
        sets(expression, place.start, &mut edits);
    }
    edits
}

/// The offsets of the characters that are outside classes, and not escaped.
pub(super) fn bare(expression: &str) -> impl Iterator<Item = usize> {
    let (mut is_escaped, mut is_in_class) = (false, false);
    expression.char_indices().filter_map(move |(at, character)| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        match character {
            _ if was_escaped => {}
            '\\' => is_escaped = true,
            '[' | ']' => is_in_class = character == '[',
            _ => return (!is_in_class).then_some(at),
        }
        None
    })
}

/// The letters of an expression, with the other of `0` and `1` or of `a` and `b`.
fn usual_alphabet(expression: &str) -> Vec<String> {
    let mut letters: Vec<char> = expression
        .chars()
        .filter(|next| next.is_ascii_digit() || next.is_ascii_lowercase())
        .collect();
    letters.extend(if letters.iter().any(|letter| matches!(letter, 'a' | 'b')) {
        ['a', 'b']
    } else {
        ['0', '1']
    });
    letters.sort_unstable();
    letters.dedup();
    letters.into_iter().map(String::from).collect()
}

/// `{0, 1}` is a union. Kasami writes a brace that is a letter with a backslash.
fn sets(expression: &str, offset: usize, edits: &mut Edits) {
    let mut open = Vec::new();
    for at in bare(expression) {
        let plain = match expression.as_bytes()[at] {
            b'{' if expression[at..].starts_with("{}") => {
                edits.replace(offset + at..offset + at + 2, "∅");
                continue;
            }
            b'{' => {
                open.push(!expression[..at].ends_with('^'));
                "("
            }
            b',' => "+",
            b'}' => ")",
            _ => continue,
        };
        if open.last() == Some(&true) {
            edits.replace(offset + at..offset + at + 1, plain);
        }
        if plain == ")" {
            open.pop();
        }
    }
}
