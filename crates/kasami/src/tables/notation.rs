//! How a table writes symbols: bare, unless a token could be taken for something else.

use std::collections::HashSet;

use kasami_core::{Alphabet, Budget, Grammar, LetterId, Rule, Symbol};
use kasami_render::text::visible;

use super::Step;
use crate::Result;

pub(super) struct Notation<'g> {
    grammar: &'g Grammar,
    /// The letters in the order of their first use, as textbooks have their columns.
    columns: Vec<LetterId>,
    alphabet: &'g Alphabet,
    pub(super) end: &'static str,
}

impl<'g> Notation<'g> {
    pub(super) fn new(grammar: &'g Grammar, alphabet: &'g Alphabet) -> Self {
        let (mut columns, mut is_listed) = (Vec::new(), HashSet::new());
        for terminal in grammar.used_terminals() {
            let letters = alphabet.letters_in(grammar.terminal(terminal));
            columns.extend(letters.into_iter().filter(|&letter| is_listed.insert(letter)));
        }
        let end = if alphabet.letter_of("$").is_some() { "⊣" } else { "$" };
        Self { grammar, columns, alphabet, end }
    }

    pub(super) fn token(&self, token: &str) -> String {
        let is_taken = ["•", "ε", "->", self.end].contains(&token);
        if is_taken || self.grammar.nonterminal(token).is_some() {
            return format!("'{}'", visible(token));
        }
        visible(token).into_owned()
    }

    /// A column's heading.
    pub(super) fn column(&self, letter: Option<LetterId>) -> String {
        letter.map_or(self.end.to_owned(), |id| self.token(&self.alphabet.terminal(id).to_string()))
    }

    /// Every column, the end last.
    pub(super) fn all_columns(&self) -> impl Iterator<Item = Option<LetterId>> {
        self.columns.iter().copied().map(Some).chain([None])
    }

    pub(super) fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(id) => self.token(&self.grammar.terminal(id).to_string()),
            Symbol::Nonterminal(id) => visible(self.grammar.name(id)).into_owned(),
        }
    }

    pub(super) fn rule(&self, rule: Rule<'_>, dot: Option<usize>) -> String {
        let mut symbols: Vec<String> = rule.rhs().iter().map(|&part| self.symbol(part)).collect();
        match dot {
            Some(dot) => symbols.insert(dot, "•".to_owned()),
            None if symbols.is_empty() => symbols.push("ε".to_owned()),
            None => {}
        }
        format!("{} -> {}", self.symbol(rule.lhs().into()), symbols.join(" "))
    }

    /// A step, with what is left of the word. All the steps together are quadratic in it.
    pub(super) fn step(
        &self,
        stack: Vec<String>,
        rest: &[&str],
        action: String,
        budget: &mut Budget<'_>,
    ) -> Result<Step> {
        budget.keep::<[String; 3]>((stack.len() + rest.len()) as u64)?;
        let input = rest.iter().map(|token| self.token(token)).chain([self.end.to_owned()]);
        Ok(Step { stack, input: input.collect(), action })
    }
}
