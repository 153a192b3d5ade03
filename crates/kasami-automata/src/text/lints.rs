//! Lines that are well formed, and probably not what their author meant.

use std::borrow::Cow;

use kasami_core::{Alphabet, Code, Diagnostic, Problem};
use rustc_hash::{FxHashMap, FxHashSet};

use super::directives::Directives;
use super::line::{Arrow, Item};

/// The first label that makes an automaton nondeterministic.
pub(super) fn first_choice(arrows: &[Arrow<'_>], alphabet: &Alphabet) -> Option<Diagnostic> {
    let mut targets = FxHashMap::default();
    let mut is_choice = |arrow: &Arrow<'_>, label: &Item<'_>| {
        let Some(terminal) = label.label().ok()? else { return Some("an ε-move") };
        let name = |item: &Item<'_>| item.name().ok().map(Cow::into_owned);
        let mut pairs = (alphabet.letters_in(&terminal).into_iter()).flat_map(|letter| {
            arrow.targets.iter().map(move |target| (letter, name(&target.state)))
        });
        let clash = pairs.any(|(letter, to)| {
            *targets.entry((name(&arrow.from), letter)).or_insert_with(|| to.clone()) != to
        });
        clash.then_some("a second move from one state on one token")
    };
    let mut labels = arrows.iter().flat_map(|arrow| arrow.labels.iter().map(move |it| (arrow, it)));
    labels.find_map(|(arrow, label)| {
        let error = label.error(
            Problem::NotDeterministic,
            format!("a `%dfa` cannot have {}", is_choice(arrow, label)?),
        );
        Some(error.with_hint("if that is meant, begin the file with `%nfa`"))
    })
}

/// A state that no move leaves and that does not accept is most often a misspelling, or a misreading.
pub(super) fn dead_end(directives: &Directives<'_>, arrows: &[Arrow<'_>]) -> Option<Diagnostic> {
    let Directives { accepting, states, rows, .. } = directives;
    let sources = arrows.iter().map(|arrow| &arrow.from);
    let known: FxHashSet<_> = sources
        .chain(accepting)
        .chain(states)
        .chain(rows)
        .filter_map(|item| item.name().ok())
        .collect();
    let is_trap = |name: &str| {
        ["dead", "trap", "sink", "err", "rej", "fail"]
            .iter()
            .any(|word| name.to_lowercase().contains(word))
    };
    let mut targets = arrows.iter().flat_map(|arrow| &arrow.targets).map(|target| &target.state);
    let item = targets
        .find(|item| item.name().is_ok_and(|name| !known.contains(&name) && !is_trap(&name)))?;
    let warning = Problem::Useless
        .warning(format!("no move leaves {}, and it does not accept", Code(item.text)));
    Some(
        warning
            .at(item.place.clone())
            .with_hint("check its spelling; if it is a trap, list all the states after `%states`"),
    )
}

/// A label such as `other`, where all the rest are single characters or classes.
pub(super) fn wildcard(arrows: &[Arrow<'_>]) -> Option<Diagnostic> {
    const WORDS: [&str; 8] =
        ["other", "others", "otherwise", "else", "any", "anything", "all", "default"];
    let is_wild = |item: &&Item<'_>| WORDS.iter().any(|word| item.text.eq_ignore_ascii_case(word));
    let mut labels = arrows.iter().flat_map(|arrow| &arrow.labels);
    let item = labels.clone().find(is_wild)?;
    let is_letter = |item: &Item<'_>| item.text.chars().count() == 1 || item.text.starts_with('[');
    labels.all(|label| is_wild(&label) || is_letter(label)).then(|| {
        Problem::DoubtfulSymbol
            .warning(format!("{} is read as one token", Code(item.text)))
            .at(item.place.clone())
            .with_hint("list the letters that it stands for, or quote it if it is a token")
    })
}

/// A symbol that is popped and never on the stack, or that looks like several or like a comment.
pub(super) fn doubtful_stack_symbol(
    directives: &Directives<'_>,
    arrows: &[Arrow<'_>],
) -> Option<Diagnostic> {
    let pops = || arrows.iter().flat_map(|arrow| &arrow.pop).filter(|item| !item.is_empty_word());
    let pushes = || {
        let pushed = arrows.iter().flat_map(|arrow| &arrow.targets).flat_map(|target| &target.push);
        pushed.chain(&directives.bottom).filter(|item| !item.is_empty_word())
    };
    let popped: FxHashSet<_> = pops().filter_map(|item| item.name().ok()).collect();
    let pushed: FxHashSet<_> = pushes().filter_map(|item| item.name().ok()).collect();
    let is_packed = |text: &str| text.chars().all(|it| popped.contains(&*it.to_string()));
    let (item, kind, problem, hint) = pushes()
        .find(|item| {
            item.name().is_ok_and(|name| name == item.text)
                && !popped.contains(item.text)
                && (item.text.starts_with('#') || is_packed(item.text))
        })
        .map(|item| {
            (
                item,
                Problem::DoubtfulSymbol,
                "is one stack symbol, which nothing pops",
                "put spaces between symbols, and a comment on a line of its own",
            )
        })
        .or_else(|| {
            let item = pops().find(|item| item.name().is_ok_and(|name| !pushed.contains(&name)))?;
            Some((
                item,
                Problem::Useless,
                "is popped, but is never on the stack",
                "the stack starts empty, unless a line such as `%stack Z` fills it",
            ))
        })?;
    Some(
        kind.warning(format!("{} {problem}", Code(item.text)))
            .at(item.place.clone())
            .with_hint(hint),
    )
}
