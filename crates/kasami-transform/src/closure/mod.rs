//! Grammars for languages that are made from other languages.
//!
//! Where two grammars meet, the second one's nonterminals are renamed apart. If only one of them
//! has weights, each rule of the other weighs 1, and so does each rule that joins them.
//!
//! They take the rules alone. Run [`Pass::Precedence`](crate::Pass::Precedence) first on a grammar
//! that has precedence.

mod cut;

use kasami_core::id::IdVec;
use kasami_core::{
    CharClass, Grammar, GrammarBuilder, NonterminalId, Origin, Split, Symbol, Terminal, TerminalId,
};

use crate::names::Names;
pub use cut::{prefix, suffix};

/// The words of either language: `S → S₁ | S₂`.
pub fn union(first: &Grammar, second: &Grammar) -> Grammar {
    let mut joint = Joint::new("union", first);
    let (start, other) = (joint.new_start(), joint.admit(second));
    joint.link(start, [first.start().into()]);
    joint.link(start, [other.start().into()]);
    joint.finish(start, Some(other), |symbol| symbol)
}

/// A word of the first language and then one of the second: `S → S₁ S₂`.
pub fn concat(first: &Grammar, second: &Grammar) -> Grammar {
    let mut joint = Joint::new("concat", first);
    let (start, other) = (joint.new_start(), joint.admit(second));
    joint.link(start, [first.start().into(), other.start().into()]);
    joint.finish(start, Some(other), |symbol| symbol)
}

/// Any number of words in a row: `S → S₁ S | ε`.
pub fn star(grammar: &Grammar) -> Grammar {
    repeat("star", grammar, None)
}

/// One or more words in a row: `S → S₁ S | S₁`.
pub fn plus(grammar: &Grammar) -> Grammar {
    repeat("plus", grammar, Some(grammar.start().into()))
}

fn repeat(name: &'static str, grammar: &Grammar, least: Option<Symbol>) -> Grammar {
    let mut joint = Joint::new(name, grammar);
    let start = joint.new_start();
    joint.link(start, [grammar.start().into(), start.into()]);
    joint.link(start, least);
    joint.finish(start, None, |symbol| symbol)
}

/// Each word backwards.
pub fn reverse(grammar: &Grammar) -> Grammar {
    let mut builder = GrammarBuilder::with_symbols_of(grammar);
    for rule in grammar.rules() {
        let origin = Origin::made_by("reverse", [rule]);
        builder
            .rule(rule.lhs(), rule.rhs().iter().rev().copied())
            .weight(rule.weight())
            .origin(origin);
    }
    builder.build(grammar.start())
}

/// The words of `grammar`, with each `token` in them replaced by any word of `replacement`.
/// A class that holds the token keeps its other characters.
pub fn substitute(grammar: &Grammar, token: &str, replacement: &Grammar) -> Grammar {
    let mut joint = Joint::new("substitute", grammar);
    let other = joint.admit(replacement);
    let mut images: IdVec<TerminalId, Symbol> = grammar.terminals().map(Symbol::from).collect();
    let mut choices = Vec::new();
    for terminal in grammar.used_terminals().filter(|&id| grammar.terminal(id).matches(token)) {
        images[terminal] = other.start().into();
        if let (Terminal::Class(class), Some(member)) =
            (grammar.terminal(terminal), token.chars().next())
            && let Some(others) = class.difference(&CharClass::from(member))
        {
            let choice = joint.builder.fresh_nonterminal(&joint.names.stand_in_for(terminal));
            choices.push((choice, joint.builder.terminal(others)));
            images[terminal] = choice.into();
        }
    }
    for (choice, others) in choices {
        joint.link(choice, [others.into()]);
        joint.link(choice, [other.start().into()]);
    }
    let image = |symbol: Symbol| symbol.as_terminal().map_or(symbol, |terminal| images[terminal]);
    joint.finish(grammar.start(), Some(other), image)
}

/// A grammar that grows round a first one, whose ids it keeps.
struct Joint<'g> {
    name: &'static str,
    first: &'g Grammar,
    builder: GrammarBuilder,
    names: Names<'g>,
}

/// A second grammar, and what its symbols are in the joint one.
struct Guest<'g> {
    grammar: &'g Grammar,
    nonterminals: IdVec<NonterminalId, NonterminalId>,
    terminals: IdVec<TerminalId, TerminalId>,
}

impl Guest<'_> {
    fn start(&self) -> NonterminalId {
        self.nonterminals[self.grammar.start()]
    }
}

impl<'g> Joint<'g> {
    fn new(name: &'static str, first: &'g Grammar) -> Self {
        Self {
            name,
            first,
            builder: GrammarBuilder::with_symbols_of(first),
            names: Names::new(first),
        }
    }

    fn new_start(&mut self) -> NonterminalId {
        self.builder.fresh_nonterminal(&self.names.marked(self.first.start(), '0'))
    }

    fn admit(&mut self, grammar: &'g Grammar) -> Guest<'g> {
        self.builder.set_split(common_split(self.first.split(), grammar.split()));
        let rename = |id| {
            let renamed = match self.first.nonterminal(grammar.name(id)) {
                Some(namesake) => self.builder.fresh_nonterminal(&self.names.helper_of(namesake)),
                None => self.builder.nonterminal(grammar.name(id)),
            };
            if grammar.is_hidden(id) {
                self.builder.hide(renamed);
            }
            renamed
        };
        let nonterminals = grammar.nonterminals().map(rename).collect();
        let terminals =
            grammar.terminals().map(|id| self.builder.terminal(grammar.terminal(id).clone()));
        Guest { grammar, nonterminals, terminals: terminals.collect() }
    }

    fn link(&mut self, lhs: NonterminalId, rhs: impl IntoIterator<Item = Symbol>) {
        self.builder.rule(lhs, rhs).origin(Origin::made_by(self.name, []));
    }

    /// Adds the first grammar's rules with each symbol's image, and then the guest's.
    fn finish(
        mut self,
        start: NonterminalId,
        guest: Option<Guest<'_>>,
        image: impl Fn(Symbol) -> Symbol,
    ) -> Grammar {
        for rule in self.first.rules() {
            let rhs = rule.rhs().iter().map(|&symbol| image(symbol));
            self.builder.rule(rule.lhs(), rhs).weight(rule.weight()).origin(*rule.origin());
        }
        if let Some(Guest { grammar, nonterminals, terminals }) = guest {
            for rule in grammar.rules() {
                let rhs = rule.rhs().iter().map(|&symbol| match symbol {
                    Symbol::Terminal(id) => Symbol::from(terminals[id]),
                    Symbol::Nonterminal(id) => nonterminals[id].into(),
                });
                // Its span would point into the wrong text.
                let origin = Origin::made_by(self.name, []);
                self.builder
                    .rule(nonterminals[rule.lhs()], rhs)
                    .weight(rule.weight())
                    .origin(origin);
            }
        }
        self.builder.build(start)
    }
}

/// The way to cut words that leaves every token of both grammars whole.
fn common_split(first: Split, second: Split) -> Split {
    match (first, second) {
        _ if first == second => first,
        (Split::Words, _) | (_, Split::Words) => Split::Words,
        _ => Split::Chars,
    }
}
