//! The part of a grammar that concerns one token at a time.
//!
//! A nonterminal such as `Noun` or `DIGIT`, whose every word is one token, is a *preterminal*. The
//! engines never predict or complete one: to them it is an *atom*, like a terminal, that a token
//! either matches or does not. Letters that match the same atoms share a *token class*, like the
//! equivalence classes of a scanner's table, so a large vocabulary costs the engines nothing.

use indexmap::IndexSet;
use kasami_core::id::{Id, IdLists, IdVec};
use kasami_core::{
    Alphabet, Grammar, LetterId, NonterminalId, Rule, RuleId, Split, Symbol, TerminalId, define_id,
};
use rustc_hash::FxBuildHasher;

use super::cache::{List, ListCache};
use super::matches::Matches;
use super::token_classes;

/// Each letter's lexical rules are found by climbing, so an endless chain would be quadratic.
const MAX_PRETERMINAL_HEIGHT: u8 = 6;

define_id! {
    /// A terminal or a preterminal, where the rule of a phrase uses it.
    pub(crate) struct AtomId;
}

define_id! {
    /// Tokens that match the same atoms.
    pub(crate) struct TokenClassId;
}

impl TokenClassId {
    /// The end of the word.
    pub(crate) const END: Self = Self(0);
    /// Any token, or the end of the word.
    pub(crate) const ANY: Self = Self(1);
    /// Tokens that match no atom.
    pub(super) const FOREIGN: Self = Self(2);
}

#[derive(Debug)]
pub(crate) struct Lexicon {
    pub(crate) alphabet: Alphabet,
    pub(crate) split: Split,
    letters_of_terminals: IdVec<TerminalId, Option<LetterId>>,
    pub(super) matches: Matches,
    atoms: IndexSet<Symbol, FxBuildHasher>,
    /// The right sides of each preterminal. Other nonterminals have none here.
    choices: IdLists<NonterminalId, Symbol>,
    nonterminal_count: usize,
    /// The rules of the preterminals, sorted by right side.
    rules: Vec<LexicalRule>,
    classes: IdVec<LetterId, TokenClassId>,
    /// A letter of each class.
    examples: IdVec<TokenClassId, LetterId>,
    rules_of_letters: ListCache<LetterId, LexicalRule>,
    atoms_of_classes: ListCache<TokenClassId, AtomId>,
}

/// A rule of a preterminal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LexicalRule {
    pub(crate) lhs: NonterminalId,
    pub(crate) rule: RuleId,
    pub(crate) rhs: Symbol,
}

impl Lexicon {
    pub(super) fn new(grammar: &Grammar, rules: &[Rule<'_>]) -> Self {
        let heights = preterminal_heights(grammar, rules);
        let (lexical, phrasal): (Vec<Rule<'_>>, Vec<_>) =
            rules.iter().partition(|rule| heights[rule.lhs()].is_some());
        let used = phrasal.iter().flat_map(|rule| rule.rhs()).copied();
        let atoms = (used.chain([grammar.start().into()]))
            .filter(|symbol| symbol.as_nonterminal().is_none_or(|used| heights[used].is_some()))
            .collect();
        let mut rules: Vec<_> = (lexical.iter())
            .map(|rule| LexicalRule { lhs: rule.lhs(), rule: rule.id(), rhs: rule.rhs()[0] })
            .collect();
        let choices = IdLists::new(heights.len(), rules.iter().map(|rule| (rule.lhs, rule.rhs)));
        rules.sort_by_key(|rule| rule.rhs);

        let alphabet = grammar.alphabet();
        let letter_of = |terminal| alphabet.letter_of(&grammar.terminal(terminal).first_token());
        let mut lexicon = Self {
            split: grammar.split(),
            letters_of_terminals: grammar.terminals().map(letter_of).collect(),
            matches: Matches::new(grammar, &alphabet),
            rules_of_letters: ListCache::new(alphabet.len() + 1),
            alphabet,
            atoms,
            choices,
            nonterminal_count: heights.len(),
            rules,
            classes: IdVec::default(),
            examples: IdVec::default(),
            atoms_of_classes: ListCache::new(0),
        };
        (lexicon.classes, lexicon.examples) = token_classes::classify(grammar, &lexicon, &heights);
        lexicon.atoms_of_classes = ListCache::new(lexicon.examples.len());
        lexicon
    }

    /// Stands for every token that no terminal matches.
    #[inline]
    pub(crate) fn foreign_letter(&self) -> LetterId {
        LetterId::from_index(self.alphabet.len())
    }

    pub(crate) fn letter_of(&self, token: &str) -> LetterId {
        self.alphabet.letter_of(token).unwrap_or(self.foreign_letter())
    }

    /// The letter of a terminal's first token. An id from another grammar may be foreign.
    #[inline]
    pub(crate) fn letter_of_terminal(&self, terminal: TerminalId) -> LetterId {
        let letter = self.letters_of_terminals.values().get(terminal.index());
        letter.copied().flatten().unwrap_or(self.foreign_letter())
    }

    #[inline]
    pub(crate) fn class_of(&self, letter: LetterId) -> TokenClassId {
        self.classes[letter]
    }

    pub(crate) fn class_count(&self) -> usize {
        self.examples.len()
    }

    /// The atoms that the tokens of a class match, in order.
    #[inline]
    pub(crate) fn atoms_of(&self, class: TokenClassId) -> List<'_, AtomId> {
        self.atoms_of_classes.get(class, || {
            if class == TokenClassId::ANY {
                return AtomId::up_to(self.atoms.len()).collect();
            }
            let symbols = self.symbols_deriving(self.examples[class]).into_iter();
            let mut atoms: Vec<AtomId> = symbols.filter_map(|symbol| self.atom(symbol)).collect();
            atoms.sort_unstable();
            atoms
        })
    }

    pub(crate) fn atom_count(&self) -> usize {
        self.atoms.len()
    }

    pub(crate) fn atom(&self, symbol: Symbol) -> Option<AtomId> {
        self.atoms.get_index_of(&symbol).map(AtomId::from_index)
    }

    #[inline]
    pub(crate) fn symbol(&self, atom: AtomId) -> Symbol {
        self.atoms[atom.index()]
    }

    pub(crate) fn is_preterminal(&self, nonterminal: NonterminalId) -> bool {
        !self.choices[nonterminal].is_empty()
    }

    /// The lexical rules whose right side is some symbol.
    pub(super) fn rules_using(&self, symbol: Symbol) -> impl Iterator<Item = &LexicalRule> {
        let from = self.rules.partition_point(|rule| rule.rhs < symbol);
        self.rules[from..].iter().take_while(move |rule| rule.rhs == symbol)
    }

    /// The terminals and preterminals that derive a letter.
    fn symbols_deriving(&self, letter: LetterId) -> Vec<Symbol> {
        if letter == self.foreign_letter() {
            return Vec::new();
        }
        let terminals = self.matches.terminals(letter, &self.alphabet).into_iter();
        let mut symbols: IndexSet<Symbol, FxBuildHasher> = terminals.map(Symbol::from).collect();
        let mut visited = 0;
        while let Some(&symbol) = symbols.get_index(visited) {
            symbols.extend(self.rules_using(symbol).map(|rule| Symbol::from(rule.lhs)));
            visited += 1;
        }
        symbols.into_iter().collect()
    }

    /// The lexical rules that derive a letter, by left side and then in the grammar's order.
    #[inline]
    pub(crate) fn rules_of(&self, letter: LetterId) -> List<'_, LexicalRule> {
        self.rules_of_letters.get(letter, || {
            let symbols = self.symbols_deriving(letter).into_iter();
            let mut rules: Vec<_> =
                symbols.flat_map(|symbol| self.rules_using(symbol)).copied().collect();
            rules.sort_unstable_by_key(|rule| (rule.lhs, rule.rule));
            rules
        })
    }

    /// The first rule of a preterminal, from `earliest` on, that derives a letter.
    #[inline]
    pub(crate) fn rule_from(
        &self,
        lhs: NonterminalId,
        letter: LetterId,
        earliest: RuleId,
    ) -> Option<LexicalRule> {
        let rules = self.rules_of(letter);
        let at = rules.partition_point(|rule| (rule.lhs, rule.rule) < (lhs, earliest));
        rules.get(at).copied().filter(|rule| rule.lhs == lhs)
    }

    /// The first derivation of a letter from a symbol that matches it.
    #[inline]
    pub(crate) fn first_rules(
        &self,
        mut symbol: Symbol,
        letter: LetterId,
    ) -> impl Iterator<Item = RuleId> {
        std::iter::from_fn(move || {
            let found = self.rule_from(symbol.as_nonterminal()?, letter, RuleId::from_index(0))?;
            symbol = found.rhs;
            Some(found.rule)
        })
    }

    /// The terminals that some atoms stand for, in order.
    pub(crate) fn terminals_of(&self, atoms: impl Iterator<Item = AtomId>) -> Vec<TerminalId> {
        let mut pending: Vec<Symbol> = atoms.map(|atom| self.symbol(atom)).collect();
        let mut is_found = IdVec::<TerminalId, _>::filled(self.letters_of_terminals.len(), false);
        let mut is_opened = IdVec::<NonterminalId, _>::filled(self.nonterminal_count, false);
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(id) => is_found[id] = true,
                Symbol::Nonterminal(id) => {
                    if !std::mem::replace(&mut is_opened[id], true) {
                        pending.extend(&self.choices[id]);
                    }
                }
            }
        }
        is_found.ids().filter(|&id| is_found[id]).collect()
    }
}

/// For each preterminal, the longest chain of other preterminals below it.
fn preterminal_heights(grammar: &Grammar, rules: &[Rule<'_>]) -> IdVec<NonterminalId, Option<u8>> {
    let mut heights = grammar.per_nonterminal(None);
    for height in 0..MAX_PRETERMINAL_HEIGHT {
        let mut verdicts = grammar.per_nonterminal(None);
        for rule in rules {
            let is_one_token = match *rule.rhs() {
                [only] => only.as_nonterminal().is_none_or(|below| heights[below].is_some()),
                _ => false,
            };
            *verdicts[rule.lhs()].get_or_insert(true) &= is_one_token;
        }
        for (nonterminal, &verdict) in verdicts.iter() {
            if verdict == Some(true) {
                heights[nonterminal].get_or_insert(height);
            }
        }
    }
    heights
}
