//! The one small edit that makes a wrong answer right.

use std::collections::BTreeSet;
use std::iter::once;

use kasami_automata::{Machine, Nfa, NfaBuilder, StateId};
use kasami_core::{Grammar, GrammarBuilder, Limits, NonterminalId, Rule, Symbol, Terminal};
use kasami_language::Word;
use kasami_syntax::Printer;

use crate::{Document, Parser, Result};

/// Edits are for homework: beyond these sizes there are too many to try.
const MOST_SYMBOLS: usize = 300;
const MOST_TERMINALS: usize = 20;
const MOST_EDITS: usize = 5000;
const MOST_COMPARISONS: usize = 40;

/// What a full comparison says of an edited answer.
pub(super) enum Trial {
    Right,
    /// With a word, and whether the reference has it.
    Wrong(Option<(Word, bool)>),
}

/// An edited answer, and the edit in words.
type Edited = (Document, String);

/// Tries edits, the simplest first. Most fail on one of the `probes`, and each that fails only in
/// a full comparison adds its witness to them.
pub(super) fn find(
    answer: &Document,
    reference: &Grammar,
    mut probes: Vec<(Word, bool)>,
    limits: &Limits,
    compare: impl Fn(&Document) -> Result<Trial>,
) -> Result<Option<String>> {
    let grammar = answer.grammar();
    let mut terminals = BTreeSet::new();
    terminals.extend(reference.used_terminals().map(|id| reference.terminal(id)));
    let terminals = Vec::from_iter(terminals);
    if grammar.size().symbols > MOST_SYMBOLS || terminals.len() > MOST_TERMINALS {
        return Ok(None);
    }
    // An edit must be one of the rules that the student wrote.
    let is_as_written = !grammar.precedence().chooses()
        && !grammar.nonterminals().any(|id| grammar.is_shorthand(id));
    let edits: Box<dyn Iterator<Item = Result<Edited>>> = match answer.machine() {
        Some(Machine::Finite(nfa)) => {
            Box::new(automaton_edits(nfa, &terminals).map(|edit| edit.apply(nfa, limits)))
        }
        None if is_as_written => Box::new(edited_grammars(answer, &terminals).map(Ok)),
        _ => return Ok(None),
    };
    let mut comparisons = 0;
    'edits: for edit in edits.take(MOST_EDITS) {
        let (edited, description) = edit?;
        let parser = Parser::within(&edited, *limits);
        for (word, is_member) in probes.iter().rev() {
            if parser.accepts(Vec::from_iter(word.iter().map(String::as_str)))? != *is_member {
                continue 'edits;
            }
        }
        match compare(&edited)? {
            Trial::Right => return Ok(Some(description)),
            Trial::Wrong(witness) => probes.extend(witness),
        }
        comparisons += 1;
        if comparisons == MOST_COMPARISONS {
            break;
        }
    }
    Ok(None)
}

type Arrow<'a> = (StateId, Option<&'a Terminal>, StateId);

enum AutomatonEdit<'a> {
    Toggle(StateId),
    Remove(Arrow<'a>),
    Replace(Arrow<'a>, Arrow<'a>),
    Add(Arrow<'a>),
}

fn arrows(nfa: &Nfa) -> impl Iterator<Item = Arrow<'_>> {
    nfa.transitions().map(|transition| (transition.from, transition.label, transition.to))
}

fn automaton_edits<'a>(
    nfa: &'a Nfa,
    terminals: &'a [&'a Terminal],
) -> impl Iterator<Item = AutomatonEdit<'a>> {
    use AutomatonEdit::{Add, Remove, Replace, Toggle};
    let states = || nfa.states().iter();
    let labels = || terminals.iter().copied().map(Some).chain([None]);
    let changed = arrows(nfa).flat_map(move |old @ (from, label, to)| {
        let redirected = states().map(move |to| (from, label, to));
        let relabelled = labels().map(move |label| (from, label, to));
        redirected.chain(relabelled).map(move |new| Replace(old, new))
    });
    let added = labels().flat_map(move |label| {
        states().flat_map(move |from| states().map(move |to| Add((from, label, to))))
    });
    states().map(Toggle).chain(arrows(nfa).map(Remove)).chain(changed).chain(added)
}

impl AutomatonEdit<'_> {
    fn apply(self, nfa: &Nfa, limits: &Limits) -> Result<Edited> {
        let states = nfa.states();
        let show = |(from, label, to): Arrow<'_>| {
            let label = match label {
                None => "ε".to_owned(),
                Some(Terminal::Token(token)) => token.to_string(),
                Some(class) => class.to_string(),
            };
            format!("`{} {label} -> {}`", states.name(from), states.name(to))
        };
        let (mut toggled, mut removed, mut added) = (None, None, None);
        let description = match self {
            Self::Toggle(state) => {
                toggled = Some(state);
                let not = if states.is_accepting(state) { "not " } else { "" };
                format!("make the state `{}` {not}accepting", states.name(state))
            }
            Self::Remove(old) => {
                removed = Some(old);
                format!("remove the transition {}", show(old))
            }
            Self::Replace(old, new) => {
                (removed, added) = (Some(old), Some(new));
                format!("change the transition {} to {}", show(old), show(new))
            }
            Self::Add(new) => {
                added = Some(new);
                format!("add the transition {}", show(new))
            }
        };
        let mut builder = NfaBuilder::new();
        builder.set_split(nfa.split());
        for state in states.iter() {
            let copy = builder.fresh_state();
            if states.is_accepting(state) != (toggled == Some(state)) {
                builder.accept(copy);
            }
        }
        for (from, label, to) in arrows(nfa).filter(|&arrow| Some(arrow) != removed).chain(added) {
            builder.transition(from, label.cloned(), to);
        }
        let machine = Machine::Finite(builder.build(states.start()));
        Ok((Document::from_machine("", machine, limits)?, description))
    }
}

/// With a rule removed, a short rule added, one symbol of a rule changed, or a rule added that is
/// one symbol away from another.
fn edited_grammars<'a>(
    answer: &'a Document,
    terminals: &[&Terminal],
) -> impl Iterator<Item = Edited> + use<'a> {
    let grammar = answer.grammar();
    let mut blank = GrammarBuilder::with_symbols_of(grammar);
    let mut symbols: Vec<Symbol> =
        terminals.iter().map(|&terminal| blank.terminal(terminal.clone()).into()).collect();
    symbols.extend(grammar.nonterminals().map(Symbol::from));

    let mut edits = Vec::from_iter(grammar.rules().map(|rule| (Some(rule), None)));
    for lhs in grammar.nonterminals() {
        let short = once(Vec::new()).chain(symbols.iter().map(|&symbol| vec![symbol]));
        edits.extend(short.map(|rhs| (None, Some((lhs, rhs)))));
    }
    for replaces in [true, false] {
        for rule in grammar.rules() {
            let room = MOST_EDITS.saturating_sub(edits.len());
            let sides = neighbours(rule.rhs(), &symbols).take(room);
            edits.extend(sides.map(|rhs| (replaces.then_some(rule), Some((rule.lhs(), rhs)))));
        }
    }
    edits.into_iter().map(move |(old, new)| with_rule(answer, blank.clone(), old, new))
}

/// The right sides that lack one symbol, have another in its place, or have one more.
fn neighbours(rhs: &[Symbol], symbols: &[Symbol]) -> impl Iterator<Item = Vec<Symbol>> {
    let splice =
        |at: usize, cut: usize, new: &[Symbol]| [&rhs[..at], new, &rhs[at + cut..]].concat();
    let each_symbol = move |at, cut| symbols.iter().map(move |&symbol| splice(at, cut, &[symbol]));
    let shorter = (0..rhs.len()).map(move |at| splice(at, 1, &[]));
    let changed = (0..rhs.len()).flat_map(move |at| each_symbol(at, 1));
    shorter.chain(changed).chain((0..=rhs.len()).flat_map(move |at| each_symbol(at, 0)))
}

fn with_rule(
    answer: &Document,
    mut builder: GrammarBuilder,
    old: Option<Rule<'_>>,
    new: Option<(NonterminalId, Vec<Symbol>)>,
) -> Edited {
    let grammar = answer.grammar();
    for rule in grammar.rules().filter(|rule| Some(rule.id()) != old.map(Rule::id)) {
        builder.keep(rule);
    }
    if let Some((lhs, rhs)) = &new {
        builder.rule(*lhs, rhs.iter().copied());
    }
    let edited = builder.build(grammar.start());
    let old = old.map(|rule| answer.printer().rule(rule).to_string());
    let new = new.map(|(lhs, rhs)| {
        let printer = Printer::new(&edited, answer.print_style());
        format!("{} -> {}", printer.symbol(lhs), printer.symbols(&rhs))
    });
    let description = match (old, new) {
        (Some(old), Some(new)) => format!("change the rule `{old}` to `{new}`"),
        (None, Some(new)) => format!("add the rule `{new}`"),
        (old, None) => format!("remove the rule `{}`", old.unwrap_or_default()),
    };
    (answer.with_grammar(edited), description)
}
