//! Minimisation as it is taught: Moore's rounds, each of which splits the blocks of the last.

use kasami_core::id::{Id, IdVec};
use kasami_core::{Budget, LetterId, LimitExceeded, Limits};

use crate::{Dfa, Interner, StateId};

/// How the states of an automaton are found to be equivalent or not.
#[derive(Clone, Debug)]
pub struct Rounds {
    complete: Dfa,
    reachable: Vec<StateId>,
    /// For each round, the number of each reachable state's block.
    blocks: Vec<IdVec<StateId, usize>>,
}

impl Dfa {
    /// The rounds that lead to the [minimal automaton](Self::minimise). They take quadratic time.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn rounds(&self, limits: &Limits) -> Result<Rounds, LimitExceeded> {
        let mut budget = Budget::new("the rounds of minimisation", limits);
        let complete = self.complete(limits)?;
        let targets = |from| complete.moves(from).iter().map(|&(_, to)| to);
        let is_reached = complete.states.reached([complete.states.start()], targets);
        let reachable: Vec<StateId> = complete.states.iter().filter(|&id| is_reached[id]).collect();
        let mut blocks: Vec<IdVec<StateId, usize>> = Vec::new();
        let mut block_count = 0;
        loop {
            budget.look_up(reachable.len() * (1 + complete.alphabet.len()))?;
            budget.keep::<usize>(complete.states.count() as u64)?;
            let (mut signatures, mut next) = (Interner::default(), complete.states.table(0));
            for &state in &reachable {
                let signature: Vec<usize> = match blocks.last() {
                    None => vec![complete.states.is_accepting(state).into()],
                    Some(last) => {
                        [state].into_iter().chain(targets(state)).map(|id| last[id]).collect()
                    }
                };
                next[state] = signatures.insert_full(signature).0;
            }
            if std::mem::replace(&mut block_count, signatures.len()) == signatures.len() {
                return Ok(Rounds { complete, reachable, blocks });
            }
            blocks.push(next);
        }
    }
}

impl Rounds {
    /// The automaton that the rounds are about: the given one, with a trap state if it needs one.
    pub fn automaton(&self) -> &Dfa {
        &self.complete
    }

    /// The states that no word reaches, which are in no block.
    pub fn unreachable(&self) -> impl Iterator<Item = StateId> {
        self.complete.states.iter().filter(|state| self.reachable.binary_search(state).is_err())
    }

    /// The blocks after each round. In round n, two states share one if no word of up to n tokens
    /// tells them apart. Those of the last are the states of the minimal automaton and its trap.
    pub fn partitions(&self) -> impl Iterator<Item = Vec<Vec<StateId>>> {
        self.blocks.iter().map(|numbers| {
            let mut blocks: Vec<Vec<StateId>> = Vec::new();
            for &state in &self.reachable {
                blocks.resize(blocks.len().max(numbers[state] + 1), Vec::new());
                blocks[numbers[state]].push(state);
            }
            blocks
        })
    }

    /// A shortest word that just one of two reachable states accepts, unless they are equivalent.
    pub fn telling_word(&self, mut first: StateId, mut second: StateId) -> Option<Vec<LetterId>> {
        let round = self.blocks.iter().position(|numbers| numbers[first] != numbers[second])?;
        let mut word = Vec::new();
        for earlier in self.blocks[..round].iter().rev() {
            let mut moves = self.complete.moves(first).iter().zip(self.complete.moves(second));
            let (own, other) = moves.find(|(own, other)| earlier[own.1] != earlier[other.1])?;
            word.push(own.0);
            (first, second) = (own.1, other.1);
        }
        Some(word)
    }

    /// The state of the minimal automaton that each reachable state becomes. One that accepts no
    /// word becomes none, unless it is the initial one.
    pub fn images(&self, minimal: &Dfa) -> Vec<Option<StateId>> {
        let mut images = self.complete.states.table(None);
        let mut pending = vec![(self.complete.states.start(), minimal.states.start())];
        while let Some((own, image)) = pending.pop() {
            if images[own].replace(image).is_none() {
                for &(letter, to) in minimal.moves(image) {
                    pending.push((self.complete.moves(own)[letter.index()].1, to));
                }
            }
        }
        images.into_values()
    }
}
