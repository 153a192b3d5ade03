//! `kasami overlap`.

use kasami_language::{Verdict, Word};
use serde::Serialize;

use crate::args::{LimitArgs, ReadArgs};
use crate::outcome::Outcome;
use crate::output::{OutputArgs, json_line};
use crate::search::{DepthArgs, PairArgs, Summary, grounds, require_depth};
use crate::words::Spelling;

/// Find the shortest word that is in both of two languages
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub(crate) struct Overlap {
    #[command(flatten)]
    pair: PairArgs,
    #[command(flatten)]
    depth: DepthArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    summary: Summary,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<&'a Word>,
}

const EXAMPLE: &str = "\
Example:
  kasami overlap types.cfg expressions.cfg

Like grep, it exits with 0 if it finds a word, and with 1 if it finds none.";

impl Overlap {
    pub(crate) fn run(self) -> Outcome {
        let limits = self.limits.get();
        let [first, second] = &self.pair.load(&self.read, &limits)?;
        let answer = self.depth.run(&limits, |search| search.overlap(first, second))?;
        let (verdict, text) = match &answer.verdict {
            Verdict::Proved => ("disjoint", "disjoint".to_owned()),
            Verdict::NoneFound => {
                ("none-found", format!("no common word up to length {}", answer.checked_length))
            }
            Verdict::Found { witness, .. } => {
                let word = Spelling::of(&[first, second]).quoted(witness);
                ("overlap", format!("overlap: {word} is in both"))
            }
        };
        self.output.write(|out| {
            if !self.output.json {
                return Ok(writeln!(out, "{text}\n{}", grounds(&answer))?);
            }
            let summary = self.depth.summary(&answer, verdict);
            Ok(json_line(out, &Json { summary, witness: answer.witness() })?)
        })?;
        let is_found = answer.witness().is_some();
        require_depth(answer)?;
        Ok(is_found.into())
    }
}
