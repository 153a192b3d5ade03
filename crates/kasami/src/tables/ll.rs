//! The LL(1) table, and the predictive parser.

use kasami_core::analysis::{self, Ll1Table, Lookahead};
use kasami_core::id::Id;
use kasami_core::{Budget, Grammar, LetterId, RuleId, Symbol};

use super::notation::Notation;
use super::{Conflict, Method, NumberedRule, Row, Step, Tables};
use crate::{Document, Result};

pub(super) fn table(
    document: &Document,
    word: Option<&[&str]>,
    budget: &mut Budget<'_>,
) -> Result<Tables> {
    let grammar = &analysis::with_right_recursive_repetition(document.grammar());
    let lookahead = Lookahead::new(grammar, budget.limits())?;
    let table = Ll1Table::new(grammar, &lookahead);
    let notation = Notation::new(grammar, table.alphabet());
    let headings = notation.all_columns().map(|id| notation.column(id));
    let mut tables = Tables::new(Method::Ll1, headings.collect());

    let mut is_listed = grammar.per_nonterminal(false);
    for rule in grammar.rules() {
        tables
            .rules
            .push(NumberedRule { number: number(rule.id()), rule: notation.rule(rule, None) });
        if std::mem::replace(&mut is_listed[rule.lhs()], true) {
            continue;
        }
        let (cells, name) = (table.row(rule.lhs()), notation.symbol(rule.lhs().into()));
        let mut row = Row { nonterminal: name.clone(), rules: Vec::new() };
        for column in notation.all_columns() {
            let Some(rules) = cells.get(&column) else { continue };
            budget.keep::<[String; 4]>(rules.len() as u64)?;
            row.rules.push((notation.column(column), rules.iter().copied().map(number).collect()));
            if rules.len() > 1 {
                let beginning = rules.iter().filter(|&&id| table.may_begin(id, column));
                tables.conflicts.push(Conflict {
                    state: None,
                    nonterminal: Some(name.clone()),
                    token: notation.column(column),
                    kind: if beginning.count() == 1 { "FIRST/FOLLOW" } else { "FIRST/FIRST" },
                    actions: rules
                        .iter()
                        .map(|&id| notation.rule(grammar.rule(id), None))
                        .collect(),
                });
            }
        }
        tables.nonterminals.push(name);
        tables.rows.push(row);
    }
    if let Some(word) = word {
        let steps = run(grammar, &table, &notation, word, budget)?;
        tables.accepted = Some(steps.last().is_some_and(|step| step.action == "accept"));
        tables.steps = Some(steps);
    }
    Ok(tables)
}

fn number(rule: RuleId) -> usize {
    rule.index() + 1
}

fn run(
    grammar: &Grammar,
    table: &Ll1Table<'_, '_>,
    notation: &Notation<'_>,
    mut rest: &[&str],
    budget: &mut Budget<'_>,
) -> Result<Vec<Step>> {
    let (mut stack, mut steps) = (vec![Symbol::from(grammar.start())], Vec::new());
    loop {
        let shown = stack.iter().map(|&symbol| notation.symbol(symbol));
        let (shown, input) = ([notation.end.to_owned()].into_iter().chain(shown).collect(), rest);
        let (action, goes_on) = match (stack.pop(), rest.first()) {
            (None, None) => ("accept".to_owned(), false),
            (None, Some(_)) => (super::error(vec![notation.end.to_owned()]), false),
            (Some(Symbol::Terminal(id)), Some(token)) if grammar.terminal(id).matches(token) => {
                rest = &rest[1..];
                (format!("match {}", notation.token(token)), true)
            }
            (Some(symbol @ Symbol::Terminal(_)), _) => {
                (super::error(vec![notation.symbol(symbol)]), false)
            }
            (Some(Symbol::Nonterminal(lhs)), token) => {
                let row = table.row(lhs);
                budget.look_up(row.len())?;
                let column: Option<Option<LetterId>> = match token {
                    Some(token) => table.alphabet().letter_of(token).map(Some),
                    None => Some(None),
                };
                let text = |&id: &RuleId| notation.rule(grammar.rule(id), None);
                match column.and_then(|column| row.get(&column)).map_or(&[][..], Vec::as_slice) {
                    [] => {
                        let expected = notation.all_columns().filter(|id| row.contains_key(id));
                        (super::error(expected.map(|id| notation.column(id)).collect()), false)
                    }
                    [only] => {
                        stack.extend(grammar.rule(*only).rhs().iter().rev());
                        (format!("expand {}", text(only)), true)
                    }
                    several => {
                        let rules: Vec<String> = several.iter().map(text).collect();
                        (format!("conflict: {}", rules.join("  or  ")), false)
                    }
                }
            }
        };
        steps.push(notation.step(shown, input, action, budget)?);
        if !goes_on {
            return Ok(steps);
        }
    }
}
