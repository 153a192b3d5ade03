//! Listing the words of a language.

use std::cmp::Reverse;
use std::iter::Chain;
use std::ops::RangeInclusive;

use kasami_core::{Grammar, LimitExceeded, Limits};

use crate::Word;
use crate::budget::Budget;
use crate::kinds::Run;
use crate::network::Network;
use crate::sets::{Repeats, SetId, Sets, Store};

/// The distinct words of a language: shortest first, and then in dictionary order.
///
/// Nothing is done for a length until its first word is asked for. If a limit is reached then, the
/// error is the last item.
#[derive(Debug)]
pub struct Words {
    network: Network,
    sets: Sets,
    budget: Budget<'static>,
    lengths: Chain<std::option::IntoIter<u64>, RangeInclusive<u64>>,
    /// The last word, and for each of its positions the tokens that have yet to stand there.
    word: Word,
    choices: Vec<Vec<Choice>>,
    has_failed: bool,
}

/// The tokens of a run from some index on, and the words that can follow them.
#[derive(Debug)]
struct Choice {
    run: Run,
    index: u64,
    rest: SetId,
}

impl Words {
    /// The words of at most `max_length` tokens.
    ///
    /// # Errors
    ///
    /// If the grammar has so many overlapping classes that telling them apart passes a limit.
    pub fn new(grammar: &Grammar, max_length: u64, limits: &Limits) -> Result<Self, LimitExceeded> {
        let mut budget = Budget::new("listing the words", limits);
        let network = Network::new(&[grammar], &mut budget)?;
        let (shortest, longest) = network.lengths().into_inner();
        Ok(Self {
            sets: Sets::new(&network, Repeats::Merge, &mut budget)?,
            lengths: Some(0).into_iter().chain(shortest..=longest.min(max_length)),
            network,
            budget,
            word: Word::new(),
            choices: Vec::new(),
            has_failed: false,
        })
    }

    fn advance(&mut self) -> Result<bool, LimitExceeded> {
        let mut rest = loop {
            if let Some(rest) = self.next_choice() {
                break rest;
            }
            let Some(length) = self.lengths.next() else { return Ok(false) };
            self.sets.reach(&self.network, length, &mut self.budget)?;
            if let Some(words) = self.sets.of(&self.network.roots[0], length) {
                self.budget.keep::<[Choice; 4]>(length - self.word.len() as u64)?;
                break words;
            }
        };
        while rest != Store::epsilon() {
            self.choices.push(self.choices_of(rest));
            rest = self.next_choice().expect("no set is empty");
        }
        Ok(true)
    }

    /// Changes the last token that can still change, and gives what can follow it.
    fn next_choice(&mut self) -> Option<SetId> {
        while self.choices.pop_if(|choices| choices.is_empty()).is_some() {}
        let position = self.choices.len().checked_sub(1)?;
        let choices = &mut self.choices[position];
        let choice = choices.last_mut()?;
        self.word.truncate(position);
        self.word.push(choice.run.token(choice.index));
        choice.index += 1;
        let rest = choice.rest;
        choices.pop_if(|choice| choice.index == choice.run.len());
        Some(rest)
    }

    /// The first is last.
    fn choices_of(&self, set: SetId) -> Vec<Choice> {
        let mut choices = Vec::new();
        for &(kind, rest) in self.sets.store.edges(set) {
            let runs = self.network.kinds.get(kind).runs().iter();
            choices.extend(runs.map(|run| Choice { run: run.clone(), index: 0, rest }));
        }
        choices.sort_by_cached_key(|choice| Reverse(choice.run.token(0)));
        choices
    }
}

impl Iterator for Words {
    type Item = Result<Word, LimitExceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        let advanced = self.advance();
        self.has_failed = advanced.is_err();
        advanced.map(|has_word| has_word.then(|| self.word.clone())).transpose()
    }
}
