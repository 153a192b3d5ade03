//! Writing a grammar, an automaton or an expression as another, or in another notation.

mod adapt;
mod kind;

use std::fmt;

use kasami_automata::{Acceptance, Dfa, Machine, Nfa, Pda, Syntax};
use kasami_core::{Diagnostic, Limits, Problem};
use kasami_jflap::Content;
use kasami_syntax::{Printer, Style};
use serde::{Serialize, Serializer};

use crate::draw::Rendered;
use crate::json::machine::MachineJson;
use crate::rewrite::precedence_loss;
use crate::{Choice, Document, GrammarJson, Result};
use adapt::write_adapted;
pub use kind::Kind;

/// How to convert.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Leaves out the weights, which most notations cannot hold.
    pub drop_weights: bool,
    /// Gives a DFA a move on every letter, through a trap state if need be.
    pub complete: bool,
    /// Writes the result as a JFLAP file, unless the kind is another notation.
    pub jflap: bool,
    /// How a pushdown automaton that is made accepts, unless by final state.
    pub accept: Option<Acceptance>,
    /// When to give up.
    pub limits: Limits,
}

/// The result of a conversion. It displays as the file that it makes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Converted {
    /// The grammar or the machine that was asked for.
    pub content: Content,
    /// Notes on what was changed or lost.
    pub diagnostics: Vec<Diagnostic>,
    form: Form,
}

#[derive(Clone, Debug)]
enum Form {
    /// Kasami's own text, which is only written if somebody asks for it.
    Native(Style),
    Json,
    Foreign(Rendered),
}

/// Converts a document.
///
/// # Errors
///
/// If the kind cannot express it, or a limit is reached.
pub fn convert(document: &Document, to: Kind, options: &Options) -> Result<Converted> {
    let mut diagnostics = Vec::new();
    let grammar = document.grammar();
    let unweighted =
        options.drop_weights.then(|| document.with_grammar(grammar.clone().without_weights()));
    let document = unweighted.as_ref().unwrap_or(document);
    let is_jflap = to == Kind::Jflap || (options.jflap && !to.is_foreign_notation());
    let keeps_weights = to.is_foreign_notation() || (to == Kind::Cfg && !is_jflap);
    if document.grammar().is_weighted() && !keeps_weights {
        diagnostics.push(Problem::Lossy.note("the weights are left out"));
    }
    if is_jflap || !matches!(to, Kind::Cfg | Kind::Json) {
        diagnostics.extend(precedence_loss(document));
    }
    let written = content(document, to, options).and_then(|content| {
        let text = foreign_text(&content, to, is_jflap, &options.limits, &mut diagnostics)?;
        Ok((content, text))
    });
    let (content, form) = match written {
        Ok((content, Some(rendered))) => (content, Form::Foreign(rendered)),
        Ok((content, None)) if to == Kind::Json => (content, Form::Json),
        Ok((content, None)) => (content, Form::Native(document.print_style())),
        Err(error) => return Err(error.after(diagnostics)),
    };
    Ok(Converted { content, diagnostics, form })
}

/// The grammar or machine that was asked for.
fn content(document: &Document, to: Kind, options: &Options) -> Result<Content> {
    let limits = &options.limits;
    let nfa = || document.to_nfa(limits);
    let finish = |dfa: Dfa| -> Result<Nfa> {
        Ok(if options.complete { dfa.complete(limits)? } else { dfa }.to_nfa())
    };
    let machine = match (to, document.machine()) {
        (Kind::Jflap, Some(machine))
        | (Kind::Pda, Some(machine @ Machine::Pushdown(_)))
        | (Kind::Regex | Kind::TextbookRegex, Some(machine @ Machine::Expression(_))) => {
            machine.clone()
        }
        (Kind::Nfa, _) => Machine::Finite(nfa()?),
        (Kind::Dfa, _) => Machine::Finite(finish(nfa()?.determinise(limits)?)?),
        (Kind::MinDfa, _) => Machine::Finite(finish(nfa()?.determinise(limits)?.minimise())?),
        (Kind::Regex | Kind::TextbookRegex, _) => Machine::Expression(nfa()?.to_regex(limits)?),
        (Kind::Pda, _) => {
            let acceptance = options.accept.unwrap_or(Acceptance::FinalState);
            Machine::Pushdown(Pda::from_grammar(document.grammar(), acceptance))
        }
        (Kind::RightLinear, _) => return Ok(Content::Grammar(nfa()?.to_right_linear(limits)?)),
        (Kind::LeftLinear, _) => return Ok(Content::Grammar(nfa()?.to_left_linear(limits)?)),
        _ => return Ok(Content::Grammar(document.grammar().clone())),
    };
    Ok(Content::Machine(machine))
}

/// The text, if it is in a notation that can refuse.
fn foreign_text(
    content: &Content,
    to: Kind,
    is_jflap: bool,
    limits: &Limits,
    notes: &mut Vec<Diagnostic>,
) -> Result<Option<Rendered>> {
    if is_jflap {
        let (text, losses) = kasami_jflap::write(content, limits)?;
        notes.extend(losses);
        return Ok(Some(Rendered { format: Kind::Jflap.name(), text }));
    }
    let text = match (content, to.target()) {
        (Content::Grammar(grammar), Some(target)) => write_adapted(grammar, target, limits, notes)?,
        (Content::Machine(Machine::Expression(regex)), _) => {
            let is_textbook = to == Kind::TextbookRegex;
            regex.write(if is_textbook { Syntax::Textbook } else { Syntax::Programmers }, limits)?
        }
        _ => return Ok(None),
    };
    Ok(Some(Rendered { format: to.name(), text }))
}

impl Converted {
    /// Whether it displays as a grammar in the native notation.
    pub fn is_native_grammar(&self) -> bool {
        matches!((&self.form, &self.content), (Form::Native(_), Content::Grammar(_)))
    }
}

impl fmt::Display for Converted {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.form, &self.content) {
            (Form::Foreign(Rendered { text, .. }), _) if text.ends_with('\n') => {
                out.write_str(text)
            }
            (Form::Foreign(Rendered { text, .. }), _) => writeln!(out, "{text}"),
            (&Form::Native(style), Content::Grammar(grammar)) => {
                Printer::new(grammar, style).fmt(out)
            }
            (_, Content::Machine(Machine::Finite(nfa))) => nfa.fmt(out),
            (_, Content::Machine(Machine::Pushdown(pda))) => pda.fmt(out),
            _ => writeln!(out, "{}", serde_json::to_string(self).map_err(|_| fmt::Error)?),
        }
    }
}

impl Serialize for Converted {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match (&self.form, &self.content) {
            (Form::Foreign(rendered), _) => rendered.serialize(out),
            (_, Content::Grammar(grammar)) => GrammarJson::new(grammar).serialize(out),
            (_, Content::Machine(Machine::Finite(nfa))) => MachineJson::finite(nfa).serialize(out),
            (_, Content::Machine(Machine::Pushdown(pda))) => {
                MachineJson::pushdown(pda).serialize(out)
            }
            _ => Err(serde::ser::Error::custom("this kind of machine has no JSON")),
        }
    }
}
