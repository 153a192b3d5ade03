//! The grammar itself.

mod builder;
mod order;
mod origin;
mod precedence;
mod rule;
mod symbol;
mod table;

use std::fmt;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

pub use builder::{GrammarBuilder, Repeat, RuleDraft};
pub use order::Order;
pub use origin::{Origin, Span};
pub use precedence::{Associativity, ConflictCounts, Level, Precedence};
pub use rule::{Rule, RuleId, Weight};
pub use symbol::{NonterminalId, Symbol, Terminal, TerminalId};

use crate::id::{Id, IdLists, IdVec};
use crate::{Alphabet, LexerRules, Split};
use table::RuleTable;

type Interner<T> = IndexSet<T, FxBuildHasher>;

/// An immutable context-free grammar, made by a [`GrammarBuilder`].
///
/// Its rules are an ordered set. It may know symbols that occur in no rule, which lets a rewritten
/// grammar keep the ids of the original; [`without_unused_symbols`](Self::without_unused_symbols)
/// forgets them.
#[derive(Clone)]
pub struct Grammar {
    names: Interner<Box<str>>,
    visibility: IdVec<NonterminalId, Visibility>,
    terminals: Interner<Terminal>,
    rules: RuleTable,
    rules_by_lhs: IdLists<NonterminalId, RuleId>,
    start: NonterminalId,
    split: Split,
    is_weighted: bool,
    conventions: Conventions,
    precedence: Box<Precedence>,
    order: Box<Order>,
}

/// How words are read and trees are shown. They do not change the language of tokens.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Conventions {
    unknown: Option<Box<str>>,
    annotation_mark: Option<char>,
    lexer: Option<Arc<LexerRules>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Visibility {
    Shown,
    /// The author named it, and hid it.
    Hidden,
    /// Nobody named it.
    Shorthand,
}

/// How large a grammar is. Symbols count only if they occur in a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// Distinct nonterminals.
    pub nonterminals: usize,
    /// Distinct terminals.
    pub terminals: usize,
    /// Rules.
    pub rules: usize,
    /// Left sides plus right-side symbols: the usual measure of a grammar's size.
    pub symbols: usize,
}

impl Grammar {
    /// The start symbol.
    #[inline]
    pub fn start(&self) -> NonterminalId {
        self.start
    }

    /// How the text of a word is cut into tokens. Unless this is [`Split::Words`], every terminal
    /// in a rule is one character or a class.
    pub fn split(&self) -> Split {
        self.split
    }

    /// Whether the rules have weights.
    pub fn is_weighted(&self) -> bool {
        self.is_weighted
    }

    /// What it declares about choosing among its trees. The analyses here are about the rules
    /// alone.
    pub fn precedence(&self) -> &Precedence {
        &self.precedence
    }

    /// What it declares about the order of its alternatives. The analyses here are about the rules
    /// alone, and so is a rewritten grammar.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// The same rules under another order.
    #[must_use]
    pub fn with_order(mut self, order: Order) -> Self {
        *self.order = order;
        self
    }

    /// How a text is cut into tokens, in place of its [split](Self::split). A terminal then
    /// matches the name of a token, and not its text.
    pub fn lexer(&self) -> Option<&LexerRules> {
        self.conventions.lexer.as_deref()
    }

    /// The same rules under another grammar's lexer.
    #[doc(hidden)]
    #[must_use]
    pub fn with_lexer_of(mut self, other: &Self) -> Self {
        self.conventions.lexer.clone_from(&other.conventions.lexer);
        self.split = other.split;
        self
    }

    /// The same rules, for words whose tokens are written as their names.
    #[must_use]
    pub fn without_lexer(mut self) -> Self {
        self.conventions.lexer = None;
        self
    }

    /// The same grammar without its weights.
    #[must_use]
    pub fn without_weights(self) -> Self {
        Self { is_weighted: false, ..self }
    }

    /// The same rules, with every tree that they allow.
    #[must_use]
    pub fn without_precedence(mut self) -> Self {
        *self.precedence = self.precedence.ignored();
        *self.order = self.order.ignored();
        self
    }

    /// Every rule, in order.
    pub fn rules(&self) -> impl DoubleEndedIterator<Item = Rule<'_>> + ExactSizeIterator + Clone {
        RuleId::up_to(self.rules.records.len()).map(|id| self.rule(id))
    }

    /// The rules that rewrite one nonterminal, in order.
    pub fn rules_of(
        &self,
        lhs: NonterminalId,
    ) -> impl DoubleEndedIterator<Item = Rule<'_>> + ExactSizeIterator + Clone {
        self.rules_by_lhs[lhs].iter().map(|&id| self.rule(id))
    }

    /// The rule with an id.
    #[inline]
    pub fn rule(&self, id: RuleId) -> Rule<'_> {
        Rule { grammar: self, id }
    }

    /// Every nonterminal, in order.
    pub fn nonterminals(
        &self,
    ) -> impl DoubleEndedIterator<Item = NonterminalId> + ExactSizeIterator + Clone + use<> {
        (0..self.names.len()).map(NonterminalId::from_index)
    }

    /// The name of a nonterminal.
    pub fn name(&self, nonterminal: NonterminalId) -> &str {
        &self.names[nonterminal.index()]
    }

    /// What trees show for a nonterminal: its name, up to any [mark](Self::annotation_mark) after
    /// the first character.
    #[inline]
    pub fn label(&self, nonterminal: NonterminalId) -> &str {
        let name = self.name(nonterminal);
        let Some(mark) = self.annotation_mark() else { return name };
        name.match_indices(mark).find(|&(at, _)| at > 0).map_or(name, |(at, _)| &name[..at])
    }

    /// The character that sets a name's annotation apart from its label, as in `NP^S`.
    #[inline]
    pub fn annotation_mark(&self) -> Option<char> {
        self.conventions.annotation_mark
    }

    /// The token that a parser is meant to read in place of any that the grammar lacks.
    pub fn unknown(&self) -> Option<&str> {
        self.conventions.unknown.as_deref()
    }

    /// The nonterminal with a name.
    pub fn nonterminal(&self, name: &str) -> Option<NonterminalId> {
        self.names.get_index_of(name).map(NonterminalId::from_index)
    }

    /// Whether trees leave a nonterminal out, because it is [shorthand](Self::is_shorthand) or
    /// the author said so.
    #[inline]
    pub fn is_hidden(&self, nonterminal: NonterminalId) -> bool {
        self.visibility[nonterminal] != Visibility::Shown
    }

    /// Whether a nonterminal stands for something that the author wrote without a name, such as
    /// `x*`: it is both [fresh](GrammarBuilder::fresh_nonterminal) and hidden.
    pub fn is_shorthand(&self, nonterminal: NonterminalId) -> bool {
        self.visibility[nonterminal] == Visibility::Shorthand
    }

    /// Every terminal, in order.
    pub fn terminals(
        &self,
    ) -> impl DoubleEndedIterator<Item = TerminalId> + ExactSizeIterator + Clone + use<> {
        (0..self.terminals.len()).map(TerminalId::from_index)
    }

    /// What a terminal matches.
    pub fn terminal(&self, terminal: TerminalId) -> &Terminal {
        &self.terminals[terminal.index()]
    }

    /// The terminal that matches just this token.
    pub fn token(&self, token: &str) -> Option<TerminalId> {
        self.terminals.get_index_of(&Terminal::from(token)).map(TerminalId::from_index)
    }

    /// The terminals that occur in a rule, in order.
    pub fn used_terminals(&self) -> impl Iterator<Item = TerminalId> + use<> {
        let mut is_used = IdVec::filled(self.terminals.len(), false);
        for terminal in self.rules.symbols().iter().filter_map(|symbol| symbol.as_terminal()) {
            is_used[terminal] = true;
        }
        self.terminals().filter(move |&terminal| is_used[terminal])
    }

    /// The nonterminals that occur on either side of a rule, in order.
    pub fn used_nonterminals(&self) -> impl Iterator<Item = NonterminalId> + use<> {
        let mut is_used = self.per_nonterminal(false);
        for rule in self.rules() {
            is_used[rule.lhs()] = true;
            rule.nonterminals().for_each(|nonterminal| is_used[nonterminal] = true);
        }
        self.nonterminals().filter(move |&nonterminal| is_used[nonterminal])
    }

    /// Refines the terminals that occur in a rule into disjoint letters.
    pub fn alphabet(&self) -> Alphabet {
        Alphabet::new(self.used_terminals().map(|terminal| self.terminal(terminal)))
    }

    /// Counts the rules and symbols.
    pub fn size(&self) -> Size {
        Size {
            nonterminals: self.used_nonterminals().count(),
            terminals: self.used_terminals().count(),
            rules: self.rules().len(),
            symbols: self.rules().len() + self.rules.symbols().len(),
        }
    }

    /// A table that gives `value` to every nonterminal.
    #[doc(hidden)]
    pub fn per_nonterminal<T: Clone>(&self, value: T) -> IdVec<NonterminalId, T> {
        IdVec::filled(self.names.len(), value)
    }

    /// The same rules under another start symbol.
    #[must_use]
    pub fn with_start(mut self, start: NonterminalId) -> Self {
        self.start = start;
        self
    }

    /// The same grammar, knowing only its start symbol and the symbols that occur in a rule.
    /// Symbols are numbered afresh; rules keep their ids.
    #[must_use]
    pub fn without_unused_symbols(&self) -> Self {
        let mut builder = GrammarBuilder::new();
        builder.set_split(self.split);
        builder.conventions = self.conventions.clone();
        builder.precedence().clone_from(&self.precedence);
        let start = builder.copy_nonterminal(self, self.start);
        let mut rhs = Vec::new();
        for rule in self.rules() {
            let lhs = builder.copy_nonterminal(self, rule.lhs());
            rhs.extend(rule.rhs().iter().map(|&symbol| match symbol {
                Symbol::Terminal(id) => Symbol::from(builder.terminal(self.terminal(id).clone())),
                Symbol::Nonterminal(id) => builder.copy_nonterminal(self, id).into(),
            }));
            builder.rule(lhs, rhs.drain(..)).weight(rule.weight()).origin(*rule.origin());
        }
        builder.build(start).with_order(self.order().clone())
    }

    /// The same grammar under other weights. Symbols and rules keep their ids.
    #[doc(hidden)]
    #[must_use]
    pub fn reweighted(&self, weight_of: impl Fn(Rule<'_>) -> Option<Weight>) -> Self {
        let mut builder = GrammarBuilder::with_symbols_of(self);
        builder.precedence().clone_from(&self.precedence);
        for rule in self.rules() {
            let rhs = rule.rhs().iter().copied();
            builder.rule(rule.lhs(), rhs).weight(weight_of(rule)).origin(*rule.origin());
        }
        builder.build(self.start).with_order(self.order().clone())
    }

    /// Some of its rules, without their weights. Symbols keep their ids.
    #[doc(hidden)]
    pub fn unweighted<'g>(&'g self, rules: impl IntoIterator<Item = Rule<'g>>) -> Self {
        let mut builder = GrammarBuilder::with_symbols_of(self);
        for rule in rules {
            builder.rule(rule.lhs(), rule.rhs().iter().copied()).origin(*rule.origin());
        }
        builder.build(self.start)
    }

    /// Some of its rules. Symbols keep their ids.
    #[doc(hidden)]
    pub fn restricted_to<'g>(&'g self, rules: impl IntoIterator<Item = Rule<'g>>) -> Self {
        let mut builder = GrammarBuilder::with_symbols_of(self);
        for rule in rules {
            builder.keep(rule);
        }
        builder.build(self.start)
    }

    fn same_symbol(&self, own: Symbol, other: &Self, theirs: Symbol) -> bool {
        match (own, theirs) {
            (Symbol::Terminal(a), Symbol::Terminal(b)) => self.terminal(a) == other.terminal(b),
            (Symbol::Nonterminal(a), Symbol::Nonterminal(b)) => {
                self.name(a) == other.name(b) && self.is_hidden(a) == other.is_hidden(b)
            }
            _ => false,
        }
    }
}

/// Grammars are equal if they have the same start symbol, [`Split`], lexer and choice among trees,
/// and each nonterminal has the same rules in the same order. Symbols are compared by name; ids and
/// origins do not matter.
impl PartialEq for Grammar {
    fn eq(&self, other: &Self) -> bool {
        let same_symbol = |(&a, &b): (&Symbol, &Symbol)| self.same_symbol(a, other, b);
        let same_rule = |(a, b): (Rule<'_>, Rule<'_>)| {
            same_symbol((&a.lhs().into(), &b.lhs().into()))
                && a.weight() == b.weight()
                && (!self.precedence.chooses()
                    || self.precedence.marks.get(&a.id()) == other.precedence.marks.get(&b.id()))
                && a.rhs().len() == b.rhs().len()
                && a.rhs().iter().zip(b.rhs()).all(same_symbol)
        };
        let same_rules = |lhs| {
            let theirs = other.nonterminal(self.name(lhs));
            let theirs: Vec<_> = theirs.into_iter().flat_map(|lhs| other.rules_of(lhs)).collect();
            self.rules_of(lhs).len() == theirs.len()
                && self.rules_of(lhs).zip(theirs).all(same_rule)
        };
        self.name(self.start) == other.name(other.start)
            && self.split == other.split
            && self.conventions == other.conventions
            && self.precedence.levels == other.precedence.levels
            && self.precedence.is_strict == other.precedence.is_strict
            && self.order == other.order
            && self.rules().len() == other.rules().len()
            && self.nonterminals().all(same_rules)
    }
}

impl Eq for Grammar {}

impl fmt::Debug for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Grammar");
        fields.field("start", &self.name(self.start)).field("split", &self.split);
        fields.field("rules", &self.rules().collect::<Vec<_>>());
        if *self.precedence != Precedence::default() {
            fields.field("precedence", &self.precedence);
        }
        if !self.order.is_empty() {
            fields.field("order", &self.order);
        }
        if let Some(lexer) = self.lexer() {
            fields.field("lexer", lexer);
        }
        fields.finish()
    }
}
