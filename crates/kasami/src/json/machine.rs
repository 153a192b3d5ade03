//! A finite or pushdown automaton as JSON, out and in.

use std::borrow::Cow;
use std::collections::HashSet;

use kasami_automata::{
    Acceptance, Machine, Nfa, NfaBuilder, Pda, PdaBuilder, ReadOptions, StackSymbolId, States,
};
use kasami_core::{Code, Limit, Problem, ReadError, Split, Terminal};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::grammar::{ClassJson, SplitJson, locate};

const EXAMPLE: &str = r#"{"type": "dfa", "start": "p", "accepting": ["q"], "transitions": [{"from": "p", "read": {"t": "a"}, "to": "q"}]}"#;

/// The JSON form of an automaton.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `type`, `start` and `transitions`")]
pub(crate) struct MachineJson<'a> {
    r#type: Kind,
    #[serde(default)]
    states: Vec<Cow<'a, str>>,
    start: Cow<'a, str>,
    #[serde(default)]
    accepting: Vec<Cow<'a, str>>,
    #[serde(default)]
    alphabet: Vec<LabelJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    split: Option<SplitJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    accept_by: Option<Cow<'a, str>>,
    /// What the stack starts with.
    #[serde(skip_serializing_if = "Option::is_none")]
    stack: Option<Cow<'a, str>>,
    transitions: Vec<TransitionJson<'a>>,
    /// What a traced conversion adds.
    #[serde(default, skip_serializing, rename = "trace")]
    _trace: IgnoredAny,
}

#[derive(Serialize, Deserialize, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Dfa,
    Nfa,
    Pda,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a transition, with `from`, `read` and `to`")]
struct TransitionJson<'a> {
    from: Cow<'a, str>,
    read: Option<LabelJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pop: Option<Vec<Cow<'a, str>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    push: Option<Vec<Cow<'a, str>>>,
    to: Cow<'a, str>,
}

#[derive(Serialize, Deserialize)]
enum LabelJson<'a> {
    #[serde(rename = "t")]
    Token(Cow<'a, str>),
    #[serde(rename = "class")]
    Class(ClassJson),
}

impl<'a> MachineJson<'a> {
    pub(crate) fn finite(nfa: &'a Nfa) -> Self {
        let states = nfa.states();
        let kind = if nfa.is_deterministic() { Kind::Dfa } else { Kind::Nfa };
        let transitions = nfa.transitions().map(|transition| TransitionJson {
            from: states.name(transition.from),
            read: transition.label.map(LabelJson::new),
            pop: None,
            push: None,
            to: states.name(transition.to),
        });
        Self::new(kind, states, nfa.terminals(), nfa.split(), transitions.collect())
    }

    pub(crate) fn pushdown(pda: &'a Pda) -> Self {
        let states = pda.states();
        let names = |symbols: &[StackSymbolId]| {
            symbols.iter().map(|&symbol| pda.stack_name(symbol).into()).collect()
        };
        let transitions = pda.transitions().map(|transition| TransitionJson {
            from: states.name(transition.from),
            read: transition.label.map(LabelJson::new),
            pop: Some(names(transition.pop)),
            push: Some(names(transition.push)),
            to: states.name(transition.to),
        });
        Self {
            accept_by: Some(pda.acceptance().name().into()),
            stack: pda.bottom().map(|bottom| pda.stack_name(bottom).into()),
            ..Self::new(Kind::Pda, states, pda.terminals(), pda.split(), transitions.collect())
        }
    }

    fn new(
        kind: Kind,
        states: &'a States,
        terminals: impl Iterator<Item = &'a Terminal> + Clone,
        split: Split,
        transitions: Vec<TransitionJson<'a>>,
    ) -> Self {
        Self {
            r#type: kind,
            states: states.iter().map(|state| states.name(state)).collect(),
            start: states.name(states.start()),
            accepting: states.accepting().map(|state| states.name(state)).collect(),
            alphabet: terminals.clone().map(LabelJson::new).collect(),
            split: SplitJson::new(split, terminals),
            accept_by: None,
            stack: None,
            transitions,
            _trace: IgnoredAny,
        }
    }

    /// Every mention of a state, beginning with the list of them.
    fn state_names(&self) -> impl Iterator<Item = &str> {
        let ends =
            self.transitions.iter().flat_map(|transition| [&transition.from, &transition.to]);
        self.states
            .iter()
            .chain([&self.start])
            .chain(ends)
            .chain(&self.accepting)
            .map(|name| &**name)
    }

    fn to_nfa(&self, start: &str, split: Option<Split>) -> Result<Nfa, String> {
        let uses_stack = self
            .transitions
            .iter()
            .any(|transition| transition.pop.is_some() || transition.push.is_some());
        if uses_stack || self.stack.is_some() || self.accept_by.is_some() {
            return Err("only the type `pda` has a stack".to_owned());
        }
        let mut builder = NfaBuilder::new();
        for name in self.state_names() {
            builder.state(name);
        }
        if let Some(split) = split {
            builder.set_split(split);
        }
        for label in &self.alphabet {
            builder.declare(label.terminal());
        }
        for name in &self.accepting {
            let state = builder.state(name);
            builder.accept(state);
        }
        for transition in &self.transitions {
            let (from, to) = (builder.state(&transition.from), builder.state(&transition.to));
            builder.transition(from, transition.read.as_ref().map(LabelJson::terminal), to);
        }
        let start = builder.state(start);
        Some(builder.build(start))
            .filter(|nfa| self.r#type == Kind::Nfa || nfa.is_deterministic())
            .ok_or_else(|| {
                "the automaton is not deterministic, so its type must be `nfa`".to_owned()
            })
    }

    fn to_pda(
        &self,
        start: &str,
        split: Option<Split>,
        asked: Option<Acceptance>,
    ) -> Result<Pda, String> {
        let acceptance = match &self.accept_by {
            Some(name) => *(Acceptance::ALL.iter().find(|known| known.name() == name))
                .ok_or("`accept_by` is `final-state` or `empty-stack`")?,
            None if self.accepting.is_empty() => Acceptance::EmptyStack,
            None => Acceptance::FinalState,
        };
        let mut builder = PdaBuilder::new();
        for name in self.state_names() {
            builder.state(name);
        }
        if let Some(split) = split {
            builder.set_split(split);
        }
        if let Some(bottom) = self.stack.as_ref().map(|name| builder.stack_symbol(name)) {
            builder.set_bottom(bottom);
        }
        for name in &self.accepting {
            let state = builder.state(name);
            builder.accept(state);
        }
        for transition in &self.transitions {
            let [pop, push] = [&transition.pop, &transition.push].map(|names| {
                names.iter().flatten().map(|name| builder.stack_symbol(name)).collect::<Vec<_>>()
            });
            let (from, to) = (builder.state(&transition.from), builder.state(&transition.to));
            builder.transition(
                from,
                transition.read.as_ref().map(LabelJson::terminal),
                &pop,
                &push,
                to,
            );
        }
        let start = builder.state(start);
        Ok(builder.build(start, asked.unwrap_or(acceptance)))
    }
}

impl<'a> LabelJson<'a> {
    fn new(terminal: &'a Terminal) -> Self {
        match terminal {
            Terminal::Token(token) => Self::Token(Cow::Borrowed(token)),
            Terminal::Class(class) => Self::Class(ClassJson(class.clone())),
        }
    }

    fn terminal(&self) -> Terminal {
        match self {
            Self::Token(token) => Terminal::from(&**token),
            Self::Class(ClassJson(class)) => class.clone().into(),
        }
    }
}

/// Whether some JSON has transitions, and no rules.
pub(crate) fn is_machine(text: &str) -> bool {
    #[derive(Deserialize)]
    struct Fields {
        rules: Option<IgnoredAny>,
    }
    let has_rules =
        || serde_json::from_str(text).is_ok_and(|fields: Fields| fields.rules.is_some());
    text.contains("\"transitions\"") && !has_rules()
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Machine, ReadError> {
    let invalid = |error| ReadError::Invalid(vec![error]);
    let json: MachineJson<'_> = serde_json::from_str(text)
        .map_err(|error| invalid(locate(text, &error, "an automaton", EXAMPLE)))?;
    let listed = if json.states.is_empty() { usize::MAX } else { json.states.len() };
    let known: HashSet<&str> = json.state_names().take(listed).collect();
    options.limits.check(Limit::States, known.len() as u64, "the automaton")?;
    let start = options.start.as_deref().unwrap_or(&json.start);
    if let Some(unknown) = json.state_names().chain([start]).find(|name| !known.contains(name)) {
        return Err(invalid(
            Problem::Undefined.error(format!("{} is not among the states", Code(unknown))),
        ));
    }
    let split = options.split.or(json.split.map(Split::from));
    let machine = match json.r#type {
        Kind::Dfa | Kind::Nfa => json.to_nfa(start, split).map(Machine::Finite),
        Kind::Pda => json.to_pda(start, split, options.acceptance).map(Machine::Pushdown),
    };
    machine.map_err(|message| invalid(Problem::Syntax.error(message)))
}
