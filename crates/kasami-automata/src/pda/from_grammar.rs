//! From a grammar to a pushdown automaton that parses top-down.

use kasami_core::{Grammar, Symbol};
use rustc_hash::FxHashMap;

use crate::{Acceptance, Pda, PdaBuilder};

impl Pda {
    /// The automaton with three states whose runs are the leftmost derivations of a grammar.
    ///
    /// It pushes the start symbol, then replaces a nonterminal on top by a right side or matches a
    /// terminal against the word, and last pops the bottom marker and enters the accepting state.
    /// So it has the same language under either way of accepting. Weights are dropped.
    pub fn from_grammar(grammar: &Grammar, acceptance: Acceptance) -> Self {
        let mut builder = PdaBuilder::new();
        builder.set_split(grammar.split());
        let [start, working, end] = ["q0", "q1", "q2"].map(|name| builder.state(name));
        builder.accept(end);

        let mut stacked = FxHashMap::default();
        for nonterminal in [grammar.start()].into_iter().chain(grammar.used_nonterminals()) {
            stacked
                .insert(Symbol::from(nonterminal), builder.stack_symbol(grammar.name(nonterminal)));
        }
        for terminal in grammar.used_terminals() {
            let name = grammar.terminal(terminal).to_string();
            stacked.insert(terminal.into(), builder.fresh_stack_symbol(&name));
        }
        let bottom = builder.fresh_stack_symbol("Z");
        builder.set_bottom(bottom);

        builder.transition(
            start,
            None,
            &[bottom],
            &[stacked[&grammar.start().into()], bottom],
            working,
        );
        for rule in grammar.rules() {
            let push: Vec<_> = rule.rhs().iter().map(|symbol| stacked[symbol]).collect();
            builder.transition(working, None, &[stacked[&rule.lhs().into()]], &push, working);
        }
        for terminal in grammar.used_terminals() {
            let label = Some(grammar.terminal(terminal).clone());
            builder.transition(working, label, &[stacked[&terminal.into()]], &[], working);
        }
        builder.transition(working, None, &[bottom], &[], end);
        builder.build(start, acceptance)
    }
}
