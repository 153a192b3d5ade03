//! From lines to an automaton.

use std::borrow::Cow;

use kasami_core::{Code, Diagnostic, Leniency, Limit, Problem, ReadError, Severity, Terminal};

use super::directives::{Directives, Kind};
use super::line::{Arrow, Item};
use super::lints::{dead_end, doubtful_stack_symbol, first_choice};
use crate::{Acceptance, Interner, Machine, NfaBuilder, PdaBuilder, ReadOptions, StackSymbolId};

pub(super) fn lower(
    directives: &Directives<'_>,
    arrows: &[Arrow<'_>],
    options: &ReadOptions,
    diagnostics: Vec<Diagnostic>,
) -> Result<(Machine, Vec<Diagnostic>), ReadError> {
    let mut lowering = Lowering { directives, arrows, options, diagnostics };
    let states = lowering.states();
    options.limits.check(Limit::States, states.len() as u64, "the automaton")?;
    let start = lowering.start(&states);
    let has_stack = directives.bottom.is_some() || directives.acceptance.is_some();
    let is_pushdown = directives.kind.map_or_else(
        || has_stack || arrows.iter().any(|arrow| !arrow.pop.is_empty()),
        |kind| kind == Kind::Pda,
    );
    if has_stack && !is_pushdown {
        lowering
            .diagnostics
            .push(Problem::Directive.error("`%stack` and `%accept-by` are only for a `%pda`"));
    }
    let builder = lowering.builder(&states);
    let machine = if is_pushdown {
        lowering.pushdown(builder.into(), &start)
    } else {
        lowering.finite(builder, &start)
    };
    let mut diagnostics = lowering.diagnostics;
    let needs_final_state =
        !matches!(&machine, Machine::Pushdown(pda) if pda.acceptance() == Acceptance::EmptyStack);
    if needs_final_state && options.leniency != Leniency::Strict {
        diagnostics.extend(dead_end(directives, arrows));
    }
    diagnostics.sort_by_key(Diagnostic::span);
    diagnostics.dedup();
    let has_errors = diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Error);
    if has_errors { Err(ReadError::invalid(diagnostics)) } else { Ok((machine, diagnostics)) }
}

struct Lowering<'a, 't> {
    directives: &'a Directives<'t>,
    arrows: &'a [Arrow<'t>],
    options: &'a ReadOptions,
    diagnostics: Vec<Diagnostic>,
}

impl<'t> Lowering<'_, 't> {
    /// The states in order: as declared, or else as their own lines come.
    fn states(&mut self) -> Interner<Cow<'t, str>> {
        let Directives { states: declared, start, accepting, .. } = self.directives;
        let mut states: Interner<_> = declared.iter().map(|item| self.name(item)).collect();
        let sources = self.arrows.iter().map(|arrow| &arrow.from);
        let targets =
            self.arrows.iter().flat_map(|arrow| &arrow.targets).map(|target| &target.state);
        for item in start.iter().chain(&self.directives.rows).chain(sources).chain(targets) {
            if states.insert(self.name(item)) && !declared.is_empty() {
                self.diagnostics.push(item.error(
                    Problem::Undeclared,
                    format!("{} is not among the `%states`", Code(item.text)),
                ));
            }
        }
        for item in accepting {
            if states.insert(self.name(item)) {
                let message = format!("no transition enters or leaves {}", Code(item.text));
                self.diagnostics.push(Problem::Useless.warning(message).at(item.place.clone()));
            }
        }
        states
    }

    fn start(&mut self, states: &Interner<Cow<'t, str>>) -> Cow<'t, str> {
        let error = match (&self.options.start, &self.directives.start) {
            (Some(asked), _) if states.contains(&**asked) => return asked.clone().into(),
            (Some(asked), _) => {
                Problem::NoStart.error(format!("there is no state {}", Code(asked)))
            }
            (None, Some(item)) => return self.name(item),
            (None, None) => Problem::NoStart
                .error("the automaton has no initial state")
                .with_hint("name it on a line such as `%start q0`"),
        };
        self.diagnostics.push(error);
        Cow::default()
    }

    /// A builder with the states, and no transitions yet.
    fn builder(&mut self, states: &Interner<Cow<'t, str>>) -> NfaBuilder {
        let mut builder = NfaBuilder::new();
        for name in states {
            builder.state(name);
        }
        for item in &self.directives.accepting {
            let state = builder.state(&self.name(item));
            builder.accept(state);
        }
        if let Some(split) = self.options.split.or(self.directives.split) {
            builder.set_split(split);
        }
        builder
    }

    fn finite(&mut self, mut builder: NfaBuilder, start: &str) -> Machine {
        for terminal in self.directives.alphabet.iter().filter_map(|item| self.label(item)) {
            builder.declare(terminal);
        }
        for arrow in self.arrows {
            let mut stacked = arrow.pop.iter().chain(arrow.targets.iter().flat_map(|it| &it.push));
            if let Some(extra) = stacked.next() {
                let hint =
                    "separate labels and targets with commas, and give a comment a line of its own";
                self.diagnostics.push(
                    extra.error(Problem::Syntax, "a finite automaton has no stack").with_hint(hint),
                );
            }
            let from = builder.state(&self.name(&arrow.from));
            for item in &arrow.labels {
                let label = self.label(item);
                for target in &arrow.targets {
                    let to = builder.state(&self.name(&target.state));
                    builder.transition(from, label.clone(), to);
                }
            }
        }
        let start = builder.state(start);
        let nfa = builder.build(start);
        if self.directives.kind == Some(Kind::Dfa) && !nfa.is_deterministic() {
            self.diagnostics.extend(first_choice(self.arrows, &nfa.alphabet()));
        }
        Machine::Finite(nfa)
    }

    fn pushdown(&mut self, mut builder: PdaBuilder, start: &str) -> Machine {
        if let [bottom] = *self.stack(self.directives.bottom.as_slice(), &mut builder) {
            builder.set_bottom(bottom);
        }
        for arrow in self.arrows {
            let from = builder.state(&self.name(&arrow.from));
            let pop = self.stack(&arrow.pop, &mut builder);
            for target in &arrow.targets {
                let to = builder.state(&self.name(&target.state));
                let push = self.stack(&target.push, &mut builder);
                for item in &arrow.labels {
                    builder.transition(from, self.label(item), &pop, &push, to);
                }
            }
        }

        self.diagnostics.extend(doubtful_stack_symbol(self.directives, self.arrows));
        let implied = if self.directives.accepting.is_empty() {
            Acceptance::EmptyStack
        } else {
            Acceptance::FinalState
        };
        let start = builder.state(start);
        let acceptance = self.options.acceptance.or(self.directives.acceptance).unwrap_or(implied);
        Machine::Pushdown(builder.build(start, acceptance))
    }

    fn stack(&mut self, items: &[Item<'t>], builder: &mut PdaBuilder) -> Vec<StackSymbolId> {
        let symbols = items.iter().filter(|item| !item.is_empty_word());
        symbols.map(|item| builder.stack_symbol(&self.name(item))).collect()
    }

    fn name(&mut self, item: &Item<'t>) -> Cow<'t, str> {
        item.name().map_err(|error| self.diagnostics.push(error)).unwrap_or(item.text.into())
    }

    fn label(&mut self, item: &Item<'t>) -> Option<Terminal> {
        item.label().map_err(|error| self.diagnostics.push(error)).ok().flatten()
    }
}
