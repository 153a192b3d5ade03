//! Equivalence classes of tokens, as a lexer generator has them for characters.

use std::ops::RangeInclusive;

use kasami_core::id::IdVec;
use kasami_core::{Terminal, define_id};

define_id! {
    /// Tokens that can replace each other in any word without changing its number of trees, such
    /// as all the nouns of a lexicon. Searches try one token of each class.
    pub(crate) struct ClassId;
}

/// The tokens of one class.
#[derive(Debug)]
pub(crate) struct TokenClass {
    /// In dictionary order.
    runs: Vec<Run>,
    /// How many tokens lie in each run and those before it.
    ends: Vec<u64>,
    example: String,
}

/// Tokens that follow each other in the dictionary, with no other token of the alphabet between.
#[derive(Clone, Debug)]
pub(crate) enum Run {
    Chars(RangeInclusive<char>),
    Token(Box<str>),
}

#[derive(Debug)]
pub(crate) struct TokenClasses(IdVec<ClassId, TokenClass>);

impl TokenClasses {
    /// Takes the disjoint terminals that make up each class.
    pub(crate) fn new(members: &IdVec<ClassId, Vec<&Terminal>>) -> Self {
        let long = members.values().iter().flatten().filter(|it| it.as_class().is_none());
        let mut initials: Vec<char> =
            long.filter_map(|token| token.first_token().chars().next()).collect();
        initials.sort_unstable();
        initials.dedup();
        Self(
            members
                .values()
                .iter()
                .map(|terminals| TokenClass::new(terminals, &initials))
                .collect(),
        )
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn get(&self, class: ClassId) -> &TokenClass {
        &self.0[class]
    }

    /// A readable token of each of some classes.
    pub(crate) fn tokens(&self, classes: &[ClassId]) -> impl Iterator<Item = &str> {
        classes.iter().map(|&class| &*self.0[class].example)
    }
}

impl TokenClass {
    /// A range is cut after each of the `initials`, as `ab` lies between `a` and `b`.
    fn new(terminals: &[&Terminal], initials: &[char]) -> Self {
        let mut runs = Vec::new();
        for terminal in terminals {
            let Some(characters) = terminal.as_class() else {
                runs.push(Run::Token(terminal.first_token().into()));
                continue;
            };
            for mut range in characters.ranges() {
                let last = *range.end();
                let within = &initials[initials.partition_point(|it| it < range.start())..];
                for &cut in within.iter().take_while(|&&cut| cut < last) {
                    runs.push(Run::Chars(*range.start()..=cut));
                    range = cut..=last;
                    range.next();
                }
                runs.push(Run::Chars(range));
            }
        }
        runs.sort_by_cached_key(|run| run.token(0));
        let ends = runs.iter().scan(0, |end, run| {
            *end += run.len();
            Some(*end)
        });
        let example = terminals.iter().min_by_key(|terminal| obscurity(terminal));
        let example = example.map(|it| it.example_token().into()).unwrap_or_default();
        Self { ends: ends.collect(), runs, example }
    }

    /// How many tokens there are.
    pub(crate) fn size(&self) -> u64 {
        self.ends.last().copied().unwrap_or(0)
    }

    pub(crate) fn runs(&self) -> &[Run] {
        &self.runs
    }

    pub(crate) fn token(&self, index: u64) -> String {
        let at = self.ends.partition_point(|&end| end <= index);
        let run = &self.runs[at];
        run.token(index + run.len() - self.ends[at])
    }
}

impl Run {
    pub(crate) fn len(&self) -> u64 {
        match self {
            Self::Chars(range) => range.size_hint().0 as u64,
            Self::Token(_) => 1,
        }
    }

    pub(crate) fn token(&self, index: u64) -> String {
        match self {
            Self::Chars(range) => range.clone().nth(index as usize).into_iter().collect(),
            Self::Token(token) => token.to_string(),
        }
    }
}

/// How hard a terminal's example is to see in a witness.
pub(crate) fn obscurity(terminal: &Terminal) -> impl Ord + use<> {
    let token = terminal.example_token();
    (token.contains(char::is_control), token.contains(char::is_whitespace))
}
