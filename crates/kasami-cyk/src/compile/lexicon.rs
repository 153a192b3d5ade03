//! The part of a grammar that concerns one token at a time.
//!
//! A nonterminal such as `Noun` or `DIGIT`, whose every word is one token, is *lexical*. The
//! engines never predict or complete one: to them it is an *atom*, like a terminal, that a token
//! either matches or does not. Letters that match the same atoms are of one *kind*, so a large
//! vocabulary costs the engines nothing.

use indexmap::IndexSet;
use kasami_core::id::{Id, IdLists, IdVec};
use kasami_core::{
    Alphabet, Grammar, LetterId, NonterminalId, Rule, RuleId, Split, Symbol, TerminalId, define_id,
};
use rustc_hash::{FxBuildHasher, FxHashSet};

/// Each letter lists the lexical rules above it, so an endless chain would be quadratic.
const MAX_LEXICAL_HEIGHT: usize = 6;

define_id! {
    /// A terminal or a lexical nonterminal, where the rule of a phrase uses it.
    pub(crate) struct AtomId;
}

define_id! {
    /// A set of atoms that some token matches.
    pub(crate) struct KindId;
}

impl KindId {
    /// The end of the word.
    pub(crate) const END: Self = Self(0);
    /// Any token, or the end of the word.
    pub(crate) const ANY: Self = Self(1);
}

#[derive(Debug)]
pub(crate) struct Lexicon {
    pub(crate) alphabet: Alphabet,
    pub(crate) split: Split,
    letters_of_terminals: IdVec<TerminalId, Option<LetterId>>,
    atoms: IndexSet<Symbol, FxBuildHasher>,
    /// The right sides of each lexical nonterminal. Other nonterminals have none here.
    choices: IdLists<NonterminalId, Symbol>,
    entries: IdLists<LetterId, Entry>,
    kinds: IdVec<LetterId, KindId>,
    atoms_of_kinds: IdVec<KindId, Vec<AtomId>>,
}

/// A lexical rule that derives some letter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) lhs: NonterminalId,
    pub(crate) rule: RuleId,
    pub(crate) rhs: Symbol,
}

impl Lexicon {
    pub(super) fn new(grammar: &Grammar, rules: &[Rule<'_>]) -> Self {
        let is_lexical = lexical_nonterminals(grammar, rules);
        let (lexical, phrasal): (Vec<Rule<'_>>, Vec<_>) =
            rules.iter().partition(|rule| is_lexical[rule.lhs()]);
        let used = phrasal.iter().flat_map(|rule| rule.rhs()).copied();
        let atoms = (used.chain([grammar.start().into()]))
            .filter(|symbol| symbol.as_nonterminal().is_none_or(|used| is_lexical[used]))
            .collect();
        let choices = lexical.iter().map(|rule| (rule.lhs(), rule.rhs()[0]));
        let alphabet = grammar.alphabet();
        let letter_of = |terminal| alphabet.letter_of(&grammar.terminal(terminal).first_token());
        let mut lexicon = Self {
            letters_of_terminals: grammar.terminals().map(letter_of).collect(),
            alphabet,
            split: grammar.split(),
            atoms,
            choices: IdLists::new(is_lexical.len(), choices),
            entries: IdLists::new(0, []),
            kinds: IdVec::default(),
            atoms_of_kinds: IdVec::default(),
        };
        lexicon.look_up_letters(grammar, &lexical);
        lexicon
    }

    fn look_up_letters(&mut self, grammar: &Grammar, lexical: &[Rule<'_>]) {
        let entry =
            |rule: &Rule<'_>| Entry { lhs: rule.lhs(), rule: rule.id(), rhs: rule.rhs()[0] };
        let mut uses: Vec<Entry> = lexical.iter().map(entry).collect();
        uses.sort_by_key(|entry| entry.rhs);

        let letter_count = self.foreign_letter().index() + 1;
        let matches = grammar.used_terminals().flat_map(|terminal| {
            let letters = self.alphabet.letters_in(grammar.terminal(terminal));
            letters.into_iter().map(move |letter| (letter, Symbol::from(terminal)))
        });
        let terminals = IdLists::new(letter_count, matches);

        let mut kinds = IndexSet::<Vec<AtomId>, FxBuildHasher>::default();
        let mut entries = Vec::new();
        let mut last_letter = grammar.per_nonterminal(None);
        for letter in LetterId::up_to(letter_count) {
            let first_entry = entries.len();
            let mut atoms = Vec::new();
            let mut pending = terminals[letter].to_vec();
            while let Some(symbol) = pending.pop() {
                atoms.extend(self.atom(symbol));
                let from = uses.partition_point(|entry| entry.rhs < symbol);
                for &entry in uses[from..].iter().take_while(|entry| entry.rhs == symbol) {
                    entries.push((letter, entry));
                    if last_letter[entry.lhs].replace(letter) != Some(letter) {
                        pending.push(entry.lhs.into());
                    }
                }
            }
            entries[first_entry..].sort_unstable_by_key(|(_, entry)| (entry.lhs, entry.rule));
            atoms.sort_unstable();
            self.kinds
                .push(KindId::from_index(KindId::ANY.index() + 1 + kinds.insert_full(atoms).0));
        }
        self.entries = IdLists::new(letter_count, entries);
        let end_and_any = [Vec::new(), AtomId::up_to(self.atoms.len()).collect()];
        self.atoms_of_kinds = end_and_any.into_iter().chain(kinds).collect();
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
    pub(crate) fn kind(&self, letter: LetterId) -> KindId {
        self.kinds[letter]
    }

    pub(crate) fn kind_count(&self) -> usize {
        self.atoms_of_kinds.len()
    }

    #[inline]
    pub(crate) fn atoms_of(&self, kind: KindId) -> &[AtomId] {
        &self.atoms_of_kinds[kind]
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

    pub(crate) fn is_lexical(&self, nonterminal: NonterminalId) -> bool {
        !self.choices[nonterminal].is_empty()
    }

    /// The lexical rules that derive a letter, by left side and then in the grammar's order.
    #[inline]
    pub(crate) fn entries(&self, letter: LetterId) -> &[Entry] {
        &self.entries[letter]
    }

    /// The first rule of a lexical nonterminal, from `earliest` on, that derives a letter.
    #[inline]
    pub(crate) fn entry(
        &self,
        lhs: NonterminalId,
        letter: LetterId,
        earliest: RuleId,
    ) -> Option<Entry> {
        let entries = self.entries(letter);
        let at = entries.partition_point(|it| (it.lhs, it.rule) < (lhs, earliest));
        entries.get(at).copied().filter(|entry| entry.lhs == lhs)
    }

    /// The first derivation of a letter from a symbol that matches it.
    #[inline]
    pub(crate) fn first_rules(
        &self,
        mut symbol: Symbol,
        letter: LetterId,
    ) -> impl Iterator<Item = RuleId> {
        std::iter::from_fn(move || {
            let entry = self.entry(symbol.as_nonterminal()?, letter, RuleId::from_index(0))?;
            symbol = entry.rhs;
            Some(entry.rule)
        })
    }

    /// The terminals that some atoms stand for, in order.
    pub(crate) fn terminals_of(&self, atoms: impl Iterator<Item = AtomId>) -> Vec<TerminalId> {
        let mut pending: Vec<Symbol> = atoms.map(|atom| self.symbol(atom)).collect();
        let mut seen = FxHashSet::default();
        let mut terminals = Vec::new();
        while let Some(symbol) = pending.pop() {
            match symbol {
                _ if !seen.insert(symbol) => {}
                Symbol::Terminal(terminal) => terminals.push(terminal),
                Symbol::Nonterminal(lexical) => pending.extend(&self.choices[lexical]),
            }
        }
        terminals.sort_unstable();
        terminals
    }
}

fn lexical_nonterminals(grammar: &Grammar, rules: &[Rule<'_>]) -> IdVec<NonterminalId, bool> {
    let mut is_lexical = grammar.per_nonterminal(false);
    for _ in 0..MAX_LEXICAL_HEIGHT {
        let mut verdicts = grammar.per_nonterminal(None);
        for rule in rules {
            let is_one_token = match *rule.rhs() {
                [only] => only.as_nonterminal().is_none_or(|below| is_lexical[below]),
                _ => false,
            };
            *verdicts[rule.lhs()].get_or_insert(true) &= is_one_token;
        }
        is_lexical = verdicts.values().iter().map(|&verdict| verdict == Some(true)).collect();
    }
    is_lexical
}
