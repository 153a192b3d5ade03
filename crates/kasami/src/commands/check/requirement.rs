//! What `--require` can ask for.

use std::cell::LazyCell;

use kasami_core::analysis::Form;
use kasami_core::{LimitExceeded, Limits};
use kasami_language::{LrClass, Search};
use serde::Serialize;

use super::facts::Facts;
use super::lr::Lr;
use super::sets::Sets;
use super::text::list;
use crate::input::Input;
use crate::words::Spelling;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Requirement {
    Form(Form),
    NoUseless,
    NoUndefined,
    NoUnitCycles,
    NoLeftRecursion,
    NonEmpty,
    Finite,
    Ll1,
    Lr(LrClass),
    /// None is found, which is less than a proof.
    NoAmbiguity,
}

#[derive(Debug, Serialize)]
pub(crate) struct Unmet {
    pub(crate) requirement: &'static str,
    pub(crate) reason: String,
}

impl Requirement {
    pub(crate) fn names() -> impl Iterator<Item = (&'static str, Self)> {
        let plain = [
            Self::NoUseless,
            Self::NoUndefined,
            Self::NoUnitCycles,
            Self::NoLeftRecursion,
            Self::NoAmbiguity,
            Self::NonEmpty,
            Self::Finite,
            Self::Ll1,
        ];
        let forms = Form::ALL.iter().copied().map(Self::Form);
        let classes = LrClass::ALL.iter().copied().map(Self::Lr);
        forms.chain(plain).chain(classes).map(|each| (each.name(), each))
    }

    fn name(self) -> &'static str {
        match self {
            Self::Form(form) => form.name(),
            Self::NoUseless => "no-useless",
            Self::NoUndefined => "no-undefined",
            Self::NoUnitCycles => "no-unit-cycles",
            Self::NoLeftRecursion => "no-left-recursion",
            Self::NonEmpty => "non-empty",
            Self::Finite => "finite",
            Self::Ll1 => "ll1",
            Self::Lr(class) => class.name(),
            Self::NoAmbiguity => "no-ambiguity",
        }
    }
}

/// The requirements that a grammar does not meet, and why.
pub(crate) fn unmet(
    input: &Input,
    required: &[Requirement],
    search: &Search<'_>,
    limits: &Limits,
) -> Result<Vec<Unmet>, LimitExceeded> {
    let grammar = &input.grammar;
    let (facts, lr) = (LazyCell::new(|| Facts::of(input)), LazyCell::new(|| Lr::of(input, limits)));
    let any = |names: &[&str]| (!names.is_empty()).then(|| list(names));
    let mut unmet = Vec::new();
    for &requirement in required {
        let objection = match requirement {
            Requirement::Form(form) => {
                let mut violations = form.violations(grammar);
                violations.next().map(|first| match violations.count() {
                    0 => first.to_string(),
                    more => format!("{first}, and {more} more"),
                })
            }
            Requirement::NoUseless => any(&facts.useless),
            Requirement::NoUndefined => any(&facts.undefined),
            Requirement::NoUnitCycles => any(&facts.unit_cycles.concat()),
            Requirement::NoLeftRecursion => any(&facts.left_recursive),
            Requirement::NonEmpty => {
                facts.empty.then(|| format!("{} derives no word", facts.start))
            }
            Requirement::Finite => (!facts.finite).then(|| "the language is infinite".to_owned()),
            Requirement::Ll1 => Sets::of(input, limits)?.conflicts.first().map(ToString::to_string),
            Requirement::Lr(class) => lr.objection(class)?,
            Requirement::NoAmbiguity => {
                let answer = search.ambiguity(grammar)?;
                let word = answer.witness().map(|it| Spelling::of(&[grammar]).quoted(&it.word));
                answer.shortfall.map_or(Ok(word), Err)?.map(|word| format!("{word} has two trees"))
            }
        };
        unmet.extend(objection.map(|reason| Unmet { requirement: requirement.name(), reason }));
    }
    Ok(unmet)
}
