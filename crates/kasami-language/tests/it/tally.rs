//! The counts of words on which two languages agree and differ.

use std::collections::BTreeSet;

use kasami_core::analysis::useful_rules;
use kasami_core::{Grammar, Limits};
use kasami_language::{Tallies, Word};
use kasami_testkit::{all_words_for, arbitrary_grammar, language, seeded};
use proptest::prelude::*;

const DEPTH: usize = 5;

fn words_over_tokens_of(grammar: &Grammar) -> Vec<Word> {
    let symbols = || useful_rules(grammar).flat_map(|rule| rule.rhs());
    let occurs = |token: &String| {
        symbols()
            .filter_map(|symbol| symbol.as_terminal())
            .any(|id| grammar.terminal(id).matches(token))
    };
    let mut words = all_words_for(grammar, DEPTH);
    words.retain(|word| word.iter().all(occurs));
    words
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn tallies_agree_with_brute_force(first in arbitrary_grammar(), second in arbitrary_grammar()) {
        let (a, b) = (language(&first, DEPTH), language(&second, DEPTH));
        let (both, only) = (&a & &b, [&a - &b, &b - &a]);
        let familiar = BTreeSet::from_iter(words_over_tokens_of(&first));
        let (neither, foreign) = (&familiar - &(&a | &b), &b - &familiar);
        let mut shown = [0, 0];
        for tally in Tallies::new([&first, &second], 3, &Limits::default())?.take(DEPTH + 1) {
            let tally = tally?;
            let fits = |word: &&Word| word.len() as u64 == tally.length;
            let count = |words: &BTreeSet<Word>| words.iter().filter(fits).count();
            assert_eq!(tally.both, count(&both).into());
            assert_eq!(tally.neither, count(&neither).into());
            assert_eq!(tally.foreign, count(&foreign).into());
            for side in 0..2 {
                let (examples, wrong) = (&tally.examples[side], count(&only[side]));
                assert_eq!(tally.only[side], wrong.into());
                assert!(examples.iter().all(|word| fits(&word) && only[side].contains(word)));
                assert_eq!(examples.is_empty(), wrong == 0 || shown[side] == 3);
                shown[side] += examples.len();
            }
        }
    }
}
