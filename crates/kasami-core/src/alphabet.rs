//! Overlapping terminals refined into disjoint letters.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::class::{char_after, char_before};
use crate::id::{Id, IdVec};
use crate::{CharClass, Terminal, define_id};

define_id! {
    /// A letter of an [`Alphabet`]. Letters are in the dictionary order of their first tokens.
    pub struct LetterId;
}

/// The fewest disjoint sets of tokens, called letters, such that each of some terminals is a union
/// of them. To compare two grammars, make one alphabet from the terminals of both.
///
/// ```
/// use kasami_core::{Alphabet, CharClass, Terminal};
///
/// let lower = Terminal::from(CharClass::new(['a'..='z']).unwrap());
/// let alphabet = Alphabet::new([&lower, &Terminal::from("e")]);
///
/// assert_eq!(alphabet.len(), 2);
/// assert_eq!(alphabet.letter_of("a"), alphabet.letter_of("z"));
/// assert_ne!(alphabet.letter_of("a"), alphabet.letter_of("e"));
/// assert_eq!(alphabet.letters_in(&lower).len(), 2);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    letters: IdVec<LetterId, Terminal>,
    long_tokens: FxHashMap<Box<str>, LetterId>,
    /// In bytes, of the long tokens that hold white space.
    pub(crate) longest_spaced: usize,
    intervals: Intervals,
    interval_letters: Vec<Option<LetterId>>,
    ascii_letters: Box<[Option<LetterId>; 128]>,
}

impl Alphabet {
    /// Refines terminals into letters.
    pub fn new<'a>(terminals: impl IntoIterator<Item = &'a Terminal>) -> Self {
        let mut letters = Vec::new();
        let mut classes = Vec::new();
        for terminal in terminals {
            match terminal.as_class() {
                Some(class) => classes.push(class),
                None => letters.push(terminal.clone()),
            }
        }
        let intervals = Intervals::new(&classes);
        letters.extend(refine(&classes).map(Terminal::from));
        letters.sort_by_cached_key(|letter| letter.first_token().into_owned());
        letters.dedup();

        let mut alphabet = Self {
            letters: letters.into(),
            long_tokens: FxHashMap::default(),
            longest_spaced: 0,
            interval_letters: vec![None; intervals.firsts.len()],
            intervals,
            ascii_letters: Box::new([None; 128]),
        };
        alphabet.index_letters();
        alphabet
    }

    fn index_letters(&mut self) {
        for (letter, tokens) in self.letters.iter() {
            if let Some(class) = tokens.as_class() {
                for interval in self.intervals.within(&class) {
                    self.interval_letters[interval] = Some(letter);
                }
            } else {
                let token = tokens.first_token();
                if token.contains(char::is_whitespace) {
                    self.longest_spaced = self.longest_spaced.max(token.len());
                }
                self.long_tokens.insert(token.into(), letter);
            }
        }
        for (letter, character) in self.ascii_letters.iter_mut().zip('\0'..) {
            *letter = self.interval_letters[self.intervals.holding(character)];
        }
    }

    /// The number of letters.
    pub fn len(&self) -> usize {
        self.letters.len()
    }

    /// Whether there are no letters.
    pub fn is_empty(&self) -> bool {
        self.letters.is_empty()
    }

    /// The letters, in order.
    pub fn letters(&self) -> impl DoubleEndedIterator<Item = LetterId> + ExactSizeIterator + use<> {
        self.letters.ids()
    }

    /// The terminal that matches exactly the tokens of a letter.
    pub fn terminal(&self, letter: LetterId) -> &Terminal {
        &self.letters[letter]
    }

    /// The letter that holds a token, if any terminal matches it.
    #[inline]
    pub fn letter_of(&self, token: &str) -> Option<LetterId> {
        let mut characters = token.chars();
        match (characters.next(), characters.next()) {
            (Some(only), None) => self.letter_of_char(only),
            _ => self.long_tokens.get(token).copied(),
        }
    }

    /// The letter that holds a token of one character.
    #[inline]
    pub fn letter_of_char(&self, character: char) -> Option<LetterId> {
        match self.ascii_letters.get(character as usize) {
            Some(&letter) => letter,
            None => self.interval_letters[self.intervals.holding(character)],
        }
    }

    /// The letters that share a token with a terminal, in order. A terminal that the alphabet was
    /// made from is exactly their union.
    pub fn letters_in(&self, terminal: &Terminal) -> Vec<LetterId> {
        let mut letters: Vec<LetterId> = match terminal {
            Terminal::Token(token) => self.letter_of(token).into_iter().collect(),
            Terminal::Class(class) => {
                self.intervals.within(class).filter_map(|at| self.interval_letters[at]).collect()
            }
        };
        letters.sort_unstable();
        letters.dedup();
        letters
    }
}

/// All of Unicode, cut wherever some class begins or ends.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Intervals {
    firsts: Vec<char>,
}

impl Intervals {
    fn new(classes: &[CharClass]) -> Self {
        let ranges = classes.iter().flat_map(CharClass::ranges);
        let cuts = ranges.flat_map(|range| [Some(*range.start()), char_after(*range.end())]);
        let mut firsts: Vec<char> = cuts.flatten().chain([char::MIN]).collect();
        firsts.sort_unstable();
        firsts.dedup();
        Self { firsts }
    }

    fn holding(&self, character: char) -> usize {
        self.firsts.partition_point(|&first| first <= character) - 1
    }

    fn within(&self, class: &CharClass) -> impl Iterator<Item = usize> {
        class.ranges().flat_map(|range| -> Range<usize> {
            self.holding(*range.start())..self.holding(*range.end()) + 1
        })
    }
}

/// Groups the characters that lie in exactly the same classes, leaving out those in none.
fn refine(classes: &[CharClass]) -> impl Iterator<Item = CharClass> {
    // Merging in pairs meets each range a logarithmic number of times, however they nest.
    let mut partitions: Vec<Partition> = classes.iter().map(Partition::by).collect();
    while partitions.len() > 1 {
        let mut rest = partitions.into_iter();
        partitions = Vec::new();
        while let Some(first) = rest.next() {
            partitions.push(match rest.next() {
                Some(second) => first.refined_by(&second),
                None => first,
            });
        }
    }
    let runs = partitions.pop().map_or(Vec::new(), |partition| partition.0);
    let mut ranges: FxHashMap<BlockId, Vec<_>> = FxHashMap::default();
    for (at, &(first, block)) in runs.iter().enumerate() {
        let last = runs.get(at + 1).and_then(|&(next, _)| char_before(next));
        if block != BlockId::OUTSIDE {
            ranges.entry(block).or_default().push(first..=last.unwrap_or(char::MAX));
        }
    }
    ranges.into_values().filter_map(CharClass::new)
}

define_id! {
    /// Characters that some classes do not tell apart.
    struct BlockId;
}

impl BlockId {
    const OUTSIDE: Self = Self(0);
}

/// The first character of each run of characters, in order, with the run's block. Whatever comes
/// before the first run is outside every class.
struct Partition(Vec<(char, BlockId)>);

impl Partition {
    fn by(class: &CharClass) -> Self {
        let mut runs = Vec::new();
        for range in class.ranges() {
            runs.push((*range.start(), BlockId(1)));
            if let Some(after) = char_after(*range.end()) {
                runs.push((after, BlockId::OUTSIDE));
            }
        }
        Self(runs)
    }

    fn refined_by(&self, other: &Self) -> Self {
        let mut pair = [BlockId::OUTSIDE; 2];
        let mut blocks = FxHashMap::from_iter([(pair, BlockId::OUTSIDE)]);
        let mut sides = [&self.0, &other.0].map(|runs| runs.iter().peekable());
        let mut runs = Vec::new();
        while let Some(first) = sides.iter_mut().filter_map(|side| Some(side.peek()?.0)).min() {
            for (side, block) in sides.iter_mut().zip(&mut pair) {
                if let Some(run) = side.next_if(|run| run.0 == first) {
                    *block = run.1;
                }
            }
            let fresh = BlockId::from_index(blocks.len());
            runs.push((first, *blocks.entry(pair).or_insert(fresh)));
        }
        Self(runs)
    }
}
