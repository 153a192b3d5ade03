//! What a grammar can be required to be.

use std::cell::LazyCell;

use kasami_core::NonterminalId;
use kasami_core::analysis::{self, Faults, Form, ShortestWords};
use kasami_language::LrClass;
use serde::Serialize;

use super::{LrClasses, Sets, names};
use crate::spelling::{Spelling, list};
use crate::{Document, Grounds, Result, SearchOptions, ambiguity};

/// Something that a grammar must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Requirement {
    /// In a form.
    Form(Form),
    /// Every nonterminal is in the tree of some word.
    NoUseless,
    /// Every nonterminal has a rule.
    NoUndefined,
    /// No nonterminal derives itself by unit rules.
    NoUnitCycles,
    /// No nonterminal derives a form that begins with itself.
    NoLeftRecursion,
    /// The language has a word.
    NonEmpty,
    /// The language is finite.
    Finite,
    /// LL(1), with each repetition taken as a loop.
    Ll1,
    /// In an LR class.
    Lr(LrClass),
    /// No word with two trees is found, which may be less than a proof.
    NoAmbiguity,
}

/// A requirement that is not met.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Unmet {
    /// Its name.
    pub requirement: &'static str,
    /// What breaks it.
    pub reason: String,
}

#[derive(Default)]
pub(crate) struct Examination {
    pub(crate) unmet: Vec<Unmet>,
    /// How far the search for an ambiguity went, if it found none.
    pub(crate) ambiguity: Option<Grounds>,
}

impl Requirement {
    /// Each requirement by its name.
    pub fn names() -> impl Iterator<Item = (&'static str, Self)> {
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

    /// The name in options and in JSON.
    pub fn name(self) -> &'static str {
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

/// Finds the requirements that a document does not meet, and why.
pub(crate) fn examine(
    document: &Document,
    required: &[Requirement],
    effort: u64,
    search: &SearchOptions,
) -> Result<Examination> {
    let (grammar, limits) = (document.grammar(), &search.limits);
    let faults = LazyCell::new(|| Faults::of(grammar));
    let lr = LazyCell::new(|| LrClasses::of(document, limits));
    let any = |ids: &[NonterminalId]| {
        (!ids.is_empty()).then(|| list(&names(grammar, ids.iter().copied())))
    };
    let mut examination = Examination::default();
    for &requirement in required {
        let objection = match requirement {
            Requirement::Form(form) => {
                let mut violations = form.violations(grammar);
                violations.next().map(|first| match violations.count() {
                    0 => first.to_string(),
                    more => format!("{first}, and {more} more"),
                })
            }
            Requirement::NoUseless => any(&faults.useless),
            Requirement::NoUndefined => any(&faults.undefined),
            Requirement::NoUnitCycles => any(&faults.unit_cycles.concat()),
            Requirement::NoLeftRecursion => any(&faults.left_recursive),
            Requirement::NonEmpty => analysis::is_empty(grammar)
                .then(|| format!("{} derives no word", grammar.name(grammar.start()))),
            Requirement::Finite => {
                (!analysis::is_finite(grammar)).then(|| "the language is infinite".to_owned())
            }
            Requirement::Ll1 => {
                Sets::of(document, limits)?.conflicts.first().map(ToString::to_string)
            }
            Requirement::Lr(class) => lr.objection(class)?,
            Requirement::NoAmbiguity => {
                // Two trees differ in how rules meet, so a word must have room for any two.
                let least = || ShortestWords::new(grammar).covering_length().saturating_mul(2);
                let found = ambiguity::search(document, effort, least, search)?;
                if let Some(exceeded) = found.grounds.limit {
                    return Err(exceeded.into());
                }
                if found.witness.is_none() {
                    examination.ambiguity = Some(found.grounds);
                }
                let spelling = Spelling::of(&[grammar]);
                found.witness.map(|word| format!("{} has two trees", spelling.quoted(&word)))
            }
        };
        if let Some(reason) = objection {
            examination.unmet.push(Unmet { requirement: requirement.name(), reason });
        }
    }
    Ok(examination)
}
