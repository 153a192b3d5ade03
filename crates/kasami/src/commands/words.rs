//! `kasami words`.

use std::io::Write;
use std::path::PathBuf;

use kasami_core::{Grammar, LimitExceeded, Limits};
use kasami_language::{TreeCounts, WordCounts};
use serde::Serialize;

use crate::args::{LimitArgs, ReadArgs};
use crate::input::Input;
use crate::outcome::{Answer, Failure, Outcome};
use crate::output::{OutputArgs, json_line};
use crate::search::StepArgs;
use crate::words::Spelling;

/// List the words of a language, shortest first, or count them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Words {
    /// The grammar's file, or `-` for standard input
    grammar: PathBuf,

    /// The most tokens in a word
    #[arg(long, value_name = "N", required_unless_present = "limit")]
    max_length: Option<u64>,

    /// Stop after this many words
    #[arg(long, value_name = "K", conflicts_with = "count")]
    limit: Option<usize>,

    /// Print how many words and trees there are of each length
    #[arg(long, value_name = "WHAT", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "both")]
    count: Option<Counted>,

    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
    #[command(flatten)]
    steps: StepArgs,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
enum Counted {
    Both,
    Words,
    Trees,
}

/// The counts are in decimal, or `infinite`.
#[derive(Serialize)]
struct Row {
    length: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    words: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trees: Option<String>,
}

const EXAMPLES: &str = "\
Examples:
  kasami words brackets.cfg --max-length 6
  kasami words json.abnf --limit 20 --json
  kasami words brackets.cfg --max-length 100 --count";

impl Words {
    pub(crate) fn run(self) -> Outcome {
        let limits = self.steps.added_to(self.limits.get());
        let grammar = Input::load(&self.grammar, &self.read, &limits)?.grammar;
        let max_length = self.max_length.unwrap_or(u64::MAX);
        self.output.write(|out| match self.count {
            Some(counted) => self.count(out, &grammar, max_length, counted, &limits),
            None => {
                let spelling = Spelling::of(&[&grammar]);
                let words = kasami_language::Words::new(&grammar, max_length, &limits)?;
                for word in words.take(self.limit.unwrap_or(usize::MAX)) {
                    spelling.write_line(out, &word?, self.output.json)?;
                }
                Ok(())
            }
        })?;
        Ok(Answer::Yes)
    }

    fn count(
        &self,
        out: &mut dyn Write,
        grammar: &Grammar,
        max_length: u64,
        counted: Counted,
        limits: &Limits,
    ) -> Result<(), Failure> {
        let words =
            (counted != Counted::Trees).then(|| WordCounts::new(grammar, max_length, limits));
        let trees =
            (counted != Counted::Words).then(|| TreeCounts::new(grammar, max_length, limits));
        let (mut words, mut trees) = (words.transpose()?, trees.transpose()?);
        if !self.output.json {
            let heading = |is_shown: bool, name: &str| is_shown.then(|| name.to_owned());
            let headings = [heading(words.is_some(), "words"), heading(trees.is_some(), "trees")];
            write_columns(out, "length", headings)?;
        }
        let advise = |exceeded: LimitExceeded| exceeded.with_advice("try `--count=trees`");
        for length in 0..=max_length {
            let (words, trees) = (next(&mut words).map_err(advise)?, next(&mut trees)?);
            if self.output.json {
                json_line(out, &Row { length, words, trees })?;
            } else {
                write_columns(out, &length.to_string(), [words, trees])?;
            }
        }
        Ok(())
    }
}

fn next<T: ToString>(
    counts: &mut Option<impl Iterator<Item = Result<T, LimitExceeded>>>,
) -> Result<Option<String>, LimitExceeded> {
    Ok(counts.as_mut().and_then(Iterator::next).transpose()?.map(|count| count.to_string()))
}

fn write_columns(
    out: &mut dyn Write,
    length: &str,
    counts: [Option<String>; 2],
) -> Result<(), Failure> {
    write!(out, "{length:>6}")?;
    counts.iter().flatten().try_for_each(|count| write!(out, "  {count:>12}"))?;
    Ok(writeln!(out)?)
}
