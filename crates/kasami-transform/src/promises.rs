//! What each pass needs, establishes and destroys, and what follows for a list of passes.

use std::fmt;

use kasami_core::analysis::Form;

use crate::Pass::{self, *};
use Property::*;

/// One of the conditions that make up Chomsky normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Property {
    /// The start symbol is on no right side.
    StartApart,
    /// No right side has more than two symbols.
    ShortRules,
    /// No nonterminal but the start symbol has an ε-rule.
    NoInnerEmptyRules,
    /// There is no ε-rule at all.
    NoEmptyRules,
    /// There is no rule `A → B`.
    NoUnitRules,
    /// A terminal is always a whole right side.
    TerminalsApart,
}

const CNF: [Property; 5] = [StartApart, ShortRules, NoInnerEmptyRules, NoUnitRules, TerminalsApart];
const CNF_CLASSIC: [Property; 4] = [ShortRules, NoEmptyRules, NoUnitRules, TerminalsApart];

impl Pass {
    /// What holds after this pass, whatever it was given.
    pub fn establishes(self) -> &'static [Property] {
        match self {
            Start | StartLean => &[StartApart],
            Bin | BinShared | BinLean => &[ShortRules],
            Del => &[NoInnerEmptyRules],
            Unit | UnitLean => &[NoUnitRules],
            Term => &[TerminalsApart],
            DropEmpty => &[NoInnerEmptyRules, NoEmptyRules],
            Saturate => &[NoInnerEmptyRules, NoEmptyRules, NoUnitRules],
            Proper | Greibach => &[NoInnerEmptyRules, NoUnitRules],
            Generating | Reachable | Trim | Merge | MergeInner => &[],
            Lift | LeftRecursion | LeftFactor | Precedence => &[],
        }
    }

    /// What may hold before this pass and fail after it.
    pub fn destroys(self) -> &'static [Property] {
        match self {
            Start | StartLean => &[NoInnerEmptyRules, NoUnitRules],
            Del | DropEmpty => &[NoUnitRules],
            Unit | UnitLean | BinLean => &[NoInnerEmptyRules],
            Merge => &[StartApart],
            LeftFactor => &[NoInnerEmptyRules, NoEmptyRules, NoUnitRules],
            LeftRecursion => {
                &[ShortRules, NoInnerEmptyRules, NoEmptyRules, NoUnitRules, TerminalsApart]
            }
            Greibach => &[ShortRules, TerminalsApart],
            Bin | BinShared | Term | Generating | Reachable | Trim => &[],
            Saturate | Lift | MergeInner | Proper => &[],
            // After any other pass, there is no precedence left for it to write.
            Precedence => &[],
        }
    }

    /// What the pass needs of its input in order to destroy nothing. `None` if nothing suffices.
    /// A grammar without ε-rules also spares every pass but `start` that has such a need.
    pub fn needs(self) -> Option<&'static [Property]> {
        match self {
            Unit | UnitLean | BinLean | StartLean => Some(&[StartApart]),
            Del | DropEmpty => Some(&[StartApart, NoInnerEmptyRules]),
            _ => self.destroys().is_empty().then_some(&[]),
        }
    }

    fn spares(self, property: Property, holds: impl Fn(Property) -> bool) -> bool {
        let only_moves_empty_rules = matches!(
            (self, property),
            (Start | StartLean | Unit | UnitLean | BinLean, NoInnerEmptyRules)
                | (Del | DropEmpty, NoUnitRules)
        );
        (only_moves_empty_rules && holds(NoEmptyRules))
            || self.needs().is_some_and(|needs| needs.iter().all(|&need| holds(need)))
    }
}

/// A reason why a list of passes does not reach Chomsky normal form on every grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Obstacle {
    property: Property,
    standing: Standing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Standing {
    NeverEstablished,
    Holds,
    Destroyed { by: Pass, established_by: Pass },
}

impl Obstacle {
    /// The condition that may fail at the end.
    pub fn property(&self) -> Property {
        self.property
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (fault, remedy) = match self.property {
            StartApart => ("right sides that hold the start symbol", Start),
            ShortRules => ("long right sides", Bin),
            NoInnerEmptyRules | NoEmptyRules => ("ε-rules", Del),
            NoUnitRules => ("unit rules", Unit),
            TerminalsApart => ("terminals beside other symbols", Term),
        };
        match (self.standing, self.property) {
            (Standing::Destroyed { by: by @ (Start | StartLean), .. }, NoInnerEmptyRules) => {
                write!(
                    out,
                    "`{by}` leaves an ε-rule on the old start symbol, so `del` must come after it"
                )
            }
            (Standing::Destroyed { by: by @ (Unit | UnitLean), .. }, NoInnerEmptyRules) => write!(
                out,
                "`{by}` copies the ε-rule of a start symbol that recurs, so `start` must come first"
            ),
            (Standing::Destroyed { by, established_by }, _) => {
                write!(out, "`{by}` makes {fault}, so `{established_by}` must come after it")
            }
            _ => write!(out, "nothing removes {fault}, so `{remedy}` must be added"),
        }
    }
}

/// The Chomsky form that some passes are sure to reach, or what stands in the way.
pub(crate) fn cnf(passes: &[Pass]) -> Result<Form, Vec<Obstacle>> {
    let mut standings = [Standing::NeverEstablished; 6];
    let mut establishers = [None; 6];
    for &pass in passes {
        let before = standings;
        let held = |property: Property| before[property as usize] == Standing::Holds;
        for &property in pass.destroys().iter().filter(|&&property| !pass.spares(property, held)) {
            if let Some(established_by) = establishers[property as usize].filter(|_| held(property))
            {
                standings[property as usize] = Standing::Destroyed { by: pass, established_by };
            }
        }
        for &property in pass.establishes() {
            standings[property as usize] = Standing::Holds;
            establishers[property as usize] = Some(pass);
        }
    }
    let obstacles_to = |form: &[Property]| -> Vec<Obstacle> {
        (form.iter())
            .map(|&property| Obstacle { property, standing: standings[property as usize] })
            .filter(|obstacle| obstacle.standing != Standing::Holds)
            .collect()
    };
    match (obstacles_to(&CNF), obstacles_to(&CNF_CLASSIC)) {
        (strict, _) if strict.is_empty() => Ok(Form::Cnf),
        (_, classic) if classic.is_empty() => Ok(Form::CnfClassic),
        // Whoever drops ε is after the classic form.
        (_, classic) if establishers[NoEmptyRules as usize].is_some() => Err(classic),
        (strict, _) => Err(strict),
    }
}
