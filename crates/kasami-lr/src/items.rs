//! Rules with a dot, and the tokens that can come after each.

use fixedbitset::FixedBitSet;
use kasami_core::analysis::{self, Lookahead, Next};
use kasami_core::id::{Id, IdVec};
use kasami_core::{
    Alphabet, Budget, Grammar, LetterId, NonterminalId, RuleId, Symbol, Terminal, TerminalId,
    define_id,
};

use crate::{Augmented, Result};

define_id! {
    /// Moving an item's dot gives the next item. The first is `S' → • S`.
    pub(crate) struct ItemId;
}

/// A bit for each letter, and a last one for the end of the word.
pub(crate) type Columns = FixedBitSet;

/// All that the automata of one grammar share.
#[derive(Debug)]
pub(crate) struct Items {
    pub(crate) augmented: Augmented,
    pub(crate) alphabet: Alphabet,
    pub(crate) letters: IdVec<TerminalId, Vec<LetterId>>,
    pub(crate) items: IdVec<ItemId, ItemData>,
    /// The item with the dot at the start of each rule.
    pub(crate) starts: IdVec<RuleId, ItemId>,
    pub(crate) first: IdVec<NonterminalId, Columns>,
    pub(crate) follow: IdVec<NonterminalId, Columns>,
}

#[derive(Debug)]
pub(crate) struct ItemData {
    pub(crate) rule: RuleId,
    /// The symbol after the dot.
    pub(crate) next: Option<Symbol>,
    /// If that is a nonterminal, FIRST of the symbols after it.
    pub(crate) beyond: Columns,
    /// Whether those can all vanish.
    pub(crate) is_open: bool,
}

impl Items {
    pub(crate) fn new(original: &Grammar, budget: &mut Budget<'_>) -> Result<Self> {
        let augmented = Augmented::new(original);
        let grammar = augmented.grammar();
        let alphabet = alphabet(original, grammar);
        let width = alphabet.len() + 1;
        let set_count = grammar.size().symbols + 2 * grammar.nonterminals().len();
        budget.keep::<u8>(set_count as u64 * bytes_per_set(width))?;

        let mut letters = IdVec::filled(grammar.terminals().len(), Vec::new());
        for terminal in grammar.used_terminals() {
            letters[terminal] = alphabet.letters_in(grammar.terminal(terminal));
            budget.keep::<LetterId>(letters[terminal].len() as u64)?;
        }
        let lookahead = Lookahead::new(grammar, &budget.limits_for_part())?;
        let (mut first, mut follow) = (IdVec::default(), IdVec::default());
        for nonterminal in grammar.nonterminals() {
            first.push(columns(lookahead.first(nonterminal), &letters, width, budget)?);
            follow.push(columns(lookahead.follow(nonterminal), &letters, width, budget)?);
        }

        let nullable = analysis::nullable(grammar);
        let (mut items, mut starts) = (IdVec::<ItemId, ItemData>::default(), IdVec::default());
        for written in grammar.rules() {
            let (rule, start) = (written.id(), items.len());
            let (mut ahead, mut is_open) = (Columns::with_capacity(width), true);
            items.push(ItemData { rule, next: None, beyond: Columns::new(), is_open });
            for &symbol in written.rhs().iter().rev() {
                let beyond = symbol.as_nonterminal().map_or_else(Columns::new, |_| ahead.clone());
                items.push(ItemData { rule, next: Some(symbol), beyond, is_open });
                if !nullable.contains_symbol(symbol) {
                    ahead.clear();
                    is_open = false;
                }
                match symbol {
                    Symbol::Terminal(id) => ahead.extend(letters[id].iter().map(|id| id.index())),
                    Symbol::Nonterminal(id) => ahead.union_with(&first[id]),
                }
            }
            items.values_mut()[start..].reverse();
            starts.push(ItemId::from_index(start));
        }
        Ok(Self { augmented, alphabet, letters, items, starts, first, follow })
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        self.augmented.grammar()
    }

    /// The items with the dot at the start of a nonterminal's rules.
    pub(crate) fn starts_of(&self, lhs: NonterminalId) -> impl Iterator<Item = ItemId> + Clone {
        self.grammar().rules_of(lhs).map(|rule| self.starts[rule.id()])
    }

    /// How many symbols are before the dot.
    pub(crate) fn dot(&self, item: ItemId) -> usize {
        item.index() - self.starts[self.items[item].rule].index()
    }

    /// The bit of the end of the word.
    pub(crate) fn end(&self) -> usize {
        self.alphabet.len()
    }

    pub(crate) fn no_columns(&self) -> Columns {
        Columns::with_capacity(self.end() + 1)
    }

    pub(crate) fn bytes_per_set(&self) -> u64 {
        bytes_per_set(self.end() + 1)
    }

    /// What it takes to join two sets.
    pub(crate) fn steps_per_set(&self) -> u64 {
        8 + self.end() as u64 / 64
    }
}

impl ItemId {
    pub(crate) fn moved(self) -> Self {
        Self::from_index(self.index() + 1)
    }

    pub(crate) fn moved_back(self) -> Self {
        Self::from_index(self.index() - 1)
    }
}

/// A token with a precedence needs a letter of its own, even if only a class matches it.
fn alphabet(original: &Grammar, augmented: &Grammar) -> Alphabet {
    let mut terminals: Vec<Terminal> =
        augmented.used_terminals().map(|id| augmented.terminal(id).clone()).collect();
    let is_class = |terminal: &&Terminal| matches!(terminal, Terminal::Class(_));
    let classes: Vec<Terminal> = terminals.iter().filter(is_class).cloned().collect();
    for token in original.precedence().levels.iter().flat_map(|level| &level.tokens) {
        if classes.iter().any(|class| class.matches(token)) {
            terminals.push(token.as_str().into());
        }
    }
    Alphabet::new(&terminals)
}

fn columns(
    set: &[Next],
    letters: &IdVec<TerminalId, Vec<LetterId>>,
    width: usize,
    budget: &mut Budget<'_>,
) -> Result<Columns> {
    let mut columns = Columns::with_capacity(width);
    for &next in set {
        match next {
            Next::Terminal(id) => {
                budget.spend(letters[id].len() as u64)?;
                columns.extend(letters[id].iter().map(|letter| letter.index()));
            }
            Next::End => columns.insert(width - 1),
        }
    }
    Ok(columns)
}

fn bytes_per_set(width: usize) -> u64 {
    (size_of::<Columns>() + 16 + width / 8) as u64
}
