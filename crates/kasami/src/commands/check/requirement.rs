//! What `--require` can ask for.

use kasami_core::Grammar;
use kasami_core::analysis::Form;

use super::facts::Facts;
use super::text::list;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Requirement {
    Form(Form),
    NoUseless,
    NoUndefined,
    NoUnitCycles,
    NoLeftRecursion,
    NonEmpty,
    Finite,
    Ll1,
}

impl Requirement {
    pub(super) fn names() -> impl Iterator<Item = (&'static str, Self)> {
        use Requirement::{
            Finite, Ll1, NoLeftRecursion, NoUndefined, NoUnitCycles, NoUseless, NonEmpty,
        };
        let others = [NoUseless, NoUndefined, NoUnitCycles, NoLeftRecursion, NonEmpty, Finite, Ll1];
        Form::ALL.iter().copied().map(Self::Form).chain(others).map(|each| (each.name(), each))
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Form(form) => form.name(),
            Self::NoUseless => "no-useless",
            Self::NoUndefined => "no-undefined",
            Self::NoUnitCycles => "no-unit-cycles",
            Self::NoLeftRecursion => "no-left-recursion",
            Self::NonEmpty => "non-empty",
            Self::Finite => "finite",
            Self::Ll1 => "ll1",
        }
    }

    /// Why the grammar does not meet it, if it does not.
    pub(super) fn objection(self, grammar: &Grammar, facts: &Facts<'_>) -> Option<String> {
        let any = |names: &[&str]| (!names.is_empty()).then(|| list(names));
        match self {
            Self::Form(form) => {
                let mut violations = form.violations(grammar);
                let first = violations.next()?;
                Some(match violations.count() {
                    0 => first.to_string(),
                    more => format!("{first}, and {more} more"),
                })
            }
            Self::NoUseless => any(&facts.useless),
            Self::NoUndefined => any(&facts.undefined),
            Self::NoUnitCycles => any(&facts.unit_cycles.concat()),
            Self::NoLeftRecursion => any(&facts.left_recursive),
            Self::Ll1 => facts.sets.as_ref()?.conflicts.first().map(ToString::to_string),
            Self::NonEmpty => facts.empty.then(|| format!("{} derives no word", facts.start)),
            Self::Finite => (!facts.finite).then(|| "the language is infinite".to_owned()),
        }
    }
}
