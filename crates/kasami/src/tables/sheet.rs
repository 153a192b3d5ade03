//! A parse table, laid out as textbooks have it.

use std::collections::{HashMap, HashSet};

use kasami_render::{Block, Grid, Worksheet};

use super::{Method, Tables};

pub(super) fn of(tables: &Tables) -> Worksheet {
    let mut blocks = vec![Block::Sentence(verdict(tables))];
    let mut add = |heading: &str, grid: Grid| {
        if !grid.rows.is_empty() {
            blocks.extend([Block::Heading(heading.to_owned()), Block::Grid(grid)]);
        }
    };
    let rules = tables.rules.iter().map(|rule| vec![rule.number.to_string(), rule.rule.clone()]);
    let mut rules = Grid::new(Vec::new(), rules.collect());
    rules.right_aligned = vec![0];
    add("Rules", rules);
    add("Item sets", item_sets(tables));
    add("Table", if tables.method == Method::Ll1 { predictions(tables) } else { actions(tables) });
    add("Conflicts", conflicts(tables));
    add("Steps", steps(tables));
    Worksheet(blocks)
}

fn verdict(tables: &Tables) -> String {
    let title = tables.method.title();
    let states = match tables.states.len() {
        0 => String::new(),
        count => format!("{count} states, "),
    };
    match tables.conflicts.len() {
        0 => format!("{title}: {states}no conflicts"),
        1 => format!("not {title}: {states}1 conflict"),
        count => format!("not {title}: {states}{count} conflicts"),
    }
}

/// A `+` marks what the closure adds.
fn item_sets(tables: &Tables) -> Grid {
    let mut rows = Vec::new();
    for state in &tables.states {
        for (at, item) in state.items.iter().enumerate() {
            let name = if at == 0 { format!("I{}", state.number) } else { String::new() };
            let mut row =
                vec![name, format!("{} {}", if item.kernel { ' ' } else { '+' }, item.text)];
            row.extend(item.lookahead.as_ref().map(|tokens| format!("{{{}}}", tokens.join(" "))));
            rows.push(row);
        }
    }
    Grid::new(Vec::new(), rows)
}

fn actions(tables: &Tables) -> Grid {
    let header = ["state".to_owned()].into_iter().chain(tables.terminals.iter().cloned());
    let mut grid =
        Grid::new(header.chain(tables.nonterminals.iter().cloned()).collect(), Vec::new());
    grid.dividers = vec![1, 1 + tables.terminals.len()];
    grid.right_aligned = vec![0];
    let conflicts: HashSet<_> =
        tables.conflicts.iter().map(|cell| (cell.state, &cell.token)).collect();
    for state in &tables.states {
        let actions: HashMap<_, _> =
            state.actions.iter().map(|(token, cell)| (token, cell)).collect();
        let gotos: HashMap<_, _> =
            state.gotos.iter().map(|(name, target)| (name, target)).collect();
        let mut row = vec![state.number.to_string()];
        for token in &tables.terminals {
            if conflicts.contains(&(Some(state.number), token)) {
                grid.marked.push((grid.rows.len(), row.len()));
            }
            row.push(actions.get(token).map(|cell| cell.join("/")).unwrap_or_default());
        }
        for name in &tables.nonterminals {
            row.push(gotos.get(name).map(ToString::to_string).unwrap_or_default());
        }
        grid.rows.push(row);
    }
    grid
}

fn predictions(tables: &Tables) -> Grid {
    let header = [String::new()].into_iter().chain(tables.terminals.iter().cloned());
    let mut grid = Grid::new(header.collect(), Vec::new());
    grid.dividers = vec![1];
    for own in &tables.rows {
        let cells: HashMap<_, _> = own.rules.iter().map(|(token, cell)| (token, cell)).collect();
        let mut row = vec![own.nonterminal.clone()];
        for token in &tables.terminals {
            let numbers =
                cells.get(token).into_iter().flat_map(|&cell| cell).map(ToString::to_string);
            let numbers: Vec<String> = numbers.collect();
            if numbers.len() > 1 {
                grid.marked.push((grid.rows.len(), row.len()));
            }
            row.push(numbers.join("/"));
        }
        grid.rows.push(row);
    }
    grid
}

fn conflicts(tables: &Tables) -> Grid {
    let rows = tables.conflicts.iter().map(|conflict| {
        let row =
            conflict.state.map(|state| format!("state {state}")).or(conflict.nonterminal.clone());
        let place = format!("{} on {}", row.unwrap_or_default(), conflict.token);
        vec![place, conflict.kind.to_owned(), conflict.actions.join("  or  ")]
    });
    Grid::new(Vec::new(), rows.collect())
}

fn steps(tables: &Tables) -> Grid {
    let rows = tables
        .steps
        .iter()
        .flatten()
        .map(|step| vec![step.stack.join(" "), step.input.join(" "), step.action.clone()]);
    let mut grid = Grid::new(["stack", "input", "action"].map(String::from).into(), rows.collect());
    grid.right_aligned = vec![1];
    grid
}
