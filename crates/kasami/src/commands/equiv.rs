//! `kasami equiv`.

use kasami_language::{Answer, Side, Verdict, Word};
use serde::Serialize;

use crate::args::{LimitArgs, ReadArgs};
use crate::outcome::Outcome;
use crate::output::{OutputArgs, json_line};
use crate::search::{DepthArgs, PairArgs, Summary, grounds, require_depth};
use crate::words::Spelling;

/// Find the shortest word on which two languages differ
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Equiv {
    #[command(flatten)]
    pair: PairArgs,

    /// Look only for a word of the first language that the second lacks
    #[arg(long)]
    subset: bool,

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
    #[serde(rename = "in", skip_serializing_if = "Option::is_none")]
    side: Option<&'static str>,
}

const EXAMPLES: &str = "\
Examples:
  kasami equiv before.y after.y
  kasami equiv mine.gbnf json.abnf --subset --max-length 20

It exits with 1 if it finds a difference.";

impl Equiv {
    pub(crate) fn run(self) -> Outcome {
        let limits = self.limits.get();
        let [first, second] = &self.pair.load(&self.read, &limits)?;
        let answer = self.depth.run(&limits, |search| {
            if self.subset {
                search.excess(first, second).map(|it| it.map(|word| (word, Side::First)))
            } else {
                search.difference(first, second).map(|it| it.map(|found| (found.word, found.side)))
            }
        })?;
        self.output.write(|out| {
            if self.output.json {
                return Ok(json_line(out, &self.json(&answer))?);
            }
            let verdict = self.verdict(&answer, Spelling::of(&[first, second]));
            Ok(writeln!(out, "{verdict}\n{}", grounds(&answer))?)
        })?;
        let is_same = answer.witness().is_none();
        require_depth(answer)?;
        Ok(is_same.into())
    }

    fn json<'a>(&self, answer: &'a Answer<(Word, Side)>) -> Json<'a> {
        let verdict = match answer.verdict {
            Verdict::Proved if !self.subset => "equal",
            Verdict::Proved | Verdict::NoneFound => "agree",
            Verdict::Found { .. } => "different",
        };
        Json {
            summary: self.depth.summary(answer, verdict),
            witness: answer.witness().map(|(word, _)| word),
            side: answer.witness().map(|it| if it.1 == Side::First { "first" } else { "second" }),
        }
    }

    fn verdict(&self, answer: &Answer<(Word, Side)>, spelling: Spelling) -> String {
        let ([first, second], length) = (self.pair.names(), answer.checked_length);
        match &answer.verdict {
            Verdict::Proved if self.subset => format!("every word of {first} is in {second}"),
            Verdict::Proved => "equal".to_owned(),
            Verdict::NoneFound if self.subset => {
                format!("every word of {first} up to length {length} is in {second}")
            }
            Verdict::NoneFound => format!("agree up to length {length}"),
            Verdict::Found { witness: (word, side), .. } => {
                let (has, lacks) =
                    if *side == Side::First { (first, second) } else { (second, first) };
                format!("different: {} is in {has}, and not in {lacks}", spelling.quoted(word))
            }
        }
    }
}
