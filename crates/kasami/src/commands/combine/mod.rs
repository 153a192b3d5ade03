//! `kasami combine`.

mod regular;

use std::path::PathBuf;

use clap::ValueEnum;
use kasami_core::{Grammar, Limits};
use kasami_syntax::Diagnostic;
use kasami_transform::closure;

use super::rewrite::show_notes;
use crate::args::{LimitArgs, ReadArgs};
use crate::input::{Input, name_of};
use crate::outcome::{Answer, Failure, Outcome};
use crate::output::OutputArgs;
use crate::{diagnostics, words};
use regular::Operand;

/// Make a grammar for a language built from one or two others
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kasami combine union first.cfg second.cfg
  kasami combine substitute expressions.cfg numbers.cfg --token n
  kasami combine intersect expressions.cfg short.regex")]
pub(crate) struct Combine {
    /// What to make
    operation: Operation,

    /// The first grammar's file, or `-` for standard input
    #[arg(value_name = "A")]
    first: PathBuf,

    /// The second grammar's file, for the operations that take two
    #[arg(value_name = "B")]
    second: Option<PathBuf>,

    /// The token of A that `substitute` replaces [default: the name of B's start symbol]
    #[arg(long, visible_alias = "terminal", allow_hyphen_values = true)]
    token: Option<String>,

    /// More tokens for `complement` to make words of, written as a word is [default: only A's]
    #[arg(long, value_name = "TOKENS", allow_hyphen_values = true)]
    alphabet: Option<String>,

    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq)]
enum Operation {
    /// The words of A and those of B
    Union,
    /// A word of A, then a word of B
    Concat,
    /// Any number of words of A in a row
    Star,
    /// One or more words of A in a row
    Plus,
    /// The words of A backwards
    Reverse,
    /// The beginnings of the words of A
    Prefix,
    /// The endings of the words of A
    Suffix,
    /// The words of A, with a token replaced by any word of B
    Substitute,
    /// The words in both A and B, of which one must be regular
    #[value(alias = "intersection")]
    Intersect,
    /// The words of A that are not in B, which must be regular
    #[value(alias = "difference")]
    Minus,
    /// The words that are not in A, which must be regular
    Complement,
}

impl Combine {
    pub(crate) fn run(self) -> Outcome {
        if self.token.is_some() && self.operation != Operation::Substitute {
            return Err(Failure::invalid("`--token` is only for `substitute`"));
        }
        if self.alphabet.is_some() && self.operation != Operation::Complement {
            return Err(Failure::invalid("`--alphabet` is only for `complement`"));
        }
        let limits = self.limits.get();
        let input = Input::load(&self.first, &self.read, &limits)?;
        let second =
            self.second.as_ref().map(|path| Input::load(path, &self.read, &limits)).transpose()?;
        let first = Operand { input: &input, path: &self.first };
        let second = second
            .as_ref()
            .zip(self.second.as_deref())
            .map(|(input, path)| Operand { input, path });
        if let Some(second) = second.as_ref().filter(|_| self.operation != Operation::Substitute) {
            let names = [first.path, second.path].map(name_of);
            let pair = [(&*names[0], &input.grammar), (&*names[1], &second.input.grammar)];
            words::foreign_token(pair).iter().for_each(diagnostics::show);
        }
        let result = match (self.operation, second) {
            (Operation::Intersect, Some(second)) => regular::intersect(first, second, &limits),
            (Operation::Minus, Some(second)) => regular::minus(first, second, &limits),
            (Operation::Complement, None) => {
                regular::complement(first, self.alphabet.as_deref().unwrap_or_default(), &limits)
            }
            _ => self.apply(&input.grammar, second.map(|it| &it.input.grammar), &limits),
        }?;
        self.output.write_grammar(&result, input.print_style())?;
        Ok(Answer::Yes)
    }

    fn apply(&self, a: &Grammar, b: Option<&Grammar>, limits: &Limits) -> Result<Grammar, Failure> {
        let noted = |outcome: kasami_transform::Outcome| {
            show_notes(outcome.notes());
            outcome.into_grammar()
        };
        Ok(match (self.operation, b) {
            (Operation::Union, Some(b)) => closure::union(a, b),
            (Operation::Concat, Some(b)) => closure::concat(a, b),
            (Operation::Substitute, Some(b)) => closure::substitute(a, self.token_for(a, b)?, b),
            (Operation::Star, None) => closure::star(a),
            (Operation::Plus, None) => closure::plus(a),
            (Operation::Reverse, None) => closure::reverse(a),
            (Operation::Prefix, None) => noted(closure::prefix(a, limits)?),
            (Operation::Suffix, None) => noted(closure::suffix(a, limits)?),
            (operation, given) => {
                let value = operation.to_possible_value().unwrap_or_default();
                let needed = if given.is_some() { "one grammar" } else { "two grammars" };
                return Err(Failure::invalid(format!("`{}` takes {needed}", value.get_name())));
            }
        })
    }

    fn token_for<'a>(&'a self, a: &Grammar, b: &'a Grammar) -> Result<&'a str, Failure> {
        let token = self.token.as_deref().unwrap_or(b.name(b.start()));
        if a.used_terminals().any(|id| a.terminal(id).matches(token)) {
            return Ok(token);
        }
        let message = format!("{} has no token `{token}` to replace", name_of(&self.first));
        Err(Diagnostic::error(message).with_hint("name the token with `--token`").into())
    }
}
