//! Finite automata.

use kasami_automata::{Nfa, NfaBuilder, Regex, StateId, Syntax};
use kasami_core::id::IdVec;
use kasami_core::{LimitExceeded, ReadError};
use roxmltree::Node;

use super::Reader;
use super::xml::Element;

impl Reader<'_> {
    pub(super) fn finite(&mut self, automaton: Node<'_, '_>) -> Result<Nfa, ReadError> {
        self.has_ranges = true;
        let diagram = self.diagram(automaton)?;
        self.warn_if_none_is_final(&diagram);
        let (mut builder, states) = self.builder(&diagram);
        for arrow in &diagram.arrows {
            let (from, to) = (states[arrow.from], states[arrow.to]);
            if let Some(inner) =
                arrow.label().map(|it| self.expression_in(it)).transpose()?.flatten()
            {
                embed(&inner, from, to, &mut builder);
                continue;
            }
            for terminal in self.alternatives(arrow.label()) {
                builder.transition(from, Some(terminal), to);
            }
        }
        Ok(builder.build(states[diagram.start]))
    }

    /// The automaton of a label that is a regular expression, as in state elimination.
    fn expression_in(&mut self, label: Node<'_, '_>) -> Result<Option<Nfa>, LimitExceeded> {
        let text = label.content();
        let is_class = text.starts_with('[') && text.ends_with(']') && text.chars().count() > 5;
        let has_operator = text.contains(['+', '*', '|']) || is_class;
        if self.is_strict
            || !has_operator
            || !text.contains(char::is_alphanumeric)
            || (text.contains(',') && !is_class)
        {
            return Ok(None);
        }
        match Regex::read(&text, Syntax::Jflap, &self.options.limits) {
            Ok((regex, _)) => {
                self.depart("a label with operators is taken as a regular expression", label);
                regex.to_nfa(&self.options.limits).map(Some)
            }
            Err(ReadError::Limit(exceeded)) => Err(exceeded),
            Err(_) => Ok(None),
        }
    }
}

fn embed(inner: &Nfa, from: StateId, to: StateId, builder: &mut NfaBuilder) {
    let copies: IdVec<StateId, StateId> =
        inner.states().iter().map(|_| builder.fresh_state()).collect();
    builder.transition(from, None, copies[inner.states().start()]);
    for transition in inner.transitions() {
        builder.transition(
            copies[transition.from],
            transition.label.cloned(),
            copies[transition.to],
        );
    }
    inner.states().accepting().for_each(|end| builder.transition(copies[end], None, to));
}
