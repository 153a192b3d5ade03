//! What the jobs that search a language share: how far they look, and how far their answers hold.

use std::fmt;

use kasami_core::analysis::ShortestWords;
use kasami_core::{Budget, Grammar, Limit, LimitExceeded, Limits};
use kasami_language::{Answer, Method, Search, Verdict};
use serde::{Serialize, Serializer};

use crate::json;

/// The steps of a search that is given neither a length nor a limit: about a second.
pub(crate) const USUAL_EFFORT: u64 = 1_000_000_000;

/// How far to look for a witness.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SearchOptions {
    /// Checks every length up to this one. Without it, a search goes as far as about a second's
    /// steps take it, or those that the limits set.
    pub max_length: Option<u64>,
    /// When to give up.
    pub limits: Limits,
}

/// How a verdict was reached, and how far it holds. It displays as a sentence that says so.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Grounds {
    /// The length of a witness that is known to be shortest; otherwise no witness has this many
    /// tokens or fewer. After a proof, it is the length that was asked for, if any.
    pub checked_length: Option<u64>,
    /// What found the witness or the proof, or checked the greatest length.
    #[serde(serialize_with = "method_name")]
    pub method: Method,
    /// Whether there is no witness of any length.
    pub proved: bool,
    /// If there is a witness, whether it is known that none is shorter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shortest: Option<bool>,
    /// What stopped the search short of the length that was asked for, or before it meant
    /// anything. If there is one, the verdict is neither a yes nor a no.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "json::as_text")]
    pub limit: Option<LimitExceeded>,
}

impl SearchOptions {
    fn effort(&self, usual: u64) -> u64 {
        if self.limits.has_own_steps() { self.limits.get(Limit::Steps) } else { usual }
    }

    pub(crate) fn search(&self, usual_effort: u64) -> Search<'static> {
        let search = Search::new().with_effort(self.effort(usual_effort)).with_limits(self.limits);
        self.max_length.map_or(search, |length| search.up_to(length))
    }

    /// Runs a search. If tight limits end it before the length that `least` gives, it has fallen
    /// short, as it would if that length had been asked for.
    pub(crate) fn run<W>(
        &self,
        usual_effort: u64,
        least: impl FnOnce() -> u64,
        ask: impl Fn(Search<'_>) -> Result<Answer<W>, LimitExceeded>,
    ) -> Result<(Option<W>, Grounds), LimitExceeded> {
        let (limits, effort) = (self.limits, self.effort(usual_effort));
        let search = self.search(usual_effort);
        let mut answer = ask(search)?;

        let affordable =
            effort.min(limits.get(Limit::Memory).saturating_mul(Budget::STEPS_PER_BYTE));
        let is_tight = self.max_length.is_none() && affordable < usual_effort;
        if is_tight && matches!(answer.verdict, Verdict::NoneFound) {
            let least = least();
            if answer.checked_length < least {
                let search = search.with_limits(limits.with(Limit::Steps, effort));
                answer = ask(search.up_to(least))?;
            }
        } else if let Some(exceeded) = answer.shortfall.take() {
            let advice = format!("length {} was reached: ask for no more", answer.checked_length);
            answer.shortfall = Some(exceeded.with_advice(advice));
        }

        let proved = matches!(answer.verdict, Verdict::Proved);
        let (witness, shortest, checked_length) = match answer.verdict {
            Verdict::Proved => (None, None, self.max_length),
            Verdict::NoneFound => (None, None, Some(answer.checked_length)),
            Verdict::Found { witness, is_shortest } => {
                (Some(witness), Some(is_shortest), Some(answer.checked_length))
            }
        };
        let (method, limit) = (answer.method, answer.shortfall);
        Ok((witness, Grounds { checked_length, method, proved, shortest, limit }))
    }
}

/// The length below which a search of some languages has looked at no word but the empty one.
pub(crate) fn first_length(grammars: &[&Grammar]) -> u64 {
    let shortest =
        |grammar: &&Grammar| ShortestWords::new(grammar).length(&[grammar.start().into()]);
    grammars.iter().filter_map(shortest).min().unwrap_or(0).max(1)
}

fn method_name<S: Serializer>(method: &Method, out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(method.name())
}

impl fmt::Display for Grounds {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let method = match self.method {
            Method::Renaming => "renaming nonterminals".to_owned(),
            Method::Automata => "finite automata".to_owned(),
            Method::Derivations => "deriving each rule in the other grammar".to_owned(),
            Method::Lr(class) => format!("the grammar's {class} automaton"),
            Method::WordSets => "exact sets of words".to_owned(),
            Method::Conflicts => "the conflicts of the LALR(1) table".to_owned(),
            other => other.name().to_owned(),
        };
        match self.shortest {
            None if self.proved => write!(out, "proved by {method}"),
            None => write!(out, "checked by {method}; this is no proof for longer words"),
            Some(true) => write!(out, "found by {method}; none is shorter"),
            Some(false) => write!(
                out,
                "found by {method}; perhaps not the shortest, but none has {} tokens or fewer",
                self.checked_length.unwrap_or(0)
            ),
        }
    }
}
