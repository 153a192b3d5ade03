//! Grammars.

use kasami_core::{Code, Diagnostic, Grammar, Hint, Problem, Symbol};
use rustc_hash::FxHashMap;

use super::symbols::{abbreviate, members, renaming};
use super::xml::Xml;
use super::{WriteError, inexpressible};

pub(super) fn write(grammar: &Grammar, xml: &mut Xml<'_>) -> Result<Vec<Diagnostic>, WriteError> {
    let start = grammar.start();
    let others = grammar.used_nonterminals().filter(|&it| it != start);
    let mut variables: Vec<(Symbol, String)> = [start]
        .into_iter()
        .chain(others)
        .map(|it| (it.into(), grammar.name(it).to_owned()))
        .collect();
    let mut letters = FxHashMap::default();
    let mut classes = Vec::new();
    for id in grammar.used_terminals() {
        let class = members(grammar.terminal(id))?;
        if let Some(capital) = class.ranges().flatten().find(|member| member.is_uppercase()) {
            let message = format!(
                "JFLAP would take the terminal {} for a nonterminal",
                Code(&capital.to_string())
            );
            return Err(WriteError::Inexpressible(
                Problem::Inexpressible.error(message).with_hint(
                    Hint::from("its automata can read capitals: try ")
                        .setting("to", "pda")
                        .text(" with ")
                        .option("jflap"),
                ),
            ));
        } else if class.count() == 1 {
            letters.insert(Symbol::from(id), class.first());
        } else {
            variables.push((id.into(), class.to_string()));
            classes.push((id, class));
        }
    }
    let names: Vec<&str> = variables.iter().map(|(_, name)| &**name).collect();
    let capitals = abbreviate(&names, char::is_uppercase).ok_or_else(|| {
        inexpressible(format!(
            "JFLAP needs a capital for each of {} nonterminals, and there are too few",
            names.len()
        ))
    })?;
    letters.extend(variables.iter().map(|&(symbol, _)| symbol).zip(capitals.iter().copied()));

    xml.leaf("type", "grammar")?;
    let mut production = |left: Symbol, right: String| {
        xml.open("production", &[])?;
        xml.leaf("left", &letters[&left].to_string())?;
        xml.leaf("right", &right).map(|()| xml.close())
    };
    // The first left side is the start symbol, so it needs a rule even if it derives nothing.
    if grammar.rules_of(start).len() == 0 {
        production(start.into(), capitals[0].to_string())?;
    }
    for rule in grammar.rules_of(start).chain(grammar.rules().filter(|rule| rule.lhs() != start)) {
        production(rule.lhs().into(), rule.rhs().iter().map(|symbol| letters[symbol]).collect())?;
    }
    for (id, class) in classes {
        class.ranges().flatten().try_for_each(|member| production(id.into(), member.into()))?;
    }
    Ok(renaming(&names, &capitals).into_iter().collect())
}
