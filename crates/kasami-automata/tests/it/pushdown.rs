//! Pushdown automata, against their configurations.

use std::collections::BTreeSet;

use kasami_automata::{Acceptance, Pda, PdaBuilder, PdaTransition, StackSymbolId, StateId};
use kasami_core::{Limits, Split, analysis};
use kasami_testkit::{Word, all_words, arbitrary_grammar, language, seeded};
use proptest::prelude::*;

use crate::support::arbitrary_pda;

/// A state, the tokens read, and the stack from the top.
type Configuration = (StateId, usize, Vec<StackSymbolId>);

fn initial(pda: &Pda) -> Configuration {
    (pda.states().start(), 0, Vec::from_iter(pda.bottom()))
}

fn after(
    (state, read, stack): &Configuration,
    step: PdaTransition<'_>,
    word: &Word,
) -> Option<Configuration> {
    let fits = step.label.is_none_or(|label| word.get(*read).is_some_and(|it| label.matches(it)));
    let below = stack.strip_prefix(step.pop).filter(|_| fits && *state == step.from)?;
    Some((step.to, read + usize::from(step.label.is_some()), [step.push, below].concat()))
}

fn is_accepting(pda: &Pda, (state, read, stack): &Configuration, word: &Word) -> bool {
    let by_state = pda.acceptance() == Acceptance::FinalState;
    *read == word.len()
        && if by_state { pda.states().is_accepting(*state) } else { stack.is_empty() }
}

/// Whether some run accepts without the stack ever passing five symbols.
fn accepts_in_small_space(pda: &Pda, word: &Word) -> bool {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![initial(pda)]);
    while let Some(current) = pending.pop() {
        if current.2.len() <= 5 && seen.insert(current.clone()) {
            pending.extend(pda.transitions().filter_map(|step| after(&current, step, word)));
        }
    }
    seen.iter().any(|reached| is_accepting(pda, reached, word))
}

proptest! {
    #![proptest_config(seeded(150))]

    /// A bounded search proves that no word is missing, and a replayed run that none is extra.
    #[test]
    fn the_grammar_has_the_words_that_have_runs(pda in arbitrary_pda()) {
        let limits = Limits::default();
        let grammar = pda.to_grammar(&limits).unwrap();
        prop_assert_eq!(analysis::useless(&grammar), []);
        let words = language(&grammar, 3);
        for word in all_words("ab", 3) {
            let run = pda.run(&word, &limits).unwrap();
            prop_assert_eq!(run.is_some(), words.contains(&word));
            match run {
                None => prop_assert!(!accepts_in_small_space(&pda, &word)),
                Some(run) => {
                    let end = run.into_iter().try_fold(initial(&pda), |at, step| after(&at, step, &word));
                    prop_assert!(end.is_some_and(|end| is_accepting(&pda, &end, &word)));
                }
            }
        }
    }

    #[test]
    fn a_grammar_survives_its_automaton(grammar in arbitrary_grammar()) {
        for &acceptance in Acceptance::ALL {
            let back = Pda::from_grammar(&grammar, acceptance).to_grammar(&Limits::default()).unwrap();
            prop_assert_eq!(language(&back, 4), language(&grammar, 4));
        }
    }
}

#[test]
fn an_empty_stack_does_not_accept_half_a_label() {
    let mut builder = PdaBuilder::new();
    let only = builder.state("q");
    builder.set_split(Split::Chars);
    builder.transition(only, Some("aba".into()), &[], &[], only);
    let grammar = builder.build(only, Acceptance::EmptyStack).to_grammar(&Limits::default());
    let words: Vec<String> =
        language(&grammar.unwrap(), 5).iter().map(|word| word.concat()).collect();
    assert_eq!(words, ["", "aba"]);
}
