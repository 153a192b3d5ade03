//! Options by the names that hints give them.

use kasami_automata::Acceptance;
use kasami_core::{Code, Limit, Problem, Split};
use kasami_syntax::{Encoding, Style, Undefined};

use crate::choice::refusal;
use crate::{Format, ReadOptions, Result};

impl ReadOptions {
    /// Sets an option or a limit by its name in a [hint](kasami_core::Hint), for a front end whose
    /// users give them as text. A switch takes `true` or `false`, and `_` may stand for `-`.
    ///
    /// ```
    /// let mut options = kasami::ReadOptions::default();
    /// options.set("epsilon", "e")?;
    /// assert!(kasami::Document::read("", b"S -> aSb | e", &options)?.parser().accepts("ab")?);
    ///
    /// let refusal = options.set("split", "lines").unwrap_err();
    /// assert_eq!(refusal.to_string(), "`split` cannot be `lines`: choose from chars, words");
    /// # Ok::<(), kasami::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no such option, or it has no such value.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let switch = || pick(name, value, [("true", true), ("false", false)]);
        match &*name.replace('_', "-") {
            "format" => self.format = Some(pick(name, value, Format::names())?),
            "encoding" => {
                let unknown = || Problem::Usage.error(format!("{} is no encoding", Code(value)));
                self.encoding = Some(Encoding::for_label(value).ok_or_else(unknown)?);
            }
            "style" => {
                let styles = Style::ALL.iter().map(|&style| (style.name(), style));
                self.style = Some(pick(name, value, styles)?);
            }
            "start" => self.start = Some(value.to_owned()),
            "epsilon" => self.epsilon = Some(value.to_owned()),
            "undefined" => self.undefined = pick(name, value, UNDEFINED)?,
            "split" => self.split = Some(pick(name, value, SPLITS)?),
            "strict" => self.strict = switch()?,
            "lenient" => self.lenient = switch()?,
            "ignore-precedence" => self.ignore_precedence = switch()?,
            "accept" => self.accept = Some(pick(name, value, ACCEPTANCES)?),
            other => {
                let unknown = || Problem::Usage.error(format!("there is no option {}", Code(name)));
                let &(_, limit) =
                    LIMITS.iter().find(|&&(known, _)| known == other).ok_or_else(unknown)?;
                let message = format!("`{name}` must be a whole number, and is {}", Code(value));
                let allowed = value.parse().map_err(|_| Problem::Usage.error(message))?;
                self.limits = self.limits.with(limit, allowed);
            }
        }
        Ok(())
    }
}

pub(crate) const LIMITS: [(&str, Limit); 6] = [
    ("max-file-size", Limit::FileSize),
    ("max-memory", Limit::Memory),
    ("max-nesting", Limit::Nesting),
    ("max-rules", Limit::Rules),
    ("max-states", Limit::States),
    ("max-steps", Limit::Steps),
];
pub(crate) const UNDEFINED: [(&str, Undefined); 2] =
    [("nonterminal", Undefined::Nonterminal), ("terminal", Undefined::Terminal)];
pub(crate) const SPLITS: [(&str, Split); 2] = [("chars", Split::Chars), ("words", Split::Words)];
pub(crate) const ACCEPTANCES: [(&str, Acceptance); 2] =
    [("final-state", Acceptance::FinalState), ("empty-stack", Acceptance::EmptyStack)];

fn pick<T>(
    name: &str,
    value: &str,
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> Result<T> {
    let mut others = Vec::new();
    for (known, choice) in choices {
        if known == value {
            return Ok(choice);
        }
        others.push(known);
    }
    Err(refusal(name, value, others.into_iter()))
}
