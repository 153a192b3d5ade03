//! Grouping the letters that match the same atoms, without listing each letter's atoms.
//!
//! A symbol's *signature* names the atoms that are at or above it. An atom has its own. Any other
//! symbol has the set of the signatures of the preterminals that use it, and a letter has the set
//! of those of its terminals. Equal signatures mean equal atoms.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use indexmap::IndexSet;
use kasami_core::id::{Id, IdVec};
use kasami_core::{
    Alphabet, CharClass, Grammar, LetterId, NonterminalId, Symbol, Terminal, TerminalId, define_id,
};
use rustc_hash::FxBuildHasher;

use super::{Lexicon, TokenClassId};

define_id! {
    /// The atoms come first, and then sets of signatures.
    struct SignatureId;
}

/// The class of each letter, the foreign one included, and a letter of each class.
pub(super) fn classify(
    grammar: &Grammar,
    lexicon: &Lexicon,
    heights: &IdVec<NonterminalId, Option<u8>>,
) -> (IdVec<LetterId, TokenClassId>, IdVec<TokenClassId, LetterId>) {
    let signatures = signatures(grammar, lexicon, heights);
    let blocks = character_blocks(grammar, &signatures);
    let mut keys = IndexSet::<_, FxBuildHasher>::from_iter([(None, None)]);
    let mut examples = IdVec::filled(TokenClassId::FOREIGN.index() + 1, lexicon.foreign_letter());
    let mut classes = IdVec::default();
    for letter in lexicon.alphabet.letters() {
        let key = match lexicon.alphabet.terminal(letter).as_class() {
            Some(characters) => (blocks.letter_of_char(characters.first()), None),
            None => (None, lexicon.matches.token(letter).and_then(|token| signatures[token])),
        };
        let (index, is_new) = keys.insert_full(key);
        if is_new {
            examples.push(letter);
        }
        classes.push(TokenClassId::from_index(TokenClassId::FOREIGN.index() + index));
    }
    classes.push(TokenClassId::FOREIGN);
    (classes, examples)
}

/// A terminal that is under no atom has none.
fn signatures(
    grammar: &Grammar,
    lexicon: &Lexicon,
    heights: &IdVec<NonterminalId, Option<u8>>,
) -> IdVec<TerminalId, Option<SignatureId>> {
    let mut sets = IndexSet::<Vec<SignatureId>, FxBuildHasher>::default();
    let mut sign = |symbol: Symbol, above: &IdVec<NonterminalId, Option<SignatureId>>| {
        if let Some(atom) = lexicon.atom(symbol) {
            return Some(SignatureId::from_index(atom.index()));
        }
        let mut users: Vec<_> =
            lexicon.rules_using(symbol).filter_map(|rule| above[rule.lhs]).collect();
        users.sort_unstable();
        users.dedup();
        if users.len() <= 1 {
            return users.pop();
        }
        Some(SignatureId::from_index(lexicon.atom_count() + sets.insert_full(users).0))
    };
    let mut preterminals: Vec<_> = heights.ids().filter(|&id| heights[id].is_some()).collect();
    preterminals.sort_by_key(|&preterminal| Reverse(heights[preterminal]));
    let mut above = grammar.per_nonterminal(None);
    for preterminal in preterminals {
        above[preterminal] = sign(preterminal.into(), &above);
    }
    grammar.terminals().map(|terminal| sign(terminal.into(), &above)).collect()
}

/// Groups the characters that are matched by terminals of the same signatures.
fn character_blocks(
    grammar: &Grammar,
    signatures: &IdVec<TerminalId, Option<SignatureId>>,
) -> Alphabet {
    let mut ranges = BTreeMap::<SignatureId, Vec<_>>::new();
    for (terminal, &signature) in signatures.iter() {
        if let (Some(signature), Some(class)) = (signature, grammar.terminal(terminal).as_class()) {
            ranges.entry(signature).or_default().extend(class.ranges());
        }
    }
    let unions: Vec<Terminal> =
        ranges.into_values().filter_map(CharClass::new).map(Terminal::from).collect();
    Alphabet::new(&unions)
}
