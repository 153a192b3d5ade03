//! Yacc's way of choosing among trees.

use std::collections::BTreeMap;

use crate::RuleId;

/// What a grammar declares about the conflicts of its LALR(1) automaton, with Bison's meaning.
/// Settling a conflict takes actions out of the table, and so may take away words as well as trees.
///
/// The default declares nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Precedence {
    /// The declarations, from the one that binds least tightly.
    pub levels: Vec<Level>,
    /// Whether the conflicts that the levels leave are settled too, as Bison settles them: a shift
    /// wins, and otherwise the earlier rule. If not, they keep all their actions.
    pub is_strict: bool,
    /// How many conflicts the author expects to be left.
    pub expected: Option<ConflictCounts>,
    pub(super) marks: BTreeMap<RuleId, RuleMarks>,
}

/// Tokens that bind equally tightly: one line of `%left`, `%right`, `%nonassoc` or `%precedence`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Level {
    /// How they group among themselves.
    pub associativity: Associativity,
    /// The tokens. One that is in no rule serves as a name for `%prec`.
    pub tokens: Vec<String>,
}

/// How `a + b + c` is grouped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// `%left`: as `(a + b) + c`.
    Left,
    /// `%right`: as `a + (b + c)`.
    Right,
    /// `%nonassoc`: it is no word.
    Neither,
    /// `%precedence`: the conflict is left.
    Unsettled,
}

/// How many conflicts an LR table has, as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    /// The cells with a shift and a reduction.
    pub shift_reduce: usize,
    /// The reductions that are not the first of their cell.
    pub reduce_reduce: usize,
}

/// What a rule has besides its symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct RuleMarks {
    pub(super) level_of: Option<String>,
    pub(super) actions: Vec<usize>,
}

impl Precedence {
    /// Whether it can take away any tree.
    pub fn chooses(&self) -> bool {
        self.is_strict || !self.levels.is_empty()
    }

    /// The token that a rule's `%prec` names. Without one, a rule has the level of its last token.
    pub fn named_by(&self, rule: RuleId) -> Option<&str> {
        self.marks.get(&rule)?.level_of.as_deref()
    }

    /// For each of a rule's mid-rule actions, how many symbols come before it. An action is an
    /// empty rule to an LR automaton, and nothing to anything else.
    pub fn actions(&self, rule: RuleId) -> &[usize] {
        self.marks.get(&rule).map_or(&[], |marks| &marks.actions)
    }

    /// The same without the levels, and not strict: the rules alone.
    #[must_use]
    pub fn ignored(&self) -> Self {
        let mut marks = self.marks.clone();
        marks.retain(|_, marks| {
            marks.level_of = None;
            !marks.actions.is_empty()
        });
        Self { marks, ..Self::default() }
    }
}

impl Level {
    /// A level of some tokens.
    pub fn new(associativity: Associativity, tokens: Vec<String>) -> Self {
        Self { associativity, tokens }
    }
}

impl Associativity {
    /// Every one.
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Neither, Self::Unsettled];

    /// The name of its declaration, without the `%`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Neither => "nonassoc",
            Self::Unsettled => "precedence",
        }
    }
}
