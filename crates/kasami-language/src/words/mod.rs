//! Listing the words of a language.

mod chart;

use std::ops::RangeInclusive;

use kasami_core::id::{Id, IdLists};
use kasami_core::{Budget, Grammar, Limits};
use kasami_lr::Plain;

use crate::binary::BinaryForm;
use crate::classes::{ClassId, Run};
use crate::inside::InsideTable;
use crate::{Result, Word};
use chart::Chart;

const TASK: &str = "listing the words";

/// The distinct words of a language: shortest first, and then in dictionary order.
///
/// Each word is found when it is asked for, in polynomial time and memory, however many words and
/// trees there are. The limits hold for each word. If one is reached, the error is the last item.
#[derive(Debug)]
pub struct Words {
    form: BinaryForm,
    limits: Limits,
    /// Whether a node has a word of a length, and what finding that out has cost.
    has_words: InsideTable<bool>,
    budget: Budget<'static>,
    /// All the tokens in order, and the places of each class among them.
    dictionary: Vec<(ClassId, Run)>,
    places: IdLists<ClassId, usize>,

    owes_empty_word: bool,
    /// The lengths that have not been begun; none after an error.
    lengths: Option<RangeInclusive<u64>>,
    length: usize,
    word: Word,
    cursors: Vec<Cursor>,
    chart: Chart,
    /// The prefix that the chart is for. Tokens of the same classes need no new one.
    charted: Vec<ClassId>,
}

/// The tokens that have yet to stand at one position.
#[derive(Debug)]
struct Cursor {
    /// Places in the dictionary, the first last.
    runs: Vec<usize>,
    /// How many tokens of the first have been used.
    used: u64,
}

impl Words {
    /// The words of at most `max_length` tokens.
    ///
    /// # Errors
    ///
    /// If the grammar has so many overlapping classes that telling them apart passes a limit.
    pub fn new(grammar: &Grammar, max_length: u64, limits: &Limits) -> Result<Self> {
        let mut budget = Budget::new(TASK, limits);
        let form = BinaryForm::new(&[&*Plain::rules_for(grammar, limits)?], &mut budget)?;
        let (classes, (shortest, longest)) = (&form.classes, form.lengths().into_inner());
        let mut dictionary: Vec<(ClassId, Run)> = ClassId::up_to(classes.len())
            .flat_map(|class| classes.get(class).runs().iter().map(move |run| (class, run.clone())))
            .collect();
        dictionary.sort_by_cached_key(|(_, run)| run.token(0));
        Ok(Self {
            limits: *limits,
            has_words: InsideTable::new(&form, 0, &budget)?,
            budget,
            places: IdLists::new(
                classes.len(),
                dictionary.iter().map(|&(class, _)| class).zip(0..),
            ),
            dictionary,
            owes_empty_word: !form.roots[0].empty.is_zero(),
            lengths: Some(shortest..=longest.min(max_length)),
            length: 0,
            word: Word::new(),
            cursors: Vec::new(),
            chart: Chart::default(),
            charted: Vec::new(),
            form,
        })
    }

    /// Makes the next word, if there is one.
    fn advance(&mut self) -> Result<bool> {
        let budget = &mut Budget::new(TASK, &self.limits);
        while self.cursors.pop_if(|cursor| cursor.runs.is_empty()).is_some() {}
        if self.cursors.is_empty() && !self.begin_next_length(budget)? {
            return Ok(false);
        }
        loop {
            let (position, class) = self.change_last_token();
            if position + 1 == self.length {
                return Ok(true);
            }
            if self.charted.get(position) != Some(&class) {
                self.chart.scan((position, class), &self.form, &self.has_words, budget)?;
                self.charted.truncate(position);
                self.charted.push(class);
            }
            self.push_cursor(budget)?;
        }
    }

    fn begin_next_length(&mut self, budget: &mut Budget<'_>) -> Result<bool> {
        let Some(root) = self.form.roots[0].node else { return Ok(false) };
        while let Some(length) = self.lengths.as_mut().and_then(Iterator::next) {
            budget.afford(length.saturating_mul(1000))?;
            self.has_words.reach(&self.form, length, &mut self.budget)?;
            if self.has_words.get(root, length) == Some(&true) {
                self.length = length as usize;
                self.charted.clear();
                self.chart.begin((root, length), &self.form, &self.has_words, budget)?;
                self.push_cursor(budget)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn push_cursor(&mut self, budget: &mut Budget<'_>) -> Result<()> {
        let mut classes: Vec<ClassId> = self.chart.kinds_at(self.cursors.len()).collect();
        classes.dedup();
        let mut runs: Vec<usize> =
            classes.iter().flat_map(|&it| &self.places[it]).copied().collect();
        budget.keep::<usize>(runs.len() as u64)?;
        runs.sort_unstable_by(|a, b| b.cmp(a));
        self.cursors.push(Cursor { runs, used: 0 });
        Ok(())
    }

    /// Moves the last cursor on, and gives its position and the class of its new token.
    fn change_last_token(&mut self) -> (usize, ClassId) {
        let position = self.cursors.len() - 1;
        let cursor = &mut self.cursors[position];
        let (class, run) = &self.dictionary[*cursor.runs.last().expect("no prefix is a dead end")];
        self.word.truncate(position);
        self.word.push(run.token(cursor.used));
        cursor.used = (cursor.used + 1) % run.len();
        cursor.runs.pop_if(|_| cursor.used == 0);
        (position, *class)
    }
}

impl Iterator for Words {
    type Item = Result<Word>;

    fn next(&mut self) -> Option<Self::Item> {
        if std::mem::take(&mut self.owes_empty_word) {
            return Some(Ok(Word::new()));
        }
        self.lengths.as_ref()?;
        let advanced = self.advance();
        self.lengths.take_if(|_| advanced.is_err());
        advanced.map(|has_word| has_word.then(|| self.word.clone())).transpose()
    }
}
