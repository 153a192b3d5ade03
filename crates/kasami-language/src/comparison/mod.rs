//! Equality, inclusion and overlap of two languages, from the cheapest method up.

mod claim;
mod derivations;
mod layers;
mod proofs;

use std::cell::LazyCell;

use kasami_core::{Budget, Grammar, LimitExceeded};
use kasami_lr::Plain;

use crate::binary::BinaryForm;
use crate::{Answer, Method, Search, Word, covering, fingerprints};
use claim::Claim;

/// A word that is in one of two languages and not in the other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The word.
    pub word: Word,
    /// The language that has it.
    pub side: Side,
}

/// One of two languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The one that was given first.
    First,
    /// The other.
    Second,
}

impl Search<'_> {
    /// Looks for the shortest word that is in just one of two languages. Weights do not count.
    ///
    /// There is proved to be none if the grammars are the same up to renaming, both give finite
    /// automata, or each derives the rules of the other. Otherwise fingerprints compare them in
    /// cubic time, for as long as each word has as many trees in both. After that come the sets of
    /// words, and at last random words.
    ///
    /// # Errors
    ///
    /// If a limit leaves no room to begin, or to parse a witness.
    pub fn difference(
        &self,
        first: &Grammar,
        second: &Grammar,
    ) -> Result<Answer<Difference>, LimitExceeded> {
        self.refute(Claim::Equal, [first, second])
    }

    /// Like [`difference`](Self::difference), for the words that only the first language has.
    /// The answer is exact if the second grammar gives a finite automaton.
    ///
    /// # Errors
    ///
    /// If a limit leaves no room to begin, or to parse a witness.
    pub fn excess(&self, first: &Grammar, second: &Grammar) -> Result<Answer<Word>, LimitExceeded> {
        Ok(self.refute(Claim::Included, [first, second])?.map(|found| found.word))
    }

    /// Looks for the shortest word that is in both languages.
    ///
    /// There is proved to be none if either grammar gives a finite automaton, or one language is
    /// finite and all of it has been searched.
    ///
    /// # Errors
    ///
    /// If a limit leaves no room to begin, or to parse a witness.
    pub fn overlap(
        &self,
        first: &Grammar,
        second: &Grammar,
    ) -> Result<Answer<Word>, LimitExceeded> {
        Ok(self.refute(Claim::Disjoint, [first, second])?.map(|found| found.word))
    }

    fn refute(&self, claim: Claim, grammars: [&Grammar; 2]) -> crate::Result<Answer<Difference>> {
        let [first, second] = grammars.map(|grammar| Plain::rules_for(grammar, self.limits()));
        let (first, second) = (first?, second?);
        self.run("comparing the languages", |budget| {
            self.by_any_method(claim, [&first, &second], budget)
        })
    }

    fn by_any_method(
        &self,
        claim: Claim,
        grammars: [&Grammar; 2],
        budget: &mut Budget<'_>,
    ) -> crate::Result<Answer<Difference>> {
        let parsers = LazyCell::new(|| grammars.map(|grammar| self.parser(grammar)));
        let test = |word: &[&str]| {
            let holders = [parsers[0].accepts(word)?, parsers[1].accepts(word)?];
            Ok(claim.is_refuted_by(holders).then(|| Difference {
                word: word.iter().copied().map(String::from).collect(),
                side: if holders[0] { Side::First } else { Side::Second },
            }))
        };
        if claim != Claim::Disjoint && proofs::are_renamings(grammars, budget) {
            return Ok(Answer::proved(Method::Renaming));
        }
        match budget.share(20, |budget| proofs::by_automata(claim, grammars, budget)) {
            Some(None) => Ok(Answer::proved(Method::Automata)),
            Some(Some(word)) if word.len() as u64 > self.max_length() => {
                Ok(Answer::none_up_to(self.max_length(), Method::Automata))
            }
            Some(Some(word)) => confirmed(&word, Method::Automata, &test),
            None if budget.share(10, |budget| proofs::by_derivations(claim, grammars, budget)) => {
                Ok(Answer::proved(Method::Derivations))
            }
            None => self.by_length(claim, &BinaryForm::new(&grammars, budget)?, budget, &test),
        }
    }

    fn by_length(
        &self,
        claim: Claim,
        form: &BinaryForm,
        budget: &mut Budget<'_>,
        test: &WitnessTest<'_>,
    ) -> crate::Result<Answer<Difference>> {
        let mut method =
            if claim == Claim::Disjoint { Method::WordSets } else { Method::Fingerprints };
        if claim.is_refuted_by([0, 1].map(|root| !form.roots[root].empty.is_zero())) {
            return confirmed(&[], Method::WordSets, test);
        }
        let lengths = claim.lengths(form);
        if lengths.is_empty() {
            return Ok(Answer::proved(Method::WordSets));
        }
        let last = self.max_length().min(*lengths.end());
        if last < *lengths.start() {
            return Ok(Answer::none_up_to(last, Method::WordSets));
        }
        budget.reach(*lengths.start());

        if method == Method::Fingerprints {
            match budget.share(95, |budget| fingerprints::first_difference(form, last, budget)) {
                Ok(None) if last < *lengths.end() => return Ok(Answer::none_up_to(last, method)),
                Ok(Some(word)) => {
                    if let Some(found) = test(&form.classes.tokens(&word).collect::<Vec<_>>())? {
                        return Ok(Answer::found(found, word.len(), budget.reached(), method));
                    }
                }
                // The sets may yet make a proof of it.
                Ok(None) => budget.reach(self.asked_length().unwrap_or(last).saturating_add(1)),
                Err(_) => {}
            }
        }

        let cleared = budget.reached();
        let search = |budget: &mut Budget<'_>| {
            let word = layers::first_witness(claim, form, last, budget)?;
            word.map(|word| form.spell(&word, budget)).transpose()
        };
        let exceeded = match budget.share(self.complete_share(), search) {
            Ok(Some(word)) => return confirmed(&word, Method::WordSets, test),
            Ok(None) if last == *lengths.end() => return Ok(Answer::proved(Method::WordSets)),
            Ok(None) => return Ok(Answer::none_up_to(last, Method::WordSets)),
            Err(exceeded) => exceeded,
        };
        if budget.reached() > cleared {
            method = Method::WordSets;
        }
        Ok(match covering::shortest_witness(form, last, budget, test) {
            Some((found, length)) => {
                Answer::found(found, length, budget.reached(), Method::Sampling)
            }
            None => self.given_up(exceeded, method, budget),
        })
    }
}

/// Parses a word with both grammars, and says whether it is a witness.
type WitnessTest<'a> = dyn Fn(&[&str]) -> crate::Result<Option<Difference>> + 'a;

/// The answer for a witness that is known to be shortest.
fn confirmed(
    word: &[String],
    method: Method,
    test: &WitnessTest<'_>,
) -> crate::Result<Answer<Difference>> {
    let found = test(&word.iter().map(String::as_str).collect::<Vec<_>>())?;
    Ok(Answer::found(found.expect("the parser agrees"), word.len(), u64::MAX, method))
}
