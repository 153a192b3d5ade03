//! From a finite automaton to a linear grammar.

use kasami_core::id::IdVec;
use kasami_core::{Grammar, GrammarBuilder, LimitExceeded, Limits, NonterminalId, Symbol};

use crate::{Nfa, StateId};

impl Nfa {
    /// The right-linear grammar with a nonterminal for each state, under the same name and at the
    /// same index, `q → t r` for each transition and `q → ε` for each accepting state. An ε-move
    /// becomes a unit rule, so the trees of a word are its accepting runs.
    pub fn to_grammar(&self) -> Grammar {
        self.grammar_with(|label, target| [label, Some(target)])
    }

    /// A grammar with only the rules `q → t r` and `q → ε`, in which the states keep their names.
    ///
    /// # Errors
    ///
    /// If [removing the ε-moves](Self::without_empty_moves) reaches a limit.
    pub fn to_right_linear(&self, limits: &Limits) -> Result<Grammar, LimitExceeded> {
        Ok(self.without_empty_moves(limits)?.to_grammar())
    }

    /// A grammar with only the rules `r → q t` and `q → ε`, in which each state derives the words
    /// that lead to it. Unless exactly one state accepts, the start symbol is new.
    ///
    /// # Errors
    ///
    /// If [removing the ε-moves](Self::without_empty_moves) reaches a limit.
    pub fn to_left_linear(&self, limits: &Limits) -> Result<Grammar, LimitExceeded> {
        let reversed = self.reverse().without_empty_moves(limits)?;
        Ok(reversed.grammar_with(|label, target| [Some(target), label]))
    }

    fn grammar_with(&self, rhs: fn(Option<Symbol>, Symbol) -> [Option<Symbol>; 2]) -> Grammar {
        let mut builder = GrammarBuilder::new();
        builder.set_split(self.split);
        let nonterminals: IdVec<StateId, NonterminalId> =
            self.states.iter().map(|state| builder.nonterminal(&self.states.name(state))).collect();
        let terminals = self.labels.add_to(&mut builder);
        let start = self.states.start();
        for from in [start].into_iter().chain(self.states.iter().filter(|&state| state != start)) {
            for step in &self.moves[from] {
                let label = step.label.map(|label| terminals[label].into());
                let symbols = rhs(label, nonterminals[step.to].into());
                builder.rule(nonterminals[from], symbols.into_iter().flatten());
            }
            if self.states.is_accepting(from) {
                builder.rule(nonterminals[from], []);
            }
        }
        builder.build(nonterminals[start])
    }
}
