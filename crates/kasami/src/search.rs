//! What the commands that search a language share: their options, and the words for their answers.

use std::path::PathBuf;

use kasami_core::{Grammar, Limit, LimitExceeded, Limits};
use kasami_language::{Answer, Method, Search, Verdict};
use serde::Serialize;

use crate::args::ReadArgs;
use crate::diagnostics;
use crate::input::{Input, name_of};
use crate::outcome::Failure;
use crate::progress::Progress;
use crate::words::foreign_token;

/// How much work may be done.
#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Limits")]
pub(crate) struct StepArgs {
    /// Steps of work, each about a nanosecond, as a number or with K, M, G or T [default: 5G]
    #[arg(long, value_name = "N", value_parser = steps)]
    max_steps: Option<u64>,
}

impl StepArgs {
    pub(crate) fn added_to(&self, limits: Limits) -> Limits {
        self.max_steps.map_or(limits, |steps| limits.with(Limit::Steps, steps))
    }
}

/// Reads `5000`, `1.5G` and the like. Every unit is a power of 1000.
fn steps(text: &str) -> Result<u64, &'static str> {
    let units = [('k', 1e3), ('m', 1e6), ('g', 1e9), ('t', 1e12)];
    let text = text.to_lowercase();
    let scaled = units.iter().find_map(|&(unit, scale)| Some((text.strip_suffix(unit)?, scale)));
    let (number, scale) = scaled.unwrap_or((&text, 1.0));
    let number = number.trim().parse().ok().filter(|&number: &f64| number >= 0.0);
    Ok((number.ok_or("expected a number such as `5000`, `200M` or `30G`")? * scale) as u64)
}

/// How far to look for a witness.
#[derive(clap::Args, Clone, Debug)]
pub(crate) struct DepthArgs {
    /// Check every length up to this one, or exit with 3 [default: as far as a fixed effort goes,
    /// which `--max-steps` changes]
    #[arg(long, value_name = "N")]
    max_length: Option<u64>,

    #[command(flatten)]
    steps: StepArgs,
}

impl DepthArgs {
    /// Applies the options to a search whose effort is the default.
    pub(crate) fn apply<'a>(&self, mut search: Search<'a>, limits: &Limits) -> Search<'a> {
        if let Some(steps) = self.steps.max_steps {
            search = search.with_effort(steps);
        }
        if let Some(length) = self.max_length {
            search = search.up_to(length);
        }
        search.with_limits(self.limits(limits))
    }

    pub(crate) fn limits(&self, others: &Limits) -> Limits {
        self.steps.added_to(*others)
    }

    /// After a proof, the length that was asked for, if any.
    pub(crate) fn checked_length<W>(&self, answer: &Answer<W>) -> Option<u64> {
        match answer.verdict {
            Verdict::Proved => self.max_length,
            Verdict::NoneFound | Verdict::Found { .. } => Some(answer.checked_length),
        }
    }

    /// Runs a search, and shows its progress if it takes long.
    pub(crate) fn run<T>(&self, limits: &Limits, ask: impl FnOnce(Search<'_>) -> T) -> T {
        let bar = Progress::new(Some(1000));
        let show = |progress: kasami_language::Progress| {
            let done = progress.steps / (progress.allowed_steps / 1000).max(1);
            bar.update(done, || format!("checked up to length {}", progress.checked_length));
        };
        ask(self.apply(Search::new().with_progress(&show), limits))
    }

    /// The fields that the JSON of every answer has.
    pub(crate) fn summary<W>(&self, answer: &Answer<W>, verdict: &'static str) -> Summary {
        Summary {
            verdict,
            checked_length: self.checked_length(answer),
            method: answer.method.name(),
            proved: matches!(answer.verdict, Verdict::Proved),
            shortest: match answer.verdict {
                Verdict::Found { is_shortest, .. } => Some(is_shortest),
                Verdict::Proved | Verdict::NoneFound => None,
            },
            limit: answer.shortfall.as_ref().map(ToString::to_string),
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Summary {
    verdict: &'static str,
    checked_length: Option<u64>,
    method: &'static str,
    /// Whether there is no witness of any length.
    proved: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    shortest: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<String>,
}

/// The line under a verdict: how it was reached, and how far it holds.
pub(crate) fn grounds<W>(answer: &Answer<W>) -> String {
    let method = match answer.method {
        Method::Renaming => "renaming nonterminals".to_owned(),
        Method::Automata => "finite automata".to_owned(),
        Method::Derivations => "deriving each rule in the other grammar".to_owned(),
        Method::Lr(class) => format!("the grammar's {class} automaton"),
        Method::WordSets => "exact sets of words".to_owned(),
        other => other.name().to_owned(),
    };
    match answer.verdict {
        Verdict::Proved => format!("proved by {method}"),
        Verdict::NoneFound => format!("checked by {method}; this is no proof for longer words"),
        Verdict::Found { is_shortest: true, .. } => format!("found by {method}; none is shorter"),
        Verdict::Found { .. } => format!(
            "found by {method}; perhaps not the shortest, but none has {} tokens or fewer",
            answer.checked_length
        ),
    }
}

/// Fails if a search fell short of the length that was asked for.
pub(crate) fn require_depth<W>(answer: Answer<W>) -> Result<(), LimitExceeded> {
    let advice = format!("length {} was reached: ask for no more", answer.checked_length);
    answer.shortfall.map_or(Ok(()), |exceeded| Err(exceeded.with_advice(advice)))
}

/// The two grammars of a comparison.
#[derive(clap::Args)]
pub(crate) struct PairArgs {
    /// A grammar's file, or `-` for standard input
    first: PathBuf,

    /// The other grammar's file
    second: PathBuf,
}

impl PairArgs {
    pub(crate) fn names(&self) -> [String; 2] {
        [name_of(&self.first), name_of(&self.second)]
    }

    pub(crate) fn load(&self, read: &ReadArgs, limits: &Limits) -> Result<[Grammar; 2], Failure> {
        let first = Input::load(&self.first, read, limits)?.grammar;
        let second = Input::load(&self.second, read, limits)?.grammar;
        let names = self.names();
        foreign_token([(&names[0], &first), (&names[1], &second)])
            .iter()
            .for_each(diagnostics::show);
        Ok([first, second])
    }
}
