//! A parser that tries every action.

use std::collections::BTreeSet;

use kasami_core::{Grammar, Limits, Tree};
use kasami_lr::{Action, Automaton, Column, Method};
use kasami_testkit::Word;

pub(crate) fn automaton(grammar: &Grammar, method: Method) -> Automaton {
    Automaton::new(grammar, method, &Limits::default()).unwrap()
}

/// The trees of all the runs that the table allows, unless they are too many or too long to try.
pub(crate) fn runs(automaton: &Automaton, word: &Word) -> Option<BTreeSet<Tree>> {
    let grammar = automaton.augmented().grammar();
    let letters: Option<Vec<_>> =
        word.iter().map(|token| automaton.alphabet().letter_of(token)).collect();
    let Some(letters) = letters else { return Some(BTreeSet::new()) };
    let (mut trees, mut steps) = (BTreeSet::new(), 0);
    let mut pending = vec![(vec![automaton.start()], 0, Vec::new())];
    while let Some((stack, read, reductions)) = pending.pop() {
        steps += 1;
        if steps > 3000 || reductions.len() > 100 {
            return None;
        }
        let column = letters.get(read).copied().map_or(Column::End, Column::Letter);
        for action in automaton.actions(stack[stack.len() - 1], column) {
            match action {
                Action::Accept => _ = trees.insert(automaton.augmented().tree(&reductions)),
                Action::Shift(state) => {
                    pending.push(([&stack[..], &[state]].concat(), read + 1, reductions.clone()));
                }
                Action::Reduce(id) => {
                    let rule = grammar.rule(id);
                    let mut stack = stack[..stack.len() - rule.rhs().len()].to_vec();
                    stack.push(automaton.goto(stack[stack.len() - 1], rule.lhs()).unwrap());
                    pending.push((stack, read, [&reductions[..], &[id]].concat()));
                }
            }
        }
    }
    Some(trees)
}
