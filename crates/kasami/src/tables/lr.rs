//! An LR table, and the shift-reduce parser.

use kasami_core::id::Id;
use kasami_core::{Budget, NonterminalId};
use kasami_lr::{Action, Automaton, Column, Label, StateId};

use super::notation::Notation;
use super::{Conflict, Item, Method, NumberedRule, State, Step, Tables};
use crate::{Document, Result};

struct Table<'a> {
    automaton: &'a Automaton,
    notation: Notation<'a>,
}

pub(super) fn table(
    document: &Document,
    (method, lr_method): (Method, kasami_lr::Method),
    word: Option<&[&str]>,
    budget: &mut Budget<'_>,
) -> Result<Tables> {
    let automaton = &Automaton::new(document.grammar(), lr_method, budget.limits())?;
    let grammar = automaton.augmented().grammar();
    let table = Table { automaton, notation: Notation::new(grammar, automaton.alphabet()) };
    let notation = &table.notation;
    let mut tables =
        Tables::new(method, notation.all_columns().map(|id| notation.column(id)).collect());

    let mut nonterminals: Vec<NonterminalId> = Vec::new();
    let mut is_listed = grammar.per_nonterminal(false);
    for rule in grammar.rules() {
        tables
            .rules
            .push(NumberedRule { number: rule.id().index(), rule: notation.rule(rule, None) });
        if rule.lhs() != grammar.start() && !std::mem::replace(&mut is_listed[rule.lhs()], true) {
            nonterminals.push(rule.lhs());
        }
    }
    tables.nonterminals = nonterminals.iter().map(|&id| notation.symbol(id.into())).collect();
    for state in automaton.states() {
        tables.states.push(table.state(state, &nonterminals, budget)?);
    }
    for conflict in automaton.conflicts() {
        budget.keep::<[String; 8]>(1)?;
        tables.conflicts.push(table.conflict(&conflict));
    }
    if let Some(word) = word {
        let steps = table.run(word, budget)?;
        tables.accepted = Some(steps.last().is_some_and(|step| step.action == "accept"));
        tables.steps = Some(steps);
    }
    Ok(tables)
}

impl Table<'_> {
    fn state(
        &self,
        id: StateId,
        nonterminals: &[NonterminalId],
        budget: &mut Budget<'_>,
    ) -> Result<State> {
        let (automaton, notation) = (self.automaton, &self.notation);
        let mut state = State {
            number: id.index(),
            items: Vec::new(),
            actions: Vec::new(),
            gotos: Vec::new(),
            transitions: Vec::new(),
        };
        for item in automaton.items(id) {
            let lookahead = item.lookahead.map(|columns| {
                let own =
                    notation.all_columns().filter(|&id| columns.binary_search(&column(id)).is_ok());
                own.map(|id| notation.column(id)).collect::<Vec<_>>()
            });
            budget.keep::<[String; 2]>(4 + lookahead.as_ref().map_or(0, Vec::len) as u64)?;
            let text =
                notation.rule(automaton.augmented().grammar().rule(item.rule), Some(item.dot));
            let (rule, dot, kernel) = (item.rule.index(), item.dot, item.is_kernel);
            state.items.push(Item { rule, dot, text, kernel, lookahead });
        }
        for letter in notation.all_columns() {
            let entries: Vec<String> = automaton.actions(id, column(letter)).map(entry).collect();
            budget.keep::<[String; 4]>(entries.len() as u64)?;
            if !entries.is_empty() {
                state.actions.push((notation.column(letter), entries));
            }
        }
        for &nonterminal in nonterminals {
            if let Some(target) = automaton.goto(id, nonterminal) {
                state.gotos.push((notation.symbol(nonterminal.into()), target.index()));
            }
        }
        for &(label, target) in automaton.transitions(id) {
            let label = match label {
                Label::Letter(letter) => notation.column(Some(letter)),
                Label::Nonterminal(nonterminal) => notation.symbol(nonterminal.into()),
            };
            state.transitions.push((label, target.index()));
        }
        state.transitions.sort_by_key(|&(_, target)| target);
        Ok(state)
    }

    fn conflict(&self, conflict: &kasami_lr::Conflict) -> Conflict {
        let shift = self.automaton.actions(conflict.state, conflict.column).next();
        let mut actions = Vec::from_iter(shift.filter(|action| matches!(action, Action::Shift(_))));
        if conflict.accepts {
            actions.push(Action::Accept);
        }
        actions.extend(conflict.reductions.iter().copied().map(Action::Reduce));
        Conflict {
            state: Some(conflict.state.index()),
            nonterminal: None,
            token: self.heading(conflict.column),
            kind: if conflict.shifts.is_empty() && !conflict.accepts {
                "reduce/reduce"
            } else {
                "shift/reduce"
            },
            actions: actions.into_iter().map(|action| self.in_words(action)).collect(),
        }
    }

    fn heading(&self, column: Column) -> String {
        self.notation.column(if let Column::Letter(letter) = column { Some(letter) } else { None })
    }

    fn in_words(&self, action: Action) -> String {
        match action {
            Action::Shift(target) => format!("shift {}", target.index()),
            Action::Reduce(rule) => {
                let rule = self.automaton.augmented().grammar().rule(rule);
                format!("reduce {}", self.notation.rule(rule, None))
            }
            Action::Accept => "accept".to_owned(),
        }
    }

    fn run(&self, word: &[&str], budget: &mut Budget<'_>) -> Result<Vec<Step>> {
        let (automaton, notation) = (self.automaton, &self.notation);
        let (mut states, mut shown) = (vec![automaton.start()], vec!["0".to_owned()]);
        let (mut steps, mut rest) = (Vec::new(), word);
        loop {
            let top = states[states.len() - 1];
            let ahead = match rest.first() {
                Some(token) => automaton.alphabet().letter_of(token).map(Column::Letter),
                None => Some(Column::End),
            };
            let actions: Vec<Action> =
                ahead.iter().flat_map(|&ahead| automaton.actions(top, ahead)).collect();
            let said: Vec<String> = actions.iter().map(|&action| self.in_words(action)).collect();
            let action = match &*said {
                [] => {
                    let expected = notation
                        .all_columns()
                        .filter(|&id| automaton.actions(top, column(id)).next().is_some());
                    super::error(expected.map(|id| notation.column(id)).collect())
                }
                [only] => only.clone(),
                _ => format!("conflict: {}", said.join("  or  ")),
            };
            steps.push(notation.step(shown.clone(), rest, action, budget)?);
            let (symbol, target) = match *actions {
                [Action::Shift(target)] => {
                    let token = rest.split_off_first().expect("the end is never shifted");
                    (notation.token(token), target)
                }
                [Action::Reduce(rule)] => {
                    let rule = automaton.augmented().grammar().rule(rule);
                    states.truncate(states.len() - rule.rhs().len());
                    shown.truncate(2 * states.len() - 1);
                    let target = automaton.goto(states[states.len() - 1], rule.lhs());
                    (
                        notation.symbol(rule.lhs().into()),
                        target.expect("the rule was predicted there"),
                    )
                }
                _ => return Ok(steps),
            };
            states.push(target);
            shown.extend([symbol, target.index().to_string()]);
        }
    }
}

fn column(letter: Option<kasami_core::LetterId>) -> Column {
    letter.map_or(Column::End, Column::Letter)
}

fn entry(action: Action) -> String {
    match action {
        Action::Shift(target) => format!("s{}", target.index()),
        Action::Reduce(rule) => format!("r{}", rule.index()),
        Action::Accept => "acc".to_owned(),
    }
}
