//! Random automata, and their languages by the definition.

use std::collections::BTreeSet;

use kasami_automata::{Acceptance, Nfa, NfaBuilder, Pda, PdaBuilder};
use kasami_core::{CharClass, Terminal};
use kasami_testkit::{Word, all_words};
use proptest::collection::vec;
use proptest::prelude::*;

/// The longest word that the properties look at.
pub(crate) const LENGTH: usize = 5;

/// `a`, `b`, a class that overlaps them, or nothing.
pub(crate) fn arbitrary_label() -> impl Strategy<Value = Option<Terminal>> {
    prop_oneof![
        4 => Just(Some('a'.into())),
        4 => Just(Some('b'.into())),
        1 => Just(CharClass::new(['a'..='b']).map(Terminal::from)),
        2 => Just(None),
    ]
}

/// Up to five states, either without names or with names that a construction might want for its own.
pub(crate) fn arbitrary_nfa() -> impl Strategy<Value = Nfa> {
    let moves = vec((0..5usize, arbitrary_label(), 0..5usize), 0..14);
    (vec(any::<bool>(), 1..=5), moves, 0..10usize).prop_map(|(accepting, moves, start)| {
        let mut builder = NfaBuilder::new();
        let names = ["q1", "S", "trap", "{q1,S}", "a b"];
        let states: Vec<_> = (names[..accepting.len()].iter())
            .map(|name| if start < 5 { builder.state(name) } else { builder.fresh_state() })
            .collect();
        let state = |index: usize| states[index % states.len()];
        (0..states.len()).filter(|&at| accepting[at]).for_each(|at| builder.accept(state(at)));
        for (from, label, to) in moves {
            builder.transition(state(from), label, state(to));
        }
        builder.build(state(start))
    })
}

/// Up to three states, which pop and push up to two symbols at a time.
pub(crate) fn arbitrary_pda() -> impl Strategy<Value = Pda> {
    let stack = || prop_oneof![3 => vec(0..2usize, 0..=1), 1 => vec(0..2usize, 2)];
    let moves = vec((0..3usize, arbitrary_label(), stack(), stack(), 0..3usize), 2..10);
    let acceptance = proptest::sample::select(Acceptance::ALL);
    (moves, vec(0..3usize, 0..3), any::<bool>(), acceptance).prop_map(
        |(moves, accepting, has_bottom, acceptance)| {
            let mut builder = PdaBuilder::new();
            let states = ["p", "end", "S"].map(|name| builder.state(name));
            let symbols = ["Z", "floor"].map(|name| builder.stack_symbol(name));
            accepting.into_iter().for_each(|at| builder.accept(states[at]));
            if has_bottom {
                builder.set_bottom(symbols[1]);
            }
            for (from, label, pop, push, to) in moves {
                let [pop, push] =
                    [pop, push].map(|all| Vec::from_iter(all.into_iter().map(|at| symbols[at])));
                builder.transition(states[from], label, &pop, &push, states[to]);
            }
            builder.build(states[0], acceptance)
        },
    )
}

/// The short words over `a` and `b` that pass a test.
pub(crate) fn words_where(test: impl Fn(&Word) -> bool) -> BTreeSet<Word> {
    all_words("ab", LENGTH).into_iter().filter(test).collect()
}

/// The short words that label a path to an accepting state.
pub(crate) fn paths(nfa: &Nfa) -> BTreeSet<Word> {
    words_where(|word| has_path(nfa, word))
}

pub(crate) fn has_path(nfa: &Nfa, word: &Word) -> bool {
    let mut seen = BTreeSet::new();
    let mut pending = vec![(nfa.states().start(), 0)];
    while let Some((state, at)) = pending.pop() {
        if seen.insert((state, at)) {
            pending.extend(nfa.transitions_from(state).filter_map(|it| match it.label {
                None => Some((it.to, at)),
                Some(label) => label.matches(word.get(at)?).then_some((it.to, at + 1)),
            }));
        }
    }
    nfa.states().accepting().any(|state| seen.contains(&(state, word.len())))
}
