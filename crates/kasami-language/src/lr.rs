//! The LR classes, which prove a grammar unambiguous.

use std::fmt;

use kasami_core::{Budget, Grammar, LimitExceeded, Limits, RuleId, Terminal};
use kasami_lr::{Classification, Column, Conflict, Method};

/// A class of grammars that can be parsed bottom-up without search. Each lies within the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum LrClass {
    /// A state that reduces or accepts does nothing else.
    Lr0,
    /// FOLLOW sets tell the actions apart.
    Slr1,
    /// Exact lookaheads do, in the states of LR(0).
    Lalr1,
    /// Exact lookaheads do, in Knuth's states.
    Lr1,
}

/// Two actions between which an LR(1) parser cannot choose.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LrConflict {
    /// The next token, or `None` at the end of the word.
    pub next: Option<Terminal>,
    /// A rule that could be reduced.
    pub reduce: RuleId,
    /// A rule that could shift the token, or be reduced too. `None` if the word could be accepted.
    pub other: Option<RuleId>,
    /// Whether the other action is a shift.
    pub is_shift: bool,
}

impl LrClass {
    /// Every class, from the narrowest.
    pub const ALL: &[Self] = &[Self::Lr0, Self::Slr1, Self::Lalr1, Self::Lr1];

    /// The narrowest class that holds the useful rules of a grammar, or a conflict that keeps them
    /// out of all. A conflict that precedence settles does not count, and classes of characters
    /// conflict where they overlap.
    ///
    /// ```
    /// use kasami_language::LrClass;
    ///
    /// let grammar = |text| kasami_syntax::read(text, &Default::default()).unwrap().grammar;
    /// let limits = kasami_core::Limits::default();
    /// assert_eq!(LrClass::of(&grammar("S -> aSb | ε"), &limits)?, Ok(LrClass::Slr1));
    /// assert!(LrClass::of(&grammar("S -> aSa | ε"), &limits)?.is_err());
    /// # Ok::<(), kasami_core::LimitExceeded>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the automaton takes too many steps or too much memory: it can be exponentially large.
    pub fn of(
        grammar: &Grammar,
        limits: &Limits,
    ) -> Result<Result<Self, LrConflict>, LimitExceeded> {
        classify(grammar, &mut Budget::new("the LR automaton", limits))
    }

    /// The name used on the command line and in JSON: `lr0`, `slr1`, `lalr1` or `lr1`.
    pub fn name(self) -> &'static str {
        self.method().name()
    }

    fn method(self) -> Method {
        match self {
            Self::Lr0 => Method::Lr0,
            Self::Slr1 => Method::Slr1,
            Self::Lalr1 => Method::Lalr1,
            Self::Lr1 => Method::Lr1,
        }
    }
}

/// Writes `LR(0)`, `SLR(1)`, `LALR(1)` or `LR(1)`.
impl fmt::Display for LrClass {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.method().fmt(out)
    }
}

impl From<Method> for LrClass {
    fn from(method: Method) -> Self {
        match method {
            Method::Lr0 => Self::Lr0,
            Method::Slr1 => Self::Slr1,
            Method::Lalr1 => Self::Lalr1,
            _ => Self::Lr1,
        }
    }
}

pub(crate) fn classify(
    grammar: &Grammar,
    budget: &mut Budget<'_>,
) -> crate::Result<Result<LrClass, LrConflict>> {
    let found = kasami_lr::classify_within(grammar, budget)?;
    Ok(match (found.class(), found.obstacle()) {
        (Some(method), _) => Ok(method.into()),
        (None, obstacle) => Err(LrConflict::new(&found, &obstacle.expect("LR(1) fails").1)),
    })
}

impl LrConflict {
    fn new(found: &Classification, conflict: &Conflict) -> Self {
        let written = |&rule: &RuleId| found.augmented().host(rule);
        let is_shift = conflict.accepts || !conflict.shifts.is_empty();
        let shifting = conflict.shifts.first().map(|(rule, _)| rule);
        Self {
            next: match conflict.column {
                Column::Letter(letter) => Some(found.alphabet().terminal(letter).clone()),
                Column::End => None,
            },
            reduce: conflict
                .reductions
                .first()
                .and_then(written)
                .expect("one action is a reduction"),
            other: if is_shift { shifting } else { conflict.reductions.get(1) }.and_then(written),
            is_shift,
        }
    }
}
