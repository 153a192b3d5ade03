//! The shortest word with two trees.
//!
//! Where two trees part, some node derives one word in two ways, and that word is ambiguous in
//! every context of the node. So each node is searched alone, to the length that its shortest
//! context leaves it.

mod all;
mod fork;

use kasami_core::{Budget, Grammar, LimitExceeded, Tree};
use kasami_cyk::Parser;
use kasami_lr::Plain;

pub use all::Ambiguities;
pub use fork::Fork;

use crate::binary::BinaryForm;
use crate::sets::{Repeat, Repeats, Sets};
use crate::{Answer, LrClass, Method, Search, Word, covering, lr};

/// A word with two trees.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The word.
    pub word: Word,
    /// The first two of its trees.
    pub trees: [Tree; 2],
    /// Where they part.
    pub fork: Fork,
}

impl Search<'_> {
    /// Looks for the shortest word with two trees. Trees that differ only in how they derive ε, or
    /// in how often they go round a cycle, are different.
    ///
    /// There is proved to be none if the useful rules are LR(1), or if the language is finite and
    /// all of it has been searched.
    ///
    /// # Errors
    ///
    /// If a limit leaves no room to begin, or to build the trees of a witness.
    pub fn ambiguity(&self, grammar: &Grammar) -> Result<Answer<Ambiguity>, LimitExceeded> {
        self.run("the search for an ambiguity", |budget| {
            if let Ok(Ok(class)) = budget.share(50, |budget| lr::classify(grammar, budget)) {
                return Ok(Answer::proved(Method::Lr(class)));
            }
            if grammar.precedence().is_strict {
                return Ok(Answer::proved(Method::Lr(LrClass::Lalr1)));
            }
            if !Plain::is_needed(grammar) {
                return self.two_trees(grammar, budget);
            }
            let plain = Plain::new(grammar, self.limits())?;
            if grammar.order().chooses
                && let Ok(Ok(class)) =
                    budget.share(50, |budget| lr::classify(plain.grammar(), budget))
            {
                return Ok(Answer::proved(Method::Lr(class)));
            }
            Ok(self.two_trees(plain.grammar(), budget)?.map(|found| found.written(grammar, &plain)))
        })
    }

    fn two_trees(
        &self,
        grammar: &Grammar,
        budget: &mut Budget<'_>,
    ) -> crate::Result<Answer<Ambiguity>> {
        let form = &BinaryForm::new(&[grammar], budget)?;
        let parser = self.parser(grammar);
        let (method, max_length) = (Method::WordSets, self.max_length());
        let share = self.complete_share();
        let exceeded = match budget.share(share, |budget| shortest(form, max_length, budget)) {
            Ok(Some(word)) => {
                let witness = Ambiguity::of(grammar, &parser, &word)?;
                let witness = witness.expect("the parser agrees with the sets");
                return Ok(Answer::found(witness, word.len(), u64::MAX, method));
            }
            Ok(None) if *form.lengths().end() <= max_length => {
                return Ok(Answer::proved(method));
            }
            Ok(None) => return Ok(Answer::none_up_to(max_length, method)),
            Err(exceeded) => exceeded,
        };
        let test = |word: &[&str]| Ambiguity::of(grammar, &parser, word);
        Ok(match covering::shortest_witness(form, max_length, budget, test) {
            Some((found, length)) => {
                Answer::found(found, length, budget.reached(), Method::Sampling)
            }
            None => self.given_up(exceeded, method, budget),
        })
    }
}

fn shortest(
    form: &BinaryForm,
    max_length: u64,
    budget: &mut Budget<'_>,
) -> crate::Result<Option<Word>> {
    if form.roots[0].empty.is_several() {
        return Ok(Some(Word::new()));
    }
    let (shortest, longest) = form.lengths().into_inner();
    budget.reach(shortest);
    let mut sets = Sets::new(form, Repeats::Report, budget)?;
    for length in shortest..=longest.min(max_length) {
        if let Some(Repeat { node, word }) = sets.reach(form, length, budget)? {
            let word = form.in_context(node, word, budget)?;
            return Ok(Some(form.spell(&word, budget)?));
        }
        budget.reach(length + 1);
    }
    Ok(None)
}

impl Ambiguity {
    /// One of plain rules, in terms of the written ones.
    fn written(self, grammar: &Grammar, plain: &Plain) -> Self {
        let trees = self.trees.map(|tree| plain.written_tree(&tree));
        Self { word: self.word, fork: Fork::between(grammar, &trees), trees }
    }

    fn of(
        grammar: &Grammar,
        parser: &Parser,
        word: &[impl AsRef<str>],
    ) -> crate::Result<Option<Self>> {
        let Ok(forest) = parser.parse(word)? else { return Ok(None) };
        let trees: Vec<Tree> = forest.trees().take(2).collect::<Result<_, _>>()?;
        Ok(trees.try_into().ok().map(|trees| Self {
            word: word.iter().map(|token| token.as_ref().into()).collect(),
            fork: Fork::between(grammar, &trees),
            trees,
        }))
    }
}
