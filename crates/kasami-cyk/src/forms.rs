//! Whether the start symbol derives a sentential form, and in how few steps.

use kasami_core::id::Id;
use kasami_core::{
    Alphabet, Derivation, Direction, FormItem, Grammar, GrammarBuilder, LimitExceeded, Limits,
    NonterminalId, RuleId, Split, Tree, TreeEvent, Weight,
};

use crate::{BestTreeError, Parser};

/// One element of a sentential form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormSymbol<'a> {
    /// A token.
    Token(&'a str),
    /// A nonterminal that is left as it is.
    Nonterminal(NonterminalId),
}

/// Parses sentential forms: words that may still hold nonterminals.
///
/// ```
/// use kasami_cyk::{FormParser, FormSymbol::{Nonterminal, Token}};
/// let grammar = kasami_syntax::read("S -> aSb | ε", &Default::default())?.grammar;
/// let parser = FormParser::new(&grammar, Default::default());
/// let s = Nonterminal(grammar.start());
///
/// let derivation = parser.derive(&[Token("a"), s, Token("b")])?.unwrap();
/// assert_eq!(derivation.steps(), 1);
/// assert!(parser.derive(&[s, s])?.is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct FormParser {
    /// The user's rules, weighted by their steps, and then a rule `A → placeholder` for each `A`.
    grammar: Grammar,
    own_rules: usize,
    /// Begins every placeholder, and none of the user's tokens.
    marker: String,
    /// How the user's grammar cuts text, and into which tokens.
    split: Split,
    alphabet: Alphabet,
    longest_name: usize,
    parser: Parser,
}

/// A derivation of a sentential form in the fewest steps.
#[derive(Clone, Debug)]
pub struct FormDerivation<'p> {
    parser: &'p FormParser,
    tree: Tree,
}

impl FormParser {
    /// Compiles a grammar.
    pub fn new(grammar: &Grammar, limits: Limits) -> Self {
        let longest = grammar.terminals().map(|it| grammar.terminal(it).first_token().len()).max();
        let marker = " ".repeat(longest.unwrap_or(0) + 1);

        let mut builder = GrammarBuilder::with_symbols_of(grammar);
        builder.set_split(Split::Words);
        for rule in grammar.rules() {
            let weight = if grammar.is_hidden(rule.lhs()) { 1.0 } else { 0.5 };
            builder.rule(rule.lhs(), rule.rhs().iter().copied()).weight(Weight::new(weight));
        }
        for nonterminal in grammar.nonterminals() {
            let placeholder = builder.token(&placeholder(&marker, nonterminal));
            builder.rule(nonterminal, [placeholder.into()]);
        }
        let extended = builder.build(grammar.start());
        Self {
            parser: Parser::new(&extended).with_limits(limits),
            grammar: extended,
            own_rules: grammar.rules().len(),
            marker,
            split: grammar.split(),
            alphabet: grammar.alphabet(),
            longest_name: grammar
                .nonterminals()
                .map(|it| grammar.name(it).len())
                .max()
                .unwrap_or(0),
        }
    }

    /// Cuts text into the symbols of a form, each with its own text. The longest name of a
    /// nonterminal is taken where there is one. A name that could also be read as terminals is a
    /// nonterminal only in angle brackets: `<name>`.
    pub fn symbols<'a>(&self, text: &'a str) -> impl Iterator<Item = (FormSymbol<'a>, &'a str)> {
        let mut rest = text;
        std::iter::from_fn(move || {
            let token = self.split.tokens(rest, &self.alphabet).next()?;
            rest = &rest[token.offset..];
            let longest = match self.split {
                Split::Words => token.text.len(),
                _ => rest.len().min(self.longest_name + "<>".len()),
            };
            let mut candidates =
                (token.text.len()..=longest).rev().filter_map(|end| rest.get(..end));
            let named = candidates.find_map(|name| Some((self.nonterminal(name)?, name)));
            let symbol = named.unwrap_or((FormSymbol::Token(token.text), token.text));
            rest = &rest[symbol.1.len()..];
            Some(symbol)
        })
    }

    fn nonterminal(&self, text: &str) -> Option<FormSymbol<'static>> {
        let is_terminals = || {
            let mut tokens = self.split.tokens(text, &self.alphabet);
            tokens.all(|token| self.alphabet.letter_of(token.text).is_some())
        };
        let bare = self.grammar.nonterminal(text).filter(|_| !is_terminals());
        let bracketed = || self.grammar.nonterminal(text.strip_prefix('<')?.strip_suffix('>')?);
        bare.or_else(bracketed).map(FormSymbol::Nonterminal)
    }

    /// A shortest derivation of a form, if it has any.
    ///
    /// # Errors
    ///
    /// If parsing would pass the memory limit.
    pub fn derive(
        &self,
        form: &[FormSymbol<'_>],
    ) -> Result<Option<FormDerivation<'_>>, LimitExceeded> {
        let spell = |symbol: &FormSymbol<'_>| match *symbol {
            // No terminal matches such a token, and none matches the empty one.
            FormSymbol::Token(token) if token.len() > 1 && token.starts_with(&self.marker) => {
                String::new()
            }
            FormSymbol::Token(token) => token.to_owned(),
            FormSymbol::Nonterminal(nonterminal) => placeholder(&self.marker, nonterminal),
        };
        let Ok(forest) = self.parser.parse(form.iter().map(spell).collect::<Vec<_>>())? else {
            return Ok(None);
        };
        match forest.best_tree() {
            Ok(tree) => Ok(Some(FormDerivation { parser: self, tree })),
            Err(BestTreeError::Limit(exceeded)) => Err(exceeded),
            Err(BestTreeError::Unbounded) => unreachable!("no rule weighs more than 1"),
        }
    }

    fn is_step(&self, rule: RuleId) -> bool {
        rule.index() < self.own_rules && !self.grammar.is_hidden(self.grammar.rule(rule).lhs())
    }
}

fn placeholder(marker: &str, nonterminal: NonterminalId) -> String {
    format!("{marker}{}", nonterminal.index())
}

impl FormDerivation<'_> {
    /// How many steps it takes.
    pub fn steps(&self) -> usize {
        self.tree.rules().iter().filter(|&&rule| self.parser.is_step(rule)).count()
    }

    /// The start symbol, and the form after each step. A [`FormItem::Token`] is a position in the
    /// form that was derived, so it may be one of its nonterminals.
    pub fn forms(&self, direction: Direction) -> impl Iterator<Item = Vec<FormItem>> {
        let grammar = &self.parser.grammar;
        let mut is_in_placeholder = false;
        let walk = self.tree.walk(grammar).filter(move |event| match *event {
            TreeEvent::Enter { rule, .. } => {
                is_in_placeholder = rule.index() >= self.parser.own_rules;
                !is_in_placeholder
            }
            TreeEvent::Token { .. } => true,
            TreeEvent::Leave => !std::mem::take(&mut is_in_placeholder),
        });
        Derivation::new(walk, direction)
    }
}
