//! `kasami convert`.

use std::path::PathBuf;

use kasami_core::{Grammar, GrammarBuilder, Limits};
use kasami_syntax::{Diagnostic, Target, WriteError, Written};
use kasami_transform::Pass;
use serde_json::json;

use crate::args::{LimitArgs, ReadArgs};
use crate::diagnostics;
use crate::grammar_json::GrammarJson;
use crate::input::Input;
use crate::outcome::{Answer, Failure, Outcome};
use crate::output::{OutputArgs, json_line};

/// Write a grammar in another notation
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kasami convert uri.abnf --to gbnf -o uri.gbnf")]
pub(crate) struct Convert {
    /// The grammar's file, or `-` for standard input
    grammar: PathBuf,

    /// What to write
    #[arg(long, value_name = "KIND")]
    to: Kind,

    /// Leave out the weights, which most notations cannot hold
    #[arg(long)]
    drop_weights: bool,

    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Kind {
    /// The native notation
    Cfg,
    /// What NLTK's `CFG.fromstring` or `PCFG.fromstring` reads
    Nltk,
    /// The ABNF of RFC 5234 and RFC 7405
    Abnf,
    /// The GBNF of llama.cpp, with left recursion removed
    Gbnf,
    /// BNF with angle brackets
    Bnf,
    /// JSON, which Kasami also reads
    Json,
    /// An `align*` environment
    Latex,
}

impl Convert {
    pub(crate) fn run(self) -> Outcome {
        let limits = self.limits.get();
        let input = Input::load(&self.grammar, &self.read, &limits)?;
        let style = input.print_style();
        let grammar =
            if self.drop_weights { without_weights(&input.grammar) } else { input.grammar };
        match self.to {
            Kind::Cfg => self.output.write_grammar(&grammar, style),
            Kind::Json => self.output.write(|out| Ok(json_line(out, &GrammarJson::new(&grammar))?)),
            Kind::Nltk => self.export(grammar, Target::Nltk, &limits),
            Kind::Abnf => self.export(grammar, Target::Abnf, &limits),
            Kind::Gbnf => self.export(grammar, Target::Gbnf, &limits),
            Kind::Bnf => self.export(grammar, Target::Bnf, &limits),
            Kind::Latex => self.export(grammar, Target::Latex, &limits),
        }?;
        Ok(Answer::Yes)
    }

    fn export(&self, grammar: Grammar, target: Target, limits: &Limits) -> Result<(), Failure> {
        let written = write_adapted(grammar, target, limits)?;
        written.diagnostics.iter().for_each(diagnostics::show);
        self.output.write(|out| {
            if self.output.json {
                return Ok(json_line(
                    out,
                    &json!({"format": target.to_string().to_lowercase(), "text": written.text}),
                )?);
            }
            Ok(out.write_all(written.text.as_bytes())?)
        })
    }
}

/// Writes a grammar, first rewriting away what the target refuses, where a pass can.
fn write_adapted(
    mut grammar: Grammar,
    target: Target,
    limits: &Limits,
) -> Result<Written, Failure> {
    let mut attempt = kasami_syntax::write(&grammar, target);
    if let Err(refusal @ WriteError::Undefined(_)) = &attempt {
        diagnostics::show(&Diagnostic::note(format!(
            "rules that derive no word are left out: {refusal}"
        )));
        grammar = Pass::Generating.apply(&grammar, limits)?.into_grammar();
        attempt = kasami_syntax::write(&grammar, target);
    }
    if let Err(refusal @ WriteError::LeftRecursive(_)) = &attempt {
        diagnostics::show(&Diagnostic::note(format!("left recursion is removed: {refusal}")));
        // Trimming first keeps the pass from leaving a nonterminal that has no rules.
        let generating = Pass::Generating.apply(&grammar, limits)?;
        let rewritten = Pass::LeftRecursion.apply(generating.grammar(), limits)?;
        attempt = kasami_syntax::write(&hide_helpers(rewritten.grammar(), &grammar), target);
    }
    attempt.map_err(|refusal| match refusal {
        WriteError::Inexpressible(error) => error.into(),
        WriteError::Weighted(_) => Diagnostic::error(refusal.to_string())
            .with_hint("pass `--drop-weights` to leave them out")
            .into(),
        _ => Failure::invalid(refusal.to_string()),
    })
}

/// Hides the nonterminals that a pass added, so that they are written as repetitions.
fn hide_helpers(rewritten: &Grammar, original: &Grammar) -> Grammar {
    let mut builder = GrammarBuilder::with_symbols_of(rewritten);
    rewritten
        .nonterminals()
        .skip(original.nonterminals().len())
        .for_each(|added| builder.hide(added));
    rewritten.rules().for_each(|rule| builder.keep(rule));
    builder.build(rewritten.start())
}

fn without_weights(grammar: &Grammar) -> Grammar {
    let mut builder = GrammarBuilder::with_symbols_of(grammar);
    for rule in grammar.rules() {
        builder.rule(rule.lhs(), rule.rhs().iter().copied());
    }
    builder.build(grammar.start())
}
