//! Membership and tree counts, by trying every way to cut a word.

use std::collections::{HashMap, HashSet};

use kasami_core::{Grammar, NonterminalId, RuleId, Symbol, Tree};
use num_bigint::BigUint;

/// A nonterminal over the tokens from one position to another.
type Item = (NonterminalId, usize, usize);

/// Every derivation of every part of one short word.
#[derive(Debug)]
pub struct Forest<'a> {
    grammar: &'a Grammar,
    word: &'a [String],
    derived: HashSet<Item>,
}

impl<'a> Forest<'a> {
    /// Finds which nonterminals derive which parts of the word.
    pub fn new(grammar: &'a Grammar, word: &'a [String]) -> Self {
        let mut forest = Self { grammar, word, derived: HashSet::new() };
        for length in 0..=word.len() {
            for (start, end) in (0..).zip(length..=word.len()) {
                while let Some(rule) = grammar.rules().find(|rule| {
                    !forest.derives(rule.lhs(), start, end)
                        && !forest.cuts(rule.rhs(), start, end).is_empty()
                }) {
                    forest.derived.insert((rule.lhs(), start, end));
                }
            }
        }
        forest
    }

    /// Whether the word is in the language.
    pub fn accepts(&self) -> bool {
        self.derives(self.grammar.start(), 0, self.word.len())
    }

    /// Whether a nonterminal derives the tokens in `start..end`.
    pub fn derives(&self, nonterminal: NonterminalId, start: usize, end: usize) -> bool {
        self.derived.contains(&(nonterminal, start, end))
    }

    /// How many trees the word has; `None` if infinitely many.
    pub fn count(&self) -> Option<BigUint> {
        self.count_of((self.grammar.start(), 0, self.word.len()), &mut HashMap::new())
    }

    /// Every tree of the word.
    ///
    /// # Panics
    ///
    /// If it has infinitely many.
    pub fn all_trees(&self) -> Vec<Tree> {
        assert!(self.count().is_some(), "the word has infinitely many trees");
        let root = (self.grammar.start(), 0, self.word.len());
        self.derivations(root).into_iter().map(Tree::from_leftmost).collect()
    }

    fn derivations(&self, (nonterminal, start, end): Item) -> Vec<Vec<RuleId>> {
        let mut all = Vec::new();
        for rule in self.grammar.rules_of(nonterminal) {
            for children in self.cuts(rule.rhs(), start, end) {
                let mut stems = vec![vec![rule.id()]];
                for child in children {
                    let endings = self.derivations(child);
                    let longer = |stem: &Vec<RuleId>| {
                        endings
                            .iter()
                            .map(|ending| [&stem[..], ending].concat())
                            .collect::<Vec<_>>()
                    };
                    stems = stems.iter().flat_map(longer).collect();
                }
                all.extend(stems);
            }
        }
        all
    }

    fn count_of(&self, item: Item, known: &mut HashMap<Item, Option<BigUint>>) -> Option<BigUint> {
        if let Some(count) = known.get(&item) {
            return count.clone();
        }
        // An item that is met again while it is being counted lies on a cycle.
        known.insert(item, None);
        let (nonterminal, start, end) = item;
        let mut sum = BigUint::ZERO;
        for rule in self.grammar.rules_of(nonterminal) {
            for children in self.cuts(rule.rhs(), start, end) {
                let counts = children.into_iter().map(|child| self.count_of(child, known));
                sum += counts.product::<Option<BigUint>>()?;
            }
        }
        known.insert(item, Some(sum.clone()));
        Some(sum)
    }

    /// Every way to share out `start..end` among some symbols, as the nonterminals' items.
    fn cuts(&self, symbols: &[Symbol], start: usize, end: usize) -> Vec<Vec<Item>> {
        match *symbols {
            [] if start == end => vec![Vec::new()],
            [Symbol::Terminal(terminal), ref rest @ ..]
                if start < end && self.grammar.terminal(terminal).matches(&self.word[start]) =>
            {
                self.cuts(rest, start + 1, end)
            }
            [Symbol::Nonterminal(first), ref rest @ ..] => (start..=end)
                .filter(|&middle| self.derives(first, start, middle))
                .flat_map(|middle| {
                    let tails = self.cuts(rest, middle, end).into_iter();
                    tails.map(move |tail| [vec![(first, start, middle)], tail].concat())
                })
                .collect(),
            _ => Vec::new(),
        }
    }
}

/// Whether replaying a tree's rules from the start symbol, leftmost first, gives exactly the word.
pub fn is_tree_of(grammar: &Grammar, tree: &Tree, word: &[String]) -> bool {
    let mut pending = vec![Symbol::from(grammar.start())];
    let (mut rules, mut tokens) = (tree.rules().iter(), word.iter());
    while let Some(symbol) = pending.pop() {
        let fits = match symbol {
            Symbol::Terminal(terminal) => {
                tokens.next().is_some_and(|token| grammar.terminal(terminal).matches(token))
            }
            Symbol::Nonterminal(nonterminal) => rules.next().is_some_and(|&rule| {
                pending.extend(grammar.rule(rule).rhs().iter().rev());
                grammar.rule(rule).lhs() == nonterminal
            }),
        };
        if !fits {
            return false;
        }
    }
    rules.next().is_none() && tokens.next().is_none()
}
