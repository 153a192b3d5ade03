//! Pushdown automata.

use kasami_automata::{Acceptance, Pda, PdaBuilder};
use kasami_core::{Hint, Limit, Problem, ReadError};
use roxmltree::Node;

use super::Reader;
use super::diagram::Diagram;
use super::xml::Element;

/// What a transition pops and pushes, a symbol for each character, top first.
struct Change<'a, 'i> {
    pop: String,
    push: String,
    element: Node<'a, 'i>,
}

impl Reader<'_> {
    pub(super) fn pushdown(&mut self, automaton: Node<'_, '_>) -> Result<Pda, ReadError> {
        let diagram = self.diagram(automaton)?;
        let mut changes = Vec::new();
        for arrow in &diagram.arrows {
            let [pop, push] = ["pop", "push"].map(|tag| {
                let field = arrow.element.child(tag);
                field.map(|it| self.tidy(&it.content(), it).to_owned()).unwrap_or_default()
            });
            changes.push(Change {
                pop,
                push,
                element: arrow.element.child("pop").unwrap_or(arrow.element),
            });
        }
        let declared =
            automaton.typed("BOS_symbol").and_then(|it| it.child("value")?.content().parse().ok());
        let bottom = declared.unwrap_or_else(|| self.bottom(&mut changes));

        let (builder, states) = self.builder(&diagram);
        let mut builder = PdaBuilder::from(builder);
        let bottom = builder.stack_symbol(&bottom.to_string());
        builder.set_bottom(bottom);
        let mut size = 0;
        for (arrow, change) in diagram.arrows.iter().zip(&changes) {
            let [pop, push] = [&change.pop, &change.push].map(|text| -> Vec<_> {
                text.chars().map(|symbol| builder.stack_symbol(&symbol.to_string())).collect()
            });
            for terminal in self.alternatives(arrow.label()) {
                size += 1 + pop.len() + push.len();
                self.options.limits.check(Limit::Rules, size as u64, "the automaton")?;
                builder.transition(
                    states[arrow.from],
                    Some(terminal),
                    &pop,
                    &push,
                    states[arrow.to],
                );
            }
        }
        Ok(builder.build(states[diagram.start], self.acceptance(&diagram)))
    }

    fn acceptance(&mut self, diagram: &Diagram<'_, '_>) -> Acceptance {
        if let Some(asked) = self.options.acceptance {
            if asked == Acceptance::FinalState {
                self.warn_if_none_is_final(diagram);
            }
            return asked;
        }
        let (taken, other, why) = if diagram.states.iter().any(|state| state.is_final) {
            (Acceptance::FinalState, Acceptance::EmptyStack, "by final state, since it has one")
        } else {
            (
                Acceptance::EmptyStack,
                Acceptance::FinalState,
                "by empty stack, since no state is final",
            )
        };
        let hint =
            Hint::from("JFLAP does not save the choice; the other is ").setting("accept", other);
        self.notes
            .push(Problem::Assumed.note(format!("the automaton accepts {why}")).with_hint(hint));
        taken
    }

    /// JFLAP starts the stack with `Z`. Textbooks have `Z0`, `z` or `$` there, and a machine that
    /// pops one of those without ever putting it there first plainly expects it.
    fn bottom(&mut self, changes: &mut [Change<'_, '_>]) -> char {
        if self.is_strict {
            return 'Z';
        }
        let count = |changes: &[Change<'_, '_>], symbol: &str| -> usize {
            changes
                .iter()
                .map(|it| it.pop.matches(symbol).count() + it.push.matches(symbol).count())
                .sum()
        };
        for long in ["Z0", "Z₀", "Z_0", "z0", "z₀", "z_0"] {
            let letter = &long[..1];
            if let Some(element) =
                expecting(changes, long).filter(|_| count(changes, long) == count(changes, letter))
            {
                self.depart(
                    &format!("`{long}` is taken as one symbol, at the bottom of the stack"),
                    element,
                );
                for change in changes.iter_mut() {
                    change.pop = change.pop.replace(long, letter);
                    change.push = change.push.replace(long, letter);
                }
                return char::from(letter.as_bytes()[0]);
            }
        }
        let stand_in = ['z', '$', '#', '⊥']
            .into_iter()
            .filter(|_| count(changes, "Z") == 0)
            .find_map(|symbol| Some((symbol, expecting(changes, &symbol.to_string())?)));
        stand_in.map_or('Z', |(symbol, element)| {
            let note =
                Problem::Reinterpreted.note(format!("the stack is taken to start with `{symbol}`"));
            let hint = Hint::from("JFLAP starts it with `Z`, and so does ").option("strict");
            self.notes.push(note.at(element.place()).with_hint(hint));
            symbol
        })
    }
}

/// Where a symbol is first popped, if no transition pushes it without having popped it.
fn expecting<'a, 'i>(changes: &[Change<'a, 'i>], symbol: &str) -> Option<Node<'a, 'i>> {
    let is_introduced =
        changes.iter().any(|it| it.push.contains(symbol) && !it.pop.contains(symbol));
    changes.iter().find(|it| !is_introduced && it.pop.contains(symbol)).map(|it| it.element)
}
