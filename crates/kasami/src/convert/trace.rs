//! The steps of a conversion, as a lecturer writes them.

use kasami_automata::steps::{Arrow, Elimination};
use kasami_automata::{Dfa, Machine, Nfa, Regex, StateId, States};
use kasami_core::id::Id;
use kasami_core::{Grammar, Limit, Limits, Rule, Symbol};
use kasami_render::text::{visible, word};
use kasami_render::{Block, Grid, Worksheet};
use kasami_syntax::{Printer, Style};
use serde::Serialize;

use crate::{Document, Result};

/// One table of a conversion's working.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// What it shows: `expression`, `rules`, `closures`, `subsets`, `rounds`, `merged`, `pairs`,
    /// `arrows`, `elimination` or `grammar`.
    pub step: &'static str,
    /// The same, for a person.
    pub title: String,
    /// The headings of its columns.
    pub columns: Vec<String>,
    /// Its rows.
    pub rows: Vec<Vec<String>>,
}

/// The steps, to be printed.
pub fn worksheet(steps: &[Step]) -> Worksheet {
    let blocks = steps.iter().flat_map(|step| {
        [
            Block::Heading(step.title.clone()),
            Block::Grid(Grid::new(step.columns.clone(), step.rows.clone())),
        ]
    });
    Worksheet(blocks.collect())
}

/// Does each construction, and writes down its steps if they are wanted.
pub(super) struct Tracer<'a> {
    pub(super) steps: Option<Vec<Step>>,
    pub(super) limits: &'a Limits,
}

impl Tracer<'_> {
    fn add(
        &mut self,
        step: &'static str,
        title: &str,
        columns: &[impl AsRef<str>],
        rows: Vec<Vec<String>>,
    ) {
        if let Some(steps) = self.steps.as_mut().filter(|_| !rows.is_empty()) {
            let columns = columns.iter().map(|column| column.as_ref().to_owned()).collect();
            steps.push(Step { step, title: title.to_owned(), columns, rows });
        }
    }

    /// Tables can be quadratic in what they are about.
    fn afford(&self, cells: usize) -> Result<()> {
        Ok(self.limits.check(Limit::Memory, (cells as u64).saturating_mul(512), "the trace")?)
    }

    pub(super) fn nfa(&mut self, document: &Document) -> Result<Nfa> {
        let nfa = document.to_nfa(self.limits)?;
        if self.steps.is_none() {
            return Ok(nfa);
        }
        let names = |state| name(nfa.states(), state);
        match document.machine() {
            Some(Machine::Finite(_)) => {}
            Some(Machine::Expression(regex)) => {
                let rows = regex.refinements(self.limits)?.into_iter().map(|step| {
                    vec![
                        arrows(&[step.arrow], &names),
                        step.operator.to_owned(),
                        arrows(&step.parts, &names),
                    ]
                });
                let title = "From the expression to an NFA: each arrow is replaced by simpler ones";
                self.add("expression", title, &["arrow", "is a", "becomes"], rows.collect());
            }
            _ => {
                let (grammar, printer) = (document.grammar(), document.printer());
                let rows = Nfa::unfolding(grammar, self.limits)?.into_iter().map(|step| {
                    let result = match &*step.arrows {
                        [] => format!("{} accepts", names(step.state)),
                        some => arrows(some, &names),
                    };
                    vec![printer.rule(grammar.rule(step.rule)).to_string(), result]
                });
                self.add(
                    "rules",
                    "From the grammar to an NFA",
                    &["rule", "becomes"],
                    rows.collect(),
                );
            }
        }
        Ok(nfa)
    }

    fn closures(&mut self, nfa: &Nfa) -> Result<()> {
        if self.steps.is_none() || nfa.transitions().all(|step| step.label.is_some()) {
            return Ok(());
        }
        let (mut rows, mut members) = (Vec::new(), 0);
        for (state, closure) in nfa.states().iter().zip(nfa.closures()) {
            members += closure.len();
            self.afford(members / 16)?;
            rows.push(vec![name(nfa.states(), state), set(nfa.states(), &closure)]);
        }
        self.add("closures", "ε-closures", &["state", "closure"], rows);
        Ok(())
    }

    pub(super) fn determinise(&mut self, nfa: &Nfa) -> Result<Dfa> {
        if self.steps.is_none() || nfa.is_deterministic() {
            return Ok(nfa.determinise(self.limits)?);
        }
        self.closures(nfa)?;
        let (dfa, subsets) = nfa.subsets(self.limits)?;
        let (states, letters) = (dfa.states(), dfa.alphabet().letters());
        self.afford(states.count() * (2 + letters.len()))?;
        let subset = |state: StateId| set(nfa.states(), &subsets[state.index()]);
        let row = |state| {
            let targets = dfa
                .alphabet()
                .letters()
                .map(|letter| dfa.next(state, letter).map_or("∅".to_owned(), subset));
            [marks(states, state), name(states, state), subset(state)]
                .into_iter()
                .chain(targets)
                .collect()
        };
        let mut columns = ["", "state", "subset"].map(String::from).to_vec();
        columns.extend(
            letters.map(|id| visible(&dfa.alphabet().terminal(id).to_string()).into_owned()),
        );
        let first = nfa.closures().nth(nfa.states().start().index());
        let is_pruned = first.is_some_and(|closure| closure != subsets[0]);
        let title = if is_pruned {
            "The subset construction, without the states that have only ε-moves"
        } else {
            "The subset construction"
        };
        self.add("subsets", title, &columns, states.iter().map(row).collect());
        Ok(dfa)
    }

    pub(super) fn minimise(&mut self, dfa: &Dfa) -> Result<Dfa> {
        let minimal = dfa.minimise();
        if self.steps.is_none() {
            return Ok(minimal);
        }
        let rounds = dfa.rounds(self.limits)?;
        let (states, alphabet) = (rounds.automaton().states(), dfa.alphabet());
        let (mut rows, mut blocks) = (Vec::new(), Vec::new());
        for (round, partition) in rounds.partitions().enumerate() {
            self.afford((round + 1) * states.count() / 16)?;
            let sets: Vec<String> = partition.iter().map(|block| set(states, block)).collect();
            rows.push(vec![round.to_string(), sets.join(" ")]);
            blocks = partition;
        }
        let mut title =
            "Minimisation: the states that no word of up to n tokens tells apart".to_owned();
        if states.count() > dfa.states().count() {
            title += &format!(
                ". Missing moves lead to {}",
                name(states, StateId::from_index(states.count() - 1))
            );
        }
        self.add("rounds", &title, &["n", "blocks"], rows);

        let images = rounds.images(&minimal);
        let mut kept: Vec<(StateId, StateId)> = Vec::new();
        let mut rows = Vec::new();
        for block in &blocks {
            let image = block.iter().find_map(|member| images[member.index()]);
            kept.extend(image.map(|image| (image, block[0])));
            rows.push(vec![
                set(states, block),
                image.map_or("a trap, which accepts no word".to_owned(), |id| {
                    name(minimal.states(), id)
                }),
            ]);
        }
        let unreachable: Vec<StateId> =
            rounds.unreachable().filter(|id| id.index() < dfa.states().count()).collect();
        if !unreachable.is_empty() {
            rows.push(vec![set(states, &unreachable), "nothing: no word leads there".to_owned()]);
        }
        self.add("merged", "The states that merge", &["states", "become"], rows);

        kept.sort_unstable();
        self.afford(kept.len() * kept.len())?;
        let mut rows = Vec::new();
        for (at, &(first, own)) in kept.iter().enumerate() {
            for &(second, other) in &kept[at + 1..] {
                let letters = rounds.telling_word(own, other).unwrap_or_default();
                let tokens: Vec<_> =
                    letters.iter().map(|&id| alphabet.terminal(id).example_token()).collect();
                let pair = [first, second].map(|id| name(minimal.states(), id));
                rows.push(vec![pair.join(", "), word(&tokens, dfa.split())]);
            }
        }
        self.add("pairs", "A word that tells each remaining pair apart", &["states", "word"], rows);
        Ok(minimal)
    }

    pub(super) fn eliminate(&mut self, nfa: &Nfa) -> Result<Regex> {
        let regex = nfa.to_regex(self.limits)?;
        if self.steps.is_none() {
            return Ok(regex);
        }
        let Elimination { is_of_minimal, automaton, arrows: first, removals, .. } =
            nfa.elimination(self.limits)?;
        if is_of_minimal {
            let dfa = self.determinise(nfa)?;
            self.minimise(&dfa)?;
        }
        let count = automaton.states().count();
        let names = |state: StateId| match state.index().checked_sub(count) {
            None => name(automaton.states(), state),
            Some(0) => "(start)".to_owned(),
            Some(_) => "(end)".to_owned(),
        };
        let row = |arrow: &Arrow| vec![names(arrow.from), label(arrow), names(arrow.to)];
        let title = "State elimination begins with a new start and a new end";
        self.add("arrows", title, &["from", "reads", "to"], first.iter().map(row).collect());
        let mut rows = Vec::new();
        for (state, added) in &removals {
            for (at, arrow) in added.iter().enumerate() {
                rows.push(
                    [vec![if at == 0 { names(*state) } else { String::new() }], row(arrow)]
                        .concat(),
                );
            }
        }
        self.add(
            "elimination",
            "The arrows that lead round each state",
            &["without", "from", "reads", "to"],
            rows,
        );
        Ok(regex)
    }

    /// Notes which transition each rule of an automaton's linear grammar stands for.
    pub(super) fn linear(&mut self, nfa: &Nfa, grammar: Grammar, is_left: bool) -> Result<Grammar> {
        if self.steps.is_none() {
            return Ok(grammar);
        }
        if !is_left {
            self.closures(nfa)?;
        }
        let printer = Printer::new(&grammar, Style::default());
        let row = |rule: Rule<'_>| {
            let own = visible(grammar.name(rule.lhs()));
            let source = match *rule.rhs() {
                [Symbol::Terminal(token), Symbol::Nonterminal(other)]
                | [Symbol::Nonterminal(other), Symbol::Terminal(token)] => {
                    let (other, token) =
                        (visible(grammar.name(other)), grammar.terminal(token).to_string());
                    let (from, to) = if is_left { (other, own) } else { (own, other) };
                    format!("{from} -{}-> {to}", visible(&token))
                }
                _ if is_left => format!("it begins in {own}"),
                _ => format!("{own} accepts"),
            };
            vec![source, printer.rule(rule).to_string()]
        };
        let rows = grammar.rules().map(row).collect();
        let has_empty_moves = nfa.transitions().any(|step| step.label.is_none());
        let title = format!(
            "A rule for each transition{}",
            if has_empty_moves { ", once the ε-moves are removed" } else { "" }
        );
        self.add("grammar", &title, &["automaton", "rule"], rows);
        Ok(grammar)
    }
}

fn name(states: &States, state: StateId) -> String {
    visible(&states.name(state)).into_owned()
}

fn set(states: &States, members: &[StateId]) -> String {
    let names: Vec<String> = members.iter().map(|&state| name(states, state)).collect();
    format!("{{{}}}", names.join(","))
}

/// `→` for the initial state, and `*` for an accepting one.
pub(super) fn marks(states: &States, state: StateId) -> String {
    let start = if state == states.start() { "→" } else { "" };
    format!("{start}{}", if states.is_accepting(state) { "*" } else { "" })
}

/// The spaces of an expression are layout, so they stay as they are.
fn label(arrow: &Arrow) -> String {
    arrow.label.split(' ').map(visible).collect::<Vec<_>>().join(" ")
}

fn arrows(arrows: &[Arrow], names: &impl Fn(StateId) -> String) -> String {
    let each =
        |arrow: &Arrow| format!("{} -{}-> {}", names(arrow.from), label(arrow), names(arrow.to));
    if arrows.is_empty() {
        "nothing".to_owned()
    } else {
        arrows.iter().map(each).collect::<Vec<_>>().join(",  ")
    }
}
