//! What is hard to believe of an automaton that somebody typed, whichever habit is behind it.

use kasami_core::reading::is_prose;
use kasami_core::{Code, Diagnostic, Problem};
use rustc_hash::{FxHashMap, FxHashSet};

use super::directives::Directives;
use super::line::{Arrow, Item};

/// A warning about the first thing that does not fit.
pub(super) fn first(directives: &Directives<'_>, arrows: &[Arrow<'_>]) -> Option<Diagnostic> {
    let checks = [odd_state, odd_label, odd_stack, no_way_to_accept];
    checks.iter().find_map(|check| check(directives, arrows))
}

fn read_as(item: &Item<'_>, reading: &str, hint: &str) -> Option<Diagnostic> {
    let warning =
        Problem::DoubtfulSymbol.warning(format!("{} is read as {reading}", Code(item.text)));
    Some(warning.at(item.place.clone()).with_hint(hint))
}

fn is_quoted(item: &Item<'_>) -> bool {
    item.text.starts_with(['\'', '"', '['])
}

/// A name with a mark in it, or with a twin such as `q_0` beside `q0`.
fn odd_state(directives: &Directives<'_>, arrows: &[Arrow<'_>]) -> Option<Diagnostic> {
    let targets = arrows.iter().flat_map(|arrow| &arrow.targets).map(|target| &target.state);
    let ends = arrows.iter().map(|arrow| &arrow.from).chain(targets);
    let mut spellings = FxHashMap::default();
    for item in directives.start.iter().chain(ends).chain(&directives.accepting) {
        let name = item.text;
        let is_tuple = name.starts_with(['{', '(', '<', '⟨']) && name.contains(',');
        if is_quoted(item) || is_tuple {
            continue;
        }
        let is_marked = name.contains(|next| "*+-±;:=>→()/!#".contains(next))
            && !name.split('-').all(|word| word.len() > 1 && word.chars().all(char::is_alphabetic));
        if is_marked && name.contains(char::is_alphanumeric) {
            let hint = "name the initial and final states on lines such as `Start: q0` and `Final: q1`; quote a name that has marks";
            return read_as(item, "the name of a state, marks and all", hint);
        }
        let first = *spellings.entry(folded(name)).or_insert(name);
        if first != name && name.len() > 1 {
            return read_as(
                item,
                &format!("another state than {}", Code(first)),
                "spell a state in one way",
            );
        }
    }
    None
}

fn folded(name: &str) -> String {
    let plain = |next: char| match next {
        '₀'..='₉' => char::from_digit(u32::from(next) - u32::from('₀'), 10),
        '_' | '{' | '}' | '$' | '.' => None,
        _ => Some(next.to_ascii_lowercase()),
    };
    name.chars().filter_map(plain).collect()
}

/// A label that is outside the declared alphabet, or of another kind than the rest.
fn odd_label(directives: &Directives<'_>, arrows: &[Arrow<'_>]) -> Option<Diagnostic> {
    let labels =
        || arrows.iter().flat_map(|arrow| &arrow.labels).filter(|item| !item.is_empty_word());
    let mut bare = labels().filter(|item| !is_quoted(item));
    let declared: FxHashSet<&str> = directives.alphabet.iter().map(|item| item.text).collect();
    if directives.has_whole_alphabet
        && !declared.iter().any(|letter| letter.contains(['.', '…', '-']))
    {
        let item = bare.find(|item| !declared.contains(item.text))?;
        return read_as(
            item,
            "a terminal, though it is not in the alphabet",
            "write `ε` for the empty word, or add it to the alphabet",
        );
    }
    let is_one =
        |item: &Item<'_>, test: fn(&char) -> bool| item.text.parse().is_ok_and(|only| test(&only));
    // One capital among small letters or digits is most often `E` or `L` for the empty word.
    let has_small = labels()
        .any(|item| is_one(item, char::is_ascii_lowercase) || is_one(item, char::is_ascii_digit));
    let is_letter = |item: &Item<'_>| {
        is_one(item, char::is_ascii_alphanumeric)
            && !(has_small && is_one(item, char::is_ascii_uppercase))
    };
    // As in `not a` and `a, push X`.
    for arrow in arrows.iter().filter(|arrow| arrow.labels.iter().any(is_letter)) {
        if let Some(word) = arrow
            .labels
            .iter()
            .find(|item| is_prose(item.text) && !is_quoted(item) && !item.is_empty_word())
        {
            return read_as(
                word,
                "one more label",
                "list only letters, or write a move with a stack as `a, X → Y`",
            );
        }
    }
    let others: FxHashSet<&str> =
        labels().filter(|item| !is_letter(item)).map(|item| item.text).collect();
    let has_letters = labels().any(is_letter);
    let item = bare.find(|item| {
        let has_mark = item.text.contains(|next: char| !next.is_alphanumeric() && next != '_');
        let is_mixed = has_mark && item.text.contains(char::is_alphanumeric);
        let is_usual = item.text.len() == 1 && "#$.()+".contains(item.text);
        is_mixed
            || (has_letters && others.len() == 1 && !is_letter(item) && !is_usual)
            || matches!(item.text, "digit" | "letter")
    })?;
    read_as(
        item,
        "one token",
        "list the letters that it stands for, with commas, or write `ε`; if it is a token, quote it",
    )
}

/// A word that is pushed and never popped, or the bottom of the stack pushed on top.
fn odd_stack(directives: &Directives<'_>, arrows: &[Arrow<'_>]) -> Option<Diagnostic> {
    let popped: FxHashSet<&str> =
        arrows.iter().flat_map(|arrow| &arrow.pop).map(|item| item.text).collect();
    let bottom = directives.bottom.as_ref().map(|item| item.text);
    for push in arrows.iter().flat_map(|arrow| &arrow.targets).map(|target| &target.push) {
        let is_idle = |item: &&Item<'_>| {
            !item.is_empty_word()
                && !is_quoted(item)
                && !popped.contains(item.text)
                && Some(item.text) != bottom
        };
        if let Some(item) = push.iter().find(is_idle) {
            let hint = "put spaces between stack symbols, and write `ε` to push nothing";
            return read_as(item, "one stack symbol, which nothing pops", hint);
        }
        if let [top, .., last] = &push[..]
            && Some(top.text) == bottom
            && Some(last.text) != bottom
        {
            return read_as(top, "the new top of the stack", "write what is pushed top first");
        }
    }
    None
}

fn no_way_to_accept(directives: &Directives<'_>, arrows: &[Arrow<'_>]) -> Option<Diagnostic> {
    let plain = |item: &Item<'_>| item.name().ok().map(|name| name.into_owned());
    let mut successors: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for arrow in arrows {
        let targets = arrow.targets.iter().map(|target| plain(&target.state));
        successors.entry(plain(&arrow.from)).or_default().extend(targets);
    }
    let (mut reached, mut pending) =
        (FxHashSet::default(), vec![plain(directives.start.as_ref()?)]);
    while let Some(state) = pending.pop() {
        pending.extend(successors.remove(&state).unwrap_or_default());
        reached.insert(state);
    }
    let item = directives.accepting.first()?;
    let warning = Problem::Useless
        .warning("no move leads from the initial state to a final one, so the language is empty");
    let is_reached = directives.accepting.iter().any(|item| reached.contains(&plain(item)));
    (!is_reached).then(|| warning.at(item.place.clone()).with_hint(super::line::SHAPE))
}
