//! Rules with a dot, and the tokens that can come after each.

use fixedbitset::FixedBitSet;
use kasami_core::analysis::{self, Lookahead, Next};
use kasami_core::id::{Id, IdLists, IdVec};
use kasami_core::{
    Alphabet, Grammar, LetterId, NonterminalId, RuleId, Symbol, TerminalId, define_id,
};

use crate::Result;
use kasami_core::Budget;
use kasami_core::analysis::useful_rules;

define_id! {
    /// Moving an item's dot gives the next item. The first is `S' → • S`.
    pub(super) struct ItemId;
}

/// A bit for each letter, and a last one for the end of the word.
pub(super) type Columns = FixedBitSet;

pub(super) struct Items {
    pub(super) items: IdVec<ItemId, Item>,
    /// The items with the dot at the start of each nonterminal's rules.
    pub(super) starts: IdLists<NonterminalId, ItemId>,
    pub(super) follow: IdVec<NonterminalId, Columns>,
    pub(super) letters: IdVec<TerminalId, Vec<LetterId>>,
    pub(super) alphabet: Alphabet,
}

pub(super) struct Item {
    /// The rule and its left side, unless it is `S' → S`.
    pub(super) rule: Option<(RuleId, NonterminalId)>,
    /// The symbol after the dot.
    pub(super) next: Option<Symbol>,
    /// FIRST of the symbols after that one.
    pub(super) beyond: Columns,
    /// Whether they can all vanish.
    pub(super) is_open: bool,
}

impl Items {
    pub(super) fn new(whole: &Grammar, budget: &mut Budget<'_>) -> Result<Self> {
        let grammar = &whole.unweighted(useful_rules(whole));
        let alphabet = grammar.alphabet();
        let width = alphabet.len() + 1;
        let set_count = grammar.size().symbols + 2 * grammar.nonterminals().len();
        budget.keep::<u8>(set_count as u64 * bytes_per_set(width))?;

        let mut letters = IdVec::filled(grammar.terminals().len(), Vec::new());
        for terminal in grammar.used_terminals() {
            letters[terminal] = alphabet.letters_in(grammar.terminal(terminal));
            budget.keep::<LetterId>(letters[terminal].len() as u64)?;
        }
        let lookahead = Lookahead::new(grammar, &budget.limits_for_part())?;
        let mut columns = |set: &[Next]| {
            let mut columns = Columns::with_capacity(width);
            for &next in set {
                match next {
                    Next::Terminal(id) => {
                        budget.spend(letters[id].len() as u64)?;
                        columns.extend(letters[id].iter().map(|letter| letter.index()));
                    }
                    Next::End => columns.insert(alphabet.len()),
                }
            }
            Ok(columns)
        };
        let mut each = |set: fn(&Lookahead, NonterminalId) -> &[Next]| -> Result<IdVec<_, _>> {
            grammar.nonterminals().map(|id| columns(set(&lookahead, id))).collect()
        };
        let (first, follow) = (each(Lookahead::first)?, each(Lookahead::follow)?);

        let nullable = analysis::nullable(grammar);
        let mut items = IdVec::<ItemId, Item>::default();
        let mut add = |rule, rhs: &[Symbol]| {
            let start = ItemId::from_index(items.len());
            let (mut beyond, mut is_open) = (Columns::with_capacity(width), true);
            items.push(Item { rule, next: None, beyond: Columns::new(), is_open });
            for &symbol in rhs.iter().rev() {
                items.push(Item { rule, next: Some(symbol), beyond: beyond.clone(), is_open });
                if !nullable.contains_symbol(symbol) {
                    beyond.clear();
                    is_open = false;
                }
                match symbol {
                    Symbol::Terminal(id) => beyond.extend(letters[id].iter().map(|it| it.index())),
                    Symbol::Nonterminal(id) => beyond.union_with(&first[id]),
                }
            }
            items.values_mut()[start.index()..].reverse();
            start
        };
        add(None, &[grammar.start().into()]);
        let starts = useful_rules(whole)
            .map(|rule| (rule.lhs(), add(Some((rule.id(), rule.lhs())), rule.rhs())));
        let starts = IdLists::new(grammar.nonterminals().len(), starts);
        Ok(Self { items, starts, follow, letters, alphabet })
    }

    pub(super) fn no_columns(&self) -> Columns {
        Columns::with_capacity(self.alphabet.len() + 1)
    }

    pub(super) fn bytes_per_set(&self) -> u64 {
        bytes_per_set(self.alphabet.len() + 1)
    }
}

fn bytes_per_set(width: usize) -> u64 {
    (size_of::<Columns>() + 16 + width / 8) as u64
}
