//! `kasami convert`.

mod adapt;
mod kind;

use std::fmt::Display;
use std::path::PathBuf;

use kasami_automata::{Acceptance, Dfa, Machine, Nfa, Pda, Syntax};
use kasami_core::{Grammar, Limits};
use kasami_jflap::Content;
use kasami_syntax::{Diagnostic, Style};
use serde_json::json;

use crate::args::{LimitArgs, ReadArgs};
use crate::diagnostics;
use crate::grammar_json::GrammarJson;
use crate::input::Input;
use crate::machine_json::MachineJson;
use crate::outcome::{Answer, Failure, Outcome};
use crate::output::{OutputArgs, json_line};
use adapt::{without_weights, write_adapted};
use kind::Kind;

/// Write a grammar, an automaton or a regular expression as another, or in another notation
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kasami convert uri.abnf --to gbnf -o uri.gbnf
  kasami convert machine.jff --to right-linear
  kasami convert pattern.regex --to min-dfa -o minimal.jff")]
pub(crate) struct Convert {
    /// The file of a grammar, an automaton or an expression, or `-` for standard input
    grammar: PathBuf,

    /// What to write
    #[arg(long, value_name = "KIND")]
    to: Kind,

    /// Leave out the weights, which most notations cannot hold
    #[arg(long)]
    drop_weights: bool,

    /// Give a DFA a move on every letter, through a trap state if need be
    #[arg(long)]
    complete: bool,

    /// Write the result as a JFLAP file [default: if `-o` ends in `.jff`]
    #[arg(long)]
    jflap: bool,

    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Convert {
    pub(crate) fn run(self) -> Outcome {
        if self.complete && !matches!(self.to, Kind::Dfa | Kind::MinDfa) {
            return Err(Failure::invalid("`--complete` is only for `dfa` and `min-dfa`"));
        }
        let is_notation = self.to == Kind::Json || self.to.target().is_some();
        if self.jflap && is_notation {
            return Err(Failure::invalid("`--jflap` and `--to` name two notations"));
        }
        let is_jff = self
            .output
            .path()
            .and_then(|path| path.extension())
            .is_some_and(|it| it.eq_ignore_ascii_case("jff"));
        let is_jflap = self.jflap || self.to == Kind::Jflap || (is_jff && !is_notation);

        let limits = self.limits.get();
        let mut input = Input::load(&self.grammar, &self.read, &limits)?;
        if self.drop_weights {
            input.grammar = without_weights(&input.grammar);
        }
        let keeps_weights = is_notation || (self.to == Kind::Cfg && !is_jflap);
        if input.grammar.is_weighted() && !keeps_weights {
            diagnostics::show(&Diagnostic::note("the weights are left out"));
        }
        let style = input.print_style();
        match self.content(input, &limits)? {
            content if is_jflap => self.write_jflap(&content, &limits),
            Content::Grammar(grammar) => self.write_grammar(grammar, style, &limits),
            Content::Machine(machine) => self.write_machine(&machine, &limits),
        }?;
        Ok(Answer::Yes)
    }

    /// The grammar or machine that was asked for.
    fn content(&self, input: Input, limits: &Limits) -> Result<Content, Failure> {
        let nfa =
            || input.to_nfa(limits).map_err(|error| input.explain_no_nfa(&self.grammar, error));
        let finish = |dfa: Dfa| -> Result<Nfa, Failure> {
            Ok(if self.complete { dfa.complete(limits)? } else { dfa }.to_nfa())
        };
        let machine = match (self.to, &input.machine) {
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
                let acceptance = self.read.accept.unwrap_or(Acceptance::FinalState);
                Machine::Pushdown(Pda::from_grammar(&input.grammar, acceptance))
            }
            (Kind::RightLinear, _) => return Ok(Content::Grammar(nfa()?.to_right_linear(limits)?)),
            (Kind::LeftLinear, _) => return Ok(Content::Grammar(nfa()?.to_left_linear(limits)?)),
            _ => return Ok(Content::Grammar(input.grammar)),
        };
        Ok(Content::Machine(machine))
    }

    fn write_grammar(
        &self,
        grammar: Grammar,
        style: Style,
        limits: &Limits,
    ) -> Result<(), Failure> {
        if let Some(target) = self.to.target() {
            let written = write_adapted(grammar, target, limits)?;
            written.diagnostics.iter().for_each(diagnostics::show);
            self.write_text(&target.to_string().to_lowercase(), &written.text)
        } else if self.to == Kind::Json {
            self.output.write(|out| Ok(json_line(out, &GrammarJson::new(&grammar))?))
        } else {
            self.output.write_grammar(&grammar, style)
        }
    }

    fn write_machine(&self, machine: &Machine, limits: &Limits) -> Result<(), Failure> {
        match machine {
            Machine::Expression(regex) => {
                let (format, syntax) = match self.to {
                    Kind::TextbookRegex => ("textbook-regex", Syntax::Textbook),
                    _ => ("regex", Syntax::Programmers),
                };
                let text = regex.write(syntax, limits).map_err(|refusal| match refusal {
                    kasami_automata::WriteError::Limit(exceeded) => Failure::from(exceeded),
                    _ => Diagnostic::error(refusal.to_string())
                        .with_hint("`--split chars` spells tokens out")
                        .into(),
                })?;
                self.write_text(format, &if self.output.json { text } else { text + "\n" })
            }
            Machine::Finite(nfa) => self.write_automaton(nfa, || MachineJson::finite(nfa)),
            Machine::Pushdown(pda) => self.write_automaton(pda, || MachineJson::pushdown(pda)),
            _ => Err(Failure::invalid("this kind of machine has no text")),
        }
    }

    fn write_automaton<'a>(
        &self,
        text: &impl Display,
        json: impl FnOnce() -> MachineJson<'a>,
    ) -> Result<(), Failure> {
        self.output.write(|out| {
            Ok(if self.output.json { json_line(out, &json()) } else { write!(out, "{text}") }?)
        })
    }

    fn write_jflap(&self, content: &Content, limits: &Limits) -> Result<(), Failure> {
        let (text, notes) =
            kasami_jflap::write(content, limits).map_err(|refusal| match refusal {
                kasami_jflap::WriteError::Inexpressible(error) => Failure::from(error),
                kasami_jflap::WriteError::Limit(exceeded) => exceeded.into(),
                _ => Failure::invalid(refusal.to_string()),
            })?;
        notes.iter().for_each(diagnostics::show);
        self.write_text("jflap", &text)
    }

    fn write_text(&self, format: &str, text: &str) -> Result<(), Failure> {
        self.output.write(|out| {
            if self.output.json {
                return Ok(json_line(out, &json!({"format": format, "text": text}))?);
            }
            Ok(out.write_all(text.as_bytes())?)
        })
    }
}
