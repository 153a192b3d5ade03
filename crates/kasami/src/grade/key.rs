//! Holding an answer to a reference, and to labelled words.

use std::borrow::Cow;

use kasami_core::analysis::ShortestWords;
use kasami_core::{Grammar, GrammarBuilder, Limit, Limits};
use kasami_language::{Side, Tallies, Word};
use kasami_lr::Plain;

use super::edit::{self, Trial};
use super::{
    Counts, Detail, Feedback, LabelledWords, Mistake, Options, Row, TestResults, Verdict, note,
};
use crate::check::{Findings, examine};
use crate::compare::{Comparison, Lexers, difference, lexers};
use crate::search::USUAL_EFFORT;
use crate::spelling::{Spelling, token_mismatch};
use crate::{Document, Parser, Result};

/// The effort for each symbol of the two grammars. It makes a hundredth of a second for homework,
/// and the usual effort for a programming language.
const STEPS_PER_SYMBOL: u64 = 300_000;
const LEAST_STEPS: u64 = 15_000_000;

/// How far beyond the reference's shortest word the words are counted.
const COUNTED_LENGTHS: u64 = 12;
/// The words that feedback shows each way.
const EXAMPLES: usize = 3;

pub(super) fn effort(grammars: &[&Grammar]) -> u64 {
    let size: usize = grammars.iter().map(|grammar| grammar.size().symbols).sum();
    (size as u64 * STEPS_PER_SYMBOL).clamp(LEAST_STEPS, USUAL_EFFORT)
}

/// The right answer, with its precedence applied once for all submissions.
#[derive(Clone, Debug)]
pub(super) struct Reference {
    pub(super) document: Document,
    plain: Option<Grammar>,
}

impl Reference {
    pub(super) fn new(document: Document, options: &Options) -> Self {
        // If a limit is reached here, each comparison reaches it again and says so in its row.
        let plain = match Plain::rules_for(document.grammar(), &options.search.limits) {
            Ok(Cow::Owned(plain)) => Some(plain),
            _ => None,
        };
        Self { document, plain }
    }
}

/// An answer beside its reference.
pub(super) struct Pair<'a> {
    pub(super) reference: &'a Reference,
    pub(super) answer: &'a Document,
    pub(super) options: &'a Options,
}

impl Pair<'_> {
    fn grammars(&self) -> [&Grammar; 2] {
        [self.reference.document.grammar(), self.answer.grammar()]
    }

    /// The same languages, as they are searched.
    fn searched(&self) -> [&Grammar; 2] {
        let [reference, answer] = self.grammars();
        [self.reference.plain.as_ref().unwrap_or(reference), answer]
    }

    /// Gives the row its verdict.
    pub(super) fn compare(&self, row: &mut Row) -> Result<()> {
        let [reference, answer] = self.grammars();
        let found = self.difference(self.options.ignore_empty)?;
        if found.lexers.is_some_and(|lexers| lexers != Lexers::Same) {
            row.notes.extend(found.about_lexers());
        }
        row.method = Some(found.grounds.method.name());
        row.checked_length = found.grounds.checked_length;
        row.verdict = if found.grounds.proved { Verdict::Equal } else { Verdict::Agree };
        row.limit = found.grounds.limit;
        if let (Some(witness), Some(side)) = (found.witness, found.side) {
            if witness.is_empty()
                && let Ok(rest) = self.difference(true)
                && rest.witness.is_none()
                && rest.grounds.limit.is_none()
            {
                row.only_empty = Some(rest.grounds);
            }
            let shortest = found.grounds.shortest == Some(true);
            row.verdict = Verdict::Different;
            row.mistake =
                Some(Mistake::new(witness, side, shortest, Spelling::of(&self.grammars())));
            let pair = [("this file", answer), ("the reference", reference)];
            row.notes.extend(token_mismatch(pair).map(|mismatch| note(&mismatch, None)));
            if self.has_two_lexers()
                && (self.options.score || self.options.feedback != Detail::None)
            {
                row.doubtful = true;
                row.notes.push("scores and feedback match tokens by their names".to_owned());
            }
        }
        Ok(())
    }

    /// Whether one token's name may stand for other texts in the answer than in the reference.
    fn has_two_lexers(&self) -> bool {
        matches!(self.grammars().map(Grammar::lexer), [Some(own), Some(other)] if own != other)
    }

    fn difference(&self, ignore_empty: bool) -> Result<Comparison> {
        if !self.has_two_lexers() {
            return self.difference_of_rules(self.searched(), ignore_empty);
        }
        let (documents, sides) =
            ([&self.reference.document, self.answer], [Side::First, Side::Second]);
        lexers::compare(documents, &sides, &self.options.search.limits, |grammars| {
            self.difference_of_rules(grammars, ignore_empty)
        })
    }

    fn difference_of_rules(
        &self,
        grammars: [&Grammar; 2],
        ignore_empty: bool,
    ) -> Result<Comparison> {
        let search = &self.options.search;
        let mut compared = grammars.map(Cow::Borrowed);
        if ignore_empty {
            let has_empty = grammars.map(|grammar| shortest_length(grammar) == Some(0));
            if has_empty[0] != has_empty[1] {
                let lacking = usize::from(has_empty[0]);
                compared[lacking] = Cow::Owned(with_empty_word(grammars[lacking], &search.limits)?);
            }
        }
        difference([&compared[0], &compared[1]], effort(&self.grammars()), search)
    }

    /// Counts the words of each length as far as the effort goes, and lists the first wrong ones.
    pub(super) fn count(&self, mistake: &Mistake) -> Result<(Vec<Counts>, Feedback)> {
        let (grammars, Options { search, ignore_empty, .. }) = (self.grammars(), self.options);
        let mut limits = search.limits;
        if !limits.has_own_steps() {
            limits = limits.with(Limit::Steps, 4 * effort(&grammars));
        }
        let first = shortest_length(grammars[0]).unwrap_or(0);
        let mut counts = Vec::new();
        let mut feedback = Feedback::new(mistake.spelling);
        // One more, since the first may be an empty word that is ignored.
        for tally in Tallies::new(self.searched(), EXAMPLES + 1, &limits)? {
            let mut tally = match tally {
                Ok(tally) => tally,
                Err(exceeded) if counts.len() as u64 > first && !exceeded.is_cancelled() => break,
                Err(exceeded) => return Err(exceeded.into()),
            };
            let length = tally.length;
            if length > 0 || !ignore_empty {
                feedback.wrongly_rejected.append(&mut tally.examples[0]);
                feedback.wrongly_accepted.append(&mut tally.examples[1]);
                counts.push(Counts::from(tally));
            }
            if length == first.saturating_add(COUNTED_LENGTHS) {
                break;
            }
        }
        let is_unseen =
            feedback.wrongly_rejected.is_empty() && feedback.wrongly_accepted.is_empty();
        if is_unseen && self.has_two_lexers() {
            // The fault is the lexer's, and counts of tokens would make nothing of it.
            counts.clear();
        }
        let alike = feedback.words_mut(mistake.is_of_reference());
        if alike.is_empty() {
            alike.push(mistake.witness.clone());
        }
        feedback.keep_shortest(EXAMPLES);
        Ok((counts, feedback))
    }

    /// An edit after which no difference is found and every requirement is met.
    pub(super) fn edit(&self, feedback: &Feedback) -> Result<Option<String>> {
        let Options { search, require, ignore_empty, .. } = self.options;
        let missing = feedback.wrongly_rejected.iter().map(|word| (word.clone(), true));
        let extra = feedback.wrongly_accepted.iter().map(|word| (word.clone(), false));
        let probes = missing.chain(extra).collect();
        edit::find(
            self.answer,
            self.reference.document.grammar(),
            probes,
            &search.limits,
            |answer| {
                let pair = Pair { answer, ..*self };
                let found = pair.difference(*ignore_empty)?;
                let is_right = found.witness.is_none()
                    && found.grounds.limit.is_none()
                    && examine(
                        &Findings::about(answer, search.limits),
                        require,
                        effort(&pair.grammars()),
                        search.max_length,
                    )?
                    .unmet
                    .is_empty();
                let probe = found.witness.map(|word| (word, found.side == Some(Side::First)));
                Ok(if is_right { Trial::Right } else { Trial::Wrong(probe) })
            },
        )
    }
}

/// Runs an answer on labelled words. A failure makes the row `different`, if it is not yet.
pub(super) fn run_tests(
    tests: &LabelledWords,
    answer: &Document,
    options: &Options,
    row: &mut Row,
) -> Result<(Vec<Counts>, Feedback)> {
    let parser = Parser::within(answer, options.search.limits);
    let (alphabet, spelling) = (answer.grammar().alphabet(), Spelling::of(&[answer.grammar()]));
    let (mut counts, mut feedback) = (Counts::default(), Feedback::new(spelling));
    let mut results = TestResults { passed: 0, total: 0 };
    for word in tests.words.iter().filter(|word| !(options.ignore_empty && word.text.is_empty())) {
        let is_accepted = parser.accepts_text(&word.text)?;
        *match (is_accepted, word.is_member) {
            (true, true) => &mut counts.rightly_accepted,
            (false, false) => &mut counts.rightly_rejected,
            (true, false) => &mut counts.wrongly_accepted,
            (false, true) => &mut counts.wrongly_rejected,
        } += 1u8;
        results.total += 1;
        if is_accepted == word.is_member {
            results.passed += 1;
        } else {
            let tokens: Word =
                answer.tokens_of(&word.text, &alphabet).iter().map(String::from).collect();
            feedback.words_mut(word.is_member).push(tokens);
        }
    }
    row.tests = Some(results);
    feedback.keep_shortest(EXAMPLES);
    let firsts = [
        feedback.wrongly_rejected.first().map(|word| (word, Side::First)),
        feedback.wrongly_accepted.first().map(|word| (word, Side::Second)),
    ];
    if row.mistake.is_none()
        && let Some((word, side)) = firsts.into_iter().flatten().min_by_key(|(word, _)| word.len())
    {
        row.verdict = Verdict::Different;
        row.mistake = Some(Mistake::new(word.clone(), side, false, spelling));
    }
    Ok((vec![counts], feedback))
}

fn shortest_length(grammar: &Grammar) -> Option<u64> {
    ShortestWords::new(grammar).length(&[grammar.start().into()])
}

fn with_empty_word(grammar: &Grammar, limits: &Limits) -> Result<Grammar> {
    let plain = Plain::rules_for(grammar, limits)?;
    let mut builder = GrammarBuilder::with_symbols_of(&plain);
    let start = builder.fresh_nonterminal("S");
    builder.rule(start, [plain.start().into()]);
    builder.rule(start, []);
    for rule in plain.rules() {
        builder.keep(rule);
    }
    Ok(builder.build(start))
}
